//! Faulty maps.

use express_migrate::Map;

use crate::{migration, schemas};

#[test]
fn each_fault_has_its_code_place_and_help() {
    let both = schemas(
        "TYPE kind = ENUMERATION OF (oak); END_TYPE; ENTITY post; height : REAL; END_ENTITY;",
        "TYPE kind = ENUMERATION OF (wood); END_TYPE; ENTITY thing ABSTRACT; END_ENTITY; ENTITY post; height : REAL; k : OPTIONAL kind; next : OPTIONAL post; END_ENTITY;",
    );
    for (map, parts) in [
        (
            "ENTITY pots; END_ENTITY;",
            ["[unknown-entity]", "v2.map:2:8", "did you mean `post`"],
        ),
        (
            "ENTITY post; hieght := 1; END_ENTITY;",
            [
                "[unknown-attribute]",
                "v2.map:2:14",
                "did you mean `height`",
            ],
        ),
        (
            "ENTITY post; height := 1 +\n hieght; END_ENTITY;",
            ["error[", "v2.map:3:2", "did you mean `height`"],
        ),
        (
            "ENTITY post; BECOMES thing; END_ENTITY;",
            ["[abstract-entity]", "v2.map:2:22", "no instances"],
        ),
        (
            "ENTITY post; k := 'wod'; END_ENTITY;",
            ["[unknown-item]", "v2.map:2:19", "did you mean `WOOD`"],
        ),
        (
            "ENTITY post; next := NEW post(); END_ENTITY;",
            ["[missing-attribute]", "v2.map:2:26", "`height`"],
        ),
        (
            "ITEM kind.oak BECOMES oak;",
            ["[unknown-item]", "v2.map:2:23", "OAK"],
        ),
        (
            "ENTITY post; height := 'a",
            ["[syntax]", "v2.map:2:24", "never closed"],
        ),
        ("ENTITY post", ["[syntax]", "v2.map:2:12", "expected `;`"]),
    ] {
        let error = migration(both, map).unwrap_err();
        assert!(
            error.is_in_map() && parts.iter().all(|part| error.to_string().contains(part)),
            "{map}\n{error}"
        );
    }
    let deep = format!("ENTITY post; {}", "next := NEW post(".repeat(100_000));
    assert!(
        migration(both, &deep)
            .unwrap_err()
            .to_string()
            .contains("levels of `NEW`")
    );
}

#[test]
fn a_later_version_of_the_format_is_refused() {
    assert!(
        Map::from_text("a", "MAP 3 FROM a TO b;")
            .unwrap_err()
            .to_string()
            .contains("a later expressc")
    );
}

#[test]
fn every_beginning_of_a_shipped_map_is_read_or_refused() {
    let text = express_schemas::maps()
        .iter()
        .max_by_key(|text| text.len())
        .unwrap();
    let read = (0..3000)
        .filter(|&end| {
            text.get(..end)
                .is_some_and(|part| Map::from_text("a", part).is_ok())
        })
        .count();
    assert!((1..3000).contains(&read));
}

#[test]
fn faults_are_diagnostics_and_limits_are_named() {
    let both = schemas(
        "ENTITY post; x : REAL; END_ENTITY;",
        "ENTITY post; x : REAL; END_ENTITY;",
    );
    let error = migration(both, &"ENTITY pots; END_ENTITY;\n".repeat(150)).unwrap_err();
    let places = error
        .diagnostics()
        .iter()
        .map(|one| (one.code(), one.line(), one.column()));
    assert!(places.eq((2..102).map(|line| ("unknown-entity", line, 8))));
    let crossed = format!(
        "ENTITY post{}; {} END_ENTITY;",
        ", post".repeat(400),
        "x := 1;".repeat(400)
    );
    for (map, limit) in [
        (crossed, "100000 statements"),
        (" ".repeat(4 << 20), "4 MiB"),
    ] {
        let error = migration(both, &map).unwrap_err();
        assert!(
            error.is_in_map() && error.to_string().contains(limit),
            "{error}"
        );
    }
}

#[test]
fn a_map_may_be_utf_16_and_have_the_blanks_of_a_web_page() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.map");
    let text = "\u{feff}MAP\u{a0}1 FROM a TO b; -- Höhe\r\n";
    std::fs::write(
        &path,
        Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)),
    )
    .unwrap();
    assert_eq!(Map::open(&path).unwrap().schemas(), ("a", "b"));
}
