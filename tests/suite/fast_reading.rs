//! The reader's fast path gives the same values and findings as the parser that defines the syntax.

use express_runtime::{Model, ReadOptions, Source, WriteOptions};
use express_tests::{evaluated, part_21};
use fastrand::Rng;

const SCHEMA: &str = "SCHEMA s;
    TYPE size = REAL; END_TYPE;
    TYPE kind = ENUMERATION OF (tall, t1); END_TYPE;
    ENTITY e; a, b : OPTIONAL size; END_ENTITY;
    END_SCHEMA;";

const LEAVES: [&str; 33] = [
    "$",
    "*",
    "#1",
    "#000000003",
    "#123456789012345",
    "#1234567890123456789",
    "''",
    "'a, (b); #1=E'",
    "'it''s'",
    "'St\\X2\\00FC\\X0\\tze'",
    "'Stütze'",
    ".T.",
    ".F.",
    ".U.",
    ".T1.",
    ".tall.",
    "\"0F\"",
    "SIZE(2.5)",
    "SIZE(-1)",
    "SIZE(1.E3)",
    "SIZE('a)')",
    "SIZE(.T.)",
    "SIZE(1,2)",
    "SIZE(#1)",
    "Size(2.5)",
    "OTHER(2.5)",
    "E(2.5)",
    "()",
    "( )",
    "-0.",
    "1.E-5",
    "+3",
    "140737488355328",
];

fn digits(rng: &mut Rng) -> String {
    let most = [2, 9, 20][rng.usize(..3)];
    (0..rng.usize(1..=most)).map(|_| rng.digit(10)).collect()
}

fn value(rng: &mut Rng, depth: usize) -> String {
    let sign = ["", "-"][rng.usize(..2)];
    match rng.usize(..6) {
        0 => format!("{sign}{}", digits(rng)),
        1 => format!("{sign}{}.{}", digits(rng), digits(rng)),
        2 | 3 if depth < 7 => values(rng, depth + 1),
        _ => LEAVES[rng.usize(..LEAVES.len())].to_owned(),
    }
}

fn values(rng: &mut Rng, depth: usize) -> String {
    let blank = ["", "", " ", "\r\n  ", "\t"][rng.usize(..5)];
    let values = Vec::from_iter((0..rng.usize(1..4)).map(|_| value(rng, depth)));
    format!(
        "({blank}{}{blank})",
        values.join(&format!("{blank},{blank}"))
    )
}

/// Every other one has a stray byte or comment somewhere.
fn record(rng: &mut Rng) -> String {
    let mut record = format!("#3= E{};", values(rng, 0));
    let place = record.floor_char_boundary(rng.usize(..record.len()));
    let strays = [
        "\n", " ", "'", ",", ")", ".", "E", "-", "/**/", "/*", "\u{a0}",
    ];
    if rng.bool() {
        record.insert_str(place, strays[rng.usize(..strays.len())]);
    }
    record
}

/// The findings and the records after the line `first`.
fn read(first: &str, record: &str) -> (Vec<String>, String) {
    let records = format!("{first}\n#2=E($,$);\n{record}\n#4=E(1.,#3);");
    let source = Source::from_bytes(part_21("S", &records)).unwrap();
    let options = ReadOptions::new().tolerant(true);
    let model = Model::read_as(source, evaluated(SCHEMA), &options).unwrap();
    let findings = model.read_findings();
    let later = findings
        .iter()
        .filter(|found| found.instance_number() != Some(9));
    let mut written = Vec::new();
    let options = WriteOptions::new().normalised(true);
    model.write_to(&mut written, &options).unwrap();
    let written = String::from_utf8(written).unwrap();
    let (_, records) = written.split_once("\n#2=").unwrap();
    (later.map(ToString::to_string).collect(), records.to_owned())
}

#[test]
fn a_record_is_read_alike_on_either_path() {
    let mut rng = Rng::with_seed(26);
    let mut without_findings = 0;
    for _ in 0..5000 {
        let record = record(&mut rng);
        let fast = read("#9=E($,$);", &record);
        // A syntax error turns the fast path off.
        assert_eq!(fast, read("#9=E($ $);", &record), "{record}");
        without_findings += usize::from(fast.0.is_empty());
    }
    assert!(
        (500..4500).contains(&without_findings),
        "{without_findings}"
    );
}

#[test]
fn so_is_one_that_is_longer_than_the_fast_path_looks() {
    for len in (60 << 10) - 40..(60 << 10) + 8 {
        let record = format!("#3=E(('{}''b',1.25),((1,2),(3,#2)));", "a".repeat(len));
        let fast = read("#9=E($,$);", &record);
        assert_eq!(fast, read("#9=E($ $);", &record));
        assert!(fast.1.contains("a''b',1.25),((1,2),(3,#2)));"));
    }
}

#[test]
fn a_lone_escaped_character_is_read_as_one_that_a_line_break_splits() {
    for digits in [
        "00FC", "00fc", "0000", "D83D", "DE00", "FFFF", "00G0", "00:0", "0FC",
    ] {
        for end in ["\\X0\\", "\\X0", "00E4\\X0\\", "\\X0\\\\X2\\DE00\\X0\\"] {
            let [whole, split] = ["", "\n"].map(|gap| {
                read(
                    "#9=E($,$);",
                    &format!("#3=E('a\\X2{gap}\\{digits}{end}',$);"),
                )
            });
            assert_eq!(whole, split, "{digits}{end}");
        }
    }
}
