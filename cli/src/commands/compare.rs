//! `expressc compare`.

use std::io;
use std::path::PathBuf;

use crate::model_args::ModelArgs;
use crate::output::{self, Format, Outcome};

/// List the elements that were added, removed or changed between two models
#[derive(clap::Args)]
#[command(after_help = "\
Elements are matched by their GlobalId or other UNIQUE key. `diff` compares schemas.

Example:
  expressc compare monday.ifc friday.ifc --fail-on-change")]
pub struct Args {
    /// A Part 21 or XML file
    old: PathBuf,
    /// The same, in a later state
    new: PathBuf,
    /// Exit with 1 if anything has changed
    #[arg(long)]
    fail_on_change: bool,
    /// How to print the changes
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    reading: ModelArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let toolkit = args.reading.toolkit()?;
    let old = toolkit.open_read_only(&args.old)?;
    let new = toolkit.open_read_only(&args.new)?;
    let compared = toolkit.compare(&old, &new)?;
    match args.format {
        Format::Json => compared.write_json(io::stdout().lock())?,
        Format::Text => compared.write_text(io::stdout().lock())?,
    }
    output::print_warnings(compared.warnings(), usize::MAX);
    Ok(
        match args.fail_on_change && !compared.changes().is_empty() {
            true => Outcome::FaultyInput,
            false => compared.outcome(),
        },
    )
}
