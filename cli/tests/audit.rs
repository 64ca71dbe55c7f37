//! `audit`, and `--psets` on the other commands.

use std::process::Command;

use serde_json::{Value, json};

/// The exit status, the standard output and the standard error, in the folder of the bundled files.
fn run(words: &str) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command
        .args(words.split(' '))
        .current_dir("../schemas")
        .env("EXPRESS_CACHE_DIR", folder.path())
        .env_remove("EXPRESS_SCHEMA_PATH");
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

const ALL: &str =
    "audit models/columns_4.ifc --psets --mvd columns/columns.mvdxml --ids columns/columns.ids";

#[test]
fn the_json_has_a_check_for_each_rule_concept_and_specification() {
    let (status, out, _) = run(&format!("{ALL} --format json --all"));
    let report: Value = serde_json::from_str(&out).unwrap();
    let checks = report["checks"].as_array().unwrap();
    let outcomes: Vec<_> = checks
        .iter()
        .map(|check| {
            format!(
                "{} {}",
                check["kind"].as_str().unwrap(),
                check["status"].as_str().unwrap()
            )
        })
        .collect();
    assert_eq!(
        (status, outcomes.join(", ").as_str()),
        (
            1,
            "psets pass, psets pass, psets pass, mvd pass, mvd warning, ids pass, ids fail"
        )
    );
    assert_eq!(
        (&checks[5]["id"], &checks[5]["root"], &checks[5]["passed"]),
        (&json!("1"), &Value::Null, &json!([30, 31]))
    );
    assert_eq!(
        (
            &checks[6]["failed"][0]["instance"],
            &checks[6]["failed"][0]["global_id"]
        ),
        (&json!(30), &json!("2uY40sKyVyiPI3gPxw5S0k"))
    );
    assert!(
        !run(&format!("{ALL} --format json"))
            .1
            .contains("\"passed\"")
    );
}

#[test]
fn the_manual_shows_the_text_as_it_is() {
    let (_, out, _) = run("audit models/columns_4.ifc --ids columns/columns.ids");
    assert!(
        include_str!("../../docs/audit.md")
            .contains(&out.replace("models/columns_4.ifc", "columns.ifc")),
        "{out}"
    );
}

#[test]
fn the_exit_status_tells_whose_fault_it_is() {
    for (words, expected, cause) in [
        ("--mvd columns/columns.mvdxml", 0, ""),
        (
            "--ids columns/columns.mvdxml",
            1,
            "columns.mvdxml:2: this is no IDS",
        ),
        ("--ids missing.ids", 2, "missing.ids"),
        (
            "--mvd columns/columns.mvdxml --exchange x",
            2,
            "it has 'Structural'",
        ),
        ("--psets src", 1, "no property set template"),
        ("--all", 2, "--ids"),
    ] {
        let (status, _, err) = run(&format!("audit models/columns_4.ifc {words}"));
        assert!(
            status == expected && err.contains(cause),
            "{words}: {status} {err}"
        );
    }
}

#[test]
fn show_diff_and_generate_take_templates() {
    assert!(
        run("show COLUMNS_4 IfcColumnStandardCase")
            .1
            .contains("Pset_Pilaster (if it is PILASTER)\n    Projection")
    );
    let (_, out, _) = run(
        "diff COLUMNS_4 COLUMNS_4X2 --psets columns/templates.ifc --psets ../tests/ifc/templates --format json",
    );
    assert_eq!(
        serde_json::from_str::<Value>(&out).unwrap()["template_changes"][1]["id"],
        "set-removed"
    );

    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        run(&format!(
            "generate COLUMNS_4 -o {} --psets --sets Pset_Col*",
            folder.path().display()
        ))
        .0,
        0
    );
    let rust = std::fs::read_to_string(folder.path().join("columns_4_psets.rs")).unwrap();
    assert!(rust.contains("pub struct PsetColumnCommon") && !rust.contains("Pilaster"));
}

#[test]
fn a_model_that_is_not_read_whole_does_not_pass() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("m.ifc");
    let text = include_str!("../../schemas/models/columns_4.ifc");
    let end = text.rfind("ENDSEC").unwrap();
    for (model, expected) in [
        (text.to_owned(), 0),
        (text[..end].to_owned(), 1),
        (
            format!("{}#900=IFCCOLUM();{}", &text[..end], &text[end..]),
            1,
        ),
        (
            format!("{}#900=IFCCOLUMN(;{}", &text[..end], &text[end..]),
            1,
        ),
    ] {
        std::fs::write(&path, model).unwrap();
        let (status, out, _) = run(&format!("audit {} --psets --format json", path.display()));
        let check = &serde_json::from_str::<Value>(&out).unwrap()["checks"][3];
        assert_eq!(status, expected);
        assert_eq!(
            check["id"] == "read" && check["status"] == "fail",
            expected == 1
        );
    }
}
