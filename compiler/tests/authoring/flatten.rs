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

fn warnings(text: &str) -> Vec<String> {
    let found = Config::new().check([Input::text("s.exp", text)]).unwrap();
    found.iter().map(|one| one.message().to_owned()).collect()
}

#[test]
fn tagged_remarks_follow_their_declarations_from_anywhere_in_the_file() {
    let modules = r#"SCHEMA base;
           ENTITY gauge; reading : NUMBER; UNIQUE one : reading; WHERE wr1 : reading > 0; END_ENTITY;
           ENTITY counter SUBTYPE OF (gauge); SELF\gauge.reading RENAMED turns : INTEGER; END_ENTITY;
           ENTITY moss; END_ENTITY;
           FUNCTION half(x : REAL) : REAL; RETURN (x / 2.0); END_FUNCTION;
         END_SCHEMA;
         (*"base" The module. *) (*"base.__note" Its note. *)
         (*"base.gauge.__note" See <<express:base.gauge.wr:wr1>> and <<express:base.counter,it>>. *)
         (*"base.gauge.wr:wr1" Positive. *) (*"base.gauge.ur:one" Single. *) (*"base.gauge.IP1" Sealed. *)
         (*"base.counter.SELF\gauge.reading" Whole. *) (*"base.half.return" A share. *)
         (*"base.moss.__example" Green. *)
         SCHEMA unused; ENTITY fern; END_ENTITY; END_SCHEMA;
         (*"unused.fern" Green. *)
         SCHEMA app; USE FROM base (counter AS tally); REFERENCE FROM base (half); ENTITY gauge; END_ENTITY; END_SCHEMA;
         (*"app.gauge" Mine. *) (*"base.half.x" The whole. *)"#;
    assert_eq!(warnings(modules), [""; 0]);
    let text = flat(modules);
    has(
        &text,
        &[
            "(* base: The module. *) (* base.__note: Its note. *)",
            r#""app.base_dot_gauge.__note" See <<express:app.base_dot_gauge.wr:wr1>> and <<express:app.tally,it>>."#,
            r#""app.base_dot_gauge.wr:wr1" Positive."#,
            r#""app.base_dot_gauge.ur:one" Single."#,
            r#""app.base_dot_gauge.IP1" Sealed."#,
            r#""app.tally.SELF\base_dot_gauge.reading" Whole."#,
            r#""app.half.return" A share."#,
            r#""app.half.x" The whole."#,
            r#""app.gauge" Mine."#,
        ],
    );
    assert!(!text.contains("Green"), "{text}");
    let long_form = format::long_form(&Config::new(), Input::text("s.exp", modules)).unwrap();
    assert_eq!(warnings(&long_form), [""; 0]);
}

#[test]
fn a_tag_that_cannot_be_read_is_warned_of() {
    let found = warnings(
        r#"SCHEMA s; ENTITY e; END_ENTITY; END_SCHEMA; (*"s.e.xr:1" Lost. *) (*"So" it goes. *)"#,
    );
    assert!(
        found.iter().any(|message| message.contains("s.e.xr:1")),
        "{found:?}"
    );
}

#[test]
fn a_faulty_expression_keeps_what_it_names_and_is_no_change() {
    let text = flat(
        "SCHEMA low; CONSTANT most : INTEGER := 3; END_CONSTANT;
           TYPE side = ENUMERATION OF (left); END_TYPE;
           ENTITY peg; DERIVE holders : SET OF peg := keep(USEDIN(SELF, (* Here. *) 'LOW.HOLE.P'));
           WHERE most + left > 0; END_ENTITY;
           ENTITY hole; p : peg; END_ENTITY;
           FUNCTION keep(b : BAG OF GENERIC : t) : BAG OF GENERIC : t; RETURN (b); END_FUNCTION;
           FUNCTION spare : INTEGER; RETURN (1); END_FUNCTION;
         END_SCHEMA;
         SCHEMA top; USE FROM low (peg, hole AS bore); CONSTANT most : INTEGER := 4; END_CONSTANT; END_SCHEMA;",
    );
    has(
        &text,
        &[
            "FUNCTION keep",
            "TYPE side",
            "low_dot_most + left",
            "'TOP.BORE.P'",
        ],
    );
    assert!(!text.contains("spare"), "{text}");
}

/// On one line.
#[track_caller]
fn first_edition(text: &str) -> String {
    let text = format::first_edition_long_form(&Config::new(), Input::text("s.exp", text)).unwrap();
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let new = [
        "EXTENSIBLE",
        "BASED_ON",
        "WITH",
        "SUBTYPE_CONSTRAINT",
        "TOTAL_OVER",
        "RENAMED",
        "GENERIC_ENTITY",
    ];
    assert_eq!(words.filter(|word| new.contains(word)).count(), 0, "{text}");
    assert!(
        warnings(&text)
            .iter()
            .all(|message| !message.contains("the tag")),
        "{text}"
    );
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_first_edition_has_closed_types() {
    first_edition(EVERYTHING);
    let text = first_edition(
        r#"SCHEMA s '{ 1 }';
           TYPE wood = EXTENSIBLE ENUMERATION OF (oak); END_TYPE;
           TYPE soft = ENUMERATION BASED_ON wood WITH (
             pine, -- Cheap.
             fir); END_TYPE;
           TYPE hard = ENUMERATION BASED_ON wood WITH (teak); WHERE SELF <> hard.teak; END_TYPE;
           TYPE unknown_yet = EXTENSIBLE ENUMERATION; END_TYPE;
           TYPE item = EXTENSIBLE GENERIC_ENTITY SELECT (a); END_TYPE;
           TYPE more = SELECT BASED_ON item WITH (b); END_TYPE;
           TYPE most = SELECT BASED_ON item WITH (c); END_TYPE;
           TYPE none = EXTENSIBLE SELECT; END_TYPE;
           ENTITY a; END_ENTITY; ENTITY b; END_ENTITY; ENTITY c; END_ENTITY;
         END_SCHEMA; (*"s.soft.fir" Tall. *)"#,
    );
    has(
        &text,
        &[
            "-- Version '{ 1 }' SCHEMA s;",
            "oak, pine, -- Cheap. fir, teak",
            "soft = wood; WHERE not_teak : SELF <> wood.teak;",
            "hard = wood; WHERE SELF <> wood.teak; not_pine : SELF <> wood.pine; not_fir",
            "ENUMERATION OF (no_item); WHERE not_no_item : SELF <> unknown_yet.no_item;",
            "item = SELECT (a, b, c);",
            "more = SELECT (a, b);",
            "none = SELECT (no_instance);",
            "\"s.wood.fir\"",
        ],
    );
}

#[test]
fn the_first_edition_has_no_constraints_apart_and_no_new_names() {
    let schema = r"SCHEMA s;
           ENTITY note ABSTRACT; subject : SET OF GENERIC_ENTITY; size : GENERIC; END_ENTITY;
           ENTITY a SUBTYPE OF (note); SELF\note.subject RENAMED posts : SET OF post; SELF\note.size : REAL; END_ENTITY;
           ENTITY b SUBTYPE OF (note); SELF\note.subject : SET OF rail; SELF\note.size : REAL; END_ENTITY;
           ENTITY c SUBTYPE OF (a); SELF\a.posts : SET [1:1] OF post; WHERE SIZEOF(posts) = 1; END_ENTITY;
           ENTITY post; INVERSE notes : SET OF a FOR a.posts; WHERE SIZEOF(USEDIN(SELF, 'S.A.POSTS')) < 3; END_ENTITY;
           ENTITY rail; END_ENTITY;
           SUBTYPE_CONSTRAINT kinds FOR note; TOTAL_OVER (a, b); ONEOF (a, b); END_SUBTYPE_CONSTRAINT;
           FUNCTION f(x : GENERIC_ENTITY) : LOGICAL; RETURN (EXISTS(x)); END_FUNCTION;
         END_SCHEMA;";
    has(
        &first_edition(&format!("{schema} (*\"s.kinds\" Never both. *)")),
        &[
            "note ABSTRACT SUPERTYPE OF (ONEOF (a, b)); subject : SET OF note_subject_select; size : REAL;",
            "note_subject_select = SELECT (post, rail);",
            r"DERIVE posts : SET OF post := SELF\note.subject;",
            r"SELF\note.subject : SET [1:1] OF post;",
            "SET OF a FOR subject;",
            "'S.A.SUBJECT'",
            "RULE total_over_kinds FOR (note);",
            "['S.A', 'S.B'] * TYPEOF(one)",
            "f(x : GENERIC)",
        ],
    );
    let mixed = Input::text("s.exp", schema.replacen("size : REAL", "size : STRING", 1));
    let error = format::first_edition_long_form(&Config::new(), mixed).unwrap_err();
    assert!(error.to_string().contains("`note.size`"), "{error}");
}
