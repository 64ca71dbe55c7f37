//! `expressc audit`.

use std::path::{Path, PathBuf};

use express_toolkit::{Direction, Ids, Models, Mvd, Reports, Requirements, ValidateOptions};

use crate::model_args::ModelArgs;
use crate::output::{self, Outcome};
use crate::reports::{Printer, ReportArgs};
use crate::rule_args::RuleArgs;
use crate::template_args::CATALOGUED;

const EXAMPLES: &str = "\
Examples:
  expressc audit house.ifc --psets                  after: expressc fetch IFC4-psets
  expressc audit house.ifc --validate --ids client.ids --report report.html --report issues.bcf
  expressc audit house.ifc --mvd handover.mvdxml --exchange Structural";

/// Check IFC models against property set templates, model views and IDS
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("against").required(true).multiple(true).arg("rules"))]
pub struct Args {
    /// Models, or folders of them; - is standard input
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// Check standard sets, by the templates in a folder or file [default: the official ones for the model's schema]
    #[arg(long, value_name = "PATH", num_args = 0..=1, default_missing_value = CATALOGUED, group = "against")]
    psets: Vec<PathBuf>,
    /// Check the concepts of an mvdXML file
    #[arg(long, value_name = "FILE", group = "against")]
    mvd: Vec<PathBuf>,
    /// Check the specifications of an IDS file
    #[arg(long, value_name = "FILE", group = "against")]
    ids: Vec<PathBuf>,
    /// Also validate against the schema, for one verdict on all; --rules implies it
    #[arg(long, group = "against")]
    validate: bool,
    #[command(flatten)]
    rules: RuleArgs,
    /// Grade concepts by the requirements of this exchange [default: the strictest of all]
    #[arg(long, value_name = "NAME", requires = "mvd")]
    exchange: Option<String>,
    /// Grade concepts by the requirements for one side
    #[arg(long, value_parser = ["import", "export"], requires = "mvd")]
    direction: Option<String>,
    /// Count who uses each concept and grade nothing, as is done for the official views
    #[arg(long, requires = "mvd", conflicts_with_all = ["exchange", "direction"])]
    coverage: bool,
    /// List every failure and every check; in JSON, the instances that pass
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    reports: ReportArgs,
    /// Use N threads [default: EXPRESS_THREADS, or one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    reading: ModelArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let requirements = requirements(&args)?;
    let toolkit = args.reading.toolkit()?;
    let toolkit = toolkit.threads(args.threads.unwrap_or_default());
    let models = Models::find(&args.models);
    let files = args
        .psets
        .iter()
        .filter(|path| path.as_os_str() != CATALOGUED)
        .chain(&args.mvd)
        .chain(&args.ids);
    let reports = files.fold(Reports::new("Audit"), Reports::requirement_file);
    let reports = args.rules.named_in(reports);
    let mut printer = Printer::new(&args.reports, reports, &models, args.all)?;
    for report in toolkit.audit_all(&models, &requirements) {
        printer.print(report)?;
    }
    output::print_warnings(models.skipped(), usize::MAX);
    printer.finish()
}

fn requirements(args: &Args) -> anyhow::Result<Requirements> {
    let mut requirements = Requirements::new().list_passed(args.all);
    if args.validate || !args.rules.is_empty() {
        requirements = requirements.validation(args.rules.added_to(ValidateOptions::new())?);
    }
    for path in &args.psets {
        requirements = match path.as_os_str() == CATALOGUED {
            true => requirements.official_templates(),
            false => requirements.templates(path),
        };
    }
    for path in &args.mvd {
        requirements = requirements.mvd(view(args, path)?);
    }
    for path in &args.ids {
        let ids = Ids::open(path).map_err(express_toolkit::Error::from)?;
        output::print_warnings(ids.warnings(), if args.all { usize::MAX } else { 10 });
        requirements = requirements.ids(ids);
    }
    Ok(requirements)
}

fn view(args: &Args, path: &Path) -> anyhow::Result<Mvd> {
    let mut view = Mvd::open(path).map_err(express_toolkit::Error::from)?;
    output::print_warnings(view.warnings(), if args.all { usize::MAX } else { 10 });
    if let Some(name) = &args.exchange {
        view = view.exchange(name)?;
    }
    view = match args.direction.as_deref() {
        Some("import") => view.direction(Direction::Import),
        Some(_) => view.direction(Direction::Export),
        None => view,
    };
    Ok(if args.coverage { view.coverage() } else { view })
}
