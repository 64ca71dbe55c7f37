//! Faults in entities, types and constants, and the layouts of sound ones.

use express_compiler::ir::Underlying;

use crate::support::{attribute_name, check, entity, load};

#[test]
fn names_are_declared_once() {
    check(
        "TYPE k = ENUMERATION OF (on, ON); END_TYPE; --! duplicate-name
         ENTITY a; x : REAL; DERIVE X : REAL := 1; END_ENTITY; --! duplicate-name
         ENTITY b; y : REAL; UNIQUE r : y; WHERE r : y > 0; END_ENTITY; --! duplicate-name
         ENTITY c SUBTYPE OF (b); y : REAL; END_ENTITY; --! duplicate-name
         FUNCTION f(n, n : REAL) : REAL; RETURN (n); END_FUNCTION; --! duplicate-name
         TYPE u = SELECT (a, b, a); END_TYPE; --! repeated-member",
    );
}

#[test]
fn cycles() {
    check(
        "TYPE t = LIST OF t; END_TYPE; --! cycle
         TYPE p = SELECT (q); END_TYPE; TYPE q = SELECT (p); END_TYPE; --! cycle
         TYPE r = SELECT (r, e); END_TYPE; --! select-cycle
         TYPE tree = SELECT (e, forest); END_TYPE; TYPE forest = LIST OF tree; END_TYPE;
         CONSTANT one : REAL := two; two : REAL := one; END_CONSTANT; --! cycle
         ENTITY e; END_ENTITY; ENTITY own SUBTYPE OF (own); END_ENTITY; --! cycle
         FUNCTION f : REAL; LOCAL x : REAL := x; END_LOCAL; RETURN (x); END_FUNCTION; --! cycle",
    );
}

#[test]
fn redeclarations_only_narrow() {
    check(
        r"ENTITY p; END_ENTITY; ENTITY q SUBTYPE OF (p); END_ENTITY; ENTITY other; END_ENTITY;
          TYPE wide = SELECT (p, other); END_TYPE; TYPE narrow = SELECT (q); END_TYPE;
          ENTITY a; n : NUMBER; i : INTEGER; r : q; u : wide; v : narrow; s : BAG [1:5] OF p; DERIVE d : REAL := 1; END_ENTITY;
          ENTITY good SUBTYPE OF (a); SELF\a.n : INTEGER; SELF\a.u : narrow; SELF\a.s : SET [2:3] OF q; END_ENTITY;
          ENTITY bad SUBTYPE OF (a);
            SELF\a.n : STRING; --! invalid-redeclaration
            SELF\a.i : REAL; --! invalid-redeclaration
            SELF\a.r : p; --! invalid-redeclaration
            SELF\a.u : OPTIONAL p; --! invalid-redeclaration
            SELF\a.v : wide; --! invalid-redeclaration
            SELF\a.s : BAG [0:5] OF p; --! invalid-redeclaration
            SELF\a.d : REAL; --! invalid-redeclaration
            SELF\a.none : REAL; --! unknown-attribute
            SELF\p.x : REAL; --! not-a-subtype
          END_ENTITY;",
    );
}

#[test]
fn inverses_need_an_attribute_that_can_refer_to_them() {
    check(
        "TYPE many = SET OF n; END_TYPE; TYPE u = SELECT (many); END_TYPE;
         ENTITY r; v : u; w : REAL; DERIVE d : n := ?; END_ENTITY;
         ENTITY n; INVERSE
           good : SET OF r FOR v;
           a : r FOR w; --! invalid-inverse
           b : r FOR d; --! invalid-inverse
           c : u FOR v; --! invalid-inverse
         END_ENTITY;",
    );
}

#[test]
fn constraints_extensions_and_bounds() {
    check(
        "ENTITY a SUPERTYPE OF (b); END_ENTITY; ENTITY b; END_ENTITY; --! not-a-subtype
         SUBTYPE_CONSTRAINT c FOR a; TOTAL_OVER (b); END_SUBTYPE_CONSTRAINT; --! not-a-subtype
         TYPE k = ENUMERATION OF (x); END_TYPE; TYPE any = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
         TYPE m = ENUMERATION BASED_ON k WITH (y); END_TYPE; --! invalid-extension
         TYPE some = SELECT BASED_ON any WITH (a, k); END_TYPE; --! invalid-extension
         TYPE l = LIST [3:1] OF REAL; END_TYPE; --! invalid-bounds
         TYPE n = ARRAY OF REAL; END_TYPE; --! invalid-bounds
         TYPE w = STRING('x'); END_TYPE; --! type-mismatch
         TYPE g = GENERIC; END_TYPE; --! misplaced
         ENTITY d SUBTYPE OF (k); END_ENTITY; --! wrong-kind",
    );
}

#[test]
fn layouts_follow_part_21_order_through_a_diamond() {
    let schema = load(
        r"ENTITY a; x : OPTIONAL NUMBER; DERIVE z : NUMBER := x; END_ENTITY;
          ENTITY b SUBTYPE OF (a); n : STRING; DERIVE SELF\a.x : NUMBER := 1; END_ENTITY;
          ENTITY c SUBTYPE OF (a); n : STRING; SELF\a.x RENAMED y : INTEGER; END_ENTITY;
          ENTITY d SUBTYPE OF (b, c); own : REAL; DERIVE SELF\a.z : INTEGER := 2; END_ENTITY;",
    );
    let layout = |name| {
        let slots = entity(&schema, name).layout.iter();
        let slots = slots.map(|slot| {
            attribute_name(schema.ir(), slot.effective) + if slot.derived { "*" } else { "" }
        });
        slots.collect::<Vec<_>>()
    };
    assert_eq!(layout("c"), ["c.y", "c.n"]);
    assert_eq!(layout("d"), ["b.x*", "b.n", "c.n", "d.own"]);
    assert_eq!(
        attribute_name(schema.ir(), entity(&schema, "d").derived[0]),
        "d.z"
    );
}

#[test]
fn domains_hold_bases_and_extensions_but_not_siblings() {
    let schema = load(
        "TYPE k = EXTENSIBLE ENUMERATION OF (a); END_TYPE;
         TYPE l = ENUMERATION BASED_ON k WITH (b); END_TYPE; TYPE m = ENUMERATION BASED_ON k WITH (c, B); END_TYPE;
         ENTITY e; END_ENTITY; TYPE inner = SELECT (e, k); END_TYPE; TYPE named = inner; END_TYPE;
         TYPE outer = SELECT (l, named, e); END_TYPE;",
    );
    let ir = schema.ir();
    let domains = ir.types.iter().map(|ty| match &ty.underlying {
        Underlying::Enumeration(enumeration) => enumeration
            .items
            .iter()
            .map(|item| item.name.as_str())
            .collect(),
        Underlying::Select(select) => select.leaves.iter().map(|leaf| ir.name_of(*leaf)).collect(),
        Underlying::Type(_) => String::new(),
    });
    assert_eq!(
        domains.collect::<Vec<_>>(),
        ["abc", "ab", "acB", "ek", "", "lek"]
    );
}

#[test]
fn only_an_abstract_entity_leaves_a_type_open() {
    check(
        "ENTITY a; x : GENERIC; --! misplaced
           y : AGGREGATE OF REAL; --! misplaced
         DERIVE z : SET OF GENERIC_ENTITY := []; END_ENTITY; --! misplaced
         ENTITY heir_of_a SUBTYPE OF (a); END_ENTITY;
         ENTITY b ABSTRACT; x : GENERIC_ENTITY; END_ENTITY;
         ENTITY c SUBTYPE OF (b); SELF\\b.x : a; END_ENTITY;
         ENTITY d SUBTYPE OF (b); END_ENTITY; --! misplaced
         ENTITY heir_of_d SUBTYPE OF (d); END_ENTITY;
         ENTITY e SUBTYPE OF (b); END_ENTITY;
         SUBTYPE_CONSTRAINT open FOR e; ABSTRACT SUPERTYPE; END_SUBTYPE_CONSTRAINT;",
    );
    assert!(load("ENTITY a; x : GENERIC; END_ENTITY;").warnings()[0].is_tolerated_error());
}
