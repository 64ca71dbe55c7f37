//! `expressc migrate`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;

use express_toolkit::{MigrateOptions, SaveOptions, Schema};

use crate::model_args::ModelArgs;
use crate::output::{self, Format, Messages, Outcome, printable};
use crate::reports;

/// Convert a model to another version of its schema
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  expressc migrate old.ifc --to IFC4X3_ADD2 -o new.ifc --allow-loss
  expressc diff v1.exp v2.exp --format map > v2.map      the decisions that are left to you
  expressc migrate part.stp --schema v1.exp --to v2.exp --map v2.map -o new.stp")]
pub struct Args {
    /// A Part 21 or XML file, which is never changed
    model: PathBuf,
    /// The new schema, as a path or a name
    #[arg(long, value_name = "SCHEMA")]
    to: OsString,
    /// The file to write; its extension chooses the format, as for `convert`
    #[arg(short, long)]
    out: PathBuf,
    /// A map for one step; it adds to the bundled one, if there is one
    #[arg(long, value_name = "FILE")]
    map: Vec<PathBuf>,
    /// Write the file even if values or instances are lost
    #[arg(long)]
    allow_loss: bool,
    /// List the number of every instance in the text
    #[arg(long)]
    all: bool,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    reading: ModelArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    express_toolkit::Format::Model.check_name(&args.out)?;
    let toolkit = args.reading.toolkit()?;
    let model = toolkit.open(&args.model)?;
    let options = args
        .map
        .iter()
        .fold(MigrateOptions::to(&args.to), MigrateOptions::map);
    let mut migrated = toolkit.migrate(&model, &options)?;
    let saved = match migrated.save(&args.out, &SaveOptions::new().allow_loss(args.allow_loss)) {
        Err(error) if error.outcome() == Outcome::CouldNotRun => return Err(error.into()),
        // The report has any other error.
        saved => saved.ok(),
    };
    let report = migrated.report();
    match args.format {
        Format::Json => report.write_json(io::stdout().lock())?,
        Format::Text => reports::print_text(report, args.all)?,
    }
    Messages::default().report(report);
    if let Some(saved) = saved {
        output::print_warnings(saved.warnings(), usize::MAX);
        let [from, to] = [model.schema(), migrated.model().schema()].map(Schema::name);
        let out = printable(&args.out.display().to_string());
        writeln!(io::stderr(), "{from} → {to}: written to {out}")?;
    }
    Ok(report.outcome())
}
