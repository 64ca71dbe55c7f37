//! Typed code gives what untyped code gives, as Rust and as closures, on seeded random schemas.

use std::collections::BTreeSet;

use express_compiler::plan::Plan;
use express_evaluator::__private::{without_shortcuts, without_types};
use express_runtime::__private::command::count_verdicts;
use express_runtime::{Code, Model, ReadOptions, Report, Schema, Source, ValidateOptions};
use express_tests::random_schema::{self, DERIVED};
use express_tests::{evaluated, label, part_21};
use fastrand::Rng;

#[cfg(debug_assertions)]
compile_error!("with debug assertions, the generated rules would not be compiled");

mod random {
    express_runtime::include_schema!("random");
}

mod deep {
    express_runtime::include_schema!("deep");
}

/// The report, and every derived value.
fn outcome(schema: &'static Schema, records: &str) -> (Report, Vec<String>) {
    let source = Source::from_bytes(part_21("RANDOM", records)).unwrap();
    let model = Model::read_as(source, schema, &ReadOptions::new().tolerant(true)).unwrap();
    let mut values = Vec::new();
    for part in model.instances_of("part").unwrap() {
        values.extend((0..DERIVED).map(|place| format!("{:?}", part.get(&format!("d{place}")))));
    }
    let report = model.validate_with(&count_verdicts(ValidateOptions::new(), true));
    (report.unwrap(), values)
}

/// The findings of the rules that both could evaluate. Without shortcuts, more operands run and may overflow.
fn evaluated_findings(report: &Report, other: &Report) -> Vec<String> {
    let both = report.findings().iter().chain(other.findings());
    let stopped: BTreeSet<_> = both
        .filter(|finding| finding.code() == Code::NotEvaluated)
        .map(|finding| finding.rule())
        .collect();
    let own = report.findings().iter();
    own.filter(|finding| !stopped.contains(&finding.rule()))
        .map(label)
        .collect()
}

#[test]
fn no_verdict_depends_on_types() {
    let mut messages = Vec::new();
    for seed in 0..8 {
        let text = random_schema::schema(seed);
        let typed = evaluated(&text);
        let faults = express_evaluator::warnings(typed).iter();
        let faults: Vec<_> = faults
            .filter(|warning| warning.is_tolerated_error())
            .collect();
        assert!(faults.len() < 8, "{faults:?}");
        let untyped = without_types(typed).unwrap();
        let literal = without_shortcuts(typed).unwrap();
        let mut rng = Rng::with_seed(seed);
        for round in 0..if seed == 0 { 40 } else { 10 } {
            let is_faulty = round % 2 == 1;
            let records = random_schema::records(&mut rng, is_faulty);
            let wanted = outcome(untyped, &records);
            assert_eq!(outcome(typed, &records), wanted, "seed {seed}\n{records}");
            // The build script generates this one.
            if seed == 0 {
                assert_eq!(outcome(random::schema(), &records), wanted, "{records}");
            }
            if !is_faulty {
                let (by_words, _) = outcome(literal, &records);
                assert_eq!(
                    evaluated_findings(&wanted.0, &by_words),
                    evaluated_findings(&by_words, &wanted.0),
                    "seed {seed}\n{records}"
                );
            }
            messages.extend(
                wanted
                    .0
                    .findings()
                    .iter()
                    .map(|finding| finding.message().to_owned()),
            );
        }
    }
    // The comparison would prove nothing of what never happened.
    for words in [
        "part.yes",
        "part.no",
        "whole.g",
        "part.plain",
        "size.sane",
        "does not fit in 64 bits",
    ] {
        let count = messages
            .iter()
            .filter(|message| message.contains(words))
            .count();
        assert!(count > 20, "{words}: {count}");
    }
}

#[test]
fn a_value_of_another_kind_than_declared_takes_the_untyped_code() {
    let schema = evaluated(
        "SCHEMA s;
        TYPE word = STRING; END_TYPE; TYPE size = REAL; END_TYPE; TYPE either = SELECT (word, size); END_TYPE;
        FUNCTION is_set(x : size) : BOOLEAN; RETURN (NOT (x = x) OR EXISTS(x + x)); END_FUNCTION;
        ENTITY e; v : either; WHERE doubled : NOT is_set(v); END_ENTITY;
        RULE r FOR (e); WHERE first : TRUE; second : SIZEOF(QUERY(x <* e | is_set(x.v))) = 0; END_RULE;
        END_SCHEMA;",
    );
    // Taken as a number, the string would be `?`, and both rules would hold.
    let source = Source::from_bytes(part_21("S", "#1=E(WORD('a'));")).unwrap();
    let report = Model::read_as(source, schema, &ReadOptions::new())
        .unwrap()
        .validate();
    let rules: Vec<_> = report
        .findings()
        .iter()
        .filter_map(|finding| finding.rule())
        .collect();
    assert_eq!(rules, ["e.doubled", "r.second"]);
}

#[test]
fn a_call_is_remembered_only_where_values_decide_it() {
    let schema = evaluated(
        "SCHEMA s;
        ENTITY arrow; name : STRING; ratios : LIST OF REAL; DERIVE users : INTEGER := count_users(SELF); END_ENTITY;
        FUNCTION count_users(a : arrow) : INTEGER;
          LOCAL n : INTEGER; END_LOCAL; REPEAT i := 1 TO 9; n := SIZEOF(USEDIN(a, '')); END_REPEAT; RETURN (n);
        END_FUNCTION;
        FUNCTION users_of(a : arrow) : INTEGER; RETURN (a.users); END_FUNCTION;
        FUNCTION dot(a, b : arrow) : REAL; RETURN (a.ratios[1] * b.ratios[1] - LENGTH(a.name)); END_FUNCTION;
        FUNCTION sameness(a, b : arrow) : INTEGER; IF a :=: b THEN RETURN (1); END_IF; RETURN (0); END_FUNCTION;
        ENTITY pair; a, b : arrow;
        WHERE along : dot(a, b) > 0.0; two : sameness(a, b) = 0; own : users_of(a) = 1; again : 1 * users_of(b) > 0;
        END_ENTITY;
        END_SCHEMA;",
    );
    let arrows = [
        "'',(1.)", "'',(1.)", "'',(1.)", "'',(1.)", "'',(-1.)", "'x',(1.)", "'',(1.)",
    ];
    let arrows = (1..)
        .zip(arrows)
        .map(|(number, values)| format!("#{number}=ARROW({values});"));
    let records = String::from_iter(arrows)
        + "#10=PAIR(#1,#2);#11=PAIR(#3,#3);#12=PAIR(#4,#5);#13=PAIR(#6,#2);#14=PAIR(#2,#7);";
    let source = Source::from_bytes(part_21("S", &records)).unwrap();
    let report = Model::read_as(source, schema, &ReadOptions::new())
        .unwrap()
        .validate();
    assert_eq!(schema.image().unwrap().matches(" by-value ").count(), 3);
    assert_eq!(
        Vec::from_iter(report.findings().iter().map(label)),
        [
            "#11 pair.two",
            "#11 pair.own",
            "#12 pair.along",
            "#13 pair.along",
            "#14 pair.own"
        ]
    );
}

#[test]
fn ands_and_ors_may_nest_deeper_than_macros() {
    let records = "#1=E(0);#2=E(69);#3=E(70);#4=E(-1);";
    let source = Source::from_bytes(part_21("DEEP", records)).unwrap();
    let model = Model::read_as(source, deep::schema(), &ReadOptions::new()).unwrap();
    let findings = Vec::from_iter(model.validate().findings().iter().map(label));
    assert_eq!(findings, ["#3 e.below", "#4 e.below"]);
}

#[test]
fn a_sifted_query_meets_the_instances_that_an_unread_record_mentions() {
    let schema = evaluated(
        "SCHEMA s;
        ENTITY item; END_ENTITY; ENTITY holder; held : item; END_ENTITY;
        ENTITY wish; END_ENTITY;
        RULE r FOR (item, wish);
        WHERE met : SIZEOF(QUERY(x <* item | SIZEOF(USEDIN(x, 'S.HOLDER.HELD')) > 0)) >= SIZEOF(wish);
        END_RULE; END_SCHEMA;",
    );
    assert!(schema.image().unwrap().contains(" sifted "));
    let is_violated = |unread: &str| {
        let records = format!("#1=ITEM();#2=ITEM();#3=WISH();#4=HOLDR({unread});");
        let source = Source::from_bytes(part_21("S", &records)).unwrap();
        let model = Model::read_as(source, schema, &ReadOptions::new().tolerant(true)).unwrap();
        let report = model.validate();
        let mut findings = report.findings().iter();
        findings.any(|finding| finding.code() == Code::Global)
    };
    assert!(is_violated("$"));
    assert!(!is_violated("#2"));
}

#[test]
fn the_plan_finds_what_a_shape_decides() {
    let text = random_schema::schema(0);
    let compiled = express_compiler::Config::new()
        .load_text("random.exp", text)
        .unwrap();
    let plan = Plan::new(compiled.ir());
    let mut rules = plan.entity_rules.iter().flatten();
    let plain = rules.find(|rule| rule.name == "part.plain").unwrap();
    assert!(plan.decided_by_shape.contains(&plain.code));
    assert!(!plan.lengths.is_empty());
    assert_eq!(
        plan.image(compiled.ir(), false).matches(" sifted ").count(),
        8
    );
}

#[test]
fn a_damaged_image_is_refused_without_a_panic() {
    let image = random::schema().image().unwrap();
    assert!(random::schema().has_readable_code());
    let mut rng = Rng::with_seed(1);
    let mut refused = 0;
    for _ in 0..300 {
        let mut bytes = image.as_bytes().to_vec();
        bytes[rng.usize(..image.len())] = *rng.choice(b"0159 :x\n").unwrap();
        let damaged = Schema::from_image(String::from_utf8(bytes).unwrap().leak());
        refused += usize::from(!damaged.is_ok_and(|schema| schema.has_readable_code()));
    }
    assert!(refused > 100, "{refused}");
    assert!(Schema::from_image(&image[..image.len() - 1]).is_err());
    assert!(Schema::from_image(image.replacen("plan-1", "plan-9", 1).leak()).is_err());
}
