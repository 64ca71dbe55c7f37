//! Finding an instance by its number, before and after the table of numbers is made.

use express_runtime::{Model, ReadOptions, Source};
use express_tests::{evaluated, part_21};

#[test]
fn a_number_finds_its_instance_in_any_order_of_records() {
    let schema = evaluated("SCHEMA s; ENTITY e; n : INTEGER; END_ENTITY; END_SCHEMA;");
    for stride in [1, 7] {
        let record = |place: u64| format!("#{0}=E({0});", place * stride % 200 + 1);
        // A repeated number means the first record that has it.
        let records = String::from_iter((0..200).map(record)) + "#200=E(0);#200=E(0);";
        for number in 1..=200 {
            let source = Source::from_bytes(part_21("S", &records)).unwrap();
            let options = ReadOptions::new().tolerant(true);
            let mut model = Model::read_as(source, schema, &options).unwrap();
            let instance = model.by_number(number).unwrap();
            assert_eq!(instance.get("n").unwrap().to_string(), number.to_string());
            let id = instance.id();
            model.remove(id).unwrap();
            assert!(model.by_number(number).is_none() && model.by_number(201).is_none());
        }
    }
}
