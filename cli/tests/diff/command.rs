//! Filters, formats and exit codes.

use serde_json::json;

use crate::{Folder, fields};

const OLD: &str = "ENTITY e; a : REAL; END_ENTITY; ENTITY f SUBTYPE OF (e); END_ENTITY;";
const NEW: &str = "ENTITY e; a : OPTIONAL REAL; END_ENTITY;
    ENTITY f SUBTYPE OF (e); WHERE w : a > 0.0; END_ENTITY; ENTITY g; END_ENTITY;";

#[test]
fn text_has_a_summary_and_then_the_worst() {
    let text = Folder::with_versions(&[OLD, NEW]).stdout("diff v1.exp v2.exp");
    let expected = "\
v1.exp → v2.exp: 3 changes
  old files     0 breaking     1 review     2 compatible
  new files     2 breaking     0 review     1 compatible
  Rust API      1 breaking     0 review     2 compatible

Breaks new files or the Rust API (2)
  e.a: made OPTIONAL [attribute-made-optional]
      breaking: new files, Rust API; affects e, f
  g: entity added [entity-added]
      breaking: new files

To review (1)
  f.w: WHERE rule added [where-rule-added]
      review: old files
      +w : a > 0.0;
";
    assert_eq!(text, expected);
}

#[test]
fn a_long_log_is_a_digest_unless_all_is_asked_for() {
    let entities: String = (100..200)
        .map(|n| format!("ENTITY e{n}; END_ENTITY;"))
        .collect();
    let folder = Folder::with_versions(&[&entities, ""]);
    let digest = folder.stdout("diff v1.exp v2.exp");
    assert!(
        digest.contains("100 entity-removed") && !digest.contains("e199"),
        "{digest}"
    );
    assert!(folder.stdout("diff v1.exp v2.exp --all").contains("e199"));
}

#[test]
fn only_fail_on_gives_exit_code_1() {
    let folder = Folder::with_versions(&[OLD, NEW]);
    for (flags, code) in [
        ("", 0),
        ("--fail-on breaking", 1),
        ("--fail-on old-files", 0),
        ("--fail-on old-files:review", 1),
        ("--fail-on old-files,rust-api", 1),
        ("--fail-on breaking --ignore e.a,entity-added", 0),
        ("--fail-on fatal", 2),
        ("--id no-such-id", 2),
        ("--entity nothing", 2),
    ] {
        let output = folder.run(&format!("diff v1.exp v2.exp {flags}"));
        assert_eq!(output.status.code(), Some(code), "{flags}");
    }
}

#[test]
fn filters_select_changes() {
    let folder = Folder::with_versions(&[OLD, NEW]);
    for (flags, subjects) in [
        ("--entity F", &["e.a", "f.w"][..]),
        ("--only new-files", &["e.a", "g"]),
        ("--id *-added", &["f.w", "g"]),
        ("--subject E,*.w", &["e.a", "f.w"]),
        ("--id *-added --only breaking", &["g"]),
    ] {
        let steps = folder.steps(&format!("v1.exp v2.exp {flags}"));
        assert_eq!(fields(&steps[0], &["subject"]), subjects, "{flags}");
    }
}

#[test]
fn a_subject_may_have_its_old_name_but_not_an_unknown_one() {
    let folder = Folder::with_versions(&[
        "ENTITY e; a : REAL; END_ENTITY;",
        "ENTITY e; b : REAL; END_ENTITY;",
    ]);
    let steps = folder.steps("v1.exp v2.exp --subject e.a");
    assert_eq!(fields(&steps[0], &["old_subject", "subject"]), ["e.a e.b"]);
    for flags in ["--subject x", "--ignore entity-aded"] {
        assert_eq!(
            folder
                .run(&format!("diff v1.exp v2.exp {flags}"))
                .status
                .code(),
            Some(2)
        );
    }
}

#[test]
fn an_entity_is_followed_through_its_renames() {
    let version =
        |name: &str, more: &str| format!("ENTITY {name}; x, y : REAL; {more} END_ENTITY;");
    let derived = "DERIVE d : REAL := x;";
    let versions = [
        version("a", ""),
        version("a", derived),
        version("b", derived),
        version("b", ""),
    ];
    let folder = Folder::with_versions(&versions.each_ref().map(String::as_str));
    for name in ["a", "b"] {
        let steps = folder.steps(&format!("v1.exp v2.exp v3.exp v4.exp --entity {name}"));
        let log = fields(&steps.concat(), &["action", "subject"]);
        assert_eq!(log, ["added a.d", "renamed b", "removed b.d"]);
    }
}

#[test]
fn the_bundled_column_has_the_log_of_ifc() {
    let steps =
        Folder::with_versions(&[]).steps("columns_2x3 columns_4 columns_4x2 --entity IfcColumn");
    let has = |step: usize, row: &str| {
        fields(&steps[step], &["id", "subject"])
            .iter()
            .any(|r| r == row)
    };
    assert!(has(0, "attribute-made-optional IfcRoot.OwnerHistory"));
    assert!(has(0, "attribute-added IfcColumn.PredefinedType"));
    assert!(!has(0, "entity-added IfcTableColumn"));
    assert!(has(1, "inverse-added IfcProduct.PositionedRelativeTo"));
    assert!(!has(1, "where-rule-changed IfcColumn.CorrectTypeAssigned"));
}

#[test]
fn a_changed_function_shows_its_difference_and_its_rules() {
    let version = |limit| {
        format!(
            "FUNCTION f(x : REAL) : LOGICAL;\n  RETURN (x > {limit});\nEND_FUNCTION;\n\
                 ENTITY e; a : REAL; WHERE w : f(a); v : a > 0; END_ENTITY;"
        )
    };
    let change = &Folder::with_versions(&[&version(1), &version(2)]).steps("v1.exp v2.exp")[0][0];
    let detail =
        " FUNCTION f(x : REAL) : LOGICAL;\n-  RETURN (x > 1);\n+  RETURN (x > 2);\n END_FUNCTION;";
    assert_eq!(change["detail"], detail);
    assert_eq!(
        (&change["reached_by"], &change["affects"]),
        (&json!(["e.w"]), &json!(["e"]))
    );
}

#[test]
fn a_schema_with_errors_gives_diagnostics_and_no_diff() {
    let folder = Folder::with_versions(&[OLD, NEW, "ENTITY e; a : missing; END_ENTITY;"]);
    let output = folder.run("diff v1.exp v2.exp v3.exp");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    assert!(String::from_utf8_lossy(&output.stderr).contains("v3.exp:2"));
}

#[test]
fn a_schema_s_text_stays_text() {
    let rule = "ENTITY e; a : STRING; WHERE w : a <> '``` <b> \u{202e}'; END_ENTITY;";
    let folder = Folder::with_versions(&["ENTITY e; a : LIST [1:2] OF REAL; END_ENTITY;", rule]);
    let markdown = folder.stdout("diff v1.exp v2.exp --format markdown");
    assert!(
        markdown.contains("  ````diff\n  +w : a <> '``` <b> \\u{202e}';\n  ````\n"),
        "{markdown}"
    );
    assert!(markdown.contains(r"LIST \[1:2\] OF REAL"), "{markdown}");
    assert!(!folder.stdout("diff v1.exp v2.exp").contains('\u{202e}'));
}

#[test]
fn many_entities_that_look_alike_are_no_renames() {
    let version = |stem: &str| -> String {
        (0..1000)
            .map(|n| format!("ENTITY {stem}_number_{n}; x, y : REAL; END_ENTITY;"))
            .collect()
    };
    let folder = Folder::with_versions(&[&version("a"), &version("b")]);
    assert_eq!(
        folder.steps("v1.exp v2.exp --id entity-removed")[0].len(),
        1000
    );
}

#[test]
fn release_notes_name_each_declaration_once_and_have_a_limit() {
    let version = |attributes: &str| -> String {
        (0..1500)
            .map(|n| format!("ENTITY part_{n}; {attributes} END_ENTITY;"))
            .collect()
    };
    let new =
        version("a : INTEGER; b : OPTIONAL STRING; c : REAL;") + "ENTITY novelty; END_ENTITY;";
    let folder = Folder::with_versions(&[&version("a : REAL; b : STRING;"), &new]);
    let notes = folder.stdout("diff v1.exp v2.exp --format markdown");
    assert!((55_000..60_000).contains(&notes.len()), "{}", notes.len());
    for name in [
        "`part_0`",
        "`part_1499`",
        "`novelty`",
        "| attribute-added | 1500 |",
    ] {
        assert_eq!(notes.matches(name).count(), 1, "{name}");
    }
    assert!(
        folder
            .stdout("diff v1.exp v2.exp v1.exp --format markdown")
            .len()
            < 60_000
    );
    let all = folder.stdout("diff v1.exp v2.exp --format markdown --all");
    assert_eq!(all.matches("\n- `").count(), 3 * 1500 + 1);
}

#[test]
fn a_removed_entity_names_its_successor_under_its_own_heading() {
    let old = "ENTITY post; height : REAL; END_ENTITY; ENTITY gate_post SUBTYPE OF (post); END_ENTITY; ENTITY rail; END_ENTITY;";
    let folder = Folder::with_versions(&[
        old,
        "ENTITY bush; a, b : STRING; END_ENTITY; ENTITY rail; x : REAL; END_ENTITY;",
    ]);
    folder.write(
        "m.map",
        "MAP 1 FROM s TO s; ENTITY post; BECOMES BUSH; END_ENTITY;",
    );
    let changes = &folder.steps("v1.exp v2.exp --map m.map --id entity-removed")[0];
    let successors = Vec::from_iter(
        changes
            .iter()
            .map(|change| change["successors"].to_string()),
    );
    assert_eq!(successors, [r#"["bush"]"#; 2]);
    let tables =
        folder.stdout("diff v1.exp v2.exp --map m.map --group-by entity --format markdown");
    let headings = Vec::from_iter(tables.lines().filter_map(|line| line.strip_prefix("### ")));
    assert_eq!(headings, ["bush", r"gate\_post", "post", "rail"]);
    assert!(
        tables.contains("; use bush |") && tables.contains("| x | added | breaking |"),
        "{tables}"
    );
    assert!(
        folder
            .stdout("diff v1.exp v2.exp --group-by entity")
            .contains("\nrail\n  x: attribute added")
    );
}

#[test]
fn the_filters_narrow_property_sets() {
    let folder = Folder::with_versions(&[OLD, OLD]);
    let templates = express_schemas::bundled_templates();
    folder.write("old.ifc", templates);
    folder.write(
        "new.ifc",
        &templates
            .replace("'FireRating'", "'Burning'")
            .replace("Pset_Pilaster", "Pset_Pier"),
    );
    let changed = |filter: &str| {
        let json = folder.stdout(&format!(
            "diff v1.exp v2.exp --psets old.ifc --psets new.ifc --format json {filter}"
        ));
        let step: serde_json::Value = serde_json::from_str(&json).unwrap();
        fields(step["template_changes"].as_array().unwrap(), &["subject"])
    };
    assert_eq!(
        changed("--subject Pset_Pi*"),
        ["Pset_Pier", "Pset_Pilaster"]
    );
    assert_eq!(
        changed("--ignore Pset_Pi*,property-added"),
        ["Pset_ColumnCommon.FireRating"]
    );
    assert_eq!(changed("--only old-files --id set-*"), ["Pset_Pilaster"]);
}
