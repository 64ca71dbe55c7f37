//! Chooses and loads the schemas of models.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use express_compiler::{Config, Input};
use express_runtime::__private::declared_schemas;
use express_runtime::{Header, Model, ReadOptions, Schema, Source};
use express_schemas::{with_edition, with_official_errata};

use crate::error::{Cause, Error, Result};
use crate::loaded::Loaded;
use crate::request::Request;
use crate::rules::Rules;
use crate::versions;

/// Opens models, with settings. It looks each `FILE_SCHEMA` up once, so one loader is the quickest
/// way through many files.
///
/// ```
/// # let path = "../schemas/models/columns_4.ifc";
/// use express_evaluator::{Config, Loader};
///
/// let loader = Loader::new()
///     .config(Config::new().include_dir("../schemas/bundled"))
///     .under(express_evaluator::find("COLUMNS_4X2")?);
/// assert_eq!(loader.open(path)?.schema().name(), "COLUMNS_4X2");
/// # Ok::<(), express_evaluator::Error>(())
/// ```
#[derive(Debug)]
pub struct Loader {
    config: Config,
    options: ReadOptions,
    fixed: Option<Input>,
    #[cfg(feature = "cache")]
    cache: Option<std::path::PathBuf>,
    by_file_schema: Mutex<HashMap<Vec<String>, &'static Schema>>,
}

/// Finds a schema by a name such as `IFC4`, in any letter case.
///
/// # Errors
/// If it is not found. The message says how to get it.
pub fn find(name: &str) -> Result<Input> {
    Ok(express_schemas::find(name)?.input())
}

impl Loader {
    /// The default settings: tolerant reading, under the schema that each file names, with the errata of the official
    /// schemas.
    pub fn new() -> Self {
        Self {
            config: with_official_errata(Config::new()),
            options: ReadOptions::new().tolerant(true),
            fixed: None,
            #[cfg(feature = "cache")]
            cache: None,
            by_file_schema: Mutex::default(),
        }
    }

    /// Compiles schemas with these include folders, levels of warnings and further errata.
    #[must_use]
    pub fn config(self, config: Config) -> Self {
        Self {
            config: with_official_errata(config),
            by_file_schema: Mutex::default(),
            ..self
        }
    }

    /// Reads models with these options, in place of the tolerant ones.
    #[must_use]
    pub fn read_options(self, options: ReadOptions) -> Self {
        Self { options, ..self }
    }

    /// Reads every model under this schema, as `--schema` does, with a `header` warning if the file names another. If
    /// the input has several schemas, the one that the model names is used.
    #[must_use]
    pub fn under(self, schema: impl Into<Input>) -> Self {
        Self {
            fixed: Some(schema.into()),
            by_file_schema: Mutex::default(),
            ..self
        }
    }

    /// Keeps compiled schemas and rule files in this folder, so that a later run of this program loads them in a few milliseconds.
    ///
    /// Results never depend on what is in the folder, nor on whether it can be written. It holds at most 64 MiB. A
    /// small schema is not kept, nor one that interfaces other files.
    #[cfg(feature = "cache")]
    #[must_use]
    pub fn cache(self, folder: impl Into<std::path::PathBuf>) -> Self {
        Self {
            cache: Some(folder.into()),
            ..self
        }
    }

    /// Reads a file.
    ///
    /// # Errors
    /// If it cannot be loaded or read as the options demand, or its schema is not found or has errors.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Model> {
        let source = Source::open(&path)?;
        let schema = self
            .schema_for(source.header())
            .map_err(|error| error.opening(path.as_ref()))?;
        self.read_as(source, schema)
    }

    /// Reads a model from a `Source`, whose header has been parsed already. Use it for a file in memory.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn read(&self, source: Source) -> Result<Model> {
        let schema = self.schema_for(source.header())?;
        self.read_as(source, schema)
    }

    fn read_as(&self, source: Source, schema: &'static Schema) -> Result<Model> {
        // The schema has been chosen on purpose, whatever it calls itself.
        Ok(Model::read_as(
            source,
            schema,
            &self.options.clone().any_schema(true),
        )?)
    }

    /// The schema under which a model with this header is read.
    ///
    /// # Errors
    /// If it is not found, or has errors.
    pub fn schema_for(&self, header: &Header) -> Result<&'static Schema> {
        let known = || {
            self.by_file_schema
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(schema) = known().get(&header.schemas) {
            return Ok(schema);
        }
        let names: Vec<_> = declared_schemas(header).collect();
        let input = match (&self.fixed, names.first()) {
            (Some(fixed), None) => fixed.clone(),
            (Some(fixed), Some((name, _))) => fixed.clone().root_if_declared(*name),
            (None, Some(_)) => express_schemas::find_declared(&names)?.input(),
            (None, None) => {
                let message = "the model names no schema in FILE_SCHEMA".to_owned();
                return Err(Error::new(Cause::Other(message)));
            }
        };
        let schema = self.schema(input)?;
        known().insert(header.schemas.clone(), schema);
        Ok(schema)
    }

    /// The schema at a path, in an [`Input::text`], or where [`find`] says.
    ///
    /// # Errors
    /// If it cannot be read, or has errors.
    pub fn schema(&self, input: impl Into<Input>) -> Result<&'static Schema> {
        let request = Request {
            config: self.config.clone(),
            input: input.into(),
        };
        if let Some(loaded) = Loaded::recall(&request) {
            return Ok(loaded.schema);
        }
        #[cfg(feature = "cache")]
        if let Some(folder) = &self.cache {
            let loaded = through_cache(folder, request)?;
            if loaded
                .schema
                .image()
                .is_some_and(crate::cache::is_slow_to_compile)
            {
                loaded.cache.get_or_init(|| folder.clone());
            }
            return Ok(loaded.schema);
        }
        Ok(Loaded::compile(request)?.schema)
    }

    /// As [`Rules::new`], with this loader's include folders and levels of warnings.
    ///
    /// # Errors
    /// As [`Rules::new`].
    pub fn rules(&self, schema: &Schema, input: impl Into<Input>) -> Result<Rules> {
        let input = input.into();
        #[cfg(feature = "cache")]
        if let Some(folder) = &self.cache {
            return Rules::through_cache(folder, &self.config, schema, &input);
        }
        Rules::compile(&self.config, schema, &input)
    }

    /// As [`Config::load_all`], with the errata and editions that this loader gives its schemas. Rust
    /// that is generated from the result accepts the same files, and has the same findings.
    ///
    /// # Errors
    /// If an input cannot be read, or has errors.
    pub fn compile(
        &self,
        inputs: impl IntoIterator<Item = impl Into<Input>>,
    ) -> Result<Vec<express_compiler::Schema>> {
        let config = match self.config.rule_files() {
            [] => self.config.clone(),
            _ => versions::neutral(&self.config),
        };
        let schemas = config.load_all(inputs)?;
        for schema in &schemas {
            for rules in config.rule_files() {
                versions::refuse_misspelt_names(&config, rules, &mut schema.warnings().to_vec())?;
            }
        }
        Ok(schemas.into_iter().map(with_edition).collect())
    }
}

impl Default for Loader {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "cache")]
fn through_cache(folder: &Path, request: Request) -> Result<&'static Loaded> {
    use crate::cache::{Entry, Slot, is_slow_to_compile};

    let keyed = request.texts().and_then(|texts| {
        let slot = Slot::new(folder, (format!("{request:?}"), &texts))?;
        Some((slot, texts))
    });
    let Some((slot, texts)) = keyed else {
        return Loaded::compile(request);
    };
    if let Some(entry) = slot.load() {
        return Loaded::cached(&request, texts, entry).map_or_else(|| Loaded::compile(request), Ok);
    }
    let loaded = Loaded::compile(request.clone())?;
    // Otherwise it has interfaced a file that the key lacks, or one has just changed, or it has another's notices.
    if let Some(image) = loaded.schema.image()
        && is_slow_to_compile(image)
        && loaded.origin.texts == texts
        && loaded.origin.request == request
    {
        slot.store(&Entry {
            notices: loaded.origin.notices.clone(),
            image: image.to_owned(),
        });
    }
    Ok(loaded)
}
