//! Finds and loads schemas. Every job gets its schemas here.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use express_evaluator::{__private as evaluator, Config, Diagnostic, Input, Loader, Rules};
use express_runtime::{Header, Schema};

use crate::error::{Error, Result};

#[derive(Debug)]
pub(crate) struct Schemas {
    pub config: Config,
    /// The schema of every model, whatever it names.
    pub fixed: Option<Input>,
    pub cache: Option<PathBuf>,
    pub loader: Loader,
    /// By FILE_SCHEMA, so that a faulty schema is compiled once for a folder of models.
    failures: Mutex<HashMap<Vec<String>, Error>>,
}

impl Schemas {
    pub fn new(config: Config, fixed: Option<Input>, cache: Option<PathBuf>) -> Self {
        let loader = Loader::new().config(config.clone());
        let loader = cache.iter().fold(loader, Loader::cache);
        Self {
            loader: fixed.iter().cloned().fold(loader, Loader::under),
            config,
            fixed,
            cache,
            failures: Mutex::default(),
        }
    }

    pub fn load(&self, input: Input) -> Result<&'static Schema> {
        Ok(self.loader.schema(input)?)
    }

    pub fn rules(&self, schema: &Schema, input: Input) -> Result<Rules> {
        let rules = self.loader.rules(schema, input);
        rules.map_err(|error| Error::from(error).of_rule_file())
    }

    pub fn of_model(&self, header: &Header) -> Result<&'static Schema> {
        let failures = || self.failures.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(failure) = failures().get(&header.schemas) {
            return Err(failure.clone());
        }
        self.loader.schema_for(header).map_err(|error| {
            let failure = self.explain(error, header);
            failures().insert(header.schemas.clone(), failure.clone());
            failure
        })
    }

    fn explain(&self, error: express_evaluator::Error, header: &Header) -> Error {
        if !error.diagnostics().is_empty() {
            return Error::from(error).with_message("not read, since its schema has errors");
        }
        let is_missing = error.not_found().is_some() || header.schema_names().next().is_none();
        let hint = match error.not_found().and_then(|error| error.nearest()) {
            _ if !is_missing || self.fixed.is_some() => String::new(),
            Some(name) => format!("\n`--schema {name}` reads the model under that schema"),
            None => CHOOSE_A_SCHEMA.to_owned(),
        };
        Error::could_not_run(format!("{error}{hint}"))
    }
}

const CHOOSE_A_SCHEMA: &str =
    "\n`--schema PATH` or `--schema NAME` reads the model under a schema of your choice";

/// The files that a schema was compiled from, with those that it interfaces and its errata.
pub fn schema_files(schema: &Schema) -> Vec<PathBuf> {
    evaluator::files(schema).to_vec()
}

/// Resolves a schema argument. It is a path if that file exists or it looks like a path; otherwise a name such as
/// `IFC4`, in any letter case.
///
/// # Errors
/// If no schema of that name is found. The message says how to get it.
pub fn schema_input(path_or_name: impl AsRef<OsStr>) -> Result<Input> {
    let path = Path::new(&path_or_name);
    let is_file = path.exists() && !path.is_dir();
    let is_name = |name: &&str| !is_file && !name.contains(['/', '\\', '.']);
    match path.to_str().filter(is_name) {
        Some(name) => Ok(express_evaluator::find(name)?),
        None => Ok(Input::path(path)),
    }
}

/// Summarises a schema's diagnostics for a user who only reads models: a line for each erratum that does not apply, and
/// one for all tolerated errors. Lints are left out.
pub fn schema_warnings(diagnostics: &[Diagnostic]) -> Vec<String> {
    evaluator::notices_of(diagnostics)
}
