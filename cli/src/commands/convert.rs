//! `expressc convert`.

use std::path::PathBuf;

use express_toolkit::{Format, SaveOptions};

use crate::model_args::ModelArgs;
use crate::output::{self, Outcome};

/// Of what reading found, and of the losses.
const LINES_SHOWN: usize = 20;

/// Rewrite a model as Part 21 or XML, compressed or not
#[derive(clap::Args)]
#[command(after_help = "\
The extension of OUT chooses the format:
  .xml                   the lossless layout, for any schema
  .ifcxml                the official layout of the model's version of IFC
  .ifc, .stp, .step      Part 21, as for any extension that is not another format's
  with zip or .gz added  the same, compressed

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
    /// Write nothing if reading meets an error, or the layout cannot express a value
    #[arg(long)]
    strict: bool,
    /// Write Part 21 with one record per line, in standard spelling and without comments
    #[arg(long, visible_alias = "normalize")]
    normalise: bool,
    #[command(flatten)]
    reading: ModelArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    Format::Model.check_name(&args.out)?;
    let toolkit = args.reading.toolkit()?;
    let model = toolkit.open(&args.model)?;
    output::print_warnings(&model.warnings(), usize::MAX);
    let mut findings = model.read_findings();
    findings.sort_by_key(|finding| finding.severity());
    print_first(&args, &findings);

    // The exit status tells of a loss, and the file is there to look at.
    let options = SaveOptions::new()
        .allow_loss(true)
        .strict(args.strict)
        .normalised(args.normalise);
    let options = args.config.iter().fold(options, SaveOptions::xml_config);
    let saved = toolkit.save(&model, &args.out, &options)?;
    output::print_warnings(saved.warnings(), usize::MAX);
    print_first(&args, saved.losses());
    saved
        .fault()
        .inspect(|fault| output::print_error(&anyhow::anyhow!("{fault}")));
    Ok(saved.outcome())
}

fn print_first(args: &Args, remarks: &[impl std::fmt::Display]) {
    let lines = remarks.iter().take(LINES_SHOWN);
    let lines = Vec::from_iter(lines.map(|remark| format!("{}: {remark}", args.model.display())));
    output::print_warnings(&lines, usize::MAX);
}
