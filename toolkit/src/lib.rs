//! The `expressc` command's jobs on IFC and STEP models, as a library: open a model in any format, validate, audit or
//! migrate it, and save it. Nothing here prints or exits.
//!
//! ```
//! # let (path, ids) = ("../schemas/models/columns_4.ifc", "../schemas/columns/columns.ids");
//! use express_toolkit::{Ids, MigrateOptions, Outcome, Requirements, Toolkit};
//!
//! let toolkit = Toolkit::new();
//! let model = toolkit.open(path)?; // Part 21 or XML, compressed or not
//!
//! let report = toolkit.audit(&model, &Requirements::new().ids(Ids::open(ids)?))?;
//! assert_eq!(report.outcome(), Outcome::FaultyInput);
//! report.write_json(std::io::stdout())?;
//!
//! let migrated = toolkit.migrate(&model, &MigrateOptions::to("COLUMNS_4X2"))?;
//! # let out = std::env::temp_dir().join(format!("toolkit-{}.xml.gz", std::process::id()));
//! express_toolkit::save(migrated.model(), &out)?; // in the format of the extension; an error if anything is lost
//! # std::fs::remove_file(out)?;
//! # Ok::<(), express_toolkit::Error>(())
//! ```
//!
//! | Type | Is |
//! |---|---|
//! | [`Toolkit`] | the jobs, with their settings: a fixed schema, an encoding, threads, a [`Cancellation`] |
//! | [`ModelFile`] | an opened model. It dereferences to the runtime's [`Model`] |
//! | [`Report`] | the result of a validation, an audit or a migration, as data, text or JSON |
//! | [`Reports`] | several of those as one file: HTML, BCF, SARIF, JUnit, CSV or JSON |
//! | [`TestReport`] | the result of testing a rule file or a schema on labelled models |
//! | [`Baseline`] | an earlier report, whose faults no longer fail |
//! | [`Assembled`], [`Compared`], [`Table`] | the results of extracting or merging, of comparing two models, and of listing instances |
//! | [`Outcome`] | the exit status that a report or an [`Error`] stands for |

#![deny(missing_docs)]

mod assemble;
mod audit;
mod compare;
mod elements;
mod error;
mod instance;
mod loss;
mod migrate;
mod model_file;
mod models;
mod open;
mod output;
mod report;
mod rules;
mod save;
mod schemas;
mod table;
mod testing;
#[doc(hidden)]
pub mod text;
mod toolkit;
mod validate;

use std::ffi::OsStr;
use std::path::Path;

pub use assemble::Assembled;
pub use audit::Requirements;
pub use compare::Compared;
pub use error::{Error, Outcome, Result};
pub use express_evaluator::{Config, Diagnostic, Input};
pub use express_ifc::audit::{Direction, Ids, Mvd, Status};
pub use express_ifc::{Difference, ElementAction, ElementChange};
pub use express_migrate::Kind as ChangeKind;
pub use express_runtime::{self as runtime, Cancellation, Finding, Instance, Model, Schema};
pub use instance::instance;
pub use migrate::{MigrateOptions, Migrated};
pub use model_file::ModelFile;
pub use models::Models;
#[doc(hidden)]
pub use output::{Format, write_file};
pub use report::{
    Baseline, BaselineCounts, Change, Check, Element, Failure, Report, ReportFormat, Reports,
    TextOptions,
};
pub use rules::rules_input;
pub use save::{SaveOptions, Saved};
pub use schemas::schema_input;
#[doc(hidden)]
pub use schemas::{schema_files, schema_warnings};
pub use table::Table;
pub use testing::{TestOptions, TestReport};
pub use toolkit::Toolkit;
pub use validate::ValidateOptions;

/// [`Toolkit::open`] with the default settings.
///
/// # Errors
/// If the file cannot be loaded or is not a model, or its schema is not found or has errors.
pub fn open(path: impl AsRef<Path>) -> Result<ModelFile> {
    Toolkit::new().open(path)
}

/// [`Toolkit::save`] with the default settings and options.
///
/// # Errors
/// If anything would be lost, `path` is an input file or has the extension of another format, or the file cannot be
/// written.
pub fn save(model: &ModelFile, path: impl AsRef<Path>) -> Result<Saved> {
    Toolkit::new().save(model, path, &SaveOptions::new())
}

/// [`Toolkit::schema`] with the default settings.
///
/// # Errors
/// If it is not found, or has errors.
pub fn schema(path_or_name: impl AsRef<OsStr>) -> Result<&'static Schema> {
    Toolkit::new().schema(path_or_name)
}
