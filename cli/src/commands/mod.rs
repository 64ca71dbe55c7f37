//! The command line: a module for each subcommand.

mod audit;
mod check;
mod compare;
mod completions;
mod convert;
mod diff;
mod doc;
mod eval;
mod extract;
mod fetch;
mod flatten;
mod fmt;
mod generate;
mod lsp;
mod merge;
mod migrate;
mod show;
mod table;
mod test;
mod validate;
mod xsd;

use clap::CommandFactory;

use crate::output::Outcome;

const EXAMPLES: &str = "\
Examples:
  expressc fetch IFC4 IFC4X2                      download two official schemas
  expressc validate house.ifc                     check a model against the schema that it names
  expressc audit house.ifc --ids client.ids       check it against a client's requirements
  expressc show IFC4 IfcColumn                    list an entity's attributes and rules
  expressc diff IFC4 IFC4X2                       see what changed, and whom it breaks
  expressc generate IFC4 --crate ifc4 -o ifc4     write a Rust crate

Exit status: 0 nothing wrong, 1 an error in the input, 2 could not run.";

/// Checks, compiles, compares and documents EXPRESS schemas, and validates IFC and STEP models
#[derive(clap::Parser)]
#[command(name = "expressc", version, after_help = EXAMPLES)]
pub enum Cli {
    Check(check::Args),
    Generate(generate::Args),
    Show(show::Args),
    Validate(validate::Args),
    Audit(audit::Args),
    Test(test::Args),
    Eval(eval::Args),
    Convert(convert::Args),
    Migrate(migrate::Args),
    Extract(extract::Args),
    Merge(merge::Args),
    Compare(compare::Args),
    Table(table::Args),
    Xsd(xsd::Args),
    Diff(diff::Args),
    Doc(doc::Args),
    Fmt(fmt::Args),
    Flatten(flatten::Args),
    Lsp(lsp::Args),
    Fetch(fetch::Args),
    Completions(completions::Args),
}

impl Cli {
    pub fn run(self) -> anyhow::Result<Outcome> {
        match self {
            Self::Check(args) => check::run(args),
            Self::Show(args) => show::run(args),
            Self::Generate(args) => generate::run(args),
            Self::Validate(args) => validate::run(args),
            Self::Audit(args) => audit::run(args),
            Self::Test(args) => test::run(args),
            Self::Convert(args) => convert::run(args),
            Self::Xsd(args) => xsd::run(args),
            Self::Migrate(args) => migrate::run(args),
            Self::Extract(args) => extract::run(args),
            Self::Merge(args) => merge::run(args),
            Self::Compare(args) => compare::run(args),
            Self::Table(args) => table::run(args),
            Self::Eval(args) => eval::run(args),
            Self::Completions(args) => completions::run(args, Self::command()),
            Self::Diff(args) => diff::run(args),
            Self::Doc(args) => doc::run(args),
            Self::Fmt(args) => fmt::run(args),
            Self::Flatten(args) => flatten::run(args),
            Self::Lsp(args) => lsp::run(args),
            Self::Fetch(args) => fetch::run(args),
        }
    }
}
