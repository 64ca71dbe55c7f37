//! Rewrites `generated/`: a crate for each bundled schema, and one for each official schema at hand.

use std::ffi::OsStr;

use anyhow::{Result, ensure};

use crate::shell::{cargo, root};

pub fn run(only_check: bool) -> Result<()> {
    let mut is_fresh = true;
    for bundled in express_schemas::bundled() {
        let file = format!("schemas/bundled/{}.exp", bundled.name());
        is_fresh &= generate(file.as_ref(), bundled.name(), "generated", only_check)?;
    }
    let mut missing = Vec::new();
    for name in express_schemas::catalog()
        .iter()
        .map(|official| official.name())
    {
        // Git ignores these crates, so one that is not there is not stale.
        let is_wanted = !only_check
            || root()
                .join("generated/official")
                .join(crate_name(name))
                .exists();
        match express_schemas::find(name) {
            Ok(_) if is_wanted => {
                is_fresh &= generate(name.as_ref(), name, "generated/official", only_check)?
            }
            Ok(_) => {}
            Err(_) => missing.push(name),
        }
    }
    if !missing.is_empty() {
        let names = missing.join(" ");
        eprintln!(
            "not found, so not generated: {names}\nset EXPRESS_SCHEMA_PATH, or run: cargo run -p expressc fetch {names}"
        );
    }
    ensure!(is_fresh, "generated/ is stale; run `cargo xtask regen`");
    Ok(())
}

fn crate_name(schema: &str) -> String {
    schema.to_ascii_lowercase().replace('_', "-")
}

/// Says whether the crate is up to date now.
fn generate(schema: &OsStr, name: &str, folder: &str, only_check: bool) -> Result<bool> {
    let name = crate_name(name);
    let mut command = cargo("run --quiet --bin expressc -- generate --runtime-path runtime");
    command
        .arg(schema)
        .args(["--crate", &name, "--out", &format!("{folder}/{name}")])
        .args(only_check.then_some("--check"));
    let status = command.status()?;
    ensure!(
        status.success() || (only_check && status.code() == Some(1)),
        "{name} could not be generated"
    );
    Ok(status.success())
}
