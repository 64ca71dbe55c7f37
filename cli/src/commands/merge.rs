//! `expressc merge`.

use std::path::PathBuf;

use express_toolkit::Format;

use crate::assembled;
use crate::model_args::ModelArgs;
use crate::output::Outcome;

const WARNINGS_SHOWN: usize = 20;

/// Write one model of several, with the first one's project and units
#[derive(clap::Args)]
#[command(after_help = "\
What has the same GlobalId or other UNIQUE key is kept once, as the earlier model has it.

Example:
  expressc merge architecture.ifc structure.ifc -o all.ifc")]
pub struct Args {
    /// Part 21 or XML files of one schema, which are never changed
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// The file to write; its name gives its form, as for `convert`
    #[arg(short, long)]
    out: PathBuf,
    /// List every warning
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    reading: ModelArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    Format::Model.check_name(&args.out)?;
    let toolkit = args.reading.toolkit()?;
    let models = args.models.iter().map(|path| toolkit.open(path));
    let mut models = models.collect::<Result<Vec<_>, _>>()?;
    let merged = toolkit.merge(models.remove(0), &models)?;
    let most = if args.all { usize::MAX } else { WARNINGS_SHOWN };
    assembled::save(&toolkit, &merged, &args.out, most)
}
