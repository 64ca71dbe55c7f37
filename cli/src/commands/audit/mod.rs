//! `expressc audit`.

mod json;
mod text;

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use express_ifc::audit::{Check, Direction, Ids, Mvd, Page, Status};
use express_ifc::templates::Templates;
use express_runtime::__private::command::Batch;
use express_runtime::{Model, ReadOptions, Severity};

use crate::model_args::{ModelArgs, Schemas, Unusable};
use crate::output::{self, Outcome, ReportFormat, counted};
use crate::template_args::{self, CATALOGUED};

const EXAMPLES: &str = "\
Examples:
  expressc audit house.ifc --psets                  after: expressc fetch IFC4-psets
  expressc audit house.ifc --ids client.ids --format html > report.html
  expressc audit house.ifc --mvd handover.mvdxml --exchange Structural";

/// Check IFC models against property set templates, model views and IDS
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("against").required(true).multiple(true))]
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
    /// JSON is one line for each model, and HTML one page for all
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
    /// Use N threads [default: EXPRESS_THREADS, or one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    reading: ModelArgs,
}

struct Auditor<'a> {
    args: &'a Args,
    schemas: Schemas,
    reading: ReadOptions,
    templates: HashMap<&'static str, Templates>,
    views: Vec<Mvd>,
    specifications: Vec<Ids>,
}

fn unusable(error: express_ifc::Error) -> Unusable {
    (
        if error.is_io() || error.file().is_none() {
            Outcome::CouldNotRun
        } else {
            Outcome::FaultyInput
        },
        error.to_string(),
    )
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    express_runtime::set_threads(args.threads.unwrap_or_default());
    let views = args
        .mvd
        .iter()
        .map(|path| view(&args, path))
        .collect::<Result<_, _>>();
    let (views, specifications) = match views.and_then(|views| {
        Ok((
            views,
            args.ids
                .iter()
                .map(|path| Ids::open(path).map_err(unusable))
                .collect::<Result<_, _>>()?,
        ))
    }) {
        Ok(both) => both,
        Err((outcome, reason)) => {
            output::print_error(&anyhow::anyhow!(reason));
            return Ok(outcome);
        }
    };
    let mut auditor = Auditor {
        args: &args,
        schemas: args.reading.schemas()?,
        reading: args.reading.read_options()?,
        templates: HashMap::new(),
        views,
        specifications,
    };
    let (mut out, mut page, mut worst) = (output::stdout(), Page::new("Audit"), Outcome::Clean);
    for path in Batch::default().models(&args.models) {
        let (file, model) = match &path {
            Ok(path) => (path.display().to_string(), auditor.open(path)),
            Err(failure) => (
                failure.parts().0.to_owned(),
                Err((
                    Outcome::CouldNotRun,
                    failure.parts().1.clone().err().unwrap_or_default(),
                )),
            ),
        };
        let model = match model {
            Ok(model) => model,
            Err((outcome, reason)) => {
                output::print_error(&anyhow::anyhow!("{file}: {reason}"));
                match args.format {
                    ReportFormat::Json => json::write_failure(&file, &reason)?,
                    _ => page.add_failure(&file, &reason),
                }
                worst = worst.max(outcome);
                continue;
            }
        };
        let (checks, unread) = (auditor.check(&model), unread(&model));
        output::print_warnings(
            &Vec::from_iter(unread.iter().map(|unread| format!("{file}: {unread}"))),
            1,
        );
        match args.format {
            ReportFormat::Text => {
                text::write(&mut out, &file, &checks, args.all)?;
                out.flush()?;
            }
            ReportFormat::Json => json::write(
                &file,
                model.schema().name(),
                &checks,
                unread.as_deref(),
                args.all,
            )?,
            ReportFormat::Html => {
                page.add_checks(&file, &checks);
                unread.inspect(|unread| page.add_failure(&file, unread));
            }
        }
        if checks.iter().any(|check| check.status() == Status::Fail) {
            worst = worst.max(Outcome::FaultyInput);
        }
    }
    if args.format == ReportFormat::Html {
        page.write_to(&mut out)?;
    }
    out.flush()?;
    Ok(worst)
}

fn view(args: &Args, path: &Path) -> Result<Mvd, Unusable> {
    let mut view = Mvd::open(path).map_err(unusable)?;
    output::print_warnings(view.warnings(), if args.all { usize::MAX } else { 10 });
    if let Some(name) = &args.exchange {
        view = view
            .exchange(name)
            .map_err(|error| (Outcome::CouldNotRun, error.to_string()))?;
    }
    if let Some(side) = &args.direction {
        view = view.direction(if side == "import" {
            Direction::Import
        } else {
            Direction::Export
        });
    }
    Ok(if args.coverage { view.coverage() } else { view })
}

/// An audit sees only what could be read.
fn unread(model: &Model) -> Option<String> {
    let errors: Vec<_> = model
        .read_findings()
        .into_iter()
        .filter(|finding| finding.severity() == Severity::Error)
        .collect();
    Some(format!(
        "the audit may be incomplete: reading met {}, which `expressc validate` lists; the first is: {}",
        counted(errors.len(), "error"),
        errors.first()?
    ))
}

impl Auditor<'_> {
    fn open(&mut self, path: &Path) -> Result<Model, Unusable> {
        let model = self.schemas.open(path, &self.reading)?;
        let schema = model.schema();
        if schema.entity("IfcRoot").is_none() {
            return Err((
                Outcome::CouldNotRun,
                format!(
                    "an audit is for IFC, and this model is of {}",
                    schema.name()
                ),
            ));
        }
        if !self.args.psets.is_empty() && !self.templates.contains_key(schema.name()) {
            self.templates.insert(
                schema.name(),
                template_args::load(&self.args.psets, schema.name()).map_err(unusable)?,
            );
        }
        Ok(model)
    }

    fn check<'m>(&self, model: &'m Model) -> Vec<Check<'m>> {
        let sets = self
            .templates
            .get(model.schema().name())
            .into_iter()
            .flat_map(|templates| templates.check(model));
        sets.chain(self.views.iter().flat_map(|view| view.check(model)))
            .chain(self.specifications.iter().flat_map(|ids| ids.check(model)))
            .collect()
    }
}
