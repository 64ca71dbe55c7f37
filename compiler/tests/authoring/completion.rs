//! Completion, mostly in text that is still being typed.

use express_compiler::query::Kind;

use crate::support::{Editor, FIRST};

const BASE: &str = "TYPE side = ENUMERATION OF (left, right); END_TYPE;
    ENTITY part; id : STRING; END_ENTITY;
    ENTITY door SUBTYPE OF (part); hinge : side; END_ENTITY;
    ENTITY wall; doors : SET OF door; END_ENTITY;
    TYPE thing = SELECT (door, wall); END_TYPE;";

/// Without the language's own words.
fn offered(text: &str) -> String {
    let mut editor = Editor::new(&[&format!("{BASE}\n{text}")]);
    let words = editor.workspace.completions(FIRST, editor.cursor);
    let own = words.iter().filter(|word| {
        word.kind() != Kind::Keyword && (word.kind() != Kind::Function || !word.detail().is_empty())
    });
    own.map(|word| word.name()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_qualifier_gets_what_its_value_has() {
    for (text, expected) in [
        ("ENTITY e; d : door; WHERE d.$ END_ENTITY;", "hinge id"),
        (
            "ENTITY e; d : door; WHERE d.hi$nge = left; END_ENTITY;",
            "hinge id",
        ),
        (
            "ENTITY e; d : door; WHERE one : d.in$\n two : TRUE; END_ENTITY;",
            "hinge id",
        ),
        (
            "ENTITY e; t : thing; WHERE EXISTS(t.$); END_ENTITY;",
            "hinge id doors",
        ),
        (
            "ENTITY e; w : wall; WHERE SIZEOF(QUERY(d <* w.doors | (d.$\nEND_ENTITY;",
            "hinge id",
        ),
        (
            "FUNCTION f(w : wall) : REAL; IF w.doors[1].$\n RETURN (1); END_FUNCTION;",
            "hinge id",
        ),
        ("ENTITY e; d : door; WHERE d\\$ END_ENTITY;", "door part"),
        (
            "ENTITY e SUBTYPE OF (door); SELF\\$\nEND_ENTITY;",
            "e door part",
        ),
        (
            "ENTITY e SUBTYPE OF (door); DERIVE SELF\\part.$\nEND_ENTITY;",
            "id",
        ),
        (
            "ENTITY e; d : door; WHERE d.hinge = side.$ END_ENTITY;",
            "left right",
        ),
        ("ENTITY e; INVERSE w : wall FOR $ END_ENTITY;", "doors"),
        (
            "ENTITY e; WHERE SIZEOF(USEDIN(SELF, 'S.DOOR.$')) = 0; END_ENTITY;",
            "HINGE ID",
        ),
        (
            "ENTITY e; WHERE 'S.$' IN TYPEOF(SELF); END_ENTITY;",
            "SIDE PART DOOR WALL THING E",
        ),
        ("ENTITY e; -- d.$\nEND_ENTITY;", ""),
    ] {
        assert_eq!(offered(text), expected, "{text}");
    }
}

#[test]
fn a_name_gets_what_is_in_scope_the_likeliest_first() {
    for (text, expected) in [
        ("ENTITY e; x : $ END_ENTITY;", "side part door wall thing e"),
        ("ENTITY e SUBTYPE OF ($); END_ENTITY;", "part door wall e"),
        (
            "ENTITY e SUBTYPE OF (door); WHERE hinge = $; END_ENTITY;",
            "left right hinge id side part door wall e",
        ),
        (
            "FUNCTION f(n : INTEGER) : REAL; REPEAT i := 1 TO n; $\nEND_REPEAT; END_FUNCTION;",
            "i n side part door wall f",
        ),
    ] {
        assert_eq!(offered(text), expected, "{text}");
    }
}

#[test]
fn an_interface_gets_schemas_and_their_declarations() {
    let base = "SCHEMA base; ENTITY a; END_ENTITY; FUNCTION f : REAL; RETURN (1); END_FUNCTION; END_SCHEMA;";
    for (text, expected) in [
        ("USE FROM $", ["BASE", "S"]),
        ("REFERENCE FROM base ($", ["a", "f"]),
    ] {
        let mut editor = Editor::new(&[text, base]);
        let words = editor.workspace.completions(FIRST, editor.cursor);
        assert!(
            words.iter().take(2).map(|word| word.name()).eq(expected),
            "{words:?}"
        );
    }
}
