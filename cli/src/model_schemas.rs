//! Which schema a model is read under.

use std::ffi::OsString;

use anyhow::{anyhow, bail};
use express_compiler::Input;
use express_runtime::Source;

use crate::schema_args::{self, SchemaArgs};

#[derive(clap::Args)]
pub struct SchemaChoice {
    /// The schema, as a path or a name, whatever the model's FILE_SCHEMA says
    #[arg(long, value_name = "SCHEMA")]
    schema: Option<OsString>,

    #[command(flatten)]
    pub options: SchemaArgs,
}

impl SchemaChoice {
    pub fn is_explicit(&self) -> bool {
        self.schema.is_some()
    }

    /// Fails early if `--schema` names nothing.
    pub fn explicit(&self) -> anyhow::Result<Option<Input>> {
        self.schema.as_ref().map(schema_args::input).transpose()
    }

    /// The name in the model's FILE_SCHEMA, in upper case; models with the same get the same schema.
    pub fn declared(source: &Source) -> String {
        source
            .header()
            .schema_names()
            .next()
            .unwrap_or_default()
            .to_ascii_uppercase()
    }

    /// In a file of several schemas, the one that the model names is meant.
    pub fn input(&self, declared: &str) -> anyhow::Result<Input> {
        const OVERRIDE: &str =
            "`--schema PATH` or `--schema NAME` reads the model under a schema of your choice";
        match self.explicit()? {
            Some(input) => Ok(input.root_if_declared(declared)),
            None if declared.is_empty() => {
                bail!("the model names no schema in FILE_SCHEMA\n{OVERRIDE}")
            }
            None => express_schemas::find(declared)
                .map(|found| schema_args::found_input(&found))
                .map_err(|error| anyhow!("{error}\n{OVERRIDE}")),
        }
    }
}
