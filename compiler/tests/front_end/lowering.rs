//! The IR that code becomes.

use express_compiler::ir::{Function, StatementKind};
use express_compiler::{Config, Input, Schema};

use crate::support::{load, rules, tree, whole};

fn function<'a>(schema: &'a Schema, name: &str) -> &'a Function {
    schema
        .ir()
        .functions
        .iter()
        .find(|function| function.name == name)
        .unwrap()
}

fn returned(schema: &Schema, name: &str) -> String {
    match &function(schema, name).body.last().unwrap().kind {
        StatementKind::Return(Some(value)) => tree(schema.ir(), value),
        other => panic!("{other:?}"),
    }
}

#[test]
fn precedence_and_literals() {
    let schema = load(
        r#"ENTITY e; WHERE
             1 - 2 - 3 * -4 ** 5 = (6 + 7) DIV 8;
             NOT ? OR ? AND ? XOR ?;
             'it''s' + "000000E4" + ('a' + 'b') = 'c';
           END_ENTITY;"#,
    );
    assert_eq!(
        rules(&schema, "e"),
        [
            "(Equal (Subtract (Subtract 1 2) (Multiply 3 (Power (Negate 4) 5))) (Div (Add 6 7) 8))",
            "(Xor (Or (Not Indeterminate) (And Indeterminate Indeterminate)) Indeterminate)",
            r#"(Equal "it'säab" "c")"#,
        ]
    );
}

#[test]
fn strings_become_names_only_where_their_value_is_kept() {
    let schema = load(
        "ENTITY p; r : p; END_ENTITY; ENTITY e SUBTYPE OF (p); WHERE
           's.' + 'P' IN TYPEOF(SELF);
           ['Old.P', 'LIST', 'S.Q'] <= TYPEOF(SELF);
           EXISTS(USEDIN(SELF, 's.e.r'));
           ['S.P', 's.p', 'OLD.P', 'S.P.R', 'S.E.R'] = ?;
         END_ENTITY;
         FUNCTION f(x : p) : LOGICAL;
           LOCAL types : SET OF STRING; END_LOCAL;
           types := TYPEOF(x); RETURN ('OLD.E' IN types);
         END_FUNCTION;",
    );
    assert_eq!(
        rules(&schema, "e"),
        [
            "(In type:p (Typeof SELF))",
            r#"(LessEqual ([] type:p "LIST" "S.Q") (Typeof SELF))"#,
            "(Exists (Usedin SELF role:e/p.r))",
            r#"(Equal ([] type:p "s.p" "OLD.P" role:p/p.r "S.E.R") Indeterminate)"#,
        ]
    );
    assert_eq!(returned(&schema, "f"), "(In type:e $1)");
}

#[test]
fn an_attribute_has_each_candidate_that_an_instance_could_have() {
    let schema = load(
        "ENTITY top SUPERTYPE OF (ONEOF (a, apart) ANDOR mixin); END_ENTITY;
         ENTITY a SUBTYPE OF (top); END_ENTITY; ENTITY mixin SUBTYPE OF (top); z : REAL; END_ENTITY;
         ENTITY sub SUBTYPE OF (a); z : REAL; END_ENTITY; ENTITY apart SUBTYPE OF (top); z : REAL; END_ENTITY;
         ENTITY stranger; z : REAL; END_ENTITY;
         ENTITY e; v : a; w : sub; WHERE EXISTS(v.z); EXISTS(w.z); END_ENTITY;",
    );
    assert_eq!(
        rules(&schema, "e"),
        [
            "(Exists (sub.z|mixin.z (e.v SELF)))",
            "(Exists (sub.z (e.w SELF)))"
        ]
    );
}

#[test]
fn a_shared_item_takes_the_enumeration_of_its_context() {
    let schema = load(
        "TYPE k = ENUMERATION OF (Off); END_TYPE; TYPE m = ENUMERATION OF (OFF); END_TYPE;
         ENTITY e; m : m; WHERE off = m; m IN [off]; m = m.off; END_ENTITY;",
    );
    assert_eq!(
        rules(&schema, "e"),
        [
            "(Equal m.OFF (e.m SELF))",
            "(In (e.m SELF) ([] m.OFF))",
            "(Equal (e.m SELF) m.OFF)"
        ]
    );
}

#[test]
fn a_constructor_takes_its_own_attributes_or_all() {
    let schema = load(
        "ENTITY p; x : INTEGER; END_ENTITY;
         ENTITY q SUBTYPE OF (p); y : INTEGER; WHERE p(1) || q(2) = q(1, 2); END_ENTITY;",
    );
    assert_eq!(
        rules(&schema, "q"),
        ["(Equal (Combine (new:p.x 1) (new:q.y 2)) (new:p.x,q.y 1 2))"]
    );
}

#[test]
fn nested_algorithms_are_given_the_variables_they_need() {
    let schema = load(
        "FUNCTION outer(a, b : INTEGER) : INTEGER;
           FUNCTION near(n : INTEGER) : INTEGER; RETURN (n + far); END_FUNCTION;
           FUNCTION far : INTEGER; RETURN (c); END_FUNCTION;
           PROCEDURE store; a := b; END_PROCEDURE;
           LOCAL d : INTEGER := near(1); c : INTEGER := a; END_LOCAL;
           store; RETURN (near(d));
         END_FUNCTION;",
    );
    let parameters = |name| {
        let parameters = function(&schema, name).parameters.iter();
        parameters
            .map(|it| (it.variable.name.as_str(), it.captured, it.by_reference))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        parameters("near"),
        [("n", false, false), ("c", true, false)]
    );
    assert_eq!(parameters("store"), [("a", true, true), ("b", true, false)]);
    assert_eq!(returned(&schema, "near"), "(Add $0 (far $1))");
    assert_eq!(returned(&schema, "outer"), "(near $2 $3)");
    let locals = function(&schema, "outer").locals.iter();
    assert!(locals.map(|local| &local.variable.name).eq(["c", "d"]));
}

#[test]
fn loading_replaces_the_smallest_faulty_part() {
    let schema = load(
        "ENTITY e; n : INTEGER; WHERE (n > 0) OR (n + 'x' > 0); END_ENTITY;
         FUNCTION f : INTEGER; LOCAL x : nothing; END_LOCAL; ESCAPE; RETURN (x); END_FUNCTION;",
    );
    assert_eq!(
        rules(&schema, "e"),
        ["(Or (Greater (e.n SELF) 0) (Greater FAULT 0))"]
    );
    let kinds: Vec<_> = function(&schema, "f")
        .body
        .iter()
        .map(|statement| &statement.kind)
        .collect();
    assert!(matches!(
        kinds[..],
        [
            StatementKind::Fault(_),
            StatementKind::Fault(_),
            StatementKind::Return(_)
        ]
    ));
    assert!(schema.warnings().iter().map(|warning| warning.code()).eq([
        "type-mismatch",
        "unknown-type",
        "misplaced"
    ]));
}

#[test]
fn a_free_standing_expression_sees_self_and_populations() {
    let input = Input::text(
        "s.exp",
        whole("ENTITY a; x : INTEGER; END_ENTITY; ENTITY b; y : INTEGER; END_ENTITY;"),
    );
    let loaded = Config::new().load(input).unwrap();
    let compile = |text| Config::new().supplement(&loaded.inputs(), None, &[(&["A", "b"], text)]);
    let compiled = compile("x + SELF.y + SIZEOF(a)").unwrap();
    assert_eq!(
        tree(&compiled.ir, &compiled.expressions[0]),
        "(Add (Add (a.x SELF) (b.y SELF)) (Sizeof all:a))"
    );
    for (text, column) in [("x + z", 5), ("x + )", 5), ("", 1), ("x y", 3)] {
        let error = compile(text).unwrap_err();
        assert_eq!(
            (
                error.diagnostics()[0].file(),
                error.diagnostics()[0].column()
            ),
            ("<expression>", column)
        );
    }
}

#[test]
fn a_fault_in_what_would_be_changed_replaces_the_statement() {
    let schema = load(
        "PROCEDURE clear(VAR n : INTEGER); n := 0; END_PROCEDURE;
         PROCEDURE p(s : STRING); clear(s); ALIAS a FOR s.x; a := 1; END_ALIAS; END_PROCEDURE;",
    );
    let kinds: Vec<_> = function(&schema, "p")
        .body
        .iter()
        .map(|statement| &statement.kind)
        .collect();
    assert!(matches!(
        kinds[..],
        [StatementKind::Fault(_), StatementKind::Fault(_)]
    ));
}
