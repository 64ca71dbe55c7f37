//! How models are read, and under which schema; alike for every command.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::Path;

use express_evaluator::Loader;
use express_runtime::__private::command;
use express_runtime::files::{self, Content};
use express_runtime::{Header, Model, ReadOptions, Schema, Source};
use express_xml::Document;

use crate::output::{self, Outcome};
use crate::schema_args::{self, SchemaArgs, mention_faults, printing_errors};

#[derive(clap::Args)]
pub struct ModelArgs {
    /// The schema, as a path or a name, whatever the model's FILE_SCHEMA says
    #[arg(long, value_name = "SCHEMA")]
    schema: Option<OsString>,
    /// The encoding of bytes in strings that are not escaped, such as gbk, shift_jis or windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    #[command(flatten)]
    options: SchemaArgs,
}

/// Why a schema cannot be used, and the exit status that this earns.
pub type Unusable = (Outcome, String);

pub enum Refusal {
    File(express_runtime::Error),
    Xml(express_xml::Error),
    Schema(Unusable),
}

/// Finds the schemas of models, and says what is wrong with each only once.
pub struct Schemas {
    loader: Loader,
    is_explicit: bool,
    unusable: HashMap<Vec<String>, Unusable>,
    mentioned: Vec<&'static Schema>,
}

impl ModelArgs {
    /// For a command that takes one model. What keeps it from being read has been printed.
    pub fn open(&self, path: &Path) -> anyhow::Result<Result<Model, Outcome>> {
        Ok(self
            .schemas()?
            .open(path, &self.read_options()?)
            .map_err(|(outcome, reason)| {
                output::print_error(&anyhow::anyhow!("{}: {reason}", path.display()));
                outcome
            }))
    }
    /// Fails early if `--schema` names nothing.
    pub fn schemas(&self) -> anyhow::Result<Schemas> {
        let explicit = self.schema.as_ref().map(schema_args::input).transpose()?;
        Ok(Schemas {
            is_explicit: explicit.is_some(),
            loader: explicit
                .into_iter()
                .fold(Loader::new().config(self.options.config()), Loader::under),
            unusable: HashMap::new(),
            mentioned: Vec::new(),
        })
    }

    /// A further schema, compiled as the model's is. `None` if it has errors, which have been printed.
    pub fn other_schema(&self, name: &OsString) -> anyhow::Result<Option<&'static Schema>> {
        printing_errors(
            "schema",
            Loader::new()
                .config(self.options.config())
                .schema(schema_args::input(name)?),
        )
    }

    pub fn read_options(&self) -> anyhow::Result<ReadOptions> {
        // The schema is chosen for the file, whatever it calls itself.
        let options = ReadOptions::new().tolerant(true).any_schema(true);
        Ok(self.encoding.iter().try_fold(options, |options, name| {
            command::with_encoding(options, name)
        })?)
    }
}

impl Schemas {
    /// A file of Part 21 or XML, and its schema.
    pub fn load(&mut self, path: &Path) -> Result<(Source, &'static Schema), Refusal> {
        match command::bytes_of(path)
            .and_then(files::unpack)
            .map_err(Refusal::File)?
        {
            Content::Part21(source) => {
                let schema = self.of(source.header()).map_err(Refusal::Schema)?;
                Ok((source, schema))
            }
            Content::Markup(bytes) => {
                let document = Document::from_bytes(bytes).map_err(Refusal::Xml)?;
                let schema = self.of(document.header()).map_err(Refusal::Schema)?;
                Ok((document.translate(schema).map_err(Refusal::Xml)?, schema))
            }
        }
    }

    pub fn open(&mut self, path: &Path, options: &ReadOptions) -> Result<Model, Unusable> {
        let model = self.load(path).and_then(|(source, schema)| {
            Model::read_as(source, schema, options).map_err(Refusal::File)
        });
        model.map_err(|refusal| match refusal {
            Refusal::File(error) if error.io_error().is_some() => {
                (Outcome::CouldNotRun, error.to_string())
            }
            Refusal::File(error) => (Outcome::FaultyInput, error.to_string()),
            Refusal::Xml(error) => (Outcome::FaultyInput, error.to_string()),
            Refusal::Schema(unusable) => unusable,
        })
    }

    fn of(&mut self, header: &Header) -> Result<&'static Schema, Unusable> {
        if let Some(unusable) = self.unusable.get(&header.schemas) {
            return Err(unusable.clone());
        }
        let found = self.loader.schema_for(header);
        let hint = found
            .as_ref()
            .err()
            .and_then(|error| self.hint(error, header));
        let unusable = match printing_errors("schema", found) {
            Ok(Some(schema)) => {
                if !self
                    .mentioned
                    .iter()
                    .any(|other| std::ptr::eq(*other, schema))
                {
                    self.mentioned.push(schema);
                    mention_faults(express_evaluator::warnings(schema));
                }
                return Ok(schema);
            }
            Ok(None) => (
                Outcome::FaultyInput,
                "not read, since its schema has errors".to_owned(),
            ),
            Err(error) => (
                Outcome::CouldNotRun,
                format!("{error:#}{}", hint.unwrap_or_default()),
            ),
        };
        self.unusable
            .insert(header.schemas.clone(), unusable.clone());
        Err(unusable)
    }

    fn hint(&self, error: &express_evaluator::Error, header: &Header) -> Option<String> {
        let is_missing = error.not_found().is_some() || header.schema_names().next().is_none();
        (is_missing && !self.is_explicit).then(|| match error.not_found().and_then(|error| error.nearest()) {
Some(name) => format!("\n`--schema {name}` reads the model under that schema"),
None => "\n`--schema PATH` or `--schema NAME` reads the model under a schema of your choice".to_owned(),
})
    }
}
