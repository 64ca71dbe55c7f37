//! `expressc convert`.

use std::path::PathBuf;

use express_runtime::{Severity, WriteOptions};

use crate::model_args::ModelArgs;
use crate::output::{self, Outcome};
use crate::saving;

/// Rewrite a model as Part 21 or XML, plain or packed
#[derive(clap::Args)]
#[command(after_help = "\
The name of OUT gives its form:
  .xml                   the lossless layout, for any schema
  .ifcxml                the official layout of the model's version of IFC
  any other              Part 21
  with zip or .gz added  the same, packed

Examples:
  expressc convert house.ifcxml -o house.ifc
  expressc convert part.stp -o part.xml.gz")]
pub struct Args {
    /// A Part 21 or XML file; - is standard input
    model: PathBuf,
    /// The file to write
    #[arg(short, long)]
    out: PathBuf,
    /// Write XML by this configuration of ISO 10303-28
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Write nothing if reading meets an error, or the layout has no room for something
    #[arg(long)]
    strict: bool,
    /// Write Part 21 with a record a line, in standard spelling and without comments
    #[arg(long, visible_alias = "normalize")]
    normalise: bool,
    #[command(flatten)]
    reading: ModelArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let model = match args.reading.open(&args.model)? {
        Ok(model) => model,
        Err(outcome) => return Ok(outcome),
    };
    let (layout, mut findings) = (
        saving::layout(&model, &args.out, args.config.as_deref())?,
        model.read_findings(),
    );
    findings.sort_by_key(|finding| finding.severity());
    let lines: Vec<_> = findings
        .iter()
        .take(20)
        .map(|finding| format!("{}: {finding}", args.model.display()))
        .collect();
    output::print_warnings(&lines, usize::MAX);
    let errors = findings
        .iter()
        .filter(|finding| finding.severity() == Severity::Error)
        .count();
    let outcome = match errors > 0 && args.strict {
        true => Outcome::FaultyInput,
        false => saving::save(
            &model,
            &args.out,
            layout.as_ref(),
            &WriteOptions::new().normalised(args.normalise),
            args.strict,
        )?,
    };
    if errors == 0 {
        return Ok(outcome);
    }
    let state = if outcome == Outcome::Clean {
        "is written all the same"
    } else {
        "is not written"
    };
    output::print_error(&anyhow::anyhow!(
        "reading met {}, which `expressc validate` lists; {} {state}",
        output::counted(errors, "error"),
        args.out.display()
    ));
    Ok(Outcome::FaultyInput)
}
