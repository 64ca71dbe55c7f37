//! `expressc table`.

use std::io::{self, Write};
use std::path::PathBuf;

use express_toolkit::Format;

use crate::model_args::ModelArgs;
use crate::output::{self, Outcome, counted, printable};

/// Write a schedule as CSV, with a row for each instance of an entity
#[derive(clap::Args)]
#[command(after_help = "\
A column is one of:
  Name                           an attribute
  Entity                         the instance's entity
  Pset_WallCommon.FireRating     in IFC, a property or quantity, also from the type
  Type, Container, Material      in IFC, the names of those
  'Holes=SIZEOF(HasOpenings)'    a heading, and an expression as for `eval`
A column of measures is followed by one with their unit.

Example:
  expressc table house.ifc --of IfcWall --column Name Type Qto_WallBaseQuantities.Length -o walls.csv")]
pub struct Args {
    /// A Part 21 or XML file; - is standard input
    model: PathBuf,
    /// The entity of the rows; its subtypes count
    #[arg(long, value_name = "ENTITY")]
    of: String,
    /// One column or several; may repeat
    #[arg(long, required = true, num_args = 1.., value_name = "COLUMN")]
    column: Vec<String>,
    /// The file to write
    #[arg(short, long)]
    out: PathBuf,
    #[command(flatten)]
    reading: ModelArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    Format::Csv.check_name(&args.out)?;
    let toolkit = args.reading.toolkit()?;
    let model = toolkit.open_read_only(&args.model)?;
    let table = toolkit.table(&model, &args.of, args.column)?;
    table.save(&args.out)?;
    output::print_warnings(table.warnings(), usize::MAX);
    let out = printable(&args.out.display().to_string());
    writeln!(
        io::stderr(),
        "{} written to {out}",
        counted(table.rows().len(), "row")
    )?;
    Ok(table.outcome())
}
