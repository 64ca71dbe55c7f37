//! Each fixture gives the changes that it should, and the validator bears their verdicts out.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::Value;

use crate::{Folder, fields};

#[derive(Deserialize)]
struct Fixtures {
    case: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    old: String,
    new: String,
    /// From `old` to `new`: the id, the subject, and the verdicts for old files, new files and Rust.
    forward: Vec<String>,
    /// From `new` to `old`: the id, the subject and the verdict for Rust.
    backward: Vec<String>,
    /// Valid under `old`, and under `new` exactly if all changes are compatible for old files.
    old_model: String,
    /// Likewise for the other side.
    new_model: String,
}

fn cases() -> impl Iterator<Item = Case> {
    let files = [
        include_str!("fixtures/attributes.toml"),
        include_str!("fixtures/entities.toml"),
        include_str!("fixtures/rules.toml"),
        include_str!("fixtures/types.toml"),
    ];
    files
        .into_iter()
        .flat_map(|text| toml::from_str::<Fixtures>(text).unwrap().case)
}

/// Runs a check on every case, and reports all the faults that it finds.
fn check_all(faults: impl Fn(&Case, &Folder) -> Vec<String>) {
    let faults = cases().flat_map(|case| {
        let faults = faults(&case, &Folder::with_versions(&[&case.old, &case.new]));
        faults
            .into_iter()
            .map(move |fault| format!("{}: {fault}\n", case.name))
    });
    let report: String = faults.collect();
    assert!(report.is_empty(), "{report}");
}

fn difference(mut found: Vec<String>, mut expected: Vec<String>) -> Option<String> {
    found.sort();
    expected.sort();
    (found != expected).then(|| format!("found {found:?}, expected {expected:?}"))
}

#[test]
fn fixtures_give_their_changes_in_both_directions() {
    check_all(|case, folder| {
        let steps = folder.steps("v1.exp v2.exp v1.exp");
        let (forward, backward) = (&steps[0], &steps[1]);
        let all = ["id", "subject", "old_files", "new_files", "rust_api"];
        let faults = [
            difference(fields(forward, &all), case.forward.clone()),
            difference(
                fields(backward, &["id", "subject", "rust_api"]),
                case.backward.clone(),
            ),
            difference(
                fields(backward, &["new_files", "old_files"]),
                fields(forward, &["old_files", "new_files"]),
            ),
        ];
        faults.into_iter().flatten().collect()
    });
}

#[test]
fn every_id_has_a_fixture() {
    let rows: Vec<_> = cases()
        .flat_map(|case| [case.forward, case.backward].concat())
        .collect();
    let covered: BTreeSet<_> = rows
        .iter()
        .filter_map(|row| row.split(' ').next())
        .collect();
    assert_eq!(
        covered,
        express_compiler::diff::change_ids()
            .iter()
            .copied()
            .collect()
    );
}

fn is_valid(folder: &Folder, data: &str, schema: &str) -> bool {
    folder.write(
        "model.stp",
        &format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
             FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');\nFILE_SCHEMA(('S'));\nENDSEC;\n\
             DATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
        ),
    );
    let report = folder.stdout(&format!(
        "validate model.stp --schema {schema} --format json"
    ));
    let report: Value = serde_json::from_str(&report).unwrap();
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .all(|finding| finding["severity"] != "error")
}

#[test]
fn models_bear_out_the_verdicts() {
    check_all(|case, folder| {
        let changes = &folder.steps("v1.exp v2.exp")[0];
        let sides = [
            ("old_files", &case.old_model, "v1.exp", "v2.exp"),
            ("new_files", &case.new_model, "v2.exp", "v1.exp"),
        ];
        let faults = sides.into_iter().filter_map(|(files, model, own, other)| {
            let compatible = changes.iter().all(|change| change[files] == "compatible");
            let validity = [own, other].map(|schema| is_valid(folder, model, schema));
            (validity != [true, compatible])
                .then(|| format!("{files}: valid under own and other: {validity:?}"))
        });
        faults.collect()
    });
}

#[test]
fn xml_models_bear_out_their_verdict() {
    check_all(|case, folder| {
        let steps = folder.steps("v1.exp v2.exp v1.exp");
        let sides = [
            (&steps[0], &case.old_model, "v1.exp", "v2.exp"),
            (&steps[1], &case.new_model, "v2.exp", "v1.exp"),
        ];
        let faults = sides
            .into_iter()
            .filter_map(|(changes, model, own, other)| {
                assert!(is_valid(folder, model, own));
                folder.stdout(&format!("convert model.stp --schema {own} -o model.xml"));
                let report = folder.stdout(&format!(
                    "validate model.xml --schema {other} --format json"
                ));
                // What the XSD refuses but has one clear meaning is read, with a warning.
                let is_valid =
                    !report.contains(r#""severity":"error""#) && !report.contains(r#""notation""#);
                let has = |verdict: &str| changes.iter().any(|change| change["old_xml"] == verdict);
                let is_wrong = if is_valid {
                    has("breaking")
                } else {
                    !has("breaking") && !has("review")
                };
                is_wrong.then(|| {
                    format!(
                        "from {own}: valid is {is_valid}, but {:?}",
                        fields(changes, &["id", "old_xml"])
                    )
                })
            });
        faults.collect()
    });
}

#[test]
fn a_number_that_becomes_a_string_is_still_read_from_xml() {
    let folder = Folder::with_versions(&[
        "ENTITY e; a : REAL; END_ENTITY;",
        "ENTITY e; a : STRING; END_ENTITY;",
    ]);
    let steps = folder.steps("v1.exp v2.exp v1.exp");
    let verdicts = |step: usize| fields(&steps[step], &["old_files", "old_xml"]);
    assert_eq!(
        [verdicts(0), verdicts(1)],
        [["breaking review"], ["breaking breaking"]]
    );
}
