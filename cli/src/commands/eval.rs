//! `expressc eval`.

use std::io::Write;
use std::path::PathBuf;

use express_evaluator::Expression;
use express_runtime::{ErrorKind, Instance, Value};

use crate::model_args::ModelArgs;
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
    /// A Part 21 or XML file; - is standard input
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
    let model = args.reading.toolkit()?.open_read_only(&args.model)?;
    let instance = express_toolkit::instance(&model, &args.instance)?;
    let mut warnings = model.warnings();
    if let Some(fault) = model.read_errors().first() {
        warnings.push(format!("the model is not read whole: {fault}"));
    }
    output::print_warnings(&warnings, usize::MAX);
    let entities: Vec<&str> = instance.entities().map(|entity| entity.name()).collect();
    match printing_errors(
        "expression",
        Expression::new(model.schema(), &entities, &args.expression),
    )? {
        Some(expression) => print_value(expression.evaluate(instance)),
        None => Ok(Outcome::FaultyInput),
    }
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
