//! `expressc migrate`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;

use express_migrate::{Change, Map, Migration};
use express_runtime::{Finding, Severity, WriteOptions};
use serde_json::json;

use crate::model_args::ModelArgs;
use crate::output::{self, ERROR, FAINT, Format, Outcome, STRONG, counted, printable};
use crate::saving;

const NUMBERS_SHOWN: usize = 5;

/// Carry a model to another version of its schema
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  expressc migrate old.ifc --to IFC4X3_ADD2 -o new.ifc --allow-loss
  expressc diff v1.exp v2.exp --format map > v2.map      the decisions that are left to you
  expressc migrate part.stp --schema v1.exp --to v2.exp --map v2.map -o new.stp")]
pub struct Args {
    /// A Part 21 or XML file, which is never changed
    model: PathBuf,
    /// The new schema, as a path or a name
    #[arg(long, value_name = "SCHEMA")]
    to: OsString,
    /// The file to write; its name gives its form, as for `convert`
    #[arg(short, long)]
    out: PathBuf,
    /// A map for one step; it adds to the shipped one, if there is one
    #[arg(long, value_name = "FILE")]
    map: Vec<PathBuf>,
    /// Write the file even if values or instances are lost
    #[arg(long)]
    allow_loss: bool,
    /// List the number of every instance in the text
    #[arg(long)]
    all: bool,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    reading: ModelArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let is_input = args
        .out
        .canonicalize()
        .is_ok_and(|out| args.model.canonicalize().is_ok_and(|model| model == out));
    anyhow::ensure!(
        !is_input,
        "the output would replace the model; give it another name"
    );
    let model = match args.reading.open(&args.model)? {
        Ok(model) => model,
        Err(outcome) => return Ok(outcome),
    };
    let Some(target) = args.reading.other_schema(&args.to)? else {
        return Ok(Outcome::FaultyInput);
    };
    let migration = match args
        .map
        .iter()
        .map(Map::open)
        .collect::<Result<_, _>>()
        .and_then(|maps| Migration::new(model.schema(), target, maps))
    {
        Err(error) if error.is_in_map() => {
            writeln!(io::stderr(), "{}", printable(&error.to_string()))?;
            return Ok(Outcome::FaultyInput);
        }
        other => other?.read_options(args.reading.read_options()?),
    };
    let migrated = migration.run(&model)?;
    let losses = migrated
        .changes
        .iter()
        .filter(|change| change.kind.is_loss())
        .count();
    let (report, layout) = (
        migrated.model.validate(),
        saving::layout(&migrated.model, &args.out, None)?,
    );
    let outcome = if losses > 0 && !args.allow_loss {
        Outcome::FaultyInput
    } else {
        saving::save(
            &migrated.model,
            &args.out,
            layout.as_ref(),
            &WriteOptions::new(),
            false,
        )?
    };

    let (errors, unread) = (
        report.errors().count(),
        model
            .read_findings()
            .iter()
            .filter(|finding| finding.severity() == Severity::Error)
            .count(),
    );
    let had = if errors > 0 {
        model.validate().errors().count()
    } else {
        0
    };
    if args.format == Format::Json {
        let entry = |change: &Change| json!({"kind": change.kind.to_string(), "subject": change.subject, "message": change.message, "instances": change.instances, "step": change.step});
        output::print_json(
            &json!({"file": args.model.display().to_string(), "from": model.schema().name(), "to": target.name(), "changes": migrated.changes.iter().map(entry).collect::<Vec<_>>(),
"written": outcome == Outcome::Clean, "errors": errors}),
        )?;
    } else {
        write_text(&migrated.changes, args.all)?;
    }
    let warnings = [
        (unread > 0).then(|| {
            format!(
                "reading met {}; what could not be read is kept as it is written",
                counted(unread, "error")
            )
        }),
        report.errors().next().map(|first: &Finding| {
            format!(
                "the new model has {}, where the old had {had}; the first is: {first}",
                counted(errors, "error")
            )
        }),
    ];
    output::print_warnings(
        &warnings.into_iter().flatten().collect::<Vec<_>>(),
        usize::MAX,
    );
    match outcome {
        Outcome::Clean => writeln!(
            io::stderr(),
            "{} → {}: written to {}",
            model.schema().name(),
            target.name(),
            printable(&args.out.display().to_string())
        )?,
        _ if losses > 0 && !args.allow_loss => output::print_error(&anyhow::anyhow!(
            "nothing is written, since something would be lost; --allow-loss accepts that"
        )),
        _ => {}
    }
    Ok(outcome)
}

fn write_text(changes: &[Change], lists_all: bool) -> io::Result<()> {
    let mut out = output::stdout();
    for step in changes.chunk_by(|a, b| a.step == b.step) {
        writeln!(out, "{STRONG}To {}{STRONG:#}", step[0].step)?;
        for Change {
            kind,
            subject,
            message,
            instances,
            ..
        } in step
        {
            let shown = if lists_all {
                instances.len()
            } else {
                instances.len().min(NUMBERS_SHOWN)
            };
            let numbers: Vec<_> = instances[..shown]
                .iter()
                .map(|number| format!("#{number}"))
                .chain(
                    (shown < instances.len())
                        .then(|| format!("and {} more", instances.len() - shown)),
                )
                .collect();
            let colour = if kind.is_loss() { ERROR } else { FAINT };
            writeln!(
                out,
                "  {colour}{kind:9}{colour:#} {subject}: {} {FAINT}({}){FAINT:#}",
                printable(message),
                numbers.join(" ")
            )?;
        }
    }
    out.flush()
}
