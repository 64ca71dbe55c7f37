//! Syntax errors: their wording, and recovery from them.

use crate::support::{check, diagnostics, only};

#[test]
fn every_construct_is_accepted() {
    check(include_str!("everything.exp"));
}

#[test]
fn errors_speak_of_tokens() {
    for (text, expected) in [
        (
            "ENTITY a; x REAL; END_ENTITY;",
            "expected `,` or `:`, found `REAL`",
        ),
        (
            "ENTITY a; x : ; END_ENTITY;",
            "expected `OPTIONAL` or a type, found `;`",
        ),
        (
            "ENTITY a; WHERE w : 1 + ; END_ENTITY;",
            "expected an expression, found `;`",
        ),
        (
            "ENTITY a; WHERE w : (TRUE; END_ENTITY;",
            "expected `)` or an operator, found `;`",
        ),
        (
            "FUNCTION f : REAL; RETURN (1); END_IF; END_FUNCTION;",
            "expected `END_FUNCTION` or a statement, found `END_IF`",
        ),
        (
            "ENTTY a; END_ENTITY;",
            "expected a declaration, found `ENTTY` | did you mean `ENTITY`?",
        ),
        (
            "ENTITY select; END_ENTITY;",
            "expected a name, found `select` | `select` is a reserved word, so it cannot be a name",
        ),
        (
            "ENTITY a; value : REAL; END_ENTITY;",
            "`value` is a reserved word, so it cannot be a name",
        ),
        (
            "ENTITY a; x : OPTINAL REAL; END_ENTITY;",
            "did you mean `OPTIONAL`?",
        ),
        (
            "ENTITY a; x : REAL; WHERE x == 1; END_ENTITY;",
            "equality is written `=`",
        ),
        (
            "ENTITY a; x : REAL; WHERE x > 0 AND x < 1; END_ENTITY;",
            "put each in parentheses",
        ),
        (
            "FUNCTION f(x : REAL) : REAL; x = 1; END_FUNCTION;",
            "assignment is written `:=`",
        ),
        (
            "ENTITY a; WHERE ‘a’ = ''; END_ENTITY;",
            "strings are written between plain quotes: 'text'",
        ),
        (
            "ENTITY a; WHERE \"abc\" = ''; END_ENTITY;",
            "write ordinary text in single quotes",
        ),
        ("SCHEMA s; (* (* *) END_SCHEMA;", "needs a `*)` of its own"),
        (
            "SCHEMA s; ENTITY a; END_ENTITY;",
            "expected `END_SCHEMA;` after this",
        ),
        ("SCHEMA s; ENTITY a; x :", "but the text ends here"),
        (
            "ISO-10303-21; HEADER; FILE_SCHEMA (('S'));",
            "`expressc validate` checks models",
        ),
        ("ENTITÉ a; END_ENTITY;", "letters A to Z, digits and `_`"),
        ("-- SCHEMA s;", "ends with `END_SCHEMA;`"),
    ] {
        let found = only(text);
        assert!(found.ends_with(expected), "{text}: {found}");
    }
}

#[test]
fn a_missing_end_does_not_hide_the_next_declaration() {
    check(
        "ENTITY a; x : REAL;
         ENTITY b; y : REAL; END_ENTITY; --! syntax
         FUNCTION f : REAL; RETURN (1);
         TYPE t = nothing; END_TYPE; --! syntax unknown-type
         ENTTY c; END_ENTITY; --! syntax
         ENTTY d; END_ENTITY; --! syntax
         ENTITY e; p : b; END_TYPE; --! syntax",
    );
}

#[test]
fn a_broken_declaration_has_no_echoes() {
    check(
        "ENTITY a SUBTYPE OF (base); x REAL; END_ENTITY; --! syntax
         TYPE k = ENUMERATION OF (on off); END_TYPE; --! syntax
         FUNCTION f(n : INTEGER) : INTEGER; RETURN n; END_FUNCTION; --! syntax
         ENTITY base SUPERTYPE OF (a); m : k; WHERE m = off; SELF.x > f(1); END_ENTITY;
         ENTITY b SUBTYPE OF (a); p : a; WHERE x > p.x; 'S.A' IN TYPEOF(p); END_ENTITY;
         ENTITY c; WHERE x > 0; END_ENTITY; --! unknown-name",
    );
}

#[test]
fn a_lost_quote_spoils_one_declaration() {
    check(
        "ENTITY a; s : STRING; WHERE s = 'open; --! syntax
         END_ENTITY;
         ENTITY b; s : STRING; WHERE s = 'two
         lines'; s = 1; END_ENTITY; --! type-mismatch",
    );
}

#[test]
fn literals_out_of_range_are_errors() {
    check(
        r#"ENTITY a; WHERE 9223372036854775808 > 0; END_ENTITY; --! invalid-literal
           ENTITY b; WHERE 1.0E999 > 0; END_ENTITY; --! invalid-literal
           ENTITY c; WHERE %012 = %0; END_ENTITY; --! invalid-literal
           ENTITY d; WHERE "0000D800" = ''; END_ENTITY; --! invalid-literal
           ENTITY e; WHERE 9223372036854775807 > 1.E308; END_ENTITY;"#,
    );
}

#[test]
fn no_break_spaces_are_read_with_one_warning() {
    check("ENTITY\u{a0}a; --! non-standard-character\n\u{a0}\u{a0}x\u{a0}: REAL; END_ENTITY;");
}

#[test]
fn what_is_left_open_gets_a_label() {
    let text =
        "FUNCTION f : REAL;\nIF TRUE THEN\n  IF FALSE THEN RETURN (1); END_IF;\nEND_FUNCTION;";
    let shown = diagnostics(text)[0].to_string();
    assert!(
        shown.contains("2 | IF TRUE THEN\n  | -- this is still open"),
        "{shown}"
    );
}
