//! `expressc doc`.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use express_compiler::Schema;
use express_compiler::site::Site;

use crate::output::{self, Outcome, SUCCESS, counted, printable};
use crate::schema_args::SchemaArgs;

/// Write a reference site, with diagrams, search and change logs
#[derive(clap::Args)]
pub struct Args {
    /// A schema's path or name; several versions, oldest first, add change logs
    #[arg(required = true, value_name = "SCHEMA")]
    schemas: Vec<OsString>,

    /// The folder to write into. Other files there are left alone
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    #[command(flatten)]
    schema_args: SchemaArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let loaded = args
        .schemas
        .iter()
        .map(|schema| args.schema_args.load(schema));
    let loaded: Vec<_> = loaded.collect::<anyhow::Result<_>>()?;
    let Some(versions) = loaded.into_iter().collect::<Option<Vec<_>>>() else {
        return Ok(Outcome::FaultyInput);
    };
    let site = Site::new(&versions);
    site.write(&args.output)?;
    let pages = site.files().filter(|(path, _)| path.ends_with(".html"));
    let pages = counted(pages.count(), "page");
    let index = printable(&args.output.join("index.html").display().to_string());
    let names: Vec<_> = versions.iter().map(Schema::name).collect();
    let names = names.join(", ");
    let mut out = output::stdout();
    writeln!(
        out,
        "{SUCCESS}Wrote{SUCCESS:#} {pages} for {names}; open {index}"
    )?;
    out.flush()?;
    Ok(Outcome::Clean)
}
