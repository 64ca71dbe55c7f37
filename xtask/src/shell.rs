//! Running commands from the root of the checkout.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("xtask lies in the workspace")
}

/// A path in the folder `shared` beside the checkout, which must exist.
pub fn shared(relative: &str) -> Result<PathBuf> {
    let path = root().join("../shared").join(relative);
    path.canonicalize()
        .with_context(|| format!("the corpus is missing: there is no {}", path.display()))
}

pub fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(root());
    // Cargo sets these for xtask itself. A cargo below it would rebuild the crates that watch them.
    for (name, _) in std::env::vars_os().filter(|(name, _)| {
        ["CARGO_PKG_", "CARGO_MANIFEST_"]
            .iter()
            .any(|start| name.to_string_lossy().starts_with(start))
    }) {
        command.env_remove(name);
    }
    command
}

/// Cargo with these words, which hold no path.
pub fn cargo(words: &str) -> Command {
    let mut cargo = command(env!("CARGO"));
    cargo.args(words.split_whitespace());
    cargo
}

pub fn run(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

pub fn release_expressc() -> Result<PathBuf> {
    run(&mut cargo(
        "build --release --package expressc --target-dir target",
    ))?;
    Ok(root().join("target/release/expressc"))
}

/// The commit of the last release, which the benchmarks compare with.
pub const LAST_RELEASE: &str = "fc9052c";

/// The source of a release, from this repository's history.
pub fn released_source(commit: &str) -> Result<PathBuf> {
    let folder = root().join("target").join(commit);
    if !folder.join("Cargo.toml").exists() {
        let archive = folder.with_extension("tar");
        std::fs::create_dir_all(&folder)?;
        run(command("git")
            .args(["archive", commit, "--output"])
            .arg(&archive))?;
        run(command("tar").arg("-xf").arg(&archive).current_dir(&folder))?;
    }
    Ok(folder)
}

/// The optimised `expressc` of a release.
pub fn released_expressc(commit: &str) -> Result<PathBuf> {
    let source = released_source(commit)?;
    run(
        cargo("build --quiet --release --package expressc --target-dir target")
            .current_dir(&source),
    )?;
    Ok(source.join("target/release/expressc"))
}

/// A Python that has IfcOpenShell, in an environment of its own under `target`. Only an older
/// release has IFC4X1 and IFC4X2.
pub fn python_with_ifcopenshell(has_4x2: bool) -> Result<PathBuf> {
    let version = if has_4x2 {
        "0.8.3.post2"
    } else {
        "0.9.0.post1"
    };
    let environment = root().join(format!("target/ifcopenshell-{version}"));
    let python = environment.join("bin/python");
    let installed = environment.join("installed");
    let tools = "ifctester==0.9.0 ifccsv==0.9.0 ifcdiff==0.9.0 ifcpatch==0.9.0 bcf-client==0.9.0 jsonschema junitparser mypy ruff";
    let packages = format!(
        "pytest ifcopenshell=={version} {}",
        if has_4x2 { "" } else { tools }
    );
    if std::fs::read_to_string(&installed).ok().as_ref() != Some(&packages) {
        run(command("python3").args(["-m", "venv"]).arg(&environment))?;
        let mut pip = command(&python);
        run(pip
            .args(["-m", "pip", "install", "--quiet"])
            .args(packages.split_whitespace()))?;
        std::fs::write(installed, packages)?;
    }
    Ok(python)
}

/// Refuses a name that is none of the `known`. With no names, all are meant.
pub fn choose<'a, T>(known: &'a [(&str, T)], names: &[&str]) -> Result<Vec<&'a (&'a str, T)>> {
    let all: Vec<&str> = known.iter().map(|(name, _)| *name).collect();
    names.iter().try_for_each(|name| {
        all.contains(name)
            .then_some(())
            .with_context(|| format!("`{name}` is none of {}", all.join(", ")))
    })?;
    Ok(known
        .iter()
        .filter(|(name, _)| names.is_empty() || names.contains(name))
        .collect())
}
