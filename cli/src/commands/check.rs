//! `expressc check`.

use std::ffi::OsString;
use std::io::Write;

use express_compiler::{Diagnostic, Severity};
use express_toolkit::{rules_input, schema_input};

use crate::output::{self, ERROR, Format, Outcome, SUCCESS, WARNING, counted};
use crate::schema_args::SchemaArgs;

/// Report the errors and warnings in schemas and rule files
#[derive(clap::Args)]
pub struct Args {
    /// A path, or a name such as IFC4X2
    #[arg(value_name = "SCHEMA", required = true)]
    schemas: Vec<OsString>,

    /// How to print the diagnostics
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    options: SchemaArgs,
}

#[derive(serde::Serialize)]
struct JsonReport<'a> {
    diagnostics: Vec<JsonDiagnostic<'a>>,
}

#[derive(serde::Serialize)]
struct JsonDiagnostic<'a> {
    severity: String,
    code: &'a str,
    message: &'a str,
    help: Option<&'a str>,
    file: &'a str,
    line: usize,
    column: usize,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let inputs = args
        .schemas
        .iter()
        .map(|given| schema_input(given).or_else(|error| rules_input(given).map_err(|_| error)));
    let inputs = inputs.collect::<Result<Vec<_>, _>>()?;
    let diagnostics = express_evaluator::check(&args.options.config(), inputs)?;
    let errors = diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity() == Severity::Error)
        .count();
    match args.format {
        Format::Json => output::print_json(&JsonReport {
            diagnostics: diagnostics.iter().map(to_json).collect(),
        })?,
        Format::Text => print_text(&diagnostics, errors)?,
    }
    Ok(if errors == 0 {
        Outcome::Clean
    } else {
        Outcome::FaultyInput
    })
}

fn to_json(diagnostic: &Diagnostic) -> JsonDiagnostic<'_> {
    JsonDiagnostic {
        severity: diagnostic.severity().to_string(),
        code: diagnostic.code(),
        message: diagnostic.message(),
        help: diagnostic.help(),
        file: diagnostic.file(),
        line: diagnostic.line(),
        column: diagnostic.column(),
    }
}

fn print_text(diagnostics: &[Diagnostic], errors: usize) -> std::io::Result<()> {
    let mut out = output::stdout();
    // Errors come last, where a terminal leaves them in view.
    for severity in [Severity::Warning, Severity::Error] {
        for diagnostic in diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.severity() == severity)
        {
            writeln!(out, "{}\n", diagnostic.colored())?;
        }
    }
    let warnings = diagnostics.len() - errors;
    let style = match (errors, warnings) {
        (0, 0) => SUCCESS,
        (0, _) => WARNING,
        _ => ERROR,
    };
    writeln!(
        out,
        "{style}{}, {}{style:#}",
        counted(errors, "error"),
        counted(warnings, "warning")
    )?;
    out.flush()
}
