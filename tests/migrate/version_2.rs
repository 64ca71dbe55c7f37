//! What version 2 of the format adds to maps.

use express_migrate::{Kind, Map, Migrated, Migration};
use express_tests::{model_of, records};

use crate::schemas;

const OLD: &str = "TYPE day = STRING; END_TYPE;
    ENTITY job; begins : day; ends : OPTIONAL day; note : OPTIONAL day; END_ENTITY;
    ENTITY chore SUBTYPE OF (job); END_ENTITY;";
const NEW: &str = "ENTITY date; year : INTEGER; END_ENTITY;
    ENTITY job; begins : date; ends : OPTIONAL date; note : OPTIONAL STRING; END_ENTITY;
    ENTITY vaguer SUBTYPE OF (job); END_ENTITY;";

fn run(version: u8, map: &str, data: &str) -> express_migrate::Result<Migrated> {
    let [old, new] = schemas(OLD, NEW);
    let map = Map::from_text("v2.map", format!("MAP {version} FROM v1 TO v2;\n{map}"))?;
    Migration::new(old, new, vec![map])?.run(&model_of(old, data))
}

fn losses(migrated: &Migrated) -> Vec<(Kind, &str)> {
    let losses = migrated.changes.iter().filter(|one| one.kind.is_loss());
    losses.map(|one| (one.kind, &*one.subject)).collect()
}

#[test]
fn a_type_block_serves_each_attribute_of_the_type_that_can_hold_its_result() {
    let map = "TYPE day;
        BECOMES NEW date(year := VALUE(SELF));
        BECOMES NEW date(year := 2000 + VALUE(SELF)) WHERE LENGTH(SELF) = 2;
        END_TYPE;";
    let migrated = run(
        2,
        map,
        "#1=JOB('1999','24','2001');#2=JOB('1999','soon',$);",
    )
    .unwrap();
    assert_eq!(
        records(&migrated.model).concat(),
        "#1=JOB(#3,#4,'2001');#2=JOB(#3,$,$);#3=DATE(1999);#4=DATE(2024);"
    );
    assert_eq!(losses(&migrated), [(Kind::Unset, "job.ends")]);
}

#[test]
fn a_vaguer_entity_is_a_loss() {
    let map = |becomes| {
        format!(
            "ENTITY chore; BECOMES {becomes}; begins := NEW date(year := VALUE(begins)); END_ENTITY;"
        )
    };
    let data = "#1=CHORE('1',$,$);";
    let vaguer = run(2, &map("VAGUER job"), data).unwrap();
    assert_eq!(losses(&vaguer), [(Kind::Unset, "chore")]);
    for version in [1, 2] {
        assert_eq!(losses(&run(version, &map("vaguer"), data).unwrap()), []);
    }
}

#[test]
fn its_faults_have_their_places() {
    for (version, map, parts) in [
        (1, "TYPE day; END_TYPE;", ["v2.map:2:1", "MAP 2"]),
        (
            1,
            "ENTITY chore; BECOMES VAGUER job; END_ENTITY;",
            ["v2.map:2:23", "MAP 2"],
        ),
        (
            2,
            "TYPE dya; END_TYPE;",
            ["v2.map:2:6", "did you mean `day`"],
        ),
        (
            2,
            "TYPE day; BECOMES LENGHT(SELF); END_TYPE;",
            ["v2.map:2:19", "LENGHT"],
        ),
        (
            2,
            "TYPE day; DROPPED 'x'; END_TYPE;",
            ["v2.map:2:11", "`BECOMES` or `END_TYPE`"],
        ),
    ] {
        let message = run(version, map, "").unwrap_err().to_string();
        assert!(parts.iter().all(|part| message.contains(part)), "{message}");
    }
}
