//! The `NAME-validate` binary of a generated crate.

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::batch::Batch;
use super::input::{bytes_of, header_of, only_to_validate, with_encoding};
use super::outcome::FileOutcome;
use super::text::TextStyle;
use crate::model::{Functions, Model, ReadOptions, Source};
use crate::parallel::set_threads;
use crate::reflect::Schema;
use crate::text::Printable;
use crate::validate::ValidateOptions;

const OPTIONS: &str = "[OPTIONS] MODEL...

A MODEL is a Part 21 file, a folder of them, or - for standard input.

Options:
  --format text|json  JSON is one line for each model
  --all               List every instance of each fault
  --strict            Make errors of encoding, notation and header warnings, and of errata
  --only PATTERN      Report only these rules, entities or codes, such as 'IfcWall*'
  --ignore PATTERN    Leave out these rules, entities or codes
  --any-schema        Read a model whatever its FILE_SCHEMA says
  --encoding NAME     Read bytes that are not escaped as gbk, shift_jis or the like
  --threads N         Use N threads

Exit status: 0 valid, 1 not valid or not fully checked, 2 could not run.";

#[derive(Default)]
struct Arguments {
    models: Vec<PathBuf>,
    options: ValidateOptions,
    style: TextStyle,
    is_json: bool,
    reading: ReadOptions,
    wants_help: bool,
}

/// A model is read under the schema that it names, else under the first.
pub fn main(name: &str, schemas: &[&'static Schema]) -> ExitCode {
    main_with(name, schemas, Functions::new())
}

/// As [`main`], for rules that call host functions.
pub fn main_with(name: &str, schemas: &[&'static Schema], functions: Functions) -> ExitCode {
    let arguments = parse(std::env::args_os().skip(1)).map(|arguments| Arguments {
        options: arguments.options.functions(functions),
        ..arguments
    });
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
    let (mut worst, mut batch) = (0, Batch::default());
    for model in batch.models(&arguments.models) {
        let outcome = model.map_or_else(
            |(path, reason)| FileOutcome::failed(&path, reason),
            |path| validate(&path, schemas, arguments),
        );
        batch.count(outcome.exit_code());
        outcome.failure().inspect(|failure| complain(failure));
        if arguments.is_json {
            outcome.write_json(out)?
        } else {
            outcome.write_text(out, &arguments.style)?
        }
        worst = worst.max(outcome.exit_code());
    }
    match (batch.has_folder(), arguments.is_json) {
        (true, true) => writeln!(io::stderr(), "{batch}")?,
        (true, false) => writeln!(out, "\n{batch}")?,
        (false, _) => {}
    }
    out.flush().map(|()| worst)
}

fn validate(path: &Path, schemas: &[&'static Schema], arguments: &Arguments) -> FileOutcome {
    let whole = || bytes_of(path).and_then(Source::from_bytes);
    let source = match header_of(path).map_or_else(whole, Ok) {
        Ok(source) => source,
        Err(error) => return FileOutcome::refused(path, schemas.first().copied(), &error),
    };
    let exact = source.header().schema_names().find_map(|name| {
        schemas
            .iter()
            .find(|schema| schema.name().eq_ignore_ascii_case(name))
    });
    let schema = exact.or_else(|| schemas.iter().find(|schema| source.declares(schema)));
    let schema = schema.unwrap_or(&schemas[0]);
    match Model::read_as(
        source,
        schema,
        &only_to_validate(arguments.reading.clone().tolerant(true)),
    ) {
        Ok(model) => {
            let report = model.validate_with(&arguments.options);
            FileOutcome::new(path, report.map_err(|error| error.to_string()))
        }
        Err(error) => FileOutcome::refused(path, Some(schema), &error),
    }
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
            "--any-schema" => arguments.reading = arguments.reading.any_schema(true),
            "--encoding" => {
                arguments.reading = with_encoding(arguments.reading, &value()?)
                    .map_err(|error| error.to_string())?
            }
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
