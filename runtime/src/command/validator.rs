//! The `NAME-validate` binary of a generated crate.

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::outcome::{FileOutcome, load};
use super::text::TextStyle;
use crate::parallel::set_threads;
use crate::reflect::Schema;
use crate::text::Printable;
use crate::validate::ValidateOptions;

const OPTIONS: &str = "[OPTIONS] MODEL...

A MODEL is a Part 21 file, or - for standard input.

Options:
  --format text|json  JSON is one line for each model
  --all               List every instance of each fault
  --strict            Make errors of encoding, notation and header warnings
  --only PATTERN      Report only these rules, entities or codes, such as 'IfcWall*'
  --ignore PATTERN    Leave out these rules, entities or codes
  --any-schema        Read a model whatever its FILE_SCHEMA says
  --threads N         Use N threads

Exit status: 0 valid, 1 not valid or not fully checked, 2 could not run.";

#[derive(Default)]
struct Arguments {
    models: Vec<PathBuf>,
    options: ValidateOptions,
    style: TextStyle,
    is_json: bool,
    any_schema: bool,
    wants_help: bool,
}

/// A model is read under the schema that it names, else under the first.
pub fn main(name: &str, schemas: &[&'static Schema]) -> ExitCode {
    let arguments = parse(std::env::args_os().skip(1));
    let mut out = BufWriter::new(io::stdout().lock());
    let result = match arguments {
        Ok(arguments) if arguments.wants_help => {
            let names: Vec<_> = schemas.iter().map(|schema| schema.name()).collect();
            writeln!(
                out,
                "Validates models against {}.\n\nUsage: {name} {OPTIONS}",
                names.join(", ")
            )
            .map(|()| 0)
        }
        Ok(arguments) => run(schemas, &arguments, &mut out),
        Err(mistake) => Err(io::Error::other(format!("{mistake}; see {name} --help"))),
    };
    ExitCode::from(result.unwrap_or_else(|error| {
        if error.kind() != io::ErrorKind::BrokenPipe {
            complain(&error.to_string());
        }
        2
    }))
}

fn complain(message: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "error: {}", Printable(message));
}

fn run(schemas: &[&'static Schema], arguments: &Arguments, out: &mut dyn Write) -> io::Result<u8> {
    let mut worst = 0;
    for path in &arguments.models {
        let outcome = match load(path) {
            Ok(source) => {
                let schema = schemas
                    .iter()
                    .find(|schema| source.declares(schema))
                    .unwrap_or(&schemas[0]);
                FileOutcome::validate(
                    path,
                    source,
                    schema,
                    arguments.any_schema,
                    &arguments.options,
                )
            }
            Err(error) => FileOutcome::refused(path, schemas.first().copied(), &error),
        };
        outcome.failure().inspect(|failure| complain(failure));
        if arguments.is_json {
            outcome.write_json(out)?
        } else {
            outcome.write_text(out, &arguments.style)?
        }
        worst = worst.max(outcome.exit_code());
    }
    Ok(worst)
}

fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Arguments, String> {
    let mut arguments = Arguments::default();
    while let Some(word) = words.next() {
        let Some(option) = word
            .to_str()
            .filter(|word| word.starts_with('-') && *word != "-")
        else {
            arguments.models.push(word.into());
            continue;
        };
        let (option, attached) = option
            .split_once('=')
            .map_or((option, None), |(option, value)| {
                (option, Some(value.to_owned()))
            });
        let value = || {
            attached
                .or_else(|| words.next()?.into_string().ok())
                .ok_or(format!("{option} needs a value"))
        };
        match option {
            "--" => arguments.models.extend(words.by_ref().map(PathBuf::from)),
            "-h" | "--help" => arguments.wants_help = true,
            "--all" => arguments.style.lists_all = true,
            "--any-schema" => arguments.any_schema = true,
            "--strict" => arguments.options = arguments.options.strict(true),
            "--only" => {
                arguments.options = value()?
                    .split(',')
                    .fold(arguments.options, ValidateOptions::only)
            }
            "--ignore" => {
                arguments.options = value()?
                    .split(',')
                    .fold(arguments.options, ValidateOptions::ignore)
            }
            "--threads" => set_threads(value()?.parse().map_err(|_| "--threads takes a number")?),
            "--format" => match value()?.as_str() {
                format @ ("json" | "text") => arguments.is_json = format == "json",
                _ => return Err("--format takes text or json".to_owned()),
            },
            unknown => return Err(format!("there is no option {unknown}")),
        }
    }
    if arguments.models.is_empty() && !arguments.wants_help {
        Err("no model is given".to_owned())
    } else {
        Ok(arguments)
    }
}
