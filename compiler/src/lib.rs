//! Compiles EXPRESS (ISO 10303-11) schemas into Rust.

#![deny(missing_docs)]

#[cfg(feature = "diff")]
pub mod diff;
#[cfg(feature = "site")]
pub mod site;

#[doc(hidden)]
pub mod ir;

mod schema;
#[allow(missing_docs, reason = "public only through the hidden `ir`")]
mod source;

pub use schema::Schema;
