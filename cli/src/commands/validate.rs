//! `expressc validate`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anstyle::Reset;
use express_ifc::audit::Page;
use express_prose::Prose;
use express_runtime::__private::command::{self, Batch, FileOutcome, Palette, TextStyle};
use express_runtime::{Code, ReadOptions, ValidateOptions};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::model_args::{ModelArgs, Refusal, Schemas};
use crate::output::{self, Outcome, ReportFormat};

const EXAMPLES: &str = "\
Examples:
  expressc validate house.ifc
  expressc validate house.ifc --schema my-ifc.exp --only 'IfcColumn.*'
  expressc validate house.ifc --ignore IfcOwnerHistory,encoding --all
  expressc validate deliveries/ --format json";

/// Work that is over sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(400);

/// Validate models against a schema's declarations and rules
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Part 21 or XML files, plain or packed, or folders of them; - is standard input
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,

    /// JSON is one line for each model, and HTML one page for all
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,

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

struct Session {
    schemas: Schemas,
    reading: ReadOptions,
    options: ValidateOptions,
    bar: ProgressBar,
    start: Instant,
}

/// Of the bar, for each model.
const SHARE: usize = 1000;

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let (schemas, reading) = (args.reading.schemas()?, args.reading.read_options()?);
    let prose = args
        .prose
        .as_ref()
        .map(express_prose::read)
        .transpose()?
        .unwrap_or_default();
    express_runtime::set_threads(args.threads.unwrap_or_default());
    let bar = ProgressBar::hidden().with_style(ProgressStyle::with_template(
        "{bar:30} {percent:>3}% {wide_msg}",
    )?);
    let options =
        command::count_verdicts(ValidateOptions::new().strict(args.strict), args.verdicts);
    let options = args.ignore.iter().fold(
        args.only.iter().fold(options, ValidateOptions::only),
        ValidateOptions::ignore,
    );
    let mut session = Session {
        schemas,
        reading,
        options,
        bar,
        start: Instant::now(),
    };
    let style = TextStyle {
        lists_all: args.all,
        palette: palette(),
    };
    let (mut out, mut worst, mut batch) = (output::stdout(), Outcome::Clean, Batch::default());
    let (models, mut page) = (batch.models(&args.models), Page::new("Validation"));
    session.bar.set_length((models.len() * SHARE) as u64);
    for (place, model) in models.into_iter().enumerate() {
        let (mut result, outcome) = match model {
            Ok(path) => session.validate(&path, place),
            Err(failure) => (failure, Outcome::CouldNotRun),
        };
        for (rule, text) in result.explain(|code, rule| explanation(&prose, code, rule)) {
            page.explain(*rule, text);
        }
        batch.count(&result);
        session.bar.suspend(|| {
            result
                .failure()
                .inspect(|failure| output::print_error(&anyhow::anyhow!("{failure}")));
            match args.format {
                ReportFormat::Json => result.write_json(&mut out),
                ReportFormat::Text => result.write_text(&mut out, &style),
                ReportFormat::Html => {
                    match result.parts() {
                        (file, Ok(report)) => page.add_report(file, report),
                        (file, Err(reason)) => page.add_failure(file, reason),
                    }
                    Ok(())
                }
            }
        })?;
        worst = worst.max(outcome);
    }
    session.bar.finish_and_clear();
    match args.format {
        ReportFormat::Html => page.write_to(&mut out)?,
        _ if !batch.has_folder() => {}
        ReportFormat::Json => writeln!(std::io::stderr(), "{batch}")?,
        ReportFormat::Text => writeln!(out, "\n{batch}")?,
    }
    out.flush()?;
    Ok(worst)
}

impl Session {
    fn validate(&mut self, path: &Path, place: usize) -> (FileOutcome, Outcome) {
        let result = match self.bar.suspend(|| self.schemas.load(path)) {
            Err(Refusal::File(error)) => FileOutcome::refused(path, None, &error),
            Err(Refusal::Xml(error)) => {
                FileOutcome::malformed(path, error.line(), error.message().to_owned())
            }
            Err(Refusal::Schema((outcome, reason))) => {
                return (FileOutcome::failed(path, reason), outcome);
            }
            Ok((source, schema)) => {
                self.bar
                    .set_message(output::printable(&path.display().to_string()));
                let options = self.options.clone().on_progress(self.progress(place));
                FileOutcome::validate(path, source, schema, &self.reading, &options)
            }
        };
        let outcome = [Outcome::Clean, Outcome::FaultyInput, Outcome::CouldNotRun]
            [usize::from(result.exit_code())];
        (result, outcome)
    }

    /// Each model has an equal share of the bar, which indicatif draws only on a terminal.
    fn progress(&self, place: usize) -> impl Fn(usize, usize) + Send + Sync + use<> {
        let (bar, start) = (self.bar.clone(), self.start);
        move |done, total| {
            if bar.is_hidden() && start.elapsed() > PATIENCE {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.set_position((place * SHARE + done * SHARE / total) as u64);
        }
    }
}

/// A global rule is often described as a whole, and not clause by clause.
fn explanation(prose: &Prose, code: Code, rule: &str) -> Option<String> {
    let whole = || prose.describe(rule.split('.').next().filter(|_| code == Code::Global)?);
    prose.explain(rule).or_else(whole).map(ToString::to_string)
}

fn palette() -> Palette {
    Palette {
        error: output::ERROR.to_string(),
        warning: output::WARNING.to_string(),
        success: output::SUCCESS.to_string(),
        strong: output::STRONG.to_string(),
        faint: output::FAINT.to_string(),
        reset: Reset.to_string(),
    }
}
