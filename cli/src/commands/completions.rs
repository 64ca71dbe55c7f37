//! `expressc completions`.

use std::io::Write;

use crate::output::{self, Outcome};

const EXAMPLES: &str = "\
Examples:
  expressc completions bash > ~/.local/share/bash-completion/completions/expressc
  expressc completions fish > ~/.config/fish/completions/expressc.fish";

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    shell: clap_complete::Shell,
}

pub fn run(args: Args, mut command: clap::Command) -> anyhow::Result<Outcome> {
    // Generating straight into a closed pipe would panic.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "expressc", &mut script);
    let mut out = output::stdout();
    out.write_all(&script)?;
    out.flush()?;
    Ok(Outcome::Clean)
}
