//! How long the commands that have no peer take.

use std::fs;

use anyhow::Result;

use super::measure::{Output, median, once};
use super::setup::Bench;
use crate::shell::{command, shared};

pub fn run(bench: &Bench) -> Result<()> {
    let folders = [
        shared("corpus/schemas/ifc")?,
        shared("corpus/schemas/step")?,
    ];
    let site = bench.dir.join("site");
    println!("\n| Command | Time |\n|---|--:|");
    for words in [
        "check AP242",
        "check ifc-agreements",
        "diff IFC2X3 IFC4X2",
        "doc IFC2X3 IFC4 IFC4X2 -o site",
        "doc IFC4X3_ADD2 -o site --prose",
    ] {
        let mut expressc = command(&bench.expressc);
        expressc.args(words.split(' ')).current_dir(&bench.dir);
        if words.ends_with("--prose") {
            expressc.arg(shared("corpus/prose/IFC4X3")?);
        }
        expressc.env("EXPRESS_SCHEMA_PATH", std::env::join_paths(&folders)?);
        let runs = (0..5).map(|_| {
            // Files that are up to date would not be written.
            site.exists()
                .then(|| fs::remove_dir_all(&site))
                .transpose()?;
            once(&mut expressc, Output::Text)
        });
        println!(
            "| `expressc {words}` | {} |",
            median(runs.collect::<Result<_>>()?)
        );
    }
    Ok(())
}
