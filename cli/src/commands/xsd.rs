//! `expressc xsd`.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use express_toolkit::{Format, schema_files};
use express_xml::{Config, Layout};

use crate::output::{self, Outcome};
use crate::schema_args::SchemaArgs;

/// Print the XML Schema of a schema's models: of the lossless layout, or by a configuration
#[derive(clap::Args)]
pub struct Args {
    /// A schema's path or name
    schema: OsString,
    /// A configuration of ISO 10303-28, such as the one that `expressc fetch IFC4-xml` gets
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The target namespace, in place of the configuration's
    #[arg(long, value_name = "URI", requires = "config")]
    namespace: Option<String>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    options: SchemaArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let schema = args.options.toolkit().schema(&args.schema)?;
    let layout = match &args.config {
        Some(path) => {
            let config = Config::open(path).map_err(express_toolkit::Error::from)?;
            Layout::configured(schema, &config)?
        }
        None => Layout::lossless(schema),
    };
    output::print_warnings(layout.warnings(), usize::MAX);
    let xsd = args
        .namespace
        .into_iter()
        .fold(layout, Layout::namespace)
        .xsd()?;
    match args.out {
        Some(path) => {
            let mut inputs = schema_files(schema);
            inputs.extend(args.config);
            express_toolkit::write_file(path, Format::Xsd, &xsd, &inputs)?
        }
        None => std::io::stdout().write_all(xsd.as_bytes())?,
    }
    Ok(Outcome::Clean)
}
