//! Standard output, colours and exit codes, alike for every command.

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use anstyle::{AnsiColor, Style};
use express_compiler::Diagnostic;
pub use express_toolkit::Outcome;
pub use express_toolkit::text::{counted, printable};

pub const ERROR: Style = AnsiColor::Red.on_default().bold();
pub const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub const SUCCESS: Style = AnsiColor::Green.on_default().bold();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

/// Buffered standard output that drops colours unless a terminal wants them. Flush it when done.
pub fn stdout() -> impl Write {
    BufWriter::new(anstream::stdout())
}

/// Writes one line of JSON to standard output.
pub fn print_json(value: &impl serde::Serialize) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    serde_json::to_writer(&mut out, value)?;
    writeln!(out)?;
    out.flush()
}

pub fn print_error(error: &anyhow::Error) {
    let message = printable(&format!("{error:#}"));
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{ERROR}error{ERROR:#}: {message}");
}

pub fn print_warnings(warnings: &[impl ToString], most: usize) {
    let more = (warnings.len() > most)
        .then(|| format!("{} more; --all lists them", warnings.len() - most));
    for warning in warnings
        .iter()
        .take(most)
        .map(ToString::to_string)
        .chain(more)
    {
        let _ = writeln!(
            anstream::stderr(),
            "{WARNING}warning{WARNING:#}: {}",
            printable(&warning)
        );
    }
}

/// The errors in the text of a schema or an expression, and then their count.
pub fn print_diagnostics(subject: &str, errors: &[Diagnostic]) {
    for error in errors {
        let _ = writeln!(anstream::stderr(), "{}\n", error.colored());
    }
    let count = counted(errors.len(), "error");
    print_error(&anyhow::anyhow!("the {subject} has {count}"));
}

/// Prints what the toolkit's errors and reports have to say, and what concerns a schema only once.
#[derive(Default)]
pub struct Messages {
    printed: HashSet<String>,
}

impl Messages {
    pub fn error(&mut self, error: &express_toolkit::Error) {
        let diagnostics = error.diagnostics();
        if let Some(first) = diagnostics.first() {
            if self.printed.insert(first.to_string()) {
                let subject = if error.is_in_rule_file() {
                    "rule file"
                } else {
                    "schema"
                };
                print_diagnostics(subject, diagnostics);
            }
            if error.file().is_none() {
                return;
            }
        }
        if let Some(details) = error.details() {
            let _ = writeln!(anstream::stderr(), "{}", printable(details));
        }
        let file = error.file().map(|file| format!("{file}: "));
        print_error(&anyhow::anyhow!(
            file.unwrap_or_default() + &error.message()
        ));
    }

    pub fn report(&mut self, report: &express_toolkit::Report) {
        let warnings = report.warnings().iter();
        let new = Vec::from_iter(warnings.filter(|&warning| self.printed.insert(warning.clone())));
        print_warnings(&new, usize::MAX);
        report.error().inspect(|error| self.error(error));
    }
}

/// An error of the toolkit knows its exit status. Any other means that the command could not run.
pub fn finish(result: anyhow::Result<Outcome>) -> ExitCode {
    let outcome = result.unwrap_or_else(|error| {
        if let Some(error) = error.downcast_ref::<express_toolkit::Error>() {
            Messages::default().error(error);
            return error.outcome();
        }
        let cause = error.downcast_ref::<io::Error>();
        if cause.is_none_or(|cause| cause.kind() != io::ErrorKind::BrokenPipe) {
            print_error(&error);
        }
        Outcome::CouldNotRun
    });
    ExitCode::from(outcome.exit_code())
}
