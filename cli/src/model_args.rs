//! How models are read, and under which schema; alike for every command.

use std::ffi::OsString;

use express_toolkit::{Result, Toolkit, schema_input};

use crate::schema_args::SchemaArgs;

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

impl ModelArgs {
    /// Fails early if `--schema` or `--encoding` names nothing.
    pub fn toolkit(&self) -> Result<Toolkit> {
        let mut toolkit = self.options.toolkit();
        if let Some(schema) = &self.schema {
            toolkit = toolkit.under(schema_input(schema)?);
        }
        match &self.encoding {
            Some(name) => toolkit.encoding(name),
            None => Ok(toolkit),
        }
    }
}
