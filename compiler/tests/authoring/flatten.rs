//! Long forms.

use express_compiler::{Config, Input, format};

use crate::support::EVERYTHING;

/// On one line.
#[track_caller]
fn flat(text: &str) -> String {
    let long_form = format::long_form(&Config::new(), Input::text("s.exp", text)).unwrap();
    assert_eq!(format::text(&long_form), long_form);
    #[cfg(feature = "diff")]
    {
        let [old, new] =
            [text, &long_form].map(|text| Config::new().load_text("s.exp", text).unwrap());
        let diff = express_compiler::diff::compare(&old, &new);
        assert!(
            diff.changes().is_empty(),
            "{:#?}\n{long_form}",
            diff.changes()
        );
    }
    long_form.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in {text}");
    }
}

#[test]
fn every_construct_keeps_its_meaning() {
    let text = flat(EVERYTHING);
    has(
        &text,
        &[
            "ENTITY piece ABSTRACT;",
            "RULE few FOR (piece);",
            "'SHOP.' + 'POINT'",
            "? (* no entity here has `sealed` *)",
        ],
    );
    assert!(!text.contains("FROM") && !text.contains("origin") && !text.contains("crate"));
}

#[test]
fn a_lone_schema_is_only_formatted() {
    let text = "(* Mine. *) SCHEMA s '1'; -- One.\nENTITY e; WHERE 'S.E' IN TYPEOF(SELF); END_ENTITY;\n(* Last. *)\nEND_SCHEMA; -- s";
    let long_form = format::long_form(&Config::new(), Input::text("s.exp", text)).unwrap();
    assert_eq!(long_form, format::text(text));
}

#[test]
fn lists_lose_what_is_left_out() {
    let text = flat(
        "SCHEMA base;
           TYPE some = SELECT (x, a, y, b, z); END_TYPE;
           TYPE open = EXTENSIBLE SELECT (x); END_TYPE;
           TYPE more = SELECT BASED_ON open WITH (y, z); END_TYPE;
           ENTITY top SUPERTYPE OF (ONEOF (x, a, b) ANDOR (y AND z)); END_ENTITY;
           ENTITY a ABSTRACT SUPERTYPE OF (ONEOF (y, z)) SUBTYPE OF (top); END_ENTITY;
           ENTITY b SUPERTYPE OF (x) SUBTYPE OF (top); END_ENTITY;
           ENTITY x SUBTYPE OF (b); END_ENTITY;
           ENTITY y SUBTYPE OF (a); END_ENTITY;
           ENTITY z SUBTYPE OF (a); END_ENTITY;
           SUBTYPE_CONSTRAINT kept FOR top; TOTAL_OVER (x, a); ONEOF (y, z); END_SUBTYPE_CONSTRAINT;
           SUBTYPE_CONSTRAINT emptied FOR a; TOTAL_OVER (y); END_SUBTYPE_CONSTRAINT;
           SUBTYPE_CONSTRAINT gone FOR x; ABSTRACT SUPERTYPE; END_SUBTYPE_CONSTRAINT;
         END_SCHEMA;
         SCHEMA app; USE FROM base (some, more, a, b); END_SCHEMA;",
    );
    has(
        &text,
        &[
            "some = SELECT (a, b);",
            "open = EXTENSIBLE SELECT;",
            "more = SELECT BASED_ON open;",
            "top SUPERTYPE OF (ONEOF (a, b));",
            "a ABSTRACT SUPERTYPE SUBTYPE OF (top);",
            "b SUBTYPE OF (top);",
            "FOR top; TOTAL_OVER (a); END_",
            "emptied FOR a; END_",
        ],
    );
    assert!(!text.contains("gone"));
}

#[test]
fn names_that_clash_are_kept_apart_in_code_and_strings() {
    let text = flat(
        "SCHEMA base;
           CONSTANT most : INTEGER := 3; END_CONSTANT;
           TYPE side = ENUMERATION OF (left); END_TYPE; TYPE hand = side; END_TYPE;
           ENTITY item; END_ENTITY; ENTITY spare; END_ENTITY;
           FUNCTION is(x : GENERIC; name : STRING) : LOGICAL; RETURN (name IN TYPEOF(x)); END_FUNCTION;
           ENTITY box; content : item; at : side;
           WHERE SIZEOF(USEDIN(content, 'BASE.BOX.CONTENT')) < most; at = hand.left; is(at, 'BASE.SIDE');
             'BASE.ITEM' IN TYPEOF(content); NOT ('BASE.SPARE' IN TYPEOF(content));
           END_ENTITY;
         END_SCHEMA;
         SCHEMA app; USE FROM base (box AS crate);
           CONSTANT most : INTEGER := 4; END_CONSTANT;
           ENTITY item; END_ENTITY; ENTITY spare; END_ENTITY;
         END_SCHEMA;",
    );
    has(
        &text,
        &[
            "CONSTANT most : INTEGER := 4; base_dot_most : INTEGER := 3; END_CONSTANT;",
            "content : base_dot_item;",
            "'APP.CRATE.CONTENT')) < base_dot_most;",
            "at = side.left; is(at, 'APP.SIDE');",
            "'APP.BASE_DOT_ITEM'",
            "'APP.BASE_DOT_SPARE'",
        ],
    );
}

#[test]
fn remarks_go_with_what_they_describe() {
    let text = flat(
        "(* Copyright of base. *)
         SCHEMA base;
           -- About moss.
           ENTITY moss; END_ENTITY; -- More about moss.
           -- About trees.
           ENTITY tree; age : REAL; -- In years.
           END_ENTITY;
           (*\"base.moss\" Tagged moss. *)
           (*\"base.tree.age\" Tagged age. *)
         END_SCHEMA;
         (* Copyright of app. *)
         SCHEMA app; USE FROM base (tree AS shade); END_SCHEMA;",
    );
    has(
        &text,
        &[
            "(* Copyright of app. *) SCHEMA app;",
            "-- From base (* Copyright of base. *) -- About trees. ENTITY shade;",
            "-- In years.",
            "(*\"app.shade.age\" Tagged age. *)",
        ],
    );
    assert!(!text.contains("moss"), "{text}");
}

#[test]
fn a_name_that_a_variable_would_hide_is_an_error() {
    let text = "SCHEMA base; CONSTANT most : INTEGER := 3; END_CONSTANT; END_SCHEMA;
        SCHEMA app; REFERENCE FROM base (most, most AS top);
        FUNCTION f(most : INTEGER) : INTEGER; RETURN (most + top); END_FUNCTION; END_SCHEMA;";
    let error = format::long_form(&Config::new(), Input::text("s.exp", text)).unwrap_err();
    assert!(error.to_string().contains("s.exp:3"), "{error}");
}
