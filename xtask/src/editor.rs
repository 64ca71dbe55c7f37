//! Tests `expressc lsp` with a client that this project did not write: Neovim, set up as the manual says.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::shell::{self, command, release_expressc, root};

/// The manual's set-up needs 0.11 or later.
const NEOVIM: &str = "nvim=0.12";

pub fn run() -> Result<()> {
    let mut test = command(python_with_pynvim()?);
    test.args(["-B", "tests/editor/test_neovim.py"]);
    shell::run(
        test.env("EXPRESSC", release_expressc()?)
            .env("NEOVIM", neovim()?),
    )
}

/// The one that `NEOVIM` names, or else conda-forge's, under `target`.
fn neovim() -> Result<PathBuf> {
    if let Some(path) = std::env::var_os("NEOVIM") {
        return Ok(path.into());
    }
    let environment = root().join("target/neovim");
    let program = environment.join("bin/nvim");
    if !program.exists() {
        let mut install = command("micromamba");
        install.args([
            "create",
            "--yes",
            "--quiet",
            "--channel",
            "conda-forge",
            NEOVIM,
            "--prefix",
        ]);
        shell::run(install.arg(&environment))
            .context("cannot install Neovim; NEOVIM may name your own")?;
    }
    Ok(program)
}

fn python_with_pynvim() -> Result<PathBuf> {
    let environment = root().join("target/pynvim");
    let (python, installed) = (
        environment.join("bin/python"),
        environment.join("installed"),
    );
    if !installed.exists() {
        shell::run(command("python3").args(["-m", "venv"]).arg(&environment))?;
        shell::run(command(&python).args(["-m", "pip", "install", "--quiet", "pynvim~=0.6"]))?;
        std::fs::write(installed, "")?;
    }
    Ok(python)
}
