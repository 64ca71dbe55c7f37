//! Runs every `sh` block of the README, in the checkout, and of the manual, in a folder of samples.

use std::fs;
use std::path::Path;
use std::process::Command;

use express_tests::{corpus, expressc, git_url, succeed, workspace};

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
        let finds = ["--fail-on", " --ids ", "columns.ifc --rules "];
        if finds.iter().any(|words| command.contains(words)) {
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
    blocks
        .iter()
        .for_each(|block| _ = run(&mut shell(dir), &script(block)));
    blocks.len()
}

fn shell(dir: &Path) -> Command {
    let binaries = Path::new(expressc().get_program()).with_file_name("");
    let mut shell = Command::new("bash");
    shell.current_dir(dir).env(
        "PATH",
        format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()),
    );
    shell.env("EXPRESSC", git_url()).env(
        "EXPRESS_SCHEMA_PATH",
        corpus("schemas/ifc").canonicalize().unwrap(),
    );
    shell.env("CARGO_TARGET_DIR", workspace().join("target/official"));
    shell
}

/// Gives what it prints.
fn run(shell: &mut Command, script: &str) -> String {
    let output = succeed(shell.args(["-euc", script]));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Its blocks are one script, in which each of Rust is written to the file that its first line names.
#[test]
fn the_tutorial_prints_what_it_says() {
    let (dir, page) = (
        tempfile::tempdir().unwrap(),
        include_str!("../../docs/tutorial.md"),
    );
    fs::copy(
        corpus("models/exports/AC20-FZK-Haus.ifc"),
        dir.path().join("house.ifc"),
    )
    .unwrap();
    // With the schema in the cache, `fetch` downloads nothing.
    fs::copy(corpus("schemas/ifc/IFC4.exp"), dir.path().join("IFC4.exp")).unwrap();
    let (mut script, mut expected) = (String::new(), None);
    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", commands) => script += commands,
            ("rust", code) => {
                script += &format!(
                    "cat > {} <<'END'\n{code}END\n",
                    &code.lines().next().unwrap()[3..]
                )
            }
            (_, text) => expected = Some(text),
        }
    }
    let printed = run(
        shell(dir.path()).env("EXPRESS_CACHE_DIR", dir.path()),
        &script,
    );
    assert!(printed.ends_with(expected.unwrap()), "{printed}");
}

#[test]
fn every_command_in_the_docs_runs() {
    let mut blocks = run_blocks(&workspace().join("README.md"), workspace());
    for page in fs::read_dir(workspace().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file() && !path.ends_with("tutorial.md"))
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
        let columns = workspace().join("schemas/columns/.");
        run(
            shell(samples.path()).env("COLUMNS_DIR", columns),
            "cp -R \"$COLUMNS_DIR\" .",
        );
        blocks += run_blocks(&page, samples.path());
    }
    assert!(blocks >= 8, "only {blocks} blocks were found");
}
