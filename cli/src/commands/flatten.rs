//! `expressc flatten`.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use express_compiler::format;
use express_toolkit::Format;

use crate::output::Outcome;
use crate::schema_args::{self, SchemaArgs, printing_errors};

/// Write a schema and all that it interfaces as one schema: its long form
#[derive(clap::Args)]
pub struct Args {
    /// A schema's path or name
    schema: OsString,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    options: SchemaArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let Some(schema) = args.options.load(&args.schema)? else {
        return Ok(Outcome::FaultyInput);
    };
    let long_form = format::long_form(&args.options.config(), schema_args::input(&args.schema)?);
    let Some(text) = printing_errors("long form", long_form.map_err(Into::into))? else {
        return Ok(Outcome::FaultyInput);
    };
    match args.out {
        Some(path) => express_toolkit::write_file(path, Format::Express, &text, schema.files())?,
        None => std::io::stdout().write_all(text.as_bytes())?,
    }
    Ok(Outcome::Clean)
}
