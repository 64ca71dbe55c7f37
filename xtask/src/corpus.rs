//! Runs all that needs the corpus in `../shared`.

use std::process::Command;
use std::sync::Mutex;
use std::time::Instant;

use anyhow::{Context, Result};

use crate::shell::{
    self, cargo, command, python_with_ifcopenshell, release_expressc, root, shared,
};

type Step = fn() -> Result<()>;

const STEPS: &[(&str, Step)] = &[
    ("conformance", || shell::run(&mut conformance()?)),
    ("acceptance", || {
        acceptance("field_cases field_models psets mvd ids migrate fmt flatten")
    }),
    ("xml", || acceptance("xsd xml_read xml_write")),
    ("scenarios", || scenarios("verdicts stress authors rules")),
    ("reports", reports),
    ("migration", migration),
    ("elements", || scenarios("elements")),
    ("agreements", agreements),
    ("duels", crate::duels::run),
    ("generated", || {
        shell::run(conformance()?.args(["--generated", "runtime", "--work", "target/conformance"]))
    }),
    ("official", official),
    ("lints", lints),
    ("scripts", scripts),
    ("editor", crate::editor::run),
    ("tests", || tests("corpus_*")),
    ("install", || tests("install")),
];

/// Most steps keep one core busy, so two run at a time. The tests need what the others leave.
pub fn run(names: &[&str]) -> Result<()> {
    shared("corpus")?;
    let (last, first): (Vec<_>, Vec<_>) = shell::choose(STEPS, names)?
        .into_iter()
        .partition(|(name, _)| ["tests", "install"].contains(name));
    // Two steps must not install one at once.
    for has_4x2 in [false, true] {
        python_with_ifcopenshell(has_4x2)?;
    }
    [first, last].into_iter().try_for_each(in_two_lanes)
}

fn in_two_lanes(steps: Vec<&(&str, Step)>) -> Result<()> {
    let queue = Mutex::new(steps.into_iter());
    let next = || queue.lock().expect("no step runs under the lock").next();
    let lane = || std::iter::from_fn(next).try_for_each(timed);
    std::thread::scope(|scope| {
        let other = scope.spawn(lane);
        lane().and(other.join().expect("a step has panicked"))
    })
}

fn timed((name, step): &(&str, Step)) -> Result<()> {
    let start = Instant::now();
    step().with_context(|| format!("the step `{name}` has failed"))?;
    eprintln!("corpus: {name} passed in {} s", start.elapsed().as_secs());
    Ok(())
}

fn conformance() -> Result<Command> {
    let mut conformance = command("python3");
    conformance
        .arg(shared("tools/conformance.py")?)
        .arg(release_expressc()?)
        .args(["--accept", "tests/differences.tsv"]);
    Ok(conformance)
}

/// `groups` are separated by blanks.
fn acceptance(groups: &str) -> Result<()> {
    let mut acceptance = command(python_with_ifcopenshell(false)?);
    acceptance
        .arg(shared("tools/acceptance.py")?)
        .arg(release_expressc()?);
    shell::run(
        acceptance
            .args(groups.split(' '))
            .args(["--accept", "tests/differences.tsv"]),
    )
}

/// `files` are those of `scenarios/` without their extension, separated by blanks.
fn scenarios(files: &str) -> Result<()> {
    let mut scenarios = command(python_with_ifcopenshell(false)?);
    scenarios
        .arg(shared("tools/scenarios.py")?)
        .arg(release_expressc()?);
    for name in files.split(' ') {
        scenarios.arg(shared(&format!("scenarios/{name}.toml"))?);
    }
    shell::run(scenarios.args(["--accept", "tests/differences.tsv"]))
}

/// The pack `ifc-agreements`, against buildingSMART's verdicts.
fn agreements() -> Result<()> {
    let mut agreements = command(python_with_ifcopenshell(false)?);
    agreements
        .arg(shared("tools/agreements.py")?)
        .arg(release_expressc()?);
    shell::run(agreements.args(["--accept", "tests/differences.tsv"]))
}

/// What small cases and real exports still mean after a migration.
fn migration() -> Result<()> {
    scenarios("migration")?;
    let mut meaning = command(python_with_ifcopenshell(false)?);
    meaning
        .arg(shared("tools/meaning.py")?)
        .arg(release_expressc()?);
    shell::run(meaning.args(["--accept", "tests/differences.tsv"]))
}

/// The report formats, against their published schemas and other people's readers.
fn reports() -> Result<()> {
    scenarios("reports")?;
    let mut readers = command(python_with_ifcopenshell(false)?);
    readers
        .arg("tests/corpus/report_readers.py")
        .arg(release_expressc()?);
    shell::run(readers.arg(shared("corpus")?))
}

/// Crates for the published schemas build with no warning under rustc and clippy, and two under rustdoc.
fn lints() -> Result<()> {
    const MODULES: &str = "ap239-modules/10303-0439-arm-ap239_product_life_cycle_support";
    let schemas = [
        "ifc/IFC2X3",
        "ifc/IFC4",
        "ifc/IFC4X1",
        "ifc/IFC4X2",
        "ifc/IFC4X3_ADD2",
        "step/AP203",
        "step/AP203E2",
        "step/AP214E3",
        "step/AP242",
        MODULES,
    ];
    let (expressc, folder) = (release_expressc()?, root().join("target/lints"));
    for (place, schema) in schemas.into_iter().enumerate() {
        let (name, path) = (
            format!("schema{place}"),
            shared(&format!("corpus/schemas/{schema}.exp"))?,
        );
        let mut generate = command(&expressc);
        generate
            .arg("generate")
            .arg(path)
            .arg("-I")
            .arg(shared("corpus/schemas/ap239-modules")?);
        let templates = schema
            .strip_prefix("ifc/")
            .and_then(|version| shared(&format!("corpus/psets/{version}")).ok());
        generate.args(
            templates
                .iter()
                .flat_map(|folder| ["--psets".as_ref(), folder.as_os_str()]),
        );
        shell::run(
            generate
                .args(["--runtime-path", "runtime", "--crate", &name, "--out"])
                .arg(folder.join(&name)),
        )?;
    }
    std::fs::write(
        folder.join("Cargo.toml"),
        "[workspace]\nresolver = \"3\"\nmembers = [\"schema*\"]\n",
    )?;
    std::fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    let in_folder = |mut cargo: Command| {
        shell::run(
            cargo
                .current_dir(&folder)
                .env("CARGO_INCREMENTAL", "0")
                .env("RUSTDOCFLAGS", "-D warnings"),
        )
    };
    // A debug build would leave out the rules.
    in_folder(cargo("clippy --workspace --release -- -D warnings"))?;
    in_folder(cargo(
        "doc --no-deps --lib --package schema3 --package schema5",
    ))
}

/// Lints what is not Rust.
fn scripts() -> Result<()> {
    let python = python_with_ifcopenshell(false)?;
    for words in [
        "-m ruff check --no-cache --quiet tests",
        "-m mypy --strict --follow-imports skip --ignore-missing-imports --cache-dir target/mypy tests",
    ] {
        shell::run(command(&python).args(words.split(' ')))?;
    }
    let site = ["page", "match", "search", "filter"]
        .map(|name| format!("compiler/templates/assets/{name}.js"));
    // The scripts of one page share their globals.
    for files in [&["addons/page/src/page.js".to_owned()][..], &site] {
        let options = "--noEmit --allowJs --checkJs --strict --target es2022".split(' ');
        shell::run(command("tsc").args(options).args(files))?;
    }
    Ok(())
}

/// The examples and the typed tests, which compile official schemas in their build.rs.
fn official() -> Result<()> {
    let folder = shared("corpus/schemas/ifc")?;
    let python = python_with_ifcopenshell(true)?;
    for words in [
        "fmt --all --check",
        "test --locked --workspace",
        "clippy --locked --workspace --all-targets -- -D warnings",
    ] {
        let mut cargo = cargo(words);
        cargo
            .current_dir(root().join("examples/official"))
            .env("CARGO_TARGET_DIR", root().join("target/official"));
        shell::run(
            cargo
                .env("EXPRESS_SCHEMA_PATH", &folder)
                .env("IFCOPENSHELL_4X2_PYTHON", &python),
        )?;
    }
    Ok(())
}

fn tests(targets: &str) -> Result<()> {
    release_expressc()?;
    // With the whole workspace, dependencies have the features that `cargo test` has built already.
    let mut test = cargo(&format!(
        "test --workspace --features express-tests/corpus --test {targets} --no-fail-fast -- --nocapture"
    ));
    test.env("IFCOPENSHELL_PYTHON", python_with_ifcopenshell(false)?);
    shell::run(test.env("IFCOPENSHELL_4X2_PYTHON", python_with_ifcopenshell(true)?))
}
