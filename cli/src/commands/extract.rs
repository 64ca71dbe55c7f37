//! `expressc extract`.

use std::path::PathBuf;

use express_toolkit::Format;

use crate::assembled;
use crate::model_args::ModelArgs;
use crate::output::Outcome;

/// Write chosen elements as a model of their own, with all that they need
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  expressc extract house.ifc '2XPyKWY018sA1ygZKgQPtU' -o wall.ifc
  expressc extract part.stp '#37' '#52' -o two.stp")]
pub struct Args {
    /// A Part 21 or XML file, which is never changed; - is standard input
    model: PathBuf,
    /// Each by its number, as '#37' or 37; or by a UNIQUE key, as GlobalId=VALUE or the value alone
    #[arg(required = true, value_name = "INSTANCE")]
    instances: Vec<String>,
    /// The file to write; its name gives its form, as for `convert`
    #[arg(short, long)]
    out: PathBuf,
    #[command(flatten)]
    reading: ModelArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    Format::Model.check_name(&args.out)?;
    let toolkit = args.reading.toolkit()?;
    let model = toolkit.open_read_only(&args.model)?;
    let instances = args
        .instances
        .iter()
        .map(|text| express_toolkit::instance(&model, text));
    let instances = instances.collect::<Result<Vec<_>, _>>()?;
    assembled::save(
        &toolkit,
        &toolkit.extract(&model, instances)?,
        &args.out,
        usize::MAX,
    )
}
