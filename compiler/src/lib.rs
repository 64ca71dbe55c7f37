//! Compiles EXPRESS (ISO 10303-11) schemas, such as IFC and the STEP protocols, into Rust.
//!
//! In a build.rs, call [`compile`], or [`Config::compile`] for more options, and include the result
//! with `express_runtime::include_schema!`. Elsewhere, [load](Config::load) a schema and [generate](Schema::generate) its Rust:
//!
//! ```
//! let text = "SCHEMA fences; ENTITY post; height : REAL; END_ENTITY; END_SCHEMA;";
//! let generated = express_compiler::Config::new().load_text("fences.exp", text)?.generate();
//! assert!(generated.files().any(|(_, rust)| rust.contains("pub struct Post")));
//! # Ok::<(), express_compiler::Error>(())
//! ```
//!
//! The feature `diff` compares two versions of a schema, `site` writes a reference site, `format` formats
//! schemas and writes long forms, and `query` answers an editor's questions.

#![deny(missing_docs)]

#[cfg(feature = "diff")]
pub mod diff;
/// Common views match declarations as the diff does, and need no feature.
#[cfg(not(feature = "diff"))]
#[allow(dead_code, unused_imports, reason = "the rest is for the diff")]
mod diff {
    pub(crate) mod align;
    mod fingerprint;
    pub(crate) mod matching;
    pub(crate) mod sides;
    mod spellings;
}
#[cfg(feature = "format")]
pub mod format;
pub mod prose;
#[cfg(feature = "query")]
pub mod query;
#[cfg(feature = "site")]
pub mod site;

#[doc(hidden)]
pub mod errata;
#[doc(hidden)]
pub mod ir;
#[doc(hidden)]
pub mod plan;

mod build_script;
mod check;
mod config;
mod diagnostic;
mod error;
mod generated;
mod graph;
mod input;
mod limits;
mod load;
mod long_form;
mod parallel;
mod resolve;
mod reuse;
mod rust;
mod schema;
#[allow(missing_docs, reason = "public only through the hidden `ir`")]
mod source;
mod syntax;

pub use build_script::compile;
pub use config::Config;
#[doc(hidden)]
pub use diagnostic::did_you_mean;
pub use diagnostic::{Diagnostic, Severity, SourceText};
pub use error::Error;
pub use generated::Generated;
#[doc(hidden)]
pub use generated::whole_crate;
pub use input::Input;
#[doc(hidden)]
pub use load::RuleFileHead;
#[doc(hidden)]
pub use reuse::Supplement;
pub use schema::Schema;
