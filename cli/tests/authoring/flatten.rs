//! `expressc flatten`.

use crate::support::{folder, run};

const FILES: &[(&str, &str)] = &[
    (
        "base.exp",
        "SCHEMA base; ENTITY tree; END_ENTITY; END_SCHEMA;",
    ),
    ("app.exp", "SCHEMA app; USE FROM base; END_SCHEMA;"),
];

#[test]
fn the_long_form_stands_alone_and_differs_in_nothing() {
    let folder = folder(FILES);
    assert_eq!(
        run(folder.path(), "flatten app.exp -I . -o long.exp", "").0,
        0
    );
    assert_eq!(run(folder.path(), "check long.exp", "").0, 0);
    let (_, diff, _) = run(
        folder.path(),
        "diff app.exp long.exp -I . --format json",
        "",
    );
    assert!(diff.contains(r#""changes":[]"#), "{diff}");
}

#[test]
fn nothing_is_written_after_an_error_or_over_a_source() {
    let folder = folder(FILES);
    let (status, _, errors) = run(folder.path(), "flatten app.exp -o long.exp", "");
    assert!(
        status == 1
            && errors.contains("unknown-schema")
            && !folder.path().join("long.exp").exists()
    );
    assert_eq!(
        run(folder.path(), "flatten app.exp -I . -o base.exp", "").0,
        2
    );
    assert_eq!(
        std::fs::read_to_string(folder.path().join("base.exp")).unwrap(),
        FILES[0].1
    );
}

#[test]
fn a_modules_own_file_wins_over_a_concatenation_beside_the_root() {
    let root = "SCHEMA rack; USE FROM bolt; END_SCHEMA;";
    let both = format!("{root} SCHEMA bolt; ENTITY outdated; END_ENTITY; END_SCHEMA;");
    let folder = folder(&[]);
    for (name, text) in [
        ("rack/arm.exp", root),
        ("rack/all.exp", &both),
        (
            "bolt/arm.exp",
            "SCHEMA bolt; ENTITY current; END_ENTITY; END_SCHEMA;",
        ),
    ] {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    for (folders, entity) in [
        ("-I .", "current"),
        ("-I rack -I .", "current"),
        ("-I rack", "outdated"),
    ] {
        let (_, text, errors) = run(
            folder.path(),
            &format!("flatten rack/arm.exp {folders}"),
            "",
        );
        assert!(text.contains(entity), "{folders}: {text}{errors}");
    }
}

#[test]
fn a_schema_that_commands_find_can_be_interfaced_without_its_warnings() {
    let folder = folder(&[
        (
            "ext.exp",
            "SCHEMA ext; USE FROM published; USE FROM columns_4 (IfcLabel); END_SCHEMA;",
        ),
        ("absent.exp", "SCHEMA absent; USE FROM IFC4; END_SCHEMA;"),
    ]);
    let cache = crate::support::folder(&[(
        "p.exp",
        "SCHEMA published; ENTITY e; END_ENTITY; TYPE t = SELECT (e, e); END_TYPE; END_SCHEMA;",
    )]);
    let check = |schema: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_expressc"));
        command.args(["check", schema]).current_dir(&folder);
        command
            .env("EXPRESS_CACHE_DIR", cache.path())
            .env_remove("EXPRESS_SCHEMA_PATH");
        String::from_utf8(command.output().unwrap().stdout).unwrap()
    };
    assert_eq!(check("ext.exp"), "0 errors, 0 warnings\n");
    assert!(check("published").ends_with("0 errors, 1 warning\n"));
    assert!(check("absent.exp").contains("`expressc fetch IFC4`"));
}

#[test]
fn a_first_edition_long_form_blames_the_same_instances() {
    let schema = "SCHEMA s; TYPE grade = EXTENSIBLE ENUMERATION OF (low); END_TYPE;
        TYPE fine = ENUMERATION BASED_ON grade WITH (high); END_TYPE; TYPE rough = ENUMERATION BASED_ON grade WITH (raw); END_TYPE;
        ENTITY bolt; g : fine; END_ENTITY; ENTITY long SUBTYPE OF (bolt); END_ENTITY; ENTITY short SUBTYPE OF (bolt); END_ENTITY;
        SUBTYPE_CONSTRAINT c FOR bolt; TOTAL_OVER (long, short); ONEOF (long, short); END_SUBTYPE_CONSTRAINT; END_SCHEMA;";
    let model = "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');
        FILE_SCHEMA(('S'));ENDSEC;DATA;#1=LONG(.LOW.);#2=SHORT(.HIGH.);#3=LONG(.RAW.);#4=BOLT(.LOW.);
        #5=(BOLT(.LOW.)LONG()SHORT());ENDSEC;END-ISO-10303-21;";
    let folder = folder(&[("s.exp", schema), ("m.stp", model)]);
    assert_eq!(
        run(folder.path(), "flatten s.exp --edition 1 -o first.exp", "").0,
        0
    );
    for schema in ["s.exp", "first.exp"] {
        let (_, json, _) = run(
            folder.path(),
            &format!("validate m.stp --schema {schema} --format json"),
            "",
        );
        let report: serde_json::Value = serde_json::from_str(&json).unwrap();
        let findings = report["findings"].as_array().unwrap().iter();
        let mut blamed = Vec::from_iter(
            findings.filter_map(|one| one["instance"].as_u64().or(one["instances"][0].as_u64())),
        );
        blamed.sort_unstable();
        assert_eq!(blamed, [3, 4, 5], "{schema}: {json}");
    }
}
