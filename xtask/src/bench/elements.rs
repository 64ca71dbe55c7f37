//! The commands on whole elements, beside ifcpatch, ifcdiff and ifccsv. Each side's whole process counts.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::measure::{Output, in_turn, seconds_within};
use super::setup::Bench;
use crate::shell::{command, python_with_ifcopenshell, shared};

/// A peer runs once. It is stopped when it has taken both this many times our time and `LEAST_PATIENCE`.
const PATIENCE: f64 = 20.0;
const LEAST_PATIENCE: Duration = Duration::from_secs(45);

/// In the arguments, a word in capitals stands for a file, and a tab for a blank within a word.
struct Job {
    work: &'static str,
    ours: &'static str,
    peer: &'static str,
    theirs: &'static str,
}

const JOBS: [Job; 4] = [
    Job {
        work: "`extract` a wall from the large model",
        ours: "extract MODEL 2XPyKWY018sA1ygZKgQPtU -o ours.ifc",
        peer: "ifcpatch",
        theirs: "-i MODEL -r ExtractElements -o theirs.ifc -a 2XPyKWY018sA1ygZKgQPtU",
    },
    Job {
        work: "`merge` it into a small model in other units",
        ours: "merge SMALL MODEL -o ours.ifc",
        peer: "ifcpatch",
        theirs: "-i SMALL -r MergeProjects -o theirs.ifc -a MODEL",
    },
    Job {
        work: "`compare` it with a revision",
        ours: "compare MODEL REVISED",
        peer: "ifcdiff",
        theirs: "MODEL REVISED -r attributes\tgeometry\ttype\tproperty",
    },
    Job {
        work: "`table` of its elements, with four columns",
        ours: "table MODEL --of IfcElement -o ours.csv --column Name \
               Pset_WallCommon.ThermalTransmittance BaseQuantities.Length BaseQuantities.NetVolume",
        peer: "ifccsv",
        theirs: "--export -i MODEL -q IfcElement -s theirs.csv -a Name \
                 Pset_WallCommon.ThermalTransmittance BaseQuantities.Length BaseQuantities.NetVolume",
    },
];

/// The files for one number of houses.
struct Inputs<'b> {
    bench: &'b Bench,
    model: PathBuf,
    revised: PathBuf,
    small: PathBuf,
}

impl<'b> Inputs<'b> {
    fn new(bench: &'b Bench, houses: usize) -> Result<Self> {
        let model = bench.scaled(&bench.house, houses)?;
        let revised = bench.dir.join(format!("{houses}xrevised.ifc"));
        let text = fs::read_to_string(&model)?;
        let changed = text.replace("'Wand-Int-ERDG-4'", "'Wand-Int-ERDG-9'");
        ensure!(changed != text, "the house has no such wall");
        fs::write(&revised, changed)?;
        Ok(Self {
            bench,
            model,
            revised,
            small: shared("corpus/deliveries/archicad-walls-4.ifc")?,
        })
    }

    fn command(&self, program: &Path, words: &str) -> Command {
        let mut command = command(program);
        for word in words.split(' ') {
            command.arg(match word {
                "MODEL" => self.model.as_os_str(),
                "REVISED" => self.revised.as_os_str(),
                "SMALL" => self.small.as_os_str(),
                word => OsStr::new(word),
            });
        }
        command.current_dir(&self.bench.dir);
        command
    }

    fn ours(&self, job: &Job) -> (Command, Output) {
        let mut expressc = self.command(&self.bench.expressc, job.ours);
        expressc.arg("--schema").arg(&self.bench.ifc4);
        (expressc, Output::Text)
    }
}

pub fn run(bench: &Bench) -> Result<()> {
    let python = python_with_ifcopenshell(false)?;
    let large = Inputs::new(bench, 40)?;
    let tenth = Inputs::new(bench, 4)?;
    println!(
        "\n| Work | expressc | On a tenth of it | Peer | Peer's time | Times faster |\n|---|--:|--:|---|--:|--:|"
    );
    for job in &JOBS {
        let [on_tenth, ours] = in_turn(5, [tenth.ours(job), large.ours(job)])?;
        let limit = Duration::from_secs_f64(ours.seconds * PATIENCE).max(LEAST_PATIENCE);
        let mut peer = large.command(&python, &format!("-m {} {}", job.peer, job.theirs));
        let (bound, theirs) = match seconds_within(&mut peer, limit)? {
            Some(seconds) => ("", seconds),
            None => ("more than ", limit.as_secs_f64()),
        };
        println!(
            "| {} | {ours} | {on_tenth} | {} | {bound}{theirs:.1} s | {bound}{:.1} |",
            job.work,
            job.peer,
            theirs / ours.seconds
        );
    }

    let columns = |count: &str| bench.probe("columns", Path::new(count));
    let [few, many] = in_turn(1, [columns("10000"), columns("100000")])?;
    println!(
        "\nCreating columns one by one, each with its shape, type and material, and moving each to another storey: \
         {few} for 10,000 and {many} for 100,000"
    );
    Ok(())
}
