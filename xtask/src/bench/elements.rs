//! The commands on whole elements, beside ifcpatch, ifcdiff and ifccsv. Each side's whole process counts.

use std::ffi::OsStr;
use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use super::measure::{Output, in_turn};
use super::peers::{HEAD, row};
use super::setup::Bench;
use crate::shell::{command, python_with_ifcopenshell, shared};

const WALL: &str = "2XPyKWY018sA1ygZKgQPtU";
const COLUMNS: &str =
    "Name Pset_WallCommon.ThermalTransmittance BaseQuantities.Length BaseQuantities.NetVolume";

pub fn run(bench: &Bench) -> Result<()> {
    let large = bench.scaled(&bench.house, 40)?;
    let python = python_with_ifcopenshell(false)?;
    let revised = bench.dir.join("revised.ifc");
    let small = shared("corpus/deliveries/archicad-walls-4.ifc")?;
    // A word in capitals stands for a file, and a tab for a blank within a word.
    let fill = |mut command: Command, words: &str| {
        for word in words.split(' ') {
            command.arg(match word {
                "LARGE" => large.as_os_str(),
                "REVISED" => revised.as_os_str(),
                "SMALL" => small.as_os_str(),
                word => OsStr::new(word),
            });
        }
        command.current_dir(&bench.dir);
        command
    };
    let ours = |words: &str| {
        let mut expressc = fill(command(&bench.expressc), words);
        expressc.arg("--schema").arg(&bench.ifc4);
        expressc
    };
    let text = fs::read_to_string(&large)?;
    let changed = text.replace("'Wand-Int-ERDG-4'", "'Wand-Int-ERDG-9'");
    ensure!(changed != text, "the house has no such wall");
    fs::write(&revised, changed)?;

    println!("{HEAD}");
    for (work, our_words, peer, their_words) in [
        (
            "`extract` a wall from the large model",
            format!("extract LARGE {WALL} -o ours.ifc"),
            "ifcpatch",
            format!("-i LARGE -r ExtractElements -o theirs.ifc -a {WALL}"),
        ),
        (
            "`merge` the large model into a small one in other units",
            "merge SMALL LARGE -o ours.ifc".to_owned(),
            "ifcpatch",
            "-i SMALL -r MergeProjects -o theirs.ifc -a LARGE".to_owned(),
        ),
        (
            "`compare` the large model with a revision",
            "compare LARGE REVISED".to_owned(),
            "ifcdiff",
            "LARGE REVISED -r attributes\tgeometry\ttype\tproperty".to_owned(),
        ),
        (
            "`table` of the large model's elements",
            format!("table LARGE --of IfcElement -o ours.csv --column {COLUMNS}"),
            "ifccsv",
            format!("--export -i LARGE -q IfcElement -s theirs.csv -a {COLUMNS}"),
        ),
    ] {
        let theirs = fill(command(&python), &format!("-m {peer} {their_words}"));
        let [ours, theirs] = in_turn(
            1,
            [(ours(&our_words), Output::Text), (theirs, Output::Text)],
        )?;
        row(work, ours, peer, theirs);
    }
    Ok(())
}
