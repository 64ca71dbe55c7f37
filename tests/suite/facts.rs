//! What expressions mean, in generated code and in the evaluator alike.

use express_runtime::{Logical, Model, ReadOptions, Schema, Source};
use express_tests::{Facts, evaluated, part_21};

mod given_facts {
    include!(concat!(env!("OUT_DIR"), "/facts/s.rs"));
}

mod more_facts {
    include!(concat!(env!("OUT_DIR"), "/more_facts/s.rs"));
}

fn check(table: &str, generated: &'static Schema) {
    let table: Facts = toml::from_str(table).unwrap();
    for (kind, schema) in [
        ("generated", generated),
        ("evaluated", evaluated(&table.schema_text())),
    ] {
        let source = Source::from_bytes(part_21("S", &table.data)).unwrap();
        let model = Model::read_as(source, schema, &ReadOptions::new()).unwrap();
        let probe = model.by_number(9).unwrap();
        let verdicts = table
            .facts
            .iter()
            .enumerate()
            .map(|(number, fact)| (fact, probe.check(&format!("fact{number}"))));
        let untrue: Vec<_> = verdicts
            .filter(|(_, verdict)| !matches!(verdict, Ok(Logical::True)))
            .collect();
        assert!(untrue.is_empty(), "{kind}: {untrue:#?}");
        assert_eq!(model.validate().to_string(), "", "{kind}");
    }
}

#[test]
fn facts() {
    check(include_str!("../cases/facts.toml"), given_facts::schema());
}

#[test]
fn more_facts() {
    check(
        include_str!("../cases/more_facts.toml"),
        more_facts::schema(),
    );
}
