//! Compiles EXPRESS (ISO 10303-11) schemas into Rust.

#![deny(missing_docs)]

#[cfg(feature = "diff")]
pub mod diff;
#[cfg(feature = "site")]
pub mod site;

#[doc(hidden)]
pub mod ir;

mod check;
mod config;
mod diagnostic;
mod error;
mod graph;
mod input;
mod limits;
mod load;
mod long_form;
mod parallel;
mod resolve;
mod schema;
#[allow(missing_docs, reason = "public only through the hidden `ir`")]
mod source;
mod syntax;

pub use config::Config;
#[doc(hidden)]
pub use diagnostic::did_you_mean;
pub use diagnostic::{Diagnostic, Severity};
pub use error::Error;
pub use input::Input;
pub use schema::Schema;
