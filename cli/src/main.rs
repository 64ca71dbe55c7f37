//! The `expressc` command.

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

/// Compiling a schema is mostly small allocations, which this makes a quarter faster.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    output::finish(commands::Cli::parse().run())
}
