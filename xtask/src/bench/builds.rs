//! How long users wait for rustc.

use std::fs;
use std::path::Path;

use anyhow::Result;

use super::measure::{Output, median, once};
use super::setup::Bench;
use crate::shell::{self, shared};

const PROGRAM: &str = r#"
fn main() -> express_runtime::Result<()> {
    let model = ifc4x2::Model::open("model.ifc")?;
    for column in model.all::<ifc4x2::IfcColumn>() {
        println!("EDIT {:?} {}", column.name()?, column.is_typed_by().count());
    }
    Ok(())
}"#;

pub fn run(bench: &Bench) -> Result<()> {
    let (ifc4x2, ap242) = (
        shared("corpus/schemas/ifc/IFC4X2.exp")?,
        shared("corpus/schemas/step/AP242.exp")?,
    );
    println!("\n| Build, dependencies aside | Time | Peak MB |\n|---|--:|--:|");
    for (work, schema, name, words) in [
        (
            "IFC4X2 crate from cold, release",
            &ifc4x2,
            "ifc4x2",
            "build --release",
        ),
        (
            "AP242 crate from cold, `cargo check`",
            &ap242,
            "ap242",
            "check",
        ),
    ] {
        let cargo = |words: &str| bench.generated_crate(schema, name, &format!("{words} --quiet"));
        shell::run(cargo(words)?.args(["--package", "express-runtime"]))?;
        shell::run(
            cargo("clean")?
                .args(["--package", name])
                .args(words.contains("release").then_some("--release")),
        )?;
        let build = once(&mut cargo(words)?, Output::Text)?;
        println!("| {work} | {build} | {} |", build.megabytes());
    }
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

fn against_the_release(bench: &Bench, schema: &Path) -> Result<()> {
    let release = shell::released_source()?;
    let programs = "IfcColumn,IfcColumnType,IfcBuildingStorey,IfcPropertySet,IfcPropertySingleValue,IfcRelAssociatesMaterial";
    let (old, new) = (
        (shell::released_expressc()?, release.as_path()),
        (bench.expressc.clone(), shell::root()),
    );
    let sides = [
        ("As the first release generates it", &old, vec![]),
        ("Whole", &new, vec![]),
        ("`--only` six entities", &new, vec!["--only", programs]),
        (
            "The same with `--no-rules`",
            &new,
            vec!["--only", programs, "--no-rules"],
        ),
    ];
    let mut runs = [const { Vec::new() }; 4];
    for _ in 0..3 {
        for (place, (_, (expressc, source), flags)) in sides.iter().enumerate() {
            let name = format!("cold{place}");
            let cargo = |words: &str| {
                let mut generate = shell::command(expressc);
                generate
                    .arg("generate")
                    .arg(schema)
                    .args(flags)
                    .arg("--runtime-path")
                    .arg(source.join("runtime"));
                bench.crate_from(generate, &name, words)
            };
            shell::run(&mut cargo("build --quiet --package express-runtime")?)?;
            shell::run(cargo("clean --quiet --package")?.arg(&name))?;
            runs[place].push(once(&mut cargo("build --quiet")?, Output::Text)?);
        }
    }
    let builds = runs.map(median);
    println!(
        "\n| IFC4X2 crate from cold, debug | Time | Of the release's | Peak MB |\n|---|--:|--:|--:|"
    );
    for ((work, ..), build) in sides.iter().zip(builds) {
        println!(
            "| {work} | {build} | {:.2} | {} |",
            build.seconds / builds[0].seconds,
            build.megabytes()
        );
    }
    Ok(())
}
