//! The `expressc` command.

mod allocator;
mod assembled;
mod commands;
mod crate_files;
mod model_args;
mod output;
mod prose_args;
mod reports;
mod rule_args;
mod schema_args;
mod template_args;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

#[global_allocator]
static ALLOCATOR: allocator::BySize = allocator::BySize;

fn main() -> ExitCode {
    output::finish(commands::Cli::parse().run())
}
