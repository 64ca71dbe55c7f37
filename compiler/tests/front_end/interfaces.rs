//! USE FROM, REFERENCE FROM and the long form.

use express_compiler::Schema;
use express_compiler::ir::Underlying;

use crate::support::{check, entity, load, only, rules};

fn names(schema: &Schema) -> String {
    let ir = schema.ir();
    let mut names: Vec<_> = ir
        .declaration_ids()
        .map(|id| ir.declaration(id).0)
        .collect();
    names.sort_unstable();
    names.join(" ")
}

#[test]
fn use_chains_and_reference_does_not() {
    check(
        "SCHEMA a; ENTITY x; END_ENTITY; ENTITY y; END_ENTITY; FUNCTION f : REAL; RETURN (1); END_FUNCTION; END_SCHEMA;
         SCHEMA b; USE FROM a (x AS z); REFERENCE FROM a (y); END_SCHEMA;
         SCHEMA c; USE FROM b; ENTITY e; p : z;
           q : x; --! unknown-type
         END_ENTITY; END_SCHEMA;
         SCHEMA d;
           USE FROM b (y); --! invalid-interface
           USE FROM a (f); --! invalid-interface
           USE FROM a (w); --! unknown-name
           ENTITY e; p : y; q : w; WHERE f > 0; END_ENTITY;
         END_SCHEMA;",
    );
}

#[test]
fn schemas_may_interface_each_other() {
    let schema = load(
        "SCHEMA a; USE FROM b; ENTITY x; p : z; END_ENTITY; END_SCHEMA;
         SCHEMA b; USE FROM c; ENTITY y; p : x; END_ENTITY; END_SCHEMA;
         SCHEMA c; USE FROM a; ENTITY z; p : y; END_ENTITY; END_SCHEMA;",
    );
    assert_eq!((schema.name(), names(&schema).as_str()), ("c", "x y z"));
}

#[test]
fn a_clash_is_reported_once() {
    check(
        "SCHEMA a; ENTITY x; END_ENTITY; END_SCHEMA; SCHEMA b; ENTITY x; END_ENTITY; END_SCHEMA;
         SCHEMA c; USE FROM a;
         USE FROM b; END_SCHEMA; --! duplicate-name
         SCHEMA d; USE FROM c; USE FROM b; END_SCHEMA;
         SCHEMA A; END_SCHEMA; --! duplicate-name",
    );
}

#[test]
fn a_missing_schema_has_no_echoes() {
    check(
        "SCHEMA a; USE FROM gone; ENTITY x; p : lost; END_ENTITY; END_SCHEMA; --! unknown-schema
         SCHEMA b; USE FROM a; ENTITY y SUBTYPE OF (lost); END_ENTITY; END_SCHEMA;",
    );
}

#[test]
fn a_name_from_another_schema_gets_its_clause_suggested() {
    let text = "SCHEMA a; ENTITY x; END_ENTITY; ENTITY y; END_ENTITY; END_SCHEMA;
                SCHEMA b; USE FROM a (x); ENTITY e; p : y; END_ENTITY; END_SCHEMA;";
    assert!(only(text).ends_with("add `REFERENCE FROM a (y);`"));
}

#[test]
fn the_long_form_holds_what_is_needed_and_no_more() {
    let schema = load(
        "SCHEMA lib;
           ENTITY unused; END_ENTITY;
           ENTITY top SUPERTYPE OF (ONEOF (part, sibling)); u : choice; END_ENTITY;
           ENTITY part SUBTYPE OF (top); WHERE ok(1); NOT ('LIB.SIBLING' IN TYPEOF(SELF)); EXISTS(u.only); END_ENTITY;
           ENTITY sibling SUBTYPE OF (top); only : REAL; END_ENTITY;
           TYPE size = REAL; END_TYPE; TYPE choice = SELECT (size, sibling, part); END_TYPE;
           FUNCTION ok(n : REAL) : LOGICAL; RETURN (n > 0); END_FUNCTION;
           RULE applies FOR (top); WHERE TRUE; END_RULE; RULE idle FOR (top, unused); WHERE TRUE; END_RULE;
         END_SCHEMA;
         SCHEMA app; USE FROM lib (part AS piece); ENTITY top; END_ENTITY; END_SCHEMA;",
    );
    assert_eq!(
        names(&schema),
        "applies choice lib_dot_top ok piece size top"
    );
    assert_eq!(entity(&schema, "piece").other_names, ["LIB.PART"]);
    assert_eq!(
        rules(&schema, "piece"),
        [
            "(ok 1)",
            r#"(Not (In "APP.SIBLING" (Typeof SELF)))"#,
            "(Exists Indeterminate)"
        ]
    );
    let ir = schema.ir();
    let Underlying::Select(choice) = &ir.types[1].underlying else {
        panic!("not a select")
    };
    assert!(
        choice
            .leaves
            .iter()
            .map(|leaf| ir.name_of(*leaf))
            .eq(["size", "piece"])
    );
}

#[test]
fn loading_lets_a_schema_keep_its_own_name() {
    let schema = load(
        "SCHEMA a; ENTITY x; END_ENTITY; END_SCHEMA; SCHEMA b; USE FROM a; TYPE x = REAL; END_TYPE; END_SCHEMA;",
    );
    assert_eq!(
        (schema.warnings()[0].code(), schema.ir().entities.len()),
        ("duplicate-name", 0)
    );
}
