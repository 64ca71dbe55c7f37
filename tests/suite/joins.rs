//! Global rules that pair every instance of one entity with every one of another.

use express_runtime::{Model, ReadOptions, Source, ValidateOptions};
use express_tests::{evaluated, label, part_21};
use fastrand::Rng;

mod nesting {
    express_runtime::include_schema!("nesting");
}

/// Of generated code, which the evaluator must share.
fn findings(data: &str, rule: &str) -> Vec<String> {
    let schemas = [
        nesting::schema(),
        evaluated(include_str!("../schemas/nesting.exp")),
    ];
    let [generated, evaluated] = schemas.map(|schema| {
        let source = Source::from_bytes(part_21("NESTING", data)).unwrap();
        let model = Model::read_as(source, schema, &ReadOptions::new()).unwrap();
        model
            .validate_with(&ValidateOptions::new().only(rule))
            .unwrap()
    });
    assert_eq!(generated, evaluated);
    generated.findings().iter().map(label).collect()
}

#[test]
fn the_index_finds_what_a_scan_finds() {
    let mut rng = Rng::with_seed(43);
    for _ in 0..20 {
        let some_below = |rng: &mut Rng, end: usize| {
            let chosen = (0..end).filter(|_| rng.usize(..end + 2) < 2);
            chosen
                .map(|number| format!("#{number}"))
                .collect::<Vec<_>>()
                .join(",")
        };
        let mut data = String::new();
        for number in 0..30 {
            data += &format!("#{number}=THING(({}));", some_below(&mut rng, number));
        }
        for number in 0..12 {
            let (things, room) = (some_below(&mut rng, 30), rng.usize(200..212));
            data += &format!(
                "#{}=CRATE_(({things}),#{room}); #{}=ROOM();",
                100 + number,
                200 + number
            );
        }
        assert_eq!(findings(&data, "same_rooms"), [""; 0], "{data}");
    }
}

/// A scan would try 800 million pairs, and meet the limit on steps.
#[test]
fn many_things_in_many_rooms_take_linear_time() {
    let room = |first: usize| {
        let [room, part, whole, packed] = [0, 1, 2, 3].map(|offset| format!("#{}", first + offset));
        format!(
            "{room}=ROOM(); {part}=THING(()); {whole}=THING(({part})); {packed}=CRATE_(({whole}),{room});\n"
        )
    };
    let data: String = (0..80_000).step_by(4).map(room).collect();
    assert_eq!(findings(&data, "one_room"), [""; 0]);
    assert_eq!(
        findings(&(data + "#80000=CRATE_((#79997),#0);"), "one_room"),
        ["#0 one_room.each"]
    );
}
