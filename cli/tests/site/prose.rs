//! `--prose` on the commands that write no site.

use std::fs;

use serde_json::Value;

use crate::{Run, expressc};

/// In the folder of the bundled samples.
fn run(arguments: &str) -> Run {
    expressc(
        concat!(env!("CARGO_MANIFEST_DIR"), "/../schemas"),
        &format!("{arguments} --prose columns/prose"),
    )
}

const PROPOSITION: &str = "The column has no type, or its type is an IfcColumnType.";

#[test]
fn show_prints_it_as_plain_text() {
    let shown = run("show COLUMNS_4X2 IfcColumn");
    assert_eq!((shown.code, &*shown.err), (0, ""));
    for part in [
        "\n  NOTE A column whose",
        "[figure: A column, a pilaster",
        "        Which kind of column it is.",
        PROPOSITION,
    ] {
        assert!(shown.out.contains(part), "{part} in {}", shown.out);
    }
    assert!(
        shown
            .out
            .lines()
            .take(12)
            .all(|line| line.chars().count() <= 100)
    );

    let json: Value =
        serde_json::from_str(&run("show COLUMNS_4X2 IfcColumn --format json").out).unwrap();
    assert_eq!(
        json["attributes"][2]["description"],
        "What people call it, such as C1."
    );
    assert!(
        json["rules"][1]["description"]
            .as_str()
            .unwrap()
            .contains(PROPOSITION)
    );
    let json: Value =
        serde_json::from_str(&run("show COLUMNS_4X2 IfcColumnTypeEnum --format json").out).unwrap();
    assert_eq!(json["item_descriptions"]["COLUMN"], "It stands free.");
}

#[test]
fn validate_explains_a_violated_rule_in_each_format() {
    let validate = |format| {
        run(&format!(
            "validate models/columns_4x2_faulty.ifc --format {format}"
        ))
    };
    let text = validate("text");
    assert_eq!(text.code, 1);
    assert!(
        text.out.contains(&format!(
            "IfcColumn.CorrectTypeAssigned (1)\n  {PROPOSITION}\n"
        )),
        "{}",
        text.out
    );
    assert!(validate("html").out.contains(PROPOSITION));
    let json: Value = serde_json::from_str(&validate("json").out).unwrap();
    for finding in json["findings"].as_array().unwrap() {
        let is_explained = finding["explanation"]
            .as_str()
            .is_some_and(|text| text.starts_with(PROPOSITION));
        assert_eq!(
            is_explained,
            finding["rule"] == "IfcColumn.CorrectTypeAssigned"
        );
    }
}

#[test]
fn a_global_rule_is_explained_as_a_whole_and_prose_cannot_drive_a_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text| fs::write(folder.path().join(name), text).unwrap();
    write(
        "s.exp",
        "SCHEMA s; ENTITY post; WHERE w : FALSE; END_ENTITY; RULE two FOR (post); WHERE w : SIZEOF(post) = 2; END_RULE; END_SCHEMA;",
    );
    write(
        "m.stp",
        "ISO-10303-21;HEADER;FILE_SCHEMA(('S'));ENDSEC;DATA;#1=POST();ENDSEC;END-ISO-10303-21;",
    );
    write("two.md", "A fence needs two. \u{1b}]0;title\u{7}");
    write("post.md", "No proposition.");
    for command in [
        "validate m.stp --schema s.exp --prose .",
        "show s.exp two --prose .",
    ] {
        let out = expressc(&folder, command).out;
        assert!(
            out.contains("A fence needs two.") && out.contains("]0;title"),
            "{out}"
        );
        assert!(
            !out.contains(['\u{1b}', '\u{7}']) && !out.contains("No proposition"),
            "{out}"
        );
    }
}

#[test]
fn generate_writes_it_and_warns_of_what_has_no_place() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().display();
    let generated = run(&format!("generate COLUMNS_2X3 -o {out}"));
    assert_eq!(generated.code, 0);
    let warning = "IfcColumn.md:22: there is prose for the attribute `PredefinedType`, which `IfcColumn` does not declare [unknown-prose]";
    assert!(generated.err.contains(warning), "{}", generated.err);
    let rust = fs::read_to_string(folder.path().join("columns_2x3/entities.rs")).unwrap();
    assert!(rust.contains("/// It stands in an [`IfcBuildingStorey`]"));
    assert_eq!(
        run(&format!(
            "generate COLUMNS_2X3 -o {out} --deny unknown-prose"
        ))
        .code,
        1
    );
    assert_eq!(expressc(&folder, "show COLUMNS_4 --prose absent").code, 2);
}
