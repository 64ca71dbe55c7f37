//! `expressc show` and `expressc doc`.

mod doc;
mod prose;
mod sections;
mod show;

use std::path::Path;
use std::process::Command;

struct Run {
    code: i32,
    out: String,
    err: String,
}

/// Runs in `folder`, where only the bundled schemas are known by name.
fn expressc(folder: impl AsRef<Path>, arguments: &str) -> Run {
    let output = Command::new(env!("CARGO_BIN_EXE_expressc"))
        .args(arguments.split(' '))
        .env_remove("EXPRESS_SCHEMA_PATH")
        .env("NO_COLOR", "1")
        .current_dir(folder)
        .output()
        .unwrap();
    Run {
        code: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}
