//! Runs every `sh` block of the README, in the checkout, and of the manual, in a folder of samples.

use std::fs;
use std::path::Path;
use std::process::Command;

use express_tests::{corpus, expressc, git_url, workspace};

/// `.ci/run` runs the tests, the install tests install, and the site's test drives Chromium. `fetch`
/// is tested on loopback only, and the benchmarks take too long.
const RUN_ELSEWHERE: [&str; 5] = [
    "cargo test",
    "cargo install",
    "chromium",
    "expressc fetch",
    "cargo xtask bench",
];

fn script(block: &str) -> String {
    let lines = block.replace("\\\n", "");
    let commands = lines
        .lines()
        .filter(|line| !RUN_ELSEWHERE.iter().any(|start| line.starts_with(start)));
    // These are meant to find something, and say so with 1.
    let line = |command: &str| {
        if command.contains("--fail-on") {
            format!("{{ {command}\n}} || test $? = 1\n")
        } else {
            format!("{command}\n")
        }
    };
    commands.map(line).collect()
}

fn run_blocks(page: &Path, dir: &Path) -> usize {
    let text = fs::read_to_string(page).unwrap();
    let blocks: Vec<&str> = text
        .split("```sh\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap())
        .collect();
    let binary = expressc();
    let path = format!(
        "{}:{}",
        Path::new(binary.get_program()).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    for block in &blocks {
        let mut shell = Command::new("bash");
        shell
            .args(["-euc", &script(block)])
            .current_dir(dir)
            .env("PATH", &path)
            .env("EXPRESSC", git_url());
        shell
            .env(
                "EXPRESS_SCHEMA_PATH",
                corpus("schemas/ifc").canonicalize().unwrap(),
            )
            .env("CARGO_TARGET_DIR", workspace().join("target/official"));
        let output = shell.output().unwrap();
        assert!(
            output.status.success(),
            "{}:\n{block}\n{}",
            page.display(),
            String::from_utf8_lossy(&output.stderr)
        );
    }
    blocks.len()
}

#[test]
fn every_command_in_the_docs_runs() {
    let mut blocks = run_blocks(&workspace().join("README.md"), workspace());
    for page in fs::read_dir(workspace().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
    {
        let samples = tempfile::tempdir().unwrap();
        fs::copy(
            workspace().join("schemas/models/columns_4x2.ifc"),
            samples.path().join("columns.ifc"),
        )
        .unwrap();
        fs::copy(
            workspace().join("schemas/bundled/COLUMNS_4X2.exp"),
            samples.path().join("COLUMNS_4X2.exp"),
        )
        .unwrap();
        blocks += run_blocks(&page, samples.path());
    }
    assert!(blocks >= 8, "only {blocks} blocks were found");
}
