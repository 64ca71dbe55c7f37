//! Input at and beyond the limits. Test threads have small stacks, as a build script may.

use crate::support::{diagnostics, load};

fn rule(condition: &str) -> String {
    format!("ENTITY e; n : INTEGER; r : e; WHERE {condition}; END_ENTITY;")
}

fn function(body: &str) -> String {
    format!("FUNCTION f : INTEGER; {body} END_FUNCTION;")
}

fn nest(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

fn chain(first: &str, length: usize, link: impl Fn(usize, usize) -> String) -> String {
    first.to_owned() + &(1..=length).map(|n| link(n, n - 1)).collect::<String>()
}

/// Makes text of a given size, and has the greatest size that is accepted.
type Shape = (fn(usize) -> String, usize);

const SHAPES: [Shape; 11] = [
    (|n| rule(&nest("(", "TRUE", ")", n)), 100),
    (|n| rule(&(nest("[", "n", "]", n) + " = ?")), 100),
    (|n| rule(&format!("{}1 > 0", "1 + ".repeat(n))), 498),
    (|n| rule(&format!("r{} :=: SELF", ".r".repeat(n))), 498),
    (
        |n| function(&nest("IF TRUE THEN ", "RETURN (1);", " END_IF;", n)),
        98,
    ),
    (|n| nest("PROCEDURE p; ", "", " END_PROCEDURE;", n), 100),
    (
        |n| format!("ENTITY e; x : {}REAL; END_ENTITY;", "LIST OF ".repeat(n)),
        100,
    ),
    (
        |n| {
            format!(
                "ENTITY e SUPERTYPE OF {}; END_ENTITY; ENTITY f SUBTYPE OF (e); END_ENTITY;",
                nest("(ONEOF ", "(f)", ")", n)
            )
        },
        99,
    ),
    (
        |n| {
            chain("ENTITY e0; END_ENTITY;", n, |n, up| {
                format!("ENTITY e{n} SUBTYPE OF (e{up}); END_ENTITY;")
            })
        },
        250,
    ),
    (
        |n| {
            chain("TYPE t0 = REAL; END_TYPE;", n, |n, up| {
                format!("TYPE t{n} = t{up}; END_TYPE;")
            })
        },
        249,
    ),
    (
        |n| {
            chain("TYPE t0 = REAL; END_TYPE;", n, |n, up| {
                format!("TYPE t{n} = SELECT (t{up}); END_TYPE;")
            })
        },
        249,
    ),
];

#[test]
fn each_limit_is_exact_and_gives_one_error() {
    for (shape, most) in SHAPES {
        assert!(load(&shape(most)).warnings().is_empty());
        for size in [most + 1, 3000] {
            let found = diagnostics(&shape(size));
            assert!(
                found
                    .iter()
                    .map(|diagnostic| diagnostic.code())
                    .eq(["limit"]),
                "{}: {found:?}",
                shape(2)
            );
        }
    }
}

#[test]
fn enormous_expressions_get_a_short_error() {
    for (shape, _) in [SHAPES[0], SHAPES[2]] {
        let found = diagnostics(&shape(200_000));
        assert_eq!(found[0].code(), "limit");
        assert!(found[0].to_string().len() < 1000);
    }
}

/// With exponential backtracking these would never end.
#[test]
fn an_error_deep_inside_brackets_is_found() {
    for open in [
        "(",
        "f(",
        "[",
        "x[",
        "[1 : ",
        "{1 < ",
        "QUERY(i <* ",
        "NOT (",
        "1 + (",
    ] {
        assert_eq!(diagnostics(&rule(&open.repeat(90)))[0].code(), "syntax");
    }
    for open in [
        "IF TRUE THEN ",
        "CASE 1 OF 1 : ",
        "BEGIN ",
        "REPEAT; ",
        "x[",
    ] {
        assert_eq!(diagnostics(&function(&open.repeat(90)))[0].code(), "syntax");
    }
}

#[test]
fn a_file_that_is_too_large_is_not_read() {
    assert_eq!(diagnostics(&" ".repeat(32 << 20))[0].code(), "limit");
}
