//! `expressc check`, through the binary.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

/// Runs beside `s.exp`, which holds `body`. Gives the exit code, standard output and standard error.
fn check(body: &str, arguments: &str) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("s.exp"),
        format!("SCHEMA s;\n{body}\nEND_SCHEMA;\n"),
    )
    .unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command
        .arg("check")
        .args(arguments.split_whitespace())
        .current_dir(&folder);
    command
        .env("NO_COLOR", "1")
        .env("EXPRESS_CACHE_DIR", folder.path())
        .env_remove("EXPRESS_SCHEMA_PATH");
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

#[test]
fn json_has_each_field() {
    let (code, output, _) = check(
        "ENTITY e; size : REAL; WHERE sise > 0; END_ENTITY;",
        "s.exp --format json",
    );
    let expected = json!({"diagnostics": [{
        "severity": "error",
        "code": "unknown-name",
        "message": "`sise` is neither an attribute of `e` nor any other name in scope",
        "help": "did you mean `size`?",
        "file": "s.exp",
        "line": 2,
        "column": 30,
    }]});
    assert_eq!(
        (code, serde_json::from_str::<Value>(&output).unwrap()),
        (1, expected)
    );
}

#[test]
fn flags_decide_what_a_warning_counts_as() {
    for (arguments, expected_code, summary) in [
        ("s.exp", 0, "0 errors, 1 warning\n"),
        ("s.exp --deny-warnings", 1, "1 error, 0 warnings\n"),
        ("s.exp --deny self-comparison", 1, "1 error, 0 warnings\n"),
        (
            "s.exp --deny-warnings --allow cycle,self-comparison",
            0,
            "0 errors, 0 warnings\n",
        ),
        ("columns_4x2", 0, "0 errors, 0 warnings\n"),
    ] {
        let (code, output, _) = check("ENTITY e; n : REAL; WHERE n = n; END_ENTITY;", arguments);
        assert!(
            code == expected_code && output.ends_with(summary),
            "{arguments}: {output}"
        );
    }
}

#[test]
fn what_cannot_run_exits_with_2() {
    for (arguments, mention) in [
        ("missing.exp", "missing.exp"),
        ("IFC4X2", "expressc fetch IFC4X2"),
        ("s.exp -I nowhere", "nowhere"),
        ("s.exp --allow sintax", "`syntax`?"),
    ] {
        let (code, output, errors) = check("", arguments);
        assert!(
            code == 2 && output.is_empty() && errors.contains(mention),
            "{arguments}: {errors}"
        );
    }
}
