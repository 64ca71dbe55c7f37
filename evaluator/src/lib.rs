//! Opens a model of any EXPRESS schema, with no generated code: the schema is compiled when the
//! program runs, and its rules are interpreted.
//!
//! ```
//! # let path = "../schemas/models/columns_4x2_faulty.ifc";
//! use express_evaluator::Expression;
//!
//! let model = express_evaluator::open(path)?; // under the schema that the file names
//! assert_eq!(model.validate().errors().count(), 2);
//!
//! let type_name = Expression::new(model.schema(), &["IfcColumn"], "IsTypedBy[1].RelatingType.Name")?;
//! for column in model.instances_of("IfcColumn")? {
//!     println!("{column} is a {}", type_name.evaluate(column)?);
//! }
//! # Ok::<(), express_evaluator::Error>(())
//! ```
//!
//! Schemas are found as `expressc` finds them: in the folders of `EXPRESS_SCHEMA_PATH`, where
//! `expressc fetch` puts them, and among the bundled ones. A [`Loader`] has more choices.
//!
//! # Memory
//!
//! A schema is never freed, as a generated one is not: models, findings and reflection borrow from
//! it for `'static`. Each distinct text, with its errata, is kept once however often and from
//! wherever it is loaded. Models, [`Rules`] and expressions are freed when they are dropped.

#![deny(missing_docs)]

#[cfg(feature = "cache")]
#[allow(missing_docs)]
mod cache;
mod derived;
mod error;
mod expression;
mod loaded;
mod loader;
mod outline;
mod request;
mod rules;
mod selection;
mod supplement;
mod versions;

use std::path::Path;

pub use derived::cached;
pub use error::{Error, Result};
pub use express_compiler::{Config, Diagnostic, Input};
pub use express_runtime::{self as runtime, Instance, Model, Schema, Value};
pub use express_schemas::NotFound;
pub use expression::Expression;
pub use loaded::{compiled, warnings};
pub use loader::{Loader, find};
pub use rules::Rules;
pub use versions::check;

/// Reads a file under the schema and edition that it names.
///
/// It reads all that can be read, as `expressc validate` does. [`Model::read_findings`] and
/// [`Model::validate`] list the rest, which saving keeps.
///
/// # Errors
/// If the file cannot be loaded or is not a Part 21 file, or its schema is not found or has errors.
pub fn open(path: impl AsRef<Path>) -> Result<Model> {
    Loader::new().open(path)
}

/// What only the toolkit and tests call. It is no API for programs.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "cache")]
    pub use crate::cache::{Entry, decode, encode};
    pub use crate::loaded::{files, notices, notices_of, without_shortcuts, without_types};
}

/// The schema at a path, or in an [`Input::text`].
///
/// ```
/// use express_evaluator::{Input, Model};
///
/// let text = "SCHEMA fences; ENTITY post; height : REAL; WHERE tall : height > 1.0; END_ENTITY; END_SCHEMA;";
/// let mut model = Model::with_schema(express_evaluator::schema(Input::text("fences.exp", text))?);
/// model.create(&["post"], [("height", 0.5.into())])?;
/// assert_eq!(model.validate().findings()[0].rule(), Some("post.tall"));
/// # Ok::<(), express_evaluator::Error>(())
/// ```
///
/// # Errors
/// If it cannot be read, or has errors.
pub fn schema(input: impl Into<Input>) -> Result<&'static Schema> {
    Loader::new().schema(input)
}

/// The schema of a name such as `IFC4` or `AP242E2`, in any letter case.
///
/// # Errors
/// If it is not found, or has errors.
pub fn schema_named(name: &str) -> Result<&'static Schema> {
    schema(find(name)?)
}
