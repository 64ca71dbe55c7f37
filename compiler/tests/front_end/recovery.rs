//! Several syntax errors in one declaration.

use express_compiler::{Config, Input};

use crate::support::check;

#[test]
fn each_clause_gets_its_own_error() {
    check(
        "ENTITY a;
           x REAL; --! syntax
           y : REAL
           z : REAL; --! syntax
           v : LIST [1:?] REAL; --! syntax
           w : ; --! syntax
         WHERE
           one : (x > ; --! syntax
           two : x == y; --! syntax
         END_ENTITY;
         FUNCTION f(n : INTEGER) : INTEGER;
           IF n > THEN --! syntax
             n = 1; --! syntax
           END_IF;
           n := n # 2; --! invalid-character
           RETURN n; --! syntax
         END_FUNCTION;
         ENTITY c; WHERE 1.0E999 > 0; --! invalid-literal
           %012 = %0; END_ENTITY; --! invalid-literal",
    );
}

#[test]
fn a_fault_that_spoils_a_block_is_one_error() {
    check(
        "ENTITY a; x : REAL; one : x > 0; two : x > 1; three : x > 2; END_ENTITY; --! syntax
         ENTITY b; x : REAL; DERIV y : REAL := 1; z : REAL := 2; END_ENTITY; --! syntax
         FUNCTION c : REAL; IF TRUE THEN RETURN (1); END IF; RETURN (2); END_FUNCTION; --! syntax
         FUNCTION d : REAL; IFF TRUE THEN RETURN (1); ELSE RETURN (2); END_IF; END_FUNCTION; --! syntax
         FUNCTION e : REAL; x : REAL; y : REAL; END_LOCAL; RETURN (x); END_FUNCTION; --! syntax
         FUNCTION f : REAL; LOCAL x : REAL; x := 1; x := 2; RETURN (x); END_FUNCTION; --! syntax
         FUNCTION g : REAL; CAS 1 OF 1 : RETURN (1); 2 : RETURN (2); END_CASE; END_FUNCTION; --! syntax",
    );
}

/// Takes each word and sign out of a schema in turn.
#[test]
fn one_missing_token_is_one_error() {
    let text = include_str!("everything.exp");
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let (mut start, mut echoes) = (0, Vec::new());
    for piece in text.as_bytes().chunk_by(|a, b| is_word(a) && is_word(b)) {
        let (before, after) = (&text[..start], &text[start + piece.len()..]);
        start += piece.len();
        // Without these, the text is cut into other tokens or other declarations.
        let cuts = [
            " ",
            "\n",
            "'",
            "*",
            "FUNCTION",
            "PROCEDURE",
            "END_FUNCTION",
            "END_PROCEDURE",
        ];
        if cuts.iter().any(|cut| cut.as_bytes() == piece) {
            continue;
        }
        let found = Config::new()
            .check([Input::text("s.exp", format!("{before} {after}"))])
            .unwrap();
        let errors: Vec<_> = found
            .into_iter()
            .filter(|one| one.code() == "syntax")
            .collect();
        if errors.len() > 1 {
            echoes.push(format!("{:?} {errors:?}", str::from_utf8(piece).unwrap()));
        }
    }
    assert!(echoes.is_empty(), "{echoes:#?}");
}
