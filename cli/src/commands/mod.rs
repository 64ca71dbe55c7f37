//! The command line: a module for each subcommand.

mod check;
mod diff;
mod doc;
mod fetch;
mod show;

use crate::output::Outcome;

/// Checks, compiles, compares and documents EXPRESS schemas, and validates IFC and STEP models
#[derive(clap::Parser)]
#[command(name = "expressc", version)]
pub enum Cli {
    Check(check::Args),
    Show(show::Args),
    Diff(diff::Args),
    Doc(doc::Args),
    Fetch(fetch::Args),
}

impl Cli {
    pub fn run(self) -> anyhow::Result<Outcome> {
        match self {
            Self::Check(args) => check::run(args),
            Self::Show(args) => show::run(args),
            Self::Diff(args) => diff::run(args),
            Self::Doc(args) => doc::run(args),
            Self::Fetch(args) => fetch::run(args),
        }
    }
}
