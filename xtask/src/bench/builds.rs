//! How long users wait for rustc.

use std::fs;

use anyhow::Result;

use super::measure::{Output, once};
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
        ("IFC4X2 crate from cold, debug", &ifc4x2, "ifc4x2", "build"),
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
    Ok(fs::remove_file(&program)?)
}
