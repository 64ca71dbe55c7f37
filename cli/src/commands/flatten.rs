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
    /// The edition of EXPRESS to write: 1 is ISO 10303-11:1994, for older tools
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=2))]
    edition: u8,
    #[command(flatten)]
    options: SchemaArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let Some(schema) = args.options.load(&args.schema)? else {
        return Ok(Outcome::FaultyInput);
    };
    let config = args.options.config();
    let input = schema_args::input(&args.schema)?;
    let long_form = match args.edition {
        1 => format::first_edition_long_form(&config, input),
        _ => format::long_form(&config, input),
    };
    let Some(text) = printing_errors("long form", long_form.map_err(Into::into))? else {
        return Ok(Outcome::FaultyInput);
    };
    match args.out {
        Some(path) => express_toolkit::write_file(path, Format::Express, &text, schema.files())?,
        None => std::io::stdout().write_all(text.as_bytes())?,
    }
    Ok(Outcome::Clean)
}
