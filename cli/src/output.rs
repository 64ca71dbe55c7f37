//! Standard output, colours and exit codes, alike for every command.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use anstyle::{AnsiColor, Style};
use express_runtime::__private::Printable;
pub use express_runtime::__private::counted;

pub const ERROR: Style = AnsiColor::Red.on_default().bold();
pub const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub const SUCCESS: Style = AnsiColor::Green.on_default().bold();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();

/// How a command ended. An `Err` beside it stands for `CouldNotRun`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Clean = 0,
    FaultyInput = 1,
    CouldNotRun = 2,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

/// Of the commands that judge models.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ReportFormat {
    #[default]
    Text,
    Json,
    Html,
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

/// Users' text with its control characters spelled out, so that it cannot drive a terminal.
pub fn printable(text: &str) -> String {
    let lines: Vec<String> = text
        .split('\n')
        .map(|line| Printable(line).to_string())
        .collect();
    lines.join("\n")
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

pub fn finish(result: anyhow::Result<Outcome>) -> ExitCode {
    let outcome = result.unwrap_or_else(|error| {
        let cause = error.downcast_ref::<io::Error>();
        if cause.is_none_or(|cause| cause.kind() != io::ErrorKind::BrokenPipe) {
            print_error(&error);
        }
        Outcome::CouldNotRun
    });
    ExitCode::from(outcome as u8)
}
