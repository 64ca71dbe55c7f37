//! The SCHEMA arguments and their options, alike for every command.

use std::ffi::OsStr;
use std::path::PathBuf;

use express_compiler::{Config, Diagnostic, Input, Schema, Severity};
use express_evaluator::Loader;
use express_toolkit::Toolkit;

use crate::output;

const HEADING: &str = "Schema options";

#[derive(Clone, Debug, Default, clap::Args)]
pub struct SchemaArgs {
    /// A folder in which, at any depth, USE FROM and REFERENCE FROM find schemas by their declared names
    #[arg(short = 'I', long = "include", value_name = "DIR", help_heading = HEADING)]
    include_dirs: Vec<PathBuf>,

    /// A file of errata: known defects of the schema, whose findings are then warnings
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    errata: Vec<PathBuf>,
    /// Silence a schema's warnings with this code
    #[arg(long, value_name = "CODE", value_delimiter = ',', help_heading = HEADING)]
    allow: Vec<String>,

    /// Show a schema's warnings with this code, also those that are off by default
    #[arg(long, value_name = "CODE", value_delimiter = ',', help_heading = HEADING)]
    warn: Vec<String>,

    /// Make a schema's warnings with this code errors
    #[arg(long, value_name = "CODE", value_delimiter = ',', help_heading = HEADING)]
    deny: Vec<String>,

    /// Make all of a schema's warnings errors, except the allowed ones
    #[arg(long, help_heading = HEADING)]
    deny_warnings: bool,
}

impl SchemaArgs {
    pub fn config(&self) -> Config {
        let config = express_schemas::with_lookup(Config::new()).deny_warnings(self.deny_warnings);
        let config = self.include_dirs.iter().fold(config, Config::include_dir);
        let config = self.errata.iter().fold(config, Config::errata);
        let config = self.allow.iter().fold(config, Config::allow);
        let config = self.warn.iter().fold(config, Config::warn);
        self.deny.iter().fold(config, Config::deny)
    }

    pub fn toolkit(&self) -> Toolkit {
        let is_off =
            std::env::var_os("EXPRESS_NO_PLAN_CACHE").is_some_and(|value| !value.is_empty());
        let cache = express_schemas::cache_dir().filter(|_| !is_off);
        let toolkit = Toolkit::new().config(self.config());
        cache.iter().fold(toolkit, |toolkit, folder| {
            toolkit.cache(folder.join("plans"))
        })
    }

    /// `None` if the schema has errors. They have been printed; end with `Outcome::FaultyInput`.
    pub fn load(&self, schema: impl AsRef<OsStr>) -> anyhow::Result<Option<Schema>> {
        let schema = printing_errors(
            "schema",
            self.config().load(input(schema)?).map_err(Into::into),
        )?;
        Ok(schema.inspect(|schema| mention_faults(schema.warnings())))
    }
}

/// As [`SchemaArgs::load`], giving each of the schemas that no other interfaces, with its edition and official errata.
pub fn load_all(
    config: Config,
    schemas: &[impl AsRef<OsStr>],
) -> anyhow::Result<Option<Vec<Schema>>> {
    let schemas = printing_errors(
        "schema",
        Loader::new().config(config).compile(inputs(schemas)?),
    )?;
    Ok(schemas.inspect(|schemas| {
        schemas
            .iter()
            .for_each(|schema| mention_faults(schema.warnings()))
    }))
}

pub fn inputs(schemas: &[impl AsRef<OsStr>]) -> anyhow::Result<Vec<Input>> {
    schemas.iter().map(input).collect()
}

/// A file if there is one or the argument looks like a path, else a schema's name.
pub fn input(schema: impl AsRef<OsStr>) -> anyhow::Result<Input> {
    Ok(express_toolkit::schema_input(schema)?)
}

/// `None` after printing the errors in a schema's text; `Err` for any other failure.
pub fn printing_errors<T>(
    subject: &str,
    result: express_evaluator::Result<T>,
) -> anyhow::Result<Option<T>> {
    let error = match result {
        Ok(value) => return Ok(Some(value)),
        Err(error) if error.diagnostics().is_empty() => return Err(error.into()),
        Err(error) => error,
    };
    let mut errors = error.diagnostics().to_vec();
    errors.retain(|diagnostic| diagnostic.severity() == Severity::Error);
    output::print_diagnostics(subject, &errors);
    Ok(None)
}

pub fn mention_faults(diagnostics: &[Diagnostic]) {
    output::print_warnings(&express_toolkit::schema_warnings(diagnostics), usize::MAX);
}
