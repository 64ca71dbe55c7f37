//! How long a cancelled job on the large model goes on.

use std::fs;

use anyhow::Result;

use super::ifc::many_specifications;
use super::measure::in_turn;
use super::setup::Bench;
use crate::shell::{self, command};

pub fn run(bench: &Bench) -> Result<()> {
    let large = bench.scaled(&bench.house, 40)?;
    let xml = bench.dir.join("large.xml");
    let mut convert = command(&bench.expressc);
    convert
        .arg("convert")
        .arg(&large)
        .arg("--schema")
        .arg(&bench.ifc4);
    shell::run(convert.arg("-o").arg(&xml))?;
    let ids = bench.dir.join("many.ids");
    fs::write(&ids, many_specifications(800)?)?;
    println!(
        "\n| Cancelled at each tenth of its time | Longest wait | Times stopped |\n|---|--:|--:|"
    );
    for (work, job, model) in [
        ("Load the large model", "load", &large),
        ("Load it as XML", "load", &xml),
        ("Validate it", "validate", &large),
        ("Audit it with 800 specifications", "audit", &large),
    ] {
        let mut probe = bench.probe("cancel", model);
        probe.0.arg(job).arg(&ids);
        let [wait] = in_turn(1, [probe])?;
        println!("| {work} | {wait} | {} |", wait.work);
    }
    Ok(())
}
