//! How long users wait for rustc.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::measure::{Measurement, Output, median, once};
use super::setup::Bench;
use crate::shell::{self, LAST_RELEASE, shared};

const PROGRAM: &str = r#"
fn main() -> express_runtime::Result<()> {
    let model = ifc4x2::Model::open("model.ifc")?;
    for column in model.all::<ifc4x2::IfcColumn>() {
        println!("EDIT {:?} {}", column.name()?, column.is_typed_by().count());
    }
    Ok(())
}"#;

const ONLY_SIX: &str = "--only IfcColumn,IfcColumnType,IfcBuildingStorey,IfcPropertySet,IfcPropertySingleValue,IfcRelAssociatesMaterial";

const EXTENSION: &str = "
SCHEMA bollards;
USE FROM IFC4;
TYPE mounting = ENUMERATION OF (fixed_in_place, removable);
END_TYPE;
ENTITY bollard SUBTYPE OF (IfcColumn);
  height : IfcPositiveLengthMeasure;
  mounted : OPTIONAL mounting;
WHERE
  visible : height >= 0.6;
END_ENTITY;
END_SCHEMA;";

pub fn run(bench: &Bench) -> Result<()> {
    let ifc4x2 = shared("corpus/schemas/ifc/IFC4X2.exp")?;
    let ap242 = shared("corpus/schemas/step/AP242.exp")?;
    println!("\n| Build, dependencies aside | Time | Peak MB |\n|---|--:|--:|");
    let cargo = |words: &str| bench.generated_crate(&ap242, "ap242", words);
    shell::run(&mut cargo("check --quiet --package express-runtime")?)?;
    shell::run(&mut cargo("clean --quiet --package ap242")?)?;
    let check = once(&mut cargo("check --quiet")?, Output::Text)?;
    println!(
        "| AP242 crate from cold, `cargo check` | {check} | {} |",
        check.megabytes()
    );
    let (program, mut build) = (
        bench.dir.join("ifc4x2/src/bin/downstream.rs"),
        bench.generated_crate(&ifc4x2, "ifc4x2", "build --bin downstream")?,
    );
    let mut rebuild = |word: &str| {
        fs::write(&program, PROGRAM.replace("EDIT", word)).map(|()| once(&mut build, Output::Text))
    };
    let (_, edited) = (rebuild("first")??, rebuild("second")??);
    println!(
        "| A program that uses it, after an edit | {edited} | {} |",
        edited.megabytes()
    );
    fs::remove_file(&program)?;
    against_the_release(bench, &ifc4x2)
}

/// A crate to build from cold, and the row whose time it is compared with.
struct ColdBuild {
    work: &'static str,
    name: &'static str,
    generate: Command,
    peer: &'static str,
}

fn cold_builds(bench: &Bench, ifc4x2: &Path) -> Result<Vec<ColdBuild>> {
    let extension = bench.dir.join("bollards.exp");
    fs::write(&extension, EXTENSION)?;
    let generate = |schemas: &[&Path], flags: &str| {
        let mut generate = shell::command(&bench.expressc);
        generate.arg("generate").args(schemas);
        generate
            .args(["--runtime-path", "runtime"])
            .args(flags.split_whitespace());
        generate
    };
    let released_expressc = shell::released_expressc(LAST_RELEASE)?;
    let released_runtime = shell::released_source(LAST_RELEASE)?.join("runtime");
    let released = || {
        let mut generate = shell::command(&released_expressc);
        generate.arg("generate").arg(ifc4x2);
        generate.arg("--runtime-path").arg(&released_runtime);
        generate
    };
    let ifc2x3 = shared("corpus/schemas/ifc/IFC2X3.exp")?;
    let ifc4x3 = shared("corpus/schemas/ifc/IFC4X3_ADD2.exp")?;
    let six = generate(&[ifc4x2], ONLY_SIX);
    let no_rules = generate(&[ifc4x2], &format!("{ONLY_SIX} --no-rules"));
    let common = generate(
        &[&ifc2x3, &bench.ifc4, &ifc4x3],
        &format!("{ONLY_SIX} --common ifc"),
    );
    let mut extended = generate(
        &[&bench.ifc4, &extension],
        "--extern IFC4=::cold_base --extern-crate",
    );
    extended.arg(bench.dir.join("cold_base"));
    let rows = [
        (
            "IFC4X2 as the last release generates it",
            "cold_released",
            released(),
            "cold_released",
        ),
        (
            "IFC4X2",
            "cold_whole",
            generate(&[ifc4x2], ""),
            "cold_released",
        ),
        (
            "IFC4X2, `--only` six entities",
            "cold_six",
            six,
            "cold_released",
        ),
        (
            "The same with `--no-rules`",
            "cold_no_rules",
            no_rules,
            "cold_released",
        ),
        (
            "Three versions with `--common`, `--only` the six",
            "cold_common",
            common,
            "cold_released",
        ),
        (
            "IFC4",
            "cold_base",
            generate(&[&bench.ifc4], ""),
            "cold_released",
        ),
        (
            "An extension of IFC4, against the row above",
            "cold_extension",
            extended,
            "cold_base",
        ),
        (
            "IFC4X2 as the last release generates it, `--release`",
            "optimised_released",
            released(),
            "optimised_released",
        ),
        (
            "IFC4X2, `--release`, against the row above",
            "optimised_whole",
            generate(&[ifc4x2], ""),
            "optimised_released",
        ),
    ];
    Ok(rows
        .map(|(work, name, generate, peer)| ColdBuild {
            work,
            name,
            generate,
            peer,
        })
        .into())
}

fn against_the_release(bench: &Bench, ifc4x2: &Path) -> Result<()> {
    let mut runs: Vec<Vec<Measurement>> = Vec::new();
    for _ in 0..3 {
        let builds = cold_builds(bench, ifc4x2)?;
        runs.resize(builds.len(), Vec::new());
        for (ColdBuild { name, generate, .. }, runs) in builds.into_iter().zip(&mut runs) {
            let profile = name.starts_with("optimised").then_some("--release");
            let mut build = bench.crate_from(generate, name, "build --quiet")?;
            build.args(profile);
            let beside = |words: &str| {
                let mut cargo = shell::cargo(words);
                cargo.current_dir(bench.dir.join(name));
                cargo.env("CARGO_TARGET_DIR", bench.dir.join("target"));
                cargo
            };
            let dependency = if name == "cold_extension" {
                "cold_base"
            } else {
                "express-runtime"
            };
            shell::run(
                beside("build --quiet --package")
                    .arg(dependency)
                    .args(profile),
            )?;
            shell::run(beside("clean --quiet --package").arg(name).args(profile))?;
            runs.push(once(&mut build, Output::Text)?);
        }
    }
    let builds = cold_builds(bench, ifc4x2)?;
    let medians: HashMap<_, _> = builds
        .iter()
        .map(|build| build.name)
        .zip(runs.into_iter().map(median))
        .collect();
    println!(
        "\n| A crate from cold | Time | Processor time | Of the first row | Peak MB |\n|---|--:|--:|--:|--:|"
    );
    for ColdBuild {
        work, name, peer, ..
    } in builds
    {
        let build = medians[name];
        let seconds = build.processor_seconds;
        let ratio = seconds / medians[peer].processor_seconds;
        println!(
            "| {work} | {build} | {seconds:.1} s | {ratio:.2} | {} |",
            build.megabytes()
        );
    }
    Ok(())
}
