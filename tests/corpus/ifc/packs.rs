//! The rule packs on the official schemas. `tools/agreements.py` holds one against buildingSMART's verdicts.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use express_tests::{corpus, expressc, schema_path, succeed, workspace};
use serde_json::Value;

/// The findings on all the models, in order.
fn findings(models: &[PathBuf], packs: &[&str]) -> Vec<Value> {
    let output = expressc()
        .args(["validate", "--format", "json"])
        .args(packs.iter().flat_map(|pack| ["--rules", pack]))
        .args(models)
        .env("EXPRESS_SCHEMA_PATH", schema_path())
        .output()
        .unwrap();
    let reports = String::from_utf8(output.stdout).unwrap();
    assert!(reports.lines().count() >= models.len());
    let of_model = |line| {
        let report: Value = serde_json::from_str(line).unwrap();
        assert_eq!(report["error"], Value::Null, "{}", report["file"]);
        report["findings"].as_array().unwrap().clone()
    };
    reports.lines().flat_map(of_model).collect()
}

/// Each clause of `ifc-statements` that the model breaks, with its culprits.
fn broken_statements(model: PathBuf) -> Vec<String> {
    let findings = findings(&[model], &["ifc-statements"]).into_iter();
    findings
        .filter(|finding| finding["code"] == "global" || finding["code"] == "not-evaluated")
        .map(|finding| {
            format!(
                "{} {}",
                finding["rule"].as_str().unwrap(),
                finding["instances"]
            )
        })
        .filter(|finding| !finding.starts_with("Ifc"))
        .collect()
}

#[test]
fn every_clause_is_true_and_false_on_the_labelled_models() {
    for pack in ["ifc-agreements", "ifc-statements"] {
        succeed(
            expressc()
                .args(["test", "--ignore-schema", "--fail-on-untried", pack])
                .arg(workspace().join("tests/packs").join(pack))
                .env("EXPRESS_SCHEMA_PATH", schema_path()),
        );
    }
}

/// Model-labelled from the files' text. Each of the 29 standard cases has a type with one profile set, which its usage
/// refers to, and no PredefinedType of its own. Each has a centred profile, whose solid is moved by half the width and
/// depth as its cardinal point says. 27 are extruded along a polyline on z. The other two start on a circle about y.
#[test]
fn the_examples_of_standard_cases_break_no_statement() {
    let examples: Vec<_> = fs::read_dir(corpus("statements")).unwrap().collect();
    assert_eq!(examples.len(), 7);
    for example in examples {
        let path = example.unwrap().path();
        assert_eq!(broken_statements(path.clone()), [""; 0], "{path:?}");
    }
}

/// So the examples do not pass for want of being read.
#[test]
fn one_change_to_an_example_breaks_one_statement() {
    let folder = tempfile::tempdir().unwrap();
    for [example, old, new, expected] in [
        [
            "beam-revolved-solid",
            ",.T.,.PARAMETER.",
            ",.F.,.PARAMETER.",
            "standard_cases.circular_axis [70]",
        ],
        [
            "beam-standard-case",
            "USAGE(#211,7,",
            "USAGE(#211,9,",
            "standard_cases.cardinal_point [2600]",
        ],
        [
            "beam-varying-cardinal-points",
            "$,100.0,200.0,",
            "$,120.0,200.0,",
            "standard_cases.cardinal_point [243,260]",
        ],
        [
            "beam-varying-extrusion-paths",
            "USAGE(#205,8,",
            "USAGE(#205,2,",
            "standard_cases.cardinal_point [210,227]",
        ],
        [
            "beam-varying-profiles",
            "USAGE(#303,",
            "USAGE(#205,",
            "type_materials.same_profile_set [307]",
        ],
        [
            "column-extruded-solid",
            "'Axis','Curve3D'",
            "'Box','Curve3D'",
            "standard_cases.has_axis [210]",
        ],
        [
            "reinforcing-assembly",
            "$,200.0,400.0)",
            "$,400.0,200.0)",
            "standard_cases.cardinal_point [222]",
        ],
    ] {
        let text = fs::read_to_string(corpus(&format!("statements/{example}.ifc"))).unwrap();
        let changed = folder.path().join("changed.ifc");
        fs::write(&changed, text.replace(old, new)).unwrap();
        assert_eq!(broken_statements(changed), [expected], "{example}");
    }
}

#[test]
fn every_clause_is_evaluated_on_the_real_models() {
    let folders = [
        "deliveries",
        "models/exports",
        "models/examples",
        "models/gherkin",
    ]
    .map(corpus);
    let findings = findings(&folders, &["ifc-agreements", "ifc-statements"]);
    let agreements = findings
        .iter()
        .filter_map(|finding| finding["agreement"].as_str());
    assert!(agreements.collect::<BTreeSet<_>>().len() > 30);
    let is_skipped = |finding: &&Value| {
        finding["code"] == "not-evaluated" && !finding["rule"].as_str().unwrap().starts_with("Ifc")
    };
    assert_eq!(findings.iter().find(is_skipped), None);
}

#[test]
fn the_manual_lists_every_agreement() {
    let pack = include_str!("../../../schemas/rules/ifc-agreements.exp");
    let codes = pack.split(".__agreement\" ").skip(1).map(|rest| &rest[..6]);
    let codes: BTreeSet<_> = codes.collect();
    assert_eq!(codes.len(), 66);
    for code in codes {
        assert!(
            include_str!("../../../docs/ifc-rules.md").contains(code),
            "{code}"
        );
    }
}
