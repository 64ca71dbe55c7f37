//! No verdict depends on a shortcut: the same findings come from a plan that has none.

use express_compiler::plan::Plan;
use express_evaluator::__private::without_shortcuts;
use express_runtime::__private::command::only_to_validate;
use express_runtime::{Model, ReadOptions, Source};
use express_tests::{evaluated, label, part_21};
use fastrand::Rng;

mod walks {
    express_runtime::include_schema!("walks");
}

const TEXT: &str = include_str!("../schemas/walks.exp");

fn recognised(text: &str) -> usize {
    let schema = express_compiler::Config::new()
        .load_text("walks.exp", text)
        .unwrap();
    assert!(
        Plan::without_shortcuts(schema.ir())
            .functions
            .iter()
            .all(|function| function.walk.is_none())
    );
    Plan::new(schema.ir())
        .functions
        .iter()
        .filter(|function| function.walk.is_some())
        .count()
}

#[test]
fn only_the_stated_idiom_is_a_walk() {
    assert_eq!(recognised(TEXT), 2);
    for (old, new, left) in [
        ("IF NOT (next[i] IN path)", "IF NOT (next[i] IN visited)", 0),
        ("above(next[i], path)", "above(next[i], visited)", 0),
        ("i := 1 TO HIINDEX(next)", "i := 2 TO HIINDEX(next)", 0),
        ("found, path, next : SET", "found, path, next : BAG", 0),
        ("OR ('WALKS.JOINT' IN TYPEOF(z))", "AND (z :<>: item)", 0),
        ("above(item, [])", "above(item, [item])", 1),
        ("found + users[j]", "found + users[1]", 1),
    ] {
        assert!(TEXT.contains(old));
        assert_eq!(recognised(&TEXT.replace(old, new)), left, "{new}");
    }
}

#[test]
fn a_rule_that_asks_only_for_the_holders_is_decided_by_them() {
    let config = express_compiler::Config::new();
    let plan = Plan::new(config.load_text("walks.exp", TEXT).unwrap().ir());
    let is_decided = |code| plan.decided_by_holders.iter().any(|&(own, _)| own == code);
    let rules = plan.entity_rules.iter().flatten();
    let decided = rules.filter(|rule| is_decided(rule.code));
    let names = Vec::from_iter(decided.map(|rule| &*rule.name));
    assert_eq!(names, ["piece.lit", "piece.in_order"]);
}

/// Pieces are shared, repeated in lists, and in every other graph on cycles.
fn random_graph(rng: &mut Rng, has_cycles: bool) -> String {
    const PIECES: usize = 14;
    let some = |rng: &mut Rng, end: usize, most: usize| -> Vec<String> {
        (0..rng.usize(..=most).min(end))
            .map(|_| format!("#{}", 1 + rng.usize(..end)))
            .collect()
    };
    let mut records = Vec::new();
    for place in 0..PIECES {
        let holds = some(rng, if has_cycles { PIECES } else { place }, 3).join(",");
        records.push(format!(
            "#{}=PIECE(({holds}),{});",
            place + 1,
            rng.usize(..5)
        ));
    }
    for place in 0..5 {
        let mut pieces = some(rng, PIECES, 3);
        pieces.sort();
        pieces.dedup();
        let (lit, user) = (
            ["F", "T"][rng.usize(..2)],
            ["LINK", "JOINT"][rng.usize(..2)],
        );
        records.push(format!(
            "#{}=SCENE(({}),.{lit}.);",
            100 + place,
            pieces.join(",")
        ));
        records.push(format!(
            "#{}={user}(#{});",
            200 + place,
            rng.usize(1..=PIECES)
        ));
    }
    if rng.usize(..4) == 0 {
        records.push(format!("#300=UNHEARD_OF(#{});", rng.usize(1..=PIECES)));
    }
    rng.shuffle(&mut records);
    records.join("\n")
}

#[test]
fn findings_are_the_same_without_them() {
    let options = || ReadOptions::new().tolerant(true);
    let schemas = [
        (walks::schema(), options()),
        (evaluated(TEXT), only_to_validate(options())),
        (without_shortcuts(evaluated(TEXT)).unwrap(), options()),
    ];
    let (mut rng, mut seen) = (Rng::with_seed(14), Vec::new());
    const GRAPHS: usize = 120;
    for round in 0..GRAPHS {
        let data = random_graph(&mut rng, round % 2 == 1);
        let [generated, quick, literal] = schemas.each_ref().map(|(schema, options)| {
            let source = Source::from_bytes(part_21("WALKS", &data)).unwrap();
            let model = Model::read_as(source, schema, options).unwrap();
            model
                .validate()
                .findings()
                .iter()
                .map(label)
                .collect::<Vec<_>>()
        });
        assert_eq!(quick, literal, "{data}");
        assert_eq!(generated, literal, "{data}");
        seen.extend(literal);
    }
    // The comparison would prove nothing of a rule that always came out the same.
    for rule in ["ancestors", "detour", "shown", "lit", "in_order"] {
        let failures = seen
            .iter()
            .filter(|label| label.ends_with(&format!(".{rule}")))
            .count();
        assert!(
            (100..GRAPHS * 14 - 100).contains(&failures),
            "{rule}: {failures}"
        );
    }
}

#[test]
fn a_rule_that_bounds_a_number_holds_for_the_same_values() {
    let rules = [
        "SELF > 0",
        "SELF >= 0.",
        "SELF < -1",
        "SELF <= 1.5",
        "{-1 <= SELF < 2}",
        "{0. < SELF <= 1.}",
        "(SELF > -2) AND (SELF < 1)",
    ];
    let others = [
        "SELF <> 0",
        "(SELF < 0) OR (SELF > 1)",
        "SELF > 9007199254740993",
    ];
    let integers = ["-2", "-1", "0", "1", "2", "9007199254740993"];
    let reals = [
        "-2.",
        "-1.",
        "-0.",
        "0.",
        "4.9E-324",
        "1.",
        "1.5",
        "1.5000000000000002",
    ];
    let values = integers.iter().chain(&reals).zip(1..);
    let records: String = values
        .map(|(value, number)| format!("#{number}=E({value},({value}),INNER({value}));"))
        .collect();
    for base in ["INTEGER", "REAL", "NUMBER"] {
        for rule in rules.iter().chain(&others) {
            let text = format!(
                "SCHEMA s; TYPE outer = {base}; WHERE o : SELF < 2; END_TYPE;
                TYPE inner = outer; WHERE i : {rule}; END_TYPE; TYPE any = SELECT (inner); END_TYPE;
                ENTITY e; a : inner; b : LIST OF inner; c : any; END_ENTITY; END_SCHEMA;"
            );
            let compiled = express_compiler::Config::new().load_text("s.exp", &text);
            let plan = Plan::new(compiled.unwrap().ir());
            assert_eq!(plan.ranges.len(), 1 + usize::from(rules.contains(rule)));
            let quick = evaluated(&text);
            let [quick, literal] = [quick, without_shortcuts(quick).unwrap()].map(|schema| {
                let source = Source::from_bytes(part_21("S", &records)).unwrap();
                let model = Model::read_as(source, schema, &ReadOptions::new()).unwrap();
                model.validate()
            });
            assert_eq!(quick, literal, "{base}: {rule}");
        }
    }
}
