//! A model that is read only to be validated indexes fewer references at first, and has the same findings.

use express_runtime::__private::command::only_to_validate;
use express_runtime::{Model, ReadOptions, Source, Value};
use express_tests::{evaluated, label, part_21};
use fastrand::Rng;

const SCHEMA: &str = "SCHEMA s;
    TYPE group = LIST OF node; END_TYPE;
    TYPE choice = SELECT (node, group); END_TYPE;
    ENTITY node; most : INTEGER;
    INVERSE
      owners : SET [0:1] OF owner FOR owned;
      keepers : BAG [0:most] OF keeper FOR owned;
    WHERE
      by_declared_role : SIZEOF(USEDIN(SELF, 'S.OWNER.OWNED')) <> 2;
      by_other_role : SIZEOF(USEDIN(SELF, 'S.OWNER.SEEN')) <> 2;
      by_any_role : SIZEOF(USEDIN(SELF, '')) <> 3;
      by_roles : SIZEOF(ROLESOF(SELF)) <> 2;
    END_ENTITY;
    ENTITY root SUBTYPE OF (node); INVERSE SELF\\node.owners : SET [1:1] OF owner FOR owned; END_ENTITY;
    ENTITY owner; seen : node; owned : LIST OF choice; END_ENTITY;
    ENTITY keeper SUBTYPE OF (owner); END_ENTITY;
    END_SCHEMA;";

fn read(records: &str, options: ReadOptions) -> Model {
    let source = Source::from_bytes(part_21("S", records)).unwrap();
    Model::read_as(source, evaluated(SCHEMA), &options.tolerant(true)).unwrap()
}

/// Some have too few or too many values, and some cannot be read.
fn random_records(rng: &mut Rng, nodes: usize) -> String {
    let mut records = Vec::new();
    for number in 1..=nodes {
        let entity = ["NODE", "NODE", "ROOT"][rng.usize(..3)];
        records.push(format!("#{number}={entity}({});", rng.i32(-1..3)));
        let [a, b, c] = [(); 3].map(|()| rng.usize(1..=nodes));
        let user = match rng.usize(..12) {
            0 => format!("UNHEARD_OF(#{a})"),
            1 => format!("OWNER(#{a})"),
            2 => format!("OWNER(#{a},(#{b}),#{c})"),
            3..6 => format!("KEEPER(#{a},(#{b},GROUP((#{c},#{b}))))"),
            _ => format!("OWNER(#{a},(#{b}))"),
        };
        records.push(format!("#{}={user};", nodes + number));
    }
    rng.shuffle(&mut records);
    records.join("\n")
}

#[test]
fn every_kind_of_question_about_referrers_has_the_same_answer() {
    let mut rng = Rng::with_seed(26);
    let mut seen = String::new();
    // The largest has several parts in its index.
    for nodes in [1, 2, 3, 5, 8, 30, 100, 9000] {
        let records = random_records(&mut rng, nodes);
        let whole = read(&records, ReadOptions::new());
        let lean = read(&records, only_to_validate(ReadOptions::new()));
        let report = whole.validate();
        assert!(lean.validate() == report, "{nodes} nodes");
        seen.extend(report.findings().iter().map(label));
        let lean = read(&records, only_to_validate(ReadOptions::new()));
        for (own, other) in lean.instances().zip(whole.instances()) {
            let [own, other] = [own, other].map(|one| one.referrers().map(|user| user.line()));
            assert!(own.eq(other));
        }
    }
    for kind in [
        "inverse",
        "declared_role",
        "other_role",
        "any_role",
        "by_roles",
    ] {
        assert!(seen.contains(kind), "{kind}");
    }
}

#[test]
fn an_upper_bound_is_checked_where_nothing_refers() {
    let report = read("#1=NODE(-1);\n#2=NODE(0);", ReadOptions::new()).validate();
    assert!(report.findings().iter().map(label).eq(["#1 inverse"]));
}

#[test]
#[should_panic = "only for validating"]
fn an_edit_cannot_leave_the_index_stale() {
    let records = "#1=NODE(0);\n#2=NODE(0);\n#3=OWNER(#1,());";
    let mut model = read(records, only_to_validate(ReadOptions::new()));
    let [node, owner] = [2, 3].map(|number| model.by_number(number).unwrap().id());
    let _ = model.set(owner, "seen", Value::Reference(node));
}
