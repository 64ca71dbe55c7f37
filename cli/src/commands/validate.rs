//! `expressc validate`.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anstyle::Reset;
use express_runtime::__private::command::{self, FileOutcome, Palette, TextStyle};
use express_runtime::{Schema, ValidateOptions};
use expressc::Evaluator;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::model_schemas::SchemaChoice;
use crate::output::{self, Format, Outcome};

const EXAMPLES: &str = "\
Examples:
  expressc validate house.ifc
  expressc validate house.ifc --schema my-ifc.exp --only 'IfcColumn.*'
  expressc validate house.ifc --ignore IfcOwnerHistory,encoding --all
  find . -name '*.ifc' -print0 | xargs -0 expressc validate --format json";

/// Work that is over sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(400);

/// Validate models against a schema's declarations and rules
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Part 21 files, plain or zipped; - is standard input
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,

    /// JSON is one line for each model
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// List every instance of each fault, and the whole text of each rule
    #[arg(long)]
    all: bool,

    /// Make errors of encoding, notation and header warnings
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

    /// Read and validate on N threads [default: EXPRESS_THREADS, or one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,

    #[command(flatten)]
    choice: SchemaChoice,
}

/// Why a schema cannot be used, and the exit status that this earns.
type Unusable = (Outcome, String);

struct Session<'a> {
    args: &'a Args,
    options: ValidateOptions,
    bar: ProgressBar,
    /// By the name in FILE_SCHEMA, so that each is compiled once.
    schemas: HashMap<String, Result<&'static Schema, Unusable>>,
    /// What `--schema` names, once it is known to serve for every name in FILE_SCHEMA.
    for_all: Option<&'static Schema>,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    args.choice.explicit()?;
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
        args: &args,
        options,
        bar,
        schemas: HashMap::new(),
        for_all: None,
    };
    let style = TextStyle {
        lists_all: args.all,
        palette: palette(),
    };
    let (mut out, mut worst, start) = (output::stdout(), Outcome::Clean, Instant::now());
    for (place, path) in args.models.iter().enumerate() {
        let (result, outcome) = session.validate(path, place, start);
        session.bar.suspend(|| {
            result
                .failure()
                .inspect(|failure| output::print_error(&anyhow::anyhow!("{failure}")));
            match args.format {
                Format::Json => result.write_json(&mut out),
                Format::Text => result.write_text(&mut out, &style),
            }
        })?;
        worst = worst.max(outcome);
    }
    session.bar.finish_and_clear();
    out.flush()?;
    Ok(worst)
}

impl Session<'_> {
    fn validate(&mut self, path: &Path, place: usize, start: Instant) -> (FileOutcome, Outcome) {
        let result = match command::load(path) {
            Err(error) => FileOutcome::refused(path, None, &error),
            Ok(source) => match self.schema(SchemaChoice::declared(&source)) {
                Err((outcome, reason)) => return (FileOutcome::failed(path, reason), outcome),
                Ok(schema) => {
                    self.bar
                        .set_message(output::printable(&path.display().to_string()));
                    let options = self
                        .options
                        .clone()
                        .on_progress(self.progress(place, start));
                    FileOutcome::validate(
                        path,
                        source,
                        schema,
                        self.args.choice.is_explicit(),
                        &options,
                    )
                }
            },
        };
        let outcome = [Outcome::Clean, Outcome::FaultyInput, Outcome::CouldNotRun]
            [usize::from(result.exit_code())];
        (result, outcome)
    }

    /// Each model has an equal share of the bar, which indicatif draws only on a terminal.
    fn progress(
        &self,
        place: usize,
        start: Instant,
    ) -> impl Fn(usize, usize) + Send + Sync + use<> {
        const SHARE: usize = 1000;
        self.bar.set_length((self.args.models.len() * SHARE) as u64);
        let bar = self.bar.clone();
        move |done, total| {
            if bar.is_hidden() && start.elapsed() > PATIENCE {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.set_position((place * SHARE + done * SHARE / total) as u64);
        }
    }

    fn schema(&mut self, declared: String) -> Result<&'static Schema, Unusable> {
        if let Some(schema) = self.for_all {
            return Ok(schema);
        }
        let choice = &self.args.choice;
        let compile = |declared: &String| match self.bar.suspend(|| {
            choice
                .input(declared)
                .and_then(|input| choice.options.load_input(input))
        }) {
            Ok(Some(schema)) => {
                let loaded = Evaluator::load(&schema, None).1;
                if choice.is_explicit()
                    && self.args.models.len() > 1
                    && schema.is_alone_in_its_file()
                {
                    self.for_all = Some(loaded);
                }
                Ok(loaded)
            }
            Ok(None) => Err((
                Outcome::FaultyInput,
                "not validated, since its schema has errors".to_owned(),
            )),
            Err(error) => Err((Outcome::CouldNotRun, format!("{error:#}"))),
        };
        self.schemas
            .entry(declared)
            .or_insert_with_key(compile)
            .clone()
    }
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
