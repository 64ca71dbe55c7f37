//! The IFC add-on beside IfcOpenShell and ifctester.

use std::fs;

use anyhow::{Context, Result};

use super::measure::{Output, in_turn, once};
use super::peers::{HEAD, row, same_work};
use super::setup::Bench;
use crate::shell::{self, command, python_with_ifcopenshell, shared};

pub fn run(bench: &Bench) -> Result<()> {
    let (large, python) = (
        bench.scaled(&bench.house, 40)?,
        python_with_ifcopenshell(false)?,
    );
    let mut get_psets = command(&python);
    get_psets
        .args(["tests/bench/ifcopenshell_probe.py", "properties"])
        .arg(&large);
    let both @ [ours, theirs] = in_turn(
        3,
        [
            bench.probe("properties", &large),
            (get_psets, Output::Probe),
        ],
    )?;
    same_work(&both)?;
    println!("{HEAD}");
    row(
        &format!(
            "List the {} properties of the large model's products",
            ours.work
        ),
        ours,
        "`get_psets`",
        theirs,
    );

    let ids = shared("corpus/ids/real/IDS_demo_BIM-basis-ILS.ids")?;
    let (mut audit, mut ifctester) = (command(&bench.expressc), command(&python));
    audit
        .arg("audit")
        .arg(&bench.house)
        .arg("--schema")
        .arg(&bench.ifc4)
        .arg("--ids")
        .arg(&ids);
    ifctester
        .args(["-m", "ifctester"])
        .arg(&ids)
        .arg(&bench.house);
    let [ours, theirs] = in_turn(7, [(audit, Output::Verdict), (ifctester, Output::Verdict)])?;
    row(
        "`expressc audit` the house with the BIM basis ILS",
        ours,
        "ifctester",
        theirs,
    );

    let (mut many, path) = (bench.probe("ids", &large), bench.dir.join("many.ids"));
    fs::write(&path, many_specifications(800)?)?;
    many.0.arg(path);
    let [load, many] = in_turn(5, [bench.probe("load", &large), many])?;
    println!(
        "\n800 specifications on the large model, with {} failures: {many}, or {:.1} times its load",
        many.work,
        many.seconds / load.seconds
    );
    typed_sets(bench)
}

/// Those of the corpus's real files in turn.
pub fn many_specifications(count: usize) -> Result<String> {
    let mut files = fs::read_dir(shared("corpus/ids/real")?)?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    files.retain(|path| {
        path.extension().is_some_and(|extension| extension == "ids")
            && !path.ends_with("Molio_Example.ids")
    });
    files.sort();
    let mut all = Vec::new();
    for file in files {
        let text = fs::read_to_string(file)?
            .replace("<ids:", "<")
            .replace("</ids:", "</");
        for rest in text.split("<specification ").skip(1) {
            all.push(format!(
                "<specification {}</specification>",
                rest.split_once("</specification>")
                    .context("it is never closed")?
                    .0
            ));
        }
    }
    Ok(format!(
        "<ids><specifications>{}</specifications></ids>",
        all.iter().cycle().take(count).cloned().collect::<String>()
    ))
}

fn typed_sets(bench: &Bench) -> Result<()> {
    let build = |name: &str, templates: Option<std::path::PathBuf>| {
        let cargo = |words: &str| {
            let mut generate = command(&bench.expressc);
            generate
                .arg("generate")
                .arg(&bench.ifc4)
                .args(["--runtime-path", "runtime"]);
            generate.args(
                templates
                    .iter()
                    .flat_map(|folder| ["--psets".as_ref(), folder.as_os_str()]),
            );
            bench.crate_from(generate, name, words)
        };
        shell::run(
            cargo("build --quiet --package express-runtime")?
                .args(templates.iter().map(|_| "--package=express-ifc")),
        )?;
        shell::run(cargo("clean --quiet --package")?.arg(name))?;
        once(&mut cargo("build --quiet")?, Output::Text)
    };
    let (plain, with_sets) = (
        build("plain", None)?,
        build("with_sets", Some(shared("corpus/psets/IFC4")?))?,
    );
    println!(
        "\nThe IFC4 crate from cold, debug: {plain}; with all its sets {with_sets}, or {:.2} times that",
        with_sets.seconds / plain.seconds
    );
    Ok(())
}
