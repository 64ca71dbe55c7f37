//! Definitions, references, hovers, symbols, the hierarchy and highlights.

use express_compiler::Config;
use express_compiler::query::{Kind, Position, Symbol, Workspace};

use crate::support::{EVERYTHING, Editor, FIRST, offsets, position};

/// The places between `«` and `»` are all the references of the name at the cursor.
#[track_caller]
fn references(marked: &[&str]) {
    let plain: Vec<String> = marked
        .iter()
        .map(|text| text.replace(['«', '»'], ""))
        .collect();
    let mut editor = Editor::new(&plain.iter().map(String::as_str).collect::<Vec<_>>());
    let found = editor.workspace.references(FIRST, editor.cursor, true);
    assert_eq!(editor.marked(&found), Editor::new(marked).texts.join("\n"));
}

fn names(symbols: &[Symbol]) -> Vec<&str> {
    symbols.iter().map(Symbol::name).collect()
}

#[test]
fn every_name_of_every_construct_has_a_definition() {
    let mut editor = Editor::new(&[EVERYTHING]);
    let mut rest = EVERYTHING.to_owned();
    for (range, _) in editor.workspace.highlights(FIRST) {
        let range = offsets(EVERYTHING, range);
        rest.replace_range(range.clone(), &" ".repeat(range.len()));
    }
    // Only the labels of generic types are left.
    let words = rest
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty());
    assert_eq!(words.collect::<Vec<_>>(), ["a", "t", "t"]);
}

#[test]
fn references_cross_files_strings_and_tags() {
    let app = "SCHEMA app; USE FROM base («wall» AS «side»); ENTITY door; host : «SIDE»;
         WHERE 'BASE.«WALL»' IN TYPEOF(host); 'APP.' + '«SI' + 'DE»' IN TYPEOF(host); 'WALL' <> ''; END_ENTITY; END_SCHEMA;";
    references(&[
        "SCHEMA base; (* 😀 *) ENTITY «wa$ll»; END_ENTITY; (*\"«wall»\" Upright. *) END_SCHEMA;",
        app,
        "SCHEMA other; ENTITY wall; END_ENTITY; END_SCHEMA;",
    ]);
    references(&[
        "SCHEMA app; USE FROM «$base»; CONSTANT c : STRING := '«BASE».' + 'X'; END_CONSTANT; END_SCHEMA;",
        "SCHEMA «base»; END_SCHEMA;",
    ]);
}

#[test]
fn an_attribute_is_one_with_its_redeclarations() {
    let text = "ENTITY a; «x» : b; UNIQUE «x»; END_ENTITY;
        ENTITY b; x : REAL; INVERSE users : SET OF a FOR «x»; WHERE SIZEOF(USEDIN(SELF, 'S.A.«$X»')) > x; END_ENTITY;
        ENTITY c SUBTYPE OF (a); SELF\\a.«x» : b; WHERE «x».x > SELF\\a.«x».x; END_ENTITY;";
    references(&[text]);
}

#[test]
fn inner_names_hide_outer_ones() {
    references(&[
        "FUNCTION f(«n» : LIST OF INTEGER) : INTEGER; RETURN (SIZEOF(QUERY(n <* «$n» | n > 0))); END_FUNCTION;",
    ]);
    references(&[
        "TYPE a = ENUMERATION OF («on»); END_TYPE; TYPE b = ENUMERATION OF (on); END_TYPE;
        ENTITY e; p : a; q : b; WHERE p = «$on»; q = on; p = a.«on»; q = b.on; END_ENTITY;",
    ]);
}

#[test]
fn a_broken_declaration_still_takes_part() {
    references(&[
        "ENTITY «post»; height REAL; next : «post»; WHERE (height > ) «post» 1; END_ENTITY; ENTITY rail; on : «$post»; END_ENTITY;",
    ]);
    references(&[
        "ENTITY post; «height» : REAL; WHERE «$height» > ; END_ENTITY; ENTITY rail; on : post; WHERE on.«height» > 0; END_ENTITY;",
    ]);
}

#[test]
fn an_attribute_of_a_select_has_several_definitions() {
    let text = "ENTITY a; id : REAL; END_ENTITY; ENTITY b; id : REAL; END_ENTITY; ENTITY c; id : REAL; END_ENTITY;
        TYPE t = SELECT (a, b); WHERE SELF.id$ > 0; END_TYPE;";
    let mut editor = Editor::new(&[text]);
    let found = editor.workspace.definitions(FIRST, editor.cursor);
    assert!(
        editor.marked(&found).contains(
            "a; «id» : REAL; END_ENTITY; ENTITY b; «id» : REAL; END_ENTITY; ENTITY c; id"
        )
    );
}

#[test]
fn a_hover_has_the_type_the_remarks_and_the_inherited_attributes() {
    let mut editor = Editor::new(&[EVERYTHING]);
    let mut hover = |words| {
        let hover = editor
            .workspace
            .hover(FIRST, position(EVERYTHING, EVERYTHING.find(words).unwrap()))
            .unwrap();
        format!("{}|{}", hover.code(), hover.remarks())
    };
    assert_eq!(
        hover("bolt); END_TYPE"),
        "ENTITY bolt SUBTYPE OF (part);\n  id : code; -- part\n  finish : more;\n  extent : size; -- part\n  \
         flags : ARRAY [-1:limit] OF OPTIONAL UNIQUE BINARY(4); -- part\nDERIVE\n  weight : INTEGER;\nINVERSE\n  \
         holders : SET [0:?] OF holder FOR held; -- part\nEND_ENTITY;|A threaded pin."
    );
    assert_eq!(hover("h.sealed"), "h : holder;|");
    assert_eq!(hover("extent)"), "part.extent : size;|");
    assert_eq!(
        hover("add(sum"),
        "PROCEDURE add(VAR target : INTEGER; i : INTEGER);|"
    );
    assert_eq!(
        hover("more;"),
        "TYPE more = ENUMERATION OF (red, green, blue);|"
    );
}

#[test]
fn symbols_nest_and_can_be_searched() {
    let mut editor = Editor::new(&[EVERYTHING]);
    let outline = editor.workspace.outline(FIRST);
    assert_eq!(names(&outline), ["base", "shop"]);
    assert_eq!(
        names(outline[1].children()),
        ["more", "items", "bolt", "nut", "kinds", "total"]
    );
    assert_eq!(
        names(&outline[1].children()[2].children()[..3]),
        ["finish", "weight", "painted"]
    );
    assert_eq!(names(&editor.workspace.search("ITM")), ["item", "items"]);
}

#[test]
fn highlights_are_cut_at_line_ends_and_counted_in_utf_16() {
    let mut editor = Editor::new(&["(* 😀\r\n😀 *) SCHEMA s; END_SCHEMA;"]);
    let at = Position::new;
    assert_eq!(
        editor.workspace.highlights(FIRST)[..4],
        [
            (at(0, 0)..at(0, 5), Kind::Remark),
            (at(1, 0)..at(1, 5), Kind::Remark),
            (at(1, 6)..at(1, 12), Kind::Keyword),
            (at(1, 13)..at(1, 14), Kind::Schema),
        ]
    );
}

#[test]
fn the_hierarchy_reaches_files_that_are_not_open() {
    let folder = tempfile::tempdir().unwrap();
    let (base, app) = (
        folder.path().join("base.exp"),
        folder.path().join("deep/app.exp"),
    );
    std::fs::create_dir(app.parent().unwrap()).unwrap();
    std::fs::write(
        &app,
        "SCHEMA app; USE FROM base;\nENTITY oak SUBTYPE OF (tree); END_ENTITY; END_SCHEMA;",
    )
    .unwrap();
    let mut workspace = Workspace::new(Config::new()).unwrap();
    workspace.set_folders([folder.path()]);
    workspace.open(&base, "SCHEMA base;\nENTITY tree; END_ENTITY; END_SCHEMA;");
    let name = Position::new(1, 7);
    assert_eq!(workspace.entity(&base, name).unwrap().name(), "tree");
    let heirs = workspace.subtypes(&base, name);
    assert_eq!(names(&heirs), ["oak"]);
    assert_eq!(
        workspace.supertypes(heirs[0].location().path(), name)[0]
            .location()
            .path(),
        base
    );
}
