//! Reading XML beside xmllint, and migrating beside IfcOpenShell.

use std::path::Path;

use anyhow::Result;

use super::measure::{Output, in_turn};
use super::peers::{HEAD, row, same_work};
use super::setup::Bench;
use crate::shell::{self, LAST_RELEASE, command, python_with_ifcopenshell, shared};

pub fn xml(bench: &Bench) -> Result<()> {
    let large = bench.scaled(&bench.house, 40)?;
    println!("{HEAD}");
    for (name, config) in [
        ("large.xml", None),
        (
            "large.ifcxml",
            Some(shared("corpus/xml/config/IFC4_ADD2_config.xml")?),
        ),
    ] {
        let (path, mut convert, mut xmllint) = (
            bench.dir.join(name),
            command(&bench.expressc),
            command("xmllint"),
        );
        convert
            .arg("convert")
            .arg(&large)
            .arg("--schema")
            .arg(&bench.ifc4)
            .arg("-o")
            .arg(&path);
        shell::run(
            convert.args(
                config
                    .iter()
                    .flat_map(|config| ["--config".as_ref(), config.as_os_str()]),
            ),
        )?;
        xmllint.args(["--stream", "--noout"]).arg(&path);
        let [ours, plain, theirs] = in_turn(
            3,
            [
                bench.probe("load", &path),
                bench.probe("load", &large),
                (xmllint, Output::Text),
            ],
        )?;
        same_work(&[ours, plain])?;
        row(
            &format!(
                "Load `{name}` ({} MB, peak {} MB)",
                path.metadata()?.len() / 1_000_000,
                ours.megabytes()
            ),
            ours,
            "`xmllint --stream --noout`",
            theirs,
        );
    }
    Ok(())
}

pub fn migrate(bench: &Bench) -> Result<()> {
    let duplex = shared("corpus/models/exports/duplex.ifc")?;
    let folders = [shared("corpus/schemas/ifc")?, shared("corpus/psets/p21")?];
    let folders = std::env::join_paths(folders)?;
    let by = |expressc: &Path, model: &Path, to: &str| {
        let mut migrate = command(expressc);
        migrate
            .env("EXPRESS_SCHEMA_PATH", &folders)
            .arg("migrate")
            .arg(model)
            .args(["--to", to, "--allow-loss", "-o"])
            .arg(bench.dir.join("ours.ifc"));
        (migrate, Output::Text)
    };
    let ours = |model: &Path, to: &str| by(&bench.expressc, model, to);
    let mut migrator = command(python_with_ifcopenshell(false)?);
    migrator
        .args(["tests/bench/ifcopenshell_probe.py", "migrate"])
        .arg(&duplex)
        .arg(bench.dir.join("theirs.ifc"));
    let [whole, theirs] = in_turn(3, [ours(&duplex, "IFC4"), (migrator, Output::Text)])?;
    println!("{HEAD}");
    row(
        "`expressc migrate duplex.ifc --to IFC4`",
        whole,
        "`Migrator`",
        theirs,
    );
    let released = shell::released_expressc(LAST_RELEASE)?;
    let mut uncached = ours(&duplex, "IFC4");
    uncached.0.env("EXPRESS_NO_PLAN_CACHE", "1");
    let runs = [
        ours(&duplex, "IFC4"),
        uncached,
        by(&released, &duplex, "IFC4"),
    ];
    let [cached, compiling, before] = in_turn(9, runs)?.map(|run| run.processor_seconds * 1e3);
    println!(
        "\nProcessor time: {cached:.0} ms, or {compiling:.0} ms without the cache; {LAST_RELEASE} takes {before:.0} ms"
    );
    for (model, name, to) in [
        (bench.house.clone(), "houses", "IFC4X3_ADD2"),
        (
            shared("corpus/deliveries/bonsai-house-4-rev1.ifc")?,
            "houses with meshes",
            "IFC2X3",
        ),
    ] {
        let runs = [
            ours(&bench.scaled(&model, 10)?, to),
            ours(&bench.scaled(&model, 40)?, to),
        ];
        let [small, large] = in_turn(3, runs)?;
        println!(
            "\nTo {to}, 10 {name}: {small}; 40: {large} and {} MB, or {:.1} times as long",
            large.megabytes(),
            large.seconds / small.seconds
        );
    }
    Ok(())
}
