//! Whether time and memory follow the size of the input.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::Result;

use super::measure::{Measurement, Output, in_turn};
use super::setup::Bench;
use crate::shell::{self, command, shared};

fn row(input: &str, units: u64, unit: &str, run: Measurement) {
    let (time, memory) = (run.seconds * 1e9 / units as f64, run.peak_bytes / units);
    println!(
        "| {input} | {units} {unit}s | {run} | {time:.0} | {} | {memory} |",
        run.megabytes()
    );
}

pub fn run(bench: &Bench) -> Result<()> {
    let generated = bench.validator(&bench.ifc4, "ifc4")?;
    println!(
        "\n| Input | Size | Time | ns each | Peak MB | Bytes each |\n|---|--:|--:|--:|--:|--:|"
    );
    for points in [100_000, 1_000_000, 10_000_000] {
        let [run] = in_turn(3, [generated(&mesh(bench, points)?)])?;
        row("Load and validate one mesh", points, "point", run);
    }
    for copies in [1, 10] {
        let (schema, lines) = repeated_schema(bench, copies)?;
        let mut check = command(&bench.expressc);
        check.arg("check").arg(schema);
        let [run] = in_turn(5, [(check, Output::Text)])?;
        row(&format!("`check` IFC4 × {copies}"), lines, "line", run);
    }
    for copies in [4, 40, 400] {
        let [run] = in_turn(3, [generated(&bench.scaled(&bench.house, copies)?)])?;
        row(
            &format!("Load and validate {copies} houses"),
            run.work,
            "instance",
            run,
        );
    }
    println!(
        "\n| A mesh of 1,000,000 points | One thread | Two | Times faster |\n|---|--:|--:|--:|"
    );
    let points = mesh(bench, 1_000_000)?;
    let on = |threads: &str| {
        let mut run = generated(&points);
        run.0.env("EXPRESS_THREADS", threads);
        run
    };
    let [one, two] = in_turn(9, [on("1"), on("2")])?;
    println!(
        "| Load and validate | {one} | {two} | {:.2} |",
        one.seconds / two.seconds
    );
    Ok(())
}

/// Fails if time or memory grows more than 15 times for an input of 10 times the size, or a limit does not hold.
pub fn awkward_inputs(bench: &Bench) -> Result<()> {
    let folders = [shared("corpus/schemas/ifc")?, shared("corpus/psets/p21")?];
    let mut growth = command("python3");
    growth.arg(shared("tools/growth.py")?).arg(&bench.expressc);
    shell::run(growth.env("EXPRESS_SCHEMA_PATH", std::env::join_paths(folders)?))
}

/// One list of points, and one of as many triangles.
fn mesh(bench: &Bench, points: u64) -> Result<PathBuf> {
    let path = bench.dir.join("mesh.ifc");
    let mut out = BufWriter::new(File::create(&path)?);
    write!(
        out,
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n"
    )?;
    write!(out, "#1=IFCCARTESIANPOINTLIST3D(((0.,0.,0.)")?;
    for n in 1..points {
        write!(out, ",({}.25,{}.125,{}.5)", n % 1009, n % 997, n % 991)?;
    }
    write!(out, "));\n#2=IFCTRIANGULATEDFACESET(#1,$,$,((1,2,3)")?;
    for n in 1..points {
        write!(out, ",({},{},{})", n % 9973 + 1, n % 9967 + 1, n % 9949 + 1)?;
    }
    write!(out, "),$);\nENDSEC;\nEND-ISO-10303-21;\n")?;
    out.flush()?;
    Ok(path)
}

/// One schema with IFC4's declarations so many times, each time under another prefix; and its lines.
fn repeated_schema(bench: &Bench, copies: u8) -> Result<(PathBuf, u64)> {
    let text = String::from_utf8_lossy(&fs::read(&bench.ifc4)?).into_owned();
    let body = text
        .split_once("SCHEMA IFC4;")
        .and_then(|(_, rest)| rest.split_once("END_SCHEMA"))
        .unwrap_or_default()
        .0;
    let renamed = |copy: u8| {
        body.replace("Ifc", &format!("If{copy}"))
            .replace("IFC4.IFC", &format!("IFC4.IF{copy}"))
    };
    let (path, text) = (
        bench.dir.join("repeated.exp"),
        format!(
            "SCHEMA IFC4;{}END_SCHEMA;",
            (0..copies).map(renamed).collect::<String>()
        ),
    );
    fs::write(&path, &text)?;
    Ok((path, text.lines().count() as u64))
}
