//! The settings that all jobs share.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::sync::Arc;

use express_evaluator::{Config, Input};
use express_runtime::__private::command;
use express_runtime::{Cancellation, ReadOptions, Schema};

use crate::error::Result;
use crate::schemas::{Schemas, schema_input};

/// The entry point: runs jobs on models, and caches the schemas that it has loaded.
///
/// A clone is cheap and shares those schemas, so a server keeps one toolkit and gives each request a clone with its
/// own threads and cancellation:
///
/// ```
/// # let path = "../schemas/models/columns_4.ifc";
/// use express_toolkit::{Cancellation, Toolkit};
///
/// let shared = Toolkit::new();
/// let cancellation = Cancellation::new();
/// let request = shared.clone().threads(2).cancellation(cancellation.clone());
/// cancellation.cancel(); // from any thread
/// assert!(request.open(path).unwrap_err().is_cancelled());
/// assert!(shared.open(path).is_ok());
/// ```
#[derive(Clone, Debug)]
pub struct Toolkit {
    pub(crate) schemas: Arc<Schemas>,
    reading: ReadOptions,
    pub(crate) threads: usize,
    pub(crate) cancellation: Cancellation,
}

impl Toolkit {
    /// The default settings: each model is read under the schema that it names, with the errata of the official
    /// schemas.
    pub fn new() -> Self {
        Self {
            schemas: Arc::new(Schemas::new(Config::new(), None, None)),
            // The schema is chosen for the file, whatever it calls itself.
            reading: ReadOptions::new().tolerant(true).any_schema(true),
            threads: 0,
            cancellation: Cancellation::new(),
        }
    }

    /// Compiles schemas with these include folders, levels of warnings and further errata.
    #[must_use]
    pub fn config(self, config: Config) -> Self {
        let schemas = Arc::new(Schemas::new(
            config,
            self.schemas.fixed.clone(),
            self.schemas.cache.clone(),
        ));
        Self { schemas, ..self }
    }

    /// Reads every model under this schema, as `--schema` does, with a `header` warning if the file names another.
    /// [`schema_input`] finds a schema by name.
    #[must_use]
    pub fn under(self, schema: impl Into<Input>) -> Self {
        let config = self.schemas.config.clone();
        let schemas = Arc::new(Schemas::new(
            config,
            Some(schema.into()),
            self.schemas.cache.clone(),
        ));
        Self { schemas, ..self }
    }

    /// Caches compiled schemas in this folder for later runs of this program, as the command does. The cache never
    /// changes a result.
    #[must_use]
    pub fn cache(self, folder: impl Into<PathBuf>) -> Self {
        let config = self.schemas.config.clone();
        let schemas = Schemas::new(config, self.schemas.fixed.clone(), Some(folder.into()));
        Self {
            schemas: Arc::new(schemas),
            ..self
        }
    }

    /// Reads the unescaped bytes of Part 21 strings in this encoding, such as `gbk` or `windows-1251`.
    ///
    /// # Errors
    /// If there is no such encoding.
    pub fn encoding(self, name: &str) -> Result<Self> {
        let reading = command::with_encoding(self.reading, name)?;
        Ok(Self { reading, ..self })
    }

    /// Sets the number of threads for each job. 0, the default, means `EXPRESS_THREADS` or one for each core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Lets another thread stop a load, a validation or an audit, which then fails with an error that
    /// [`is_cancelled`](crate::Error::is_cancelled).
    #[must_use]
    pub fn cancellation(self, cancellation: Cancellation) -> Self {
        Self {
            cancellation,
            ..self
        }
    }

    /// Loads a schema by its path, or by a name such as `IFC4`.
    ///
    /// # Errors
    /// If it is not found, or has errors.
    pub fn schema(&self, path_or_name: impl AsRef<OsStr>) -> Result<&'static Schema> {
        self.schemas.load(schema_input(path_or_name)?)
    }

    pub(crate) fn read_options(&self) -> ReadOptions {
        let options = self.reading.clone().threads(self.threads);
        options.cancellation(self.cancellation.clone())
    }

    pub(crate) fn validate_options(&self) -> express_runtime::ValidateOptions {
        let options = express_runtime::ValidateOptions::new().threads(self.threads);
        options.cancellation(self.cancellation.clone())
    }

    /// For the runtime's calls that take no options.
    pub(crate) fn as_job<T>(&self, work: impl FnOnce() -> express_runtime::Result<T>) -> Result<T> {
        let cancellation = Some(self.cancellation.clone());
        Ok(command::as_job(self.threads, cancellation, work)?)
    }
}

impl Default for Toolkit {
    fn default() -> Self {
        Self::new()
    }
}
