//! Validation against the last release: instructions of the rules alone, and time and memory of the command.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

use super::measure::{Output, in_turn};
use super::peers::same_work;
use super::setup::Bench;
use crate::shell::{self, LAST_RELEASE, command, root, shared};

pub fn run(bench: &Bench) -> Result<()> {
    let released = shell::released_expressc(LAST_RELEASE)?;
    commands(bench, &released)?;
    rules(bench, &released)
}

fn commands(bench: &Bench, released: &Path) -> Result<()> {
    let ap214 = shared("corpus/schemas/step/AP214E3.exp")?;
    let ap242 = shared("corpus/schemas/step/AP242.exp")?;
    let field = |name: &str| shared(&format!("corpus/field/models/{name}"));
    println!(
        "\n| `expressc validate` on | Processor time | {LAST_RELEASE}'s | Times less | Without the cache | Peak memory, times the file | {LAST_RELEASE}'s |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    for (name, schema, model) in [
        ("The house", &bench.ifc4, bench.house.clone()),
        (
            "The large model",
            &bench.ifc4,
            bench.scaled(&bench.house, 40)?,
        ),
        ("`Pump_Base.step`", &ap214, field("Pump_Base.step")?),
        (
            "`CAN_Cable-v0_Slot.step`",
            &ap214,
            field("CAN_Cable-v0_Slot.step")?,
        ),
        (
            "`nist_ctc_02_asme1_ap242.stp`",
            &ap242,
            field("nist_ctc_02_asme1_ap242.stp")?,
        ),
    ] {
        let cached = bench.evaluator(schema, &model);
        let mut uncached = bench.evaluator(schema, &model);
        uncached.0.env("EXPRESS_NO_PLAN_CACHE", "1");
        let mut before = command(released);
        before.args(cached.0.get_args());
        // The median leaves out the first run, which fills the cache.
        let all @ [ours, compiling, theirs] =
            in_turn(9, [cached, uncached, (before, Output::Report)])?;
        same_work(&all)?;
        let size = fs::metadata(&model)?.len() as f64;
        println!(
            "| {name} | {:.0} ms | {:.0} ms | {:.1} | {:.0} ms | {:.2} | {:.2} |",
            ours.processor_seconds * 1e3,
            theirs.processor_seconds * 1e3,
            theirs.processor_seconds / ours.processor_seconds,
            compiling.processor_seconds * 1e3,
            ours.peak_bytes as f64 / size,
            theirs.peak_bytes as f64 / size,
        );
    }
    Ok(())
}

fn rules(bench: &Bench, released: &Path) -> Result<()> {
    println!(
        "\n| Validating with generated code, without loading | Instructions | {LAST_RELEASE}'s | Times fewer |\n|---|--:|--:|--:|"
    );
    let ap214 = shared("corpus/schemas/step/AP214E3.exp")?;
    let pump = shared("corpus/field/models/Pump_Base.step")?;
    let source = shell::released_source(LAST_RELEASE)?;
    for (title, name, schema, model) in [
        ("The house", "ifc4", &bench.ifc4, &bench.house),
        ("`Pump_Base.step`", "ap214", &ap214, &pump),
    ] {
        let count = |name: &str, expressc: &Path, checkout: &Path| {
            let mut generate = command(expressc);
            generate
                .arg("generate")
                .arg(schema)
                .arg("--runtime-path")
                .arg(checkout.join("runtime"));
            shell::run(&mut bench.crate_from(generate, name, "build --quiet --release")?)?;
            instructions(
                bench,
                &bench.dir.join(format!("target/release/{name}-validate")),
                model,
            )
        };
        let ours = count(name, &bench.expressc, root())?;
        let theirs = count(&format!("released-{name}"), released, &source)?;
        println!(
            "| {title} | {:.0} million | {:.0} million | {:.1} |",
            ours / 1e6,
            theirs / 1e6,
            theirs / ours
        );
    }
    Ok(())
}

/// Of all threads but the main one, which with `--threads 1` does all the loading and prints the report.
/// Declarations and rules are always checked on another.
fn instructions(bench: &Bench, validator: &Path, model: &Path) -> Result<f64> {
    let folder = bench.dir.join("callgrind");
    folder
        .exists()
        .then(|| fs::remove_dir_all(&folder))
        .transpose()?;
    fs::create_dir(&folder)?;
    let mut valgrind = Command::new("valgrind");
    valgrind.args([
        "--tool=callgrind",
        "--separate-threads=yes",
        "--callgrind-out-file=run",
    ]);
    valgrind
        .arg(validator)
        .args(["--threads", "1"])
        .arg(model)
        .current_dir(&folder);
    valgrind
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .context("cannot start valgrind")?;
    let mut total = 0.0;
    for file in fs::read_dir(&folder)? {
        let path = file?.path();
        let text = fs::read_to_string(&path)?;
        let count = text.lines().find_map(|line| line.strip_prefix("totals: "));
        if let Some(count) = count.filter(|_| !path.ends_with("run-01")) {
            total += count.trim().parse::<f64>()?;
        }
    }
    anyhow::ensure!(
        total > 0.0,
        "callgrind counted nothing for {}",
        validator.display()
    );
    Ok(total)
}
