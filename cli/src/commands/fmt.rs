//! `expressc fmt`.

use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Context;
use express_compiler::format::{self, Formatted};

use crate::output::{self, ERROR, FAINT, Outcome, STRONG, SUCCESS, printable};

/// Beyond this, a diff is still right but no longer the shortest.
const TIME_FOR_A_DIFF: Duration = Duration::from_secs(2);
/// More than the formatter takes, so that it can refuse an endless input.
const MOST_READ: u64 = 1 << 26;

/// Rewrite schemas in one layout, keeping their tokens, remarks, encoding and line ends
#[derive(clap::Args)]
pub struct Args {
    /// A file to format in place, or a folder of .exp files at any depth; `-` is standard input, and goes to standard output
    #[arg(value_name = "SCHEMA", required = true)]
    files: Vec<PathBuf>,

    /// Change nothing, but print a diff and exit with 1 if a file is not formatted
    #[arg(long)]
    check: bool,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let mut worst = Outcome::Clean;
    // One file that cannot be read does not keep the others from being formatted.
    let failure = |error| {
        output::finish(Err(error));
        Outcome::CouldNotRun
    };
    for argument in &args.files {
        match files_of(argument) {
            Ok(paths) => {
                let format = |path: &PathBuf| format_file(path, args.check).unwrap_or_else(failure);
                worst = paths.iter().map(format).fold(worst, Outcome::max);
            }
            Err(error) => worst = worst.max(failure(error)),
        }
    }
    Ok(worst)
}

fn files_of(argument: &Path) -> anyhow::Result<Vec<PathBuf>> {
    if argument == "-" || !argument.is_dir() {
        return Ok(vec![argument.to_owned()]);
    }
    let paths = format::files_in(argument)?;
    anyhow::ensure!(
        !paths.is_empty(),
        "{} holds no .exp file",
        argument.display()
    );
    Ok(paths)
}

fn format_file(path: &Path, is_check: bool) -> anyhow::Result<Outcome> {
    let is_piped = path == "-";
    let (name, mut content) = (
        if is_piped {
            "<stdin>".to_owned()
        } else {
            path.display().to_string()
        },
        Vec::new(),
    );
    match is_piped {
        true => io::stdin().take(MOST_READ).read_to_end(&mut content),
        false => std::fs::File::open(path)
            .and_then(|file| file.take(MOST_READ).read_to_end(&mut content)),
    }
    .with_context(|| name.clone())?;
    let formatted = match format::bytes(&name, &content) {
        Ok(formatted) => formatted,
        Err(error) => {
            output::print_error(&error.into());
            return Ok(Outcome::FaultyInput);
        }
    };
    let is_changed = formatted.bytes() != content;
    if is_check {
        print_diff(&name, &formatted)?;
    } else if is_piped {
        io::stdout().write_all(formatted.bytes())?;
        io::stdout().flush()?;
    } else if is_changed {
        express_runtime::files::save(path, |out| Ok(out.write_all(formatted.bytes())?))?;
    }
    // The places of errors are those in the file as it now is.
    let rewritten = (is_changed && !is_check && !is_piped && !formatted.errors().is_empty())
        .then(|| format::bytes(&name, formatted.bytes()))
        .transpose()?;
    let errors = rewritten.as_ref().unwrap_or(&formatted).errors();
    for error in errors {
        writeln!(anstream::stderr(), "{}\n", error.colored())?;
    }
    Ok(match errors.is_empty() && !(is_check && is_changed) {
        true => Outcome::Clean,
        false => Outcome::FaultyInput,
    })
}

fn print_diff(name: &str, formatted: &Formatted) -> io::Result<()> {
    let diff = similar::TextDiff::configure()
        .timeout(TIME_FOR_A_DIFF)
        .diff_lines(formatted.before(), formatted.after());
    let text = diff.unified_diff().header(name, name).to_string();
    if !io::stdout().is_terminal() {
        // Exact, so that `patch` takes it.
        return io::stdout().write_all(text.as_bytes());
    }
    let mut out = output::stdout();
    for (number, line) in text.lines().enumerate() {
        let style = match line.as_bytes().first() {
            _ if number < 2 => STRONG,
            Some(b'+') => SUCCESS,
            Some(b'-') => ERROR,
            Some(b'@') => FAINT,
            _ => anstyle::Style::new(),
        };
        writeln!(
            out,
            "{style}{}{style:#}",
            printable(&line.replace('\t', "    "))
        )?;
    }
    out.flush()
}
