//! Renaming, and when it is refused.

use express_compiler::query::Kind;
use express_compiler::{Config, Input};

use crate::support::{EVERYTHING, Editor, FIRST, offsets};

fn renamed(texts: &[&str], new: &str) -> Result<String, String> {
    let mut editor = Editor::new(texts);
    let edits = editor.workspace.rename(FIRST, editor.cursor, new);
    edits
        .map(|edits| editor.edited(&edits))
        .map_err(|error| error.to_string())
}

#[test]
fn strings_get_upper_case_and_other_spellings_stay() {
    let app = "SCHEMA app; USE FROM base (wall AS side); ENTITY door; host : side;
        WHERE 'BASE.WA' + 'LL' IN TYPEOF(host); END_ENTITY; END_SCHEMA;";
    let text = renamed(
        &["SCHEMA base; ENTITY $wall; END_ENTITY; END_SCHEMA;", app],
        "Panel",
    )
    .unwrap();
    let expected = app.replace("wall", "Panel").replace("WA' + 'LL", "PANEL");
    assert_eq!(
        text,
        format!("SCHEMA base; ENTITY Panel; END_ENTITY; END_SCHEMA;\n{expected}")
    );
}

#[test]
fn every_name_of_every_construct_can_be_renamed() {
    let mut editor = Editor::new(&[EVERYTHING]);
    let mut seen = std::collections::HashSet::new();
    for (range, kind) in editor.workspace.highlights(FIRST) {
        let old = &EVERYTHING[offsets(EVERYTHING, range.clone())];
        if kind == Kind::Remark || !old.starts_with(char::is_lowercase) || !seen.insert(old) {
            continue;
        }
        let edits = editor
            .workspace
            .rename(FIRST, range.start, "fresh")
            .unwrap_or_else(|error| panic!("{old}: {error}"));
        let text = editor.edited(&edits);
        let found = Config::new().check([Input::text("s.exp", &text)]).unwrap();
        assert!(
            found.is_empty() && text.contains("fresh"),
            "{old}: {found:?}"
        );
    }
    assert!(seen.len() > 50);
}

#[test]
fn a_rename_that_would_change_a_meaning_is_refused() {
    for (text, new, reason) in [
        ("ENTITY $a; END_ENTITY;", "select", "reserved word"),
        ("ENTITY $a; END_ENTITY;", "a b", "a name is"),
        ("ENTITY $a; END_ENTITY;", "", "a name is"),
        ("ENT$ITY a; END_ENTITY;", "b", "nothing to rename"),
        (
            "ENTITY $a; END_ENTITY; TYPE b = REAL; END_TYPE;",
            "B",
            "is taken",
        ),
        (
            "ENTITY a; $x : REAL; END_ENTITY; ENTITY b SUBTYPE OF (a); y : REAL; END_ENTITY;",
            "y",
            "is taken",
        ),
        (
            "CONSTANT c : REAL := 1; END_CONSTANT;\nENTITY a; $x : REAL; WHERE x > c; END_ENTITY;",
            "c",
            "0.exp:2 would come to mean",
        ),
        (
            "ENTITY a; $x : REAL; END_ENTITY; ENTITY b; x : REAL; END_ENTITY; TYPE t = SELECT (a, b); WHERE SELF.x > 0; END_TYPE;",
            "y",
            "of `a` or of `b`",
        ),
        (
            "ENTITY a; $x : REAL; END_ENTITY; ENTITY b; x : REAL; WHERE 1 2 3 SELF.x; END_ENTITY;",
            "y",
            "syntax error hides",
        ),
    ] {
        let error = renamed(&[text], new).unwrap_err();
        assert!(error.contains(reason), "{text}: {error}");
    }
}

#[test]
fn a_broken_declaration_is_renamed_too() {
    let text = "ENTITY post; $height : REAL; WHERE (height > ; height height; END_ENTITY;";
    assert!(
        renamed(&[text], "h")
            .unwrap()
            .contains("h : REAL; WHERE (h > ; h h;")
    );
}
