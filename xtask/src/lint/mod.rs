//! Checks of the source that neither rustfmt nor clippy makes.

mod formatting;
mod imports;
mod tokens;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::shell::root;

pub fn run() -> Result<()> {
    let sources = sources()?;
    let mut faults = imports::cycles(&sources);
    faults.extend(formatting::unformatted(&sources)?);
    faults.iter().for_each(|fault| eprintln!("{fault}"));
    ensure!(faults.is_empty(), "{} places need work", faults.len());
    Ok(())
}

/// Each Rust file that is not generated: its path from the root, with `/`, and its text.
fn sources() -> Result<Vec<(String, String)>> {
    let mut sources = Vec::new();
    let mut pending = vec![PathBuf::new()];
    while let Some(folder) = pending.pop() {
        for entry in root().join(&folder).read_dir()? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            let path = folder.join(&name);
            if entry.file_type()?.is_dir() {
                let is_own = !name.starts_with('.') && !["generated", "target"].contains(&&*name);
                pending.extend(is_own.then_some(path));
            } else if name.ends_with(".rs") {
                let text = std::fs::read_to_string(entry.path())?;
                sources.push((path.to_string_lossy().replace('\\', "/"), text));
            }
        }
    }
    sources.sort();
    Ok(sources)
}

#[test]
fn no_two_modules_import_each_other() {
    let sources = sources().unwrap();
    assert!(sources.iter().any(|(path, _)| path == "runtime/src/lib.rs"));
    assert_eq!(imports::cycles(&sources), [""; 0]);
}
