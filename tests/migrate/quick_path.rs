//! Holds the fast path, which copies the records of unchanged entities, to the converter.

use express_tests::records;
use fastrand::Rng;

use crate::{migrated, schemas};

/// Each type with values that fit it. `#` stands for a `part`, and `@` for a `gadget`.
const TYPES: [(&str, &[&str]); 22] = [
    ("INTEGER", &["1", "-3"]),
    ("REAL", &["2.", "0.5"]),
    ("NUMBER", &["2", "0.5"]),
    ("BOOLEAN", &[".T."]),
    ("LOGICAL", &[".F.", ".U."]),
    ("STRING", &["'a'", "'abcdef'"]),
    ("STRING(3)", &["'abc'"]),
    ("BINARY", &["\"0F\""]),
    ("colour", &[".RED.", ".BLUE."]),
    ("size", &["2."]),
    ("label", &["'red'", "'abcdef'"]),
    (
        "choice",
        &["SIZE(2.)", "LABEL('abcdef')", "COLOUR(.BLUE.)", "#", "@"],
    ),
    ("part", &["#", "@"]),
    ("gadget", &["@"]),
    ("LIST OF REAL", &["()", "(1.,1.,2.)"]),
    ("LIST [1:2] OF REAL", &["(1.)", "(1.,2.)"]),
    ("LIST OF INTEGER", &["(1,2)"]),
    ("LIST OF part", &["(#,#)", "(#,@)"]),
    ("SET [1:?] OF part", &["(#,@)", "(@)"]),
    ("ARRAY [1:2] OF OPTIONAL REAL", &["(1.,$)"]),
    ("ARRAY [1:2] OF REAL", &["(1.,2.)"]),
    ("LIST OF choice", &["(SIZE(1.),@)", "(COLOUR(.RED.))"]),
];

/// Each declaration as it is in the old schema, and what it may be in the new.
const DECLARATIONS: [[&str; 3]; 5] = [
    [
        "TYPE colour = ENUMERATION OF (red, blue); END_TYPE;",
        "TYPE colour = ENUMERATION OF (red, green); END_TYPE;",
        "TYPE colour = ENUMERATION OF (green, blue, red); END_TYPE;",
    ],
    [
        "TYPE size = REAL; END_TYPE;",
        "TYPE size = INTEGER; END_TYPE;",
        "TYPE size = NUMBER; END_TYPE;",
    ],
    [
        "TYPE label = STRING; END_TYPE;",
        "TYPE label = STRING(4); END_TYPE;",
        "TYPE label = STRING(40); END_TYPE;",
    ],
    [
        "TYPE choice = SELECT (size, label, colour, part); END_TYPE;",
        "TYPE choice = SELECT (size, label, colour, gadget); END_TYPE;",
        "TYPE choice = SELECT (label, part); END_TYPE;",
    ],
    [
        "ENTITY gadget SUBTYPE OF (part); END_ENTITY;",
        "ENTITY gadget; n : INTEGER; END_ENTITY;",
        "ENTITY gadget SUBTYPE OF (part); more : OPTIONAL REAL; END_ENTITY;",
    ],
];

const MAPS: [&str; 5] = [
    "",
    "",
    "ITEM colour.blue BECOMES red;",
    "ENTITY gadget; DROPPED 'gone' WHERE n = 2; END_ENTITY;",
    "ENTITY gadget; FOLDS AS size := n; END_ENTITY;",
];

/// Two schemas, records for the first, and a map that sends every entity through the converter.
fn case(rng: &mut Rng) -> [String; 4] {
    let mut old = "ENTITY part; n : INTEGER; END_ENTITY;".to_owned();
    let mut new = old.clone();
    for forms in DECLARATIONS {
        old += forms[0];
        new += forms[rng.usize(..6).saturating_sub(3)];
    }
    let mut data = "#1=PART(1);#2=GADGET(2);#3=GADGET(3);".to_owned();
    let mut slow = "ENTITY part; SPENT n WHERE FALSE; END_ENTITY;".to_owned();
    for entity in 1..=24 {
        let (ty, values) = TYPES[rng.usize(..TYPES.len())];
        let new_type = match rng.bool() {
            true => ty,
            false => TYPES[rng.usize(..TYPES.len())].0,
        };
        let [was, is] = [3, 6].map(|odds| if rng.u8(..8) < odds { "OPTIONAL" } else { "" });
        old += &format!("ENTITY e{entity}; a : {was} {ty}; END_ENTITY;");
        new += &format!("ENTITY e{entity}; a : {is} {new_type}; END_ENTITY;");
        slow += &format!("ENTITY e{entity}; SPENT a WHERE FALSE; END_ENTITY;");
        for (place, value) in values.iter().chain(&["$", "'misfit'"]).enumerate() {
            let value = value.replace('#', "#1");
            let value = value.replace('@', ["#2", "#3"][rng.usize(..2)]);
            data += &format!("#{entity}{place}=E{entity}({value});");
        }
    }
    [old, new, data, slow]
}

#[test]
fn copying_a_record_gives_what_converting_it_gives() {
    let mut counts = [0; 2];
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let [old, new, data, slow] = case(&mut rng);
        let both = schemas(&old, &new);
        let map = MAPS[rng.usize(..MAPS.len())];
        let quick = migrated(both, map, &data);
        let converted = migrated(both, &format!("{map}{slow}"), &data);
        let context = format!("seed {seed}\n{old}\n{new}\n{map}");
        assert_eq!(
            records(&quick.model),
            records(&converted.model),
            "{context}"
        );
        assert_eq!(quick.changes, converted.changes, "{context}");
        counts[0] += quick.model.len();
        counts[1] += quick.changes.len();
    }
    assert!(counts[0] > 2000 && counts[1] > 400, "{counts:?}");
}
