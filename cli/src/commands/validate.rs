//! `expressc validate`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use express_toolkit::{Models, Reports, ValidateOptions};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::model_args::ModelArgs;
use crate::output::{self, Outcome};
use crate::reports::{Printer, ReportArgs, ReportFormat};
use crate::rule_args::RuleArgs;

const EXAMPLES: &str = "\
Examples:
  expressc validate house.ifc
  expressc validate house.ifc --schema my-ifc.exp --only 'IfcColumn.*'
  expressc validate house.ifc --ignore IfcOwnerHistory,encoding --all
  expressc validate house.ifc --rules house.exp --rules ifc-agreements
  expressc validate deliveries/ --format json
  expressc validate house.ifc --baseline known.json --report faults.sarif";

/// Work that is over sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(400);

/// Validate models against a schema's declarations and rules
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Part 21 or XML files, compressed or not, or folders of them; - is standard input
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,

    #[command(flatten)]
    rules: RuleArgs,

    #[command(flatten)]
    reports: ReportArgs,

    /// List every instance of each fault, and the whole text of each rule
    #[arg(long)]
    all: bool,

    /// Make errors of encoding, notation and header warnings, and of those that an erratum explains
    #[arg(long)]
    strict: bool,

    /// Report only these rules, entities or codes; * stands for any text
    #[arg(long, value_name = "PATTERN", value_delimiter = ',')]
    only: Vec<String>,

    /// Leave out these rules, entities or codes
    #[arg(long, value_name = "PATTERN", value_delimiter = ',')]
    ignore: Vec<String>,

    /// Also say how often each rule was TRUE, FALSE and UNKNOWN
    #[arg(long)]
    verdicts: bool,

    /// Explain each violated rule by its text in this folder of Markdown
    #[arg(long, value_name = "DIR")]
    prose: Option<PathBuf>,

    /// Read and validate on N threads [default: EXPRESS_THREADS, or one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,

    #[command(flatten)]
    reading: ModelArgs,
}

/// Of the bar, for each model.
const SHARE: u64 = 1000;

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let toolkit = args.reading.toolkit()?;
    let toolkit = toolkit.threads(args.threads.unwrap_or_default());
    let models = Models::find(&args.models);
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {wide_msg}")?;
    let bar = ProgressBar::hidden().with_style(style);
    bar.set_length(models.paths().len() as u64 * SHARE);
    let options = options(&args)?.on_progress(progress(bar.clone()));
    let reports = args.rules.named_in(Reports::new("Validation"));
    let mut printer = Printer::new(&args.reports, reports, &models, args.all)?;
    let mut reports = toolkit.validate_all(&models, &options);
    for (place, path) in (0..).zip(models.paths()) {
        bar.set_position(place * SHARE);
        bar.set_message(output::printable(&path.display().to_string()));
        if let Some(report) = reports.next() {
            bar.suspend(|| printer.print(report))?;
        }
    }
    bar.finish_and_clear();
    match (
        models.summary(printer.outcomes.iter().copied()),
        args.reports.format,
    ) {
        (None, _) => {}
        (Some(summary), ReportFormat::Text) => writeln!(io::stdout(), "\n{summary}")?,
        (Some(summary), ReportFormat::Json) => writeln!(io::stderr(), "{summary}")?,
        (Some(_), ReportFormat::Html) => output::print_warnings(models.skipped(), usize::MAX),
    }
    printer.finish()
}

fn options(args: &Args) -> express_toolkit::Result<ValidateOptions> {
    let options = ValidateOptions::new()
        .strict(args.strict)
        .verdicts(args.verdicts);
    let options = args.rules.added_to(options)?;
    let options = args.only.iter().fold(options, ValidateOptions::only);
    let options = args.ignore.iter().fold(options, ValidateOptions::ignore);
    args.prose.iter().try_fold(options, ValidateOptions::prose)
}

/// Moves the bar within the share of the current model. indicatif draws it only on a terminal.
fn progress(bar: ProgressBar) -> impl Fn(usize, usize) + Send + Sync {
    let start = Instant::now();
    move |done, total| {
        if bar.is_hidden() && start.elapsed() > PATIENCE {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        let before = bar.position() / SHARE * SHARE;
        bar.set_position(before + (SHARE - 1) * done as u64 / total as u64);
    }
}
