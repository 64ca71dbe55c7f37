//! Whole cases, each with the exact lines of its faults.

use crate::support::{check, only};

#[test]
fn names_that_begin_with_a_keyword() {
    check(
        r"TYPE generic_tag = STRING; END_TYPE; TYPE set_x = REAL; END_TYPE;
         ENTITY end_x; t : generic_tag; real_x, notes, inner : set_x; WHERE where_1 : notes > inner; END_ENTITY;",
    );
}

#[test]
fn any_letter_case_nested_and_tail_remarks() {
    check(
        r"(* outer (* inner *) ' still *) entity E; -- (* not opened
         v : Set [1:?] Of integer; s : String; where w : SizeOf(V) > 0; s <> '(* -- '; End_Entity;",
    );
}

#[test]
fn an_enumeration_item_named_like_an_entity() {
    check(
        r"TYPE k = ENUMERATION OF (disc, ring); END_TYPE;
         ENTITY disc; m : k; WHERE w : m <> k.disc; END_ENTITY; ENTITY coin SUBTYPE OF (disc); END_ENTITY;",
    );
}

#[test]
fn indexing_a_select_and_a_subtypes_attribute_through_its_supertype() {
    check(
        r"TYPE many = LIST [1:?] OF INTEGER; END_TYPE; TYPE one = INTEGER; END_TYPE; TYPE u = SELECT (one, many); END_TYPE;
         ENTITY p; END_ENTITY; ENTITY q SUBTYPE OF (p); z : REAL; END_ENTITY;
         ENTITY e; v : u; r : p; WHERE a : NOT ('S.MANY' IN TYPEOF(v)) OR (v[1] > 0); b : r.z > 0.0; END_ENTITY;",
    );
}

#[test]
fn second_edition_declarations_across_schemas() {
    check(
        r"SCHEMA base '{ version 2 }';
         TYPE colour = EXTENSIBLE ENUMERATION OF (red); END_TYPE; TYPE item = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
         ENTITY part ABSTRACT; c : colour; END_ENTITY; FUNCTION ok : BOOLEAN; RETURN (TRUE); END_FUNCTION; END_SCHEMA;
         SCHEMA s; USE FROM base (part AS piece, colour, item); REFERENCE FROM base (ok);
         TYPE more = ENUMERATION BASED_ON colour WITH (blue); END_TYPE; TYPE items = SELECT BASED_ON item WITH (bolt); END_TYPE;
         ENTITY bolt SUBTYPE OF (piece); SELF\piece.c RENAMED paint : more; WHERE w : ok; END_ENTITY;
         ENTITY nut SUBTYPE OF (piece); END_ENTITY;
         SUBTYPE_CONSTRAINT kinds FOR piece; TOTAL_OVER (bolt, nut); ONEOF (bolt, nut); END_SUBTYPE_CONSTRAINT; END_SCHEMA;",
    );
}

#[test]
fn a_misspelt_inverse_target_gets_a_suggestion() {
    let text = r"ENTITY link; parts : SET OF part; END_ENTITY;
         ENTITY part;
         INVERSE owner : link FOR prts; --! unknown-attribute
         END_ENTITY;";
    check(text);
    assert!(only(text).ends_with("did you mean `parts`?"));
}

#[test]
fn independent_errors_come_in_one_run_without_echoes() {
    check(
        r"ENTITY a; x : lenght; WHERE w : x > 0.0; END_ENTITY; --! unknown-type
         ENTITY b SUBTYPE OF (nothing); END_ENTITY; --! unknown-type
         TYPE length_m = REAL; END_TYPE;
         ENTITY c; y : REAL; WHERE w : z > y; END_ENTITY; --! unknown-name",
    );
}

#[test]
fn two_syntax_errors_in_two_declarations() {
    check(
        r"ENTITY a; x REAL; END_ENTITY; --! syntax
         ENTITY b; y : REAL; END_ENTITY;
         ENTITY c; z : LIST [1:2] REAL; END_ENTITY; --! syntax",
    );
}

#[test]
fn a_name_declared_twice_in_another_letter_case() {
    check(
        r"ENTITY wall; END_ENTITY;
         TYPE Wall = REAL; END_TYPE; --! duplicate-name",
    );
}

#[test]
fn cycles_of_supertypes_and_of_types() {
    check(
        r"ENTITY a SUBTYPE OF (b); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY; --! cycle
         TYPE t = u; END_TYPE; TYPE u = t; END_TYPE; --! cycle",
    );
}

#[test]
fn expressions_are_type_checked() {
    check(
        r"FUNCTION f(n : INTEGER) : INTEGER; RETURN (n); END_FUNCTION;
         ENTITY e; n : INTEGER; s : STRING; WHERE
         a : n + s > 0; --! type-mismatch
         b : f(n, n) > 0; --! argument-count
         c : n + 1; --! type-mismatch
         d : f(n) > 0;
         END_ENTITY;",
    );
}

#[test]
fn a_misspelt_type_name_inside_a_string_is_a_warning() {
    let text = r"ENTITY transformer; END_ENTITY;
         ENTITY e; t : transformer; WHERE
         w : 'S.TRANFORMER' IN TYPEOF(t); --! unknown-type-string
         END_ENTITY;";
    check(text);
    assert!(only(text).ends_with("did you mean `transformer`?"));
}
