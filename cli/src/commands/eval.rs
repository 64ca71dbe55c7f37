//! `expressc eval`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, bail};
use express_evaluator::Expression;

use express_runtime::{ErrorKind, Instance, Model, Severity, Value};

use crate::model_args::{ModelArgs, Refusal};
use crate::output::{self, Outcome};
use crate::schema_args::printing_errors;

const EXAMPLES: &str = "\
Examples:
  expressc eval house.ifc '#37' 'SIZEOF(IsTypedBy)'
  expressc eval house.ifc 37 'TYPEOF(IsTypedBy[1].RelatingType)'
  expressc eval house.ifc 'GlobalId=2O2Fr$t4X7Zf8NOew3FLOH' Name
  expressc eval house.ifc 37 'QUERY(c <* IfcColumn | c.Name = SELF.Name)'";

/// Evaluate an EXPRESS expression with an instance of a model as SELF
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A Part 21 file; - is standard input
    model: PathBuf,

    /// The instance: its number, as '#37' or 37; or a UNIQUE key, as GlobalId=VALUE or the value alone
    instance: String,
    /// It may use the instance's attributes, the schema's functions, and an entity's name for all its instances
    #[arg(allow_hyphen_values = true)]
    expression: String,

    #[command(flatten)]
    reading: ModelArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let in_model = || args.model.display().to_string();
    let (mut schemas, options) = (args.reading.schemas()?, args.reading.read_options()?);
    let (source, schema) = match schemas.load(&args.model) {
        Ok(loaded) => loaded,
        Err(Refusal::File(error)) => return Err(error).with_context(in_model),
        Err(Refusal::Xml(error)) => return Err(error).with_context(in_model),
        Err(Refusal::Schema((Outcome::CouldNotRun, reason))) => bail!("{}: {reason}", in_model()),
        Err(Refusal::Schema((outcome, _))) => return Ok(outcome),
    };
    let model = Model::read_as(source, schema, &options).with_context(in_model)?;
    let instance = find(&model, &args.instance)?.with_context(|| {
        let mark = if args.instance.parse::<u64>().is_ok() {
            "#"
        } else {
            ""
        };
        format!("{} has no instance {mark}{}", in_model(), args.instance)
    })?;
    if let Some(fault) = model
        .read_findings()
        .iter()
        .find(|finding| finding.severity() == Severity::Error)
    {
        writeln!(
            anstream::stderr(),
            "{0}warning{0:#}: the model is not read whole: {fault}",
            output::WARNING
        )?;
    }
    let entities: Vec<&str> = instance.entities().map(|entity| entity.name()).collect();
    match printing_errors(
        "expression",
        Expression::new(schema, &entities, &args.expression),
    )? {
        Some(expression) => print_value(expression.evaluate(instance)),
        None => Ok(Outcome::FaultyInput),
    }
}

fn find<'m>(model: &'m Model, text: &str) -> express_runtime::Result<Option<Instance<'m>>> {
    let by_key = |key: &str, text: &str| match (model.by_key(key, text)?, text.parse::<f64>()) {
        (None, Ok(number)) => model.by_key(key, number),
        (found, _) => Ok(found),
    };
    let by_any_key = || {
        let keys = model
            .schema()
            .entities()
            .flat_map(|entity| entity.unique_keys());
        keys.filter(|(_, attributes)| attributes.len() == 1)
            .find_map(|(rule, _)| model.by_key(rule, text).ok()?)
    };
    Ok(
        match (
            text.strip_prefix('#').unwrap_or(text).parse(),
            text.split_once('='),
        ) {
            // A GlobalId may be all digits, and then begins with a zero that no number needs.
            (Ok(number), _) if text.starts_with('0') => {
                by_any_key().or_else(|| model.by_number(number))
            }
            (Ok(number), _) => model.by_number(number),
            (_, Some((key, value))) => by_key(key, value)?,
            (_, None) => by_any_key(),
        },
    )
}

fn print_value(value: express_evaluator::Result<Value<Instance>>) -> anyhow::Result<Outcome> {
    match value {
        Ok(value) => {
            let mut out = output::stdout();
            writeln!(out, "{}", output::printable(&value.to_string()))?;
            out.flush()?;
            Ok(Outcome::Clean)
        }
        Err(error)
            if error
                .model_error()
                .is_some_and(|error| error.kind() == ErrorKind::NotEvaluated) =>
        {
            output::print_error(&error.into());
            Ok(Outcome::FaultyInput)
        }
        Err(error) => Err(error.into()),
    }
}
