//! `expressc test`.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use express_toolkit::{Models, TestOptions, rules_input, schema_input};

use crate::model_args::ModelArgs;
use crate::output::{self, Format, Messages, Outcome};

const EXAMPLES: &str = "\
Examples:
  expressc test house.exp tests/
  expressc test house.exp tests/ --fail-on-untried

A model states all that it should give, in comments: /* expect: #12 rule.label */
One without such a label should pass.";

/// Run a rule file or a schema on labelled models, and list the clauses that they leave untried
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A rule file, a pack or a schema
    #[arg(value_name = "RULES")]
    rules: OsString,

    /// Part 21 files, or folders of them
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,

    /// Also exit with 1 if a clause was never both TRUE and FALSE
    #[arg(long)]
    fail_on_untried: bool,

    /// Let the models of a rule file break their schema without a label
    #[arg(long)]
    ignore_schema: bool,

    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    reading: ModelArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let rules = rules_input(&args.rules).or_else(|_| schema_input(&args.rules))?;
    let models = Models::find(&args.models);
    let options = TestOptions::new().ignore_schema(args.ignore_schema);
    let report = args.reading.toolkit()?.test(rules, &models, &options)?;
    output::print_warnings(report.warnings(), usize::MAX);
    output::print_warnings(models.skipped(), usize::MAX);
    let mut messages = Messages::default();
    report.errors().for_each(|error| messages.error(error));
    match args.format {
        Format::Json => output::print_json(&report)?,
        Format::Text => {
            let mut out = output::stdout();
            write!(out, "{report}")?;
            out.flush()?;
        }
    }
    Ok(
        match args.fail_on_untried && report.untried().next().is_some() {
            true => report.outcome().max(Outcome::FaultyInput),
            false => report.outcome(),
        },
    )
}
