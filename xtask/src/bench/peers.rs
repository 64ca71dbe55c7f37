//! The same work on the same input, by us and by a peer.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use super::measure::{Measurement, Output, in_turn, median, once};
use super::setup::Bench;
use crate::shell::{self, cargo, command, python_with_ifcopenshell, shared};

pub const HEAD: &str =
    "\n| Work | expressc | Peer | Peer's time | Times faster |\n|---|--:|---|--:|--:|";

pub fn row(work: &str, ours: Measurement, peer: &str, theirs: Measurement) {
    println!(
        "| {work} | {ours} | {peer} | {theirs} | {:.1} |",
        theirs.seconds / ours.seconds
    );
}

pub fn same_work(all: &[Measurement]) -> Result<()> {
    let counts: Vec<u64> = all.iter().map(|measurement| measurement.work).collect();
    ensure!(
        counts.iter().all(|&count| count == counts[0] && count > 0),
        "the sides saw different numbers of instances: {counts:?}"
    );
    Ok(())
}

pub fn models(bench: &Bench) -> Result<()> {
    let (large, generated, python) = (
        bench.scaled(&bench.house, 40)?,
        bench.validator(&bench.ifc4, "ifc4")?,
        python_with_ifcopenshell(false)?,
    );
    shell::run(&mut cargo(
        "build --quiet --release --manifest-path tests/bench/ifc-lite/Cargo.toml --target-dir target/bench/target",
    ))?;
    let ifcopenshell = |job: &str, model: &Path, output| {
        let mut probe = command(&python);
        probe
            .args(["tests/bench/ifcopenshell_probe.py", job])
            .arg(model)
            .arg(bench.dir.join("theirs.ifc"));
        (probe, output)
    };
    let (mut ifc_lite, mut one_thread) = (
        command(bench.dir.join("target/release/ifc-lite-probe")),
        bench.probe("load", &large),
    );
    ifc_lite.arg(&large);
    one_thread.0.env("EXPRESS_THREADS", "1");

    let loads = [
        bench.probe("load", &large),
        one_thread,
        ifcopenshell("load", &large, Output::Probe),
        (ifc_lite, Output::Probe),
    ];
    let loads @ [load, load_alone, open, decode] = in_turn(5, loads)?;
    let others = [
        generated(&large),
        bench.evaluator(&bench.ifc4, &large),
        bench.probe("write", &large),
        ifcopenshell("write", &large, Output::Probe),
    ];
    let others @ [large_generated, large_evaluated, write, their_write] = in_turn(3, others)?;
    let written = ["ours.ifc", "theirs.ifc"].map(|name| {
        once(
            &mut bench.probe("load", &bench.dir.join(name)).0,
            Output::Probe,
        )
    });
    same_work(
        &[
            &loads[..],
            &others,
            &written.into_iter().collect::<Result<Vec<_>>>()?,
        ]
        .concat(),
    )?;
    let house = [
        generated(&bench.house),
        bench.evaluator(&bench.ifc4, &bench.house),
        ifcopenshell("validate", &bench.house, Output::WholeProbe),
    ];
    let house @ [house_generated, house_evaluated, their_house] = in_turn(5, house)?;
    same_work(&house)?;

    println!("{HEAD}");
    row("Load the large model", load, "IfcOpenShell", open);
    row("", load, "ifc-lite-core", decode);
    row("The same on one thread", load_alone, "IfcOpenShell", open);
    row("", load_alone, "ifc-lite-core", decode);
    row(
        "Validate the house, generated",
        house_generated,
        "IfcOpenShell",
        their_house,
    );
    row(
        "Validate the house, `expressc validate`",
        house_evaluated,
        "IfcOpenShell",
        their_house,
    );
    row(
        "Load and validate the large model, generated",
        large_generated,
        "IfcOpenShell, only opening",
        open,
    );
    row(
        "The same, `expressc validate`",
        large_evaluated,
        "IfcOpenShell, only opening",
        open,
    );
    row(
        "Write the large model, normalised",
        write,
        "IfcOpenShell",
        their_write,
    );
    let size = fs::metadata(&large)?.len();
    println!(
        "\n| Peak memory of loading {} MB, {} instances | MB | Times the file |\n|---|--:|--:|",
        size / 1_000_000,
        load.work
    );
    for (name, side) in [
        ("expressc", load),
        (
            "`expressc validate`, with its schema and findings",
            large_evaluated,
        ),
        ("IfcOpenShell", open),
        ("ifc-lite-core", decode),
    ] {
        println!(
            "| {name} | {} | {:.2} |",
            side.megabytes(),
            side.peak_bytes as f64 / size as f64
        );
    }
    let [edit] = in_turn(3, [bench.probe("edit", &large)])?;
    println!("\n100,000 edits of the large model, each with an inverse query: {edit}");
    Ok(())
}

pub fn schemas(bench: &Bench) -> Result<()> {
    shell::run(&mut cargo(
        "install --quiet espr@0.4.0 --root target/bench/espr",
    ))?;
    let (ap203, out) = (
        shared("corpus/schemas/step/AP203.exp")?,
        bench.dir.join("ap203"),
    );
    let (mut espr, mut generate, mut check) = (
        command(bench.dir.join("espr/bin/esprc")),
        command(&bench.expressc),
        command(&bench.expressc),
    );
    espr.arg(&ap203);
    generate.arg("generate").arg(&ap203).arg("--out").arg(&out);
    check
        .arg("check")
        .arg(shared("corpus/schemas/ifc/IFC4X2.exp")?);
    let mut runs = [const { Vec::new() }; 3];
    for _ in 0..15 {
        // Files that are up to date would not be written.
        out.exists().then(|| fs::remove_dir_all(&out)).transpose()?;
        for (command, runs) in [&mut espr, &mut generate, &mut check]
            .into_iter()
            .zip(&mut runs)
        {
            runs.push(once(command, Output::Text)?);
        }
    }
    let [espr, generate, check] = runs.map(median);
    let rules = fs::read_to_string(out.join("config_control_design/rules.rs"))?;
    ensure!(
        espr.work > 100_000 && check.work > 0 && rules.contains("pub fn"),
        "one side gave no output"
    );
    println!("{HEAD}");
    row(
        "Generate Rust for AP203, with its rules",
        generate,
        "espr, without rules",
        espr,
    );
    row("`check` IFC4X2", check, "espr on AP203", espr);
    Ok(())
}
