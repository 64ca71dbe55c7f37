//! The `expressc` command.

mod commands;
mod crate_files;
mod model_schemas;
mod output;
mod schema_args;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    output::finish(commands::Cli::parse().run())
}
