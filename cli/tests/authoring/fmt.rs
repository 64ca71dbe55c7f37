//! `expressc fmt`.

use std::fs;
use std::path::Path;

use crate::support::{folder, run};

const UNTIDY: &str = "SCHEMA s;\nend_schema;\n";
const TIDY: &str = "SCHEMA s;\n\nEND_SCHEMA;\n";

#[test]
fn the_bundled_schemas_are_formatted() {
    let bundled = Path::new(env!("CARGO_MANIFEST_DIR")).join("../schemas/bundled");
    let names = fs::read_dir(&bundled)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let (status, diff, errors) = run(
        &bundled,
        &format!("fmt --check {}", names.collect::<Vec<_>>().join(" ")),
        "",
    );
    assert_eq!(status, 0, "{diff}{errors}");
}

#[test]
fn check_prints_a_diff_and_changes_nothing() {
    let folder = folder(&[("a.exp", UNTIDY), ("b.exp", TIDY)]);
    let diff = "--- a.exp\n+++ a.exp\n@@ -1,2 +1,3 @@\n SCHEMA s;\n-end_schema;\n+\n+END_SCHEMA;\n";
    assert_eq!(
        run(folder.path(), "fmt --check a.exp b.exp", ""),
        (1, diff.to_owned(), String::new())
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("a.exp")).unwrap(),
        UNTIDY
    );
}

#[test]
fn a_file_is_replaced_and_not_written_over() {
    let folder = folder(&[("a.exp", UNTIDY)]);
    let path = |name| folder.path().join(name);
    fs::hard_link(path("a.exp"), path("old.exp")).unwrap();
    let (status, _, errors) = run(folder.path(), "fmt missing.exp a.exp", "");
    assert!(status == 2 && errors.contains("missing.exp"), "{errors}");
    assert_eq!(
        ["a.exp", "old.exp"].map(|name| fs::read_to_string(path(name)).unwrap()),
        [TIDY, UNTIDY]
    );
}

#[test]
fn standard_input_goes_to_standard_output() {
    assert_eq!(
        run(Path::new("."), "fmt -", UNTIDY),
        (0, TIDY.to_owned(), String::new())
    );
}

#[test]
fn a_syntax_error_is_shown_where_it_now_is() {
    let folder = folder(&[(
        "a.exp",
        "SCHEMA s; ENTITY  e; x REAL; END_ENTITY; END_SCHEMA;",
    )]);
    let (status, _, errors) = run(folder.path(), "fmt a.exp", "");
    assert!(status == 1 && errors.contains("a.exp:3:14"), "{errors}");
}

#[test]
fn a_file_that_is_no_schema_is_left_alone() {
    let text = "Notes  on the type of   wall.\r\n\n\n-- to do\n  ENTITY wall; END_ENTITY;";
    let folder = folder(&[("notes.txt", text)]);
    assert_eq!(run(folder.path(), "fmt notes.txt", "").0, 1);
    assert_eq!(
        fs::read_to_string(folder.path().join("notes.txt")).unwrap(),
        text
    );
}

#[test]
fn a_folder_stands_for_its_schemas_at_any_depth() {
    let folder = folder(&[
        ("a.exp", UNTIDY),
        ("notes.txt", UNTIDY),
        ("._a.exp", UNTIDY),
    ]);
    for inner in ["lib", ".git", "empty"] {
        fs::create_dir(folder.path().join(inner)).unwrap();
    }
    for name in ["lib/b.EXP", ".git/c.exp"] {
        fs::write(folder.path().join(name), UNTIDY).unwrap();
    }
    assert_eq!(run(folder.path(), "fmt .", "").0, 0);
    let texts = ["a.exp", "lib/b.EXP", "notes.txt", "._a.exp", ".git/c.exp"]
        .map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
    assert_eq!(texts, [TIDY, TIDY, UNTIDY, UNTIDY, UNTIDY]);
    assert_eq!(run(folder.path(), "fmt empty", "").0, 2);
}
