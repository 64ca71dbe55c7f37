//! `expressc eval`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Context;
use express_compiler::Schema as CompiledSchema;
use express_runtime::__private::command;
use express_runtime::{ErrorKind, Instance, Model, ReadOptions, Source};
use expressc::Evaluator;

use crate::model_schemas::SchemaChoice;
use crate::output::{self, Outcome};
use crate::schema_args::printing_errors;

const EXAMPLES: &str = "\
Examples:
  expressc eval house.ifc '#37' 'SIZEOF(IsTypedBy)'
  expressc eval house.ifc 37 'TYPEOF(IsTypedBy[1].RelatingType)'
  expressc eval house.ifc 37 'QUERY(c <* IfcColumn | c.Name = SELF.Name)'";

/// Evaluate an EXPRESS expression with an instance of a model as SELF
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A Part 21 file; - is standard input
    model: PathBuf,

    /// The instance, as '#37' or 37
    #[arg(value_parser = instance_number)]
    instance: u64,

    /// It may use the instance's attributes, the schema's functions, and an entity's name for all its instances
    #[arg(allow_hyphen_values = true)]
    expression: String,

    #[command(flatten)]
    choice: SchemaChoice,
}

fn instance_number(text: &str) -> Result<u64, &'static str> {
    text.strip_prefix('#')
        .unwrap_or(text)
        .parse()
        .map_err(|_| "an instance is a number such as '#37'; quote the # for the shell")
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let in_model = || args.model.display().to_string();
    let source = command::load(&args.model).with_context(in_model)?;
    let input = args
        .choice
        .input(&SchemaChoice::declared(&source))
        .with_context(in_model)?;
    let Some(schema) = args.choice.options.load_input(input.clone())? else {
        return Ok(Outcome::FaultyInput);
    };
    let model = read(source, &schema).with_context(in_model)?;
    let instance = model
        .by_number(args.instance)
        .with_context(|| format!("{} has no instance #{}", in_model(), args.instance))?;
    if let Some(fault) = model
        .read_findings()
        .iter()
        .find(|finding| finding.severity() == express_runtime::Severity::Error)
    {
        writeln!(
            anstream::stderr(),
            "{0}warning{0:#}: the model is not read whole: {fault}",
            output::WARNING
        )?;
    }

    // What SELF has is known only now, so the schema is compiled again with the expression in it.
    // Its ids come out the same, and the expression's code comes last.
    let entities: Vec<&str> = instance.entities().map(|entity| entity.name()).collect();
    let compiled =
        args.choice
            .options
            .config()
            .load_with_expression(input, &entities, &args.expression);
    let Some((schema, expression)) = printing_errors("expression", compiled)? else {
        return Ok(Outcome::FaultyInput);
    };
    print_value(instance, Evaluator::load(&schema, Some(&expression)).0)
}

fn read(source: Source, schema: &CompiledSchema) -> express_runtime::Result<Model> {
    Model::read_as(
        source,
        Evaluator::load(schema, None).1,
        &ReadOptions::new().tolerant(true).any_schema(true),
    )
}

fn print_value(instance: Instance, evaluator: &Evaluator) -> anyhow::Result<Outcome> {
    match command::show(instance, |cx, this| evaluator.run_expression(cx, this)) {
        Ok(value) => {
            let mut out = output::stdout();
            writeln!(out, "{}", output::printable(&value))?;
            out.flush()?;
            Ok(Outcome::Clean)
        }
        Err(error) if error.kind() == ErrorKind::NotEvaluated => {
            output::print_error(&error.into());
            Ok(Outcome::FaultyInput)
        }
        Err(error) => Err(error.into()),
    }
}
