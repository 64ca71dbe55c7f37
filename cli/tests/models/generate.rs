use std::fs;

use crate::{SCHEMA, expressc, folder};

#[test]
fn only_stale_files_are_written_and_check_finds_them() {
    let dir = folder(&[]);
    assert_eq!(expressc(&dir, "generate s.exp -o out --check").code, 1);
    assert!(!dir.path().join("out").exists());
    assert_eq!(expressc(&dir, "generate s.exp -o out").code, 0);
    assert_eq!(expressc(&dir, "generate s -o out --check").code, 0);

    let modified = || {
        fs::metadata(dir.path().join("out/s/types.rs"))
            .unwrap()
            .modified()
            .unwrap()
    };
    let before = modified();
    fs::write(
        dir.path().join("s.exp"),
        SCHEMA.replace("height > 1.0", "height > 2.0"),
    )
    .unwrap();
    let check = expressc(&dir, "generate s.exp -o out --check");
    assert!(check.code == 1 && check.out.contains("rules.rs") && !check.out.contains("types.rs"));
    expressc(&dir, "generate s.exp -o out");
    assert_eq!(modified(), before);
}

#[test]
fn a_users_own_files_are_never_replaced() {
    let dir = folder(&[]);
    fs::create_dir(dir.path().join("out")).unwrap();
    for name in ["out/s.rs", "out/Cargo.toml"] {
        fs::write(dir.path().join(name), "mine").unwrap();
    }
    assert_eq!(expressc(&dir, "generate s.exp -o out").code, 2);
    let run = expressc(&dir, "generate s.exp --crate posts -o out");
    assert!(
        run.code == 0 && run.err.contains("Cargo.toml is your own"),
        "{}",
        run.err
    );
    assert!(
        ["out/s.rs", "out/Cargo.toml"]
            .iter()
            .all(|name| fs::read_to_string(dir.path().join(name)).unwrap() == "mine")
    );
}

#[test]
fn a_crate_loses_what_was_generated_under_an_earlier_name() {
    let dir = folder(&[]);
    expressc(&dir, "generate s.exp --crate old -o out");
    fs::write(dir.path().join("out/src/bin/mine.rs"), "fn main() {}").unwrap();
    fs::write(dir.path().join("t.exp"), "SCHEMA t; END_SCHEMA;").unwrap();
    assert!(
        expressc(&dir, "generate t.exp --crate new -o out --check")
            .out
            .contains("old-validate.rs")
    );
    expressc(&dir, "generate t.exp --crate new -o out");
    let exists = |name: &str| dir.path().join("out/src").join(name).exists();
    assert_eq!(
        [
            "bin/mine.rs",
            "schema/t.rs",
            "bin/old-validate.rs",
            "schema/s.rs",
            "schema/s"
        ]
        .map(exists),
        [true, true, false, false, false]
    );
    assert_eq!(
        expressc(&dir, "generate t.exp --crate new -o out --check").code,
        0
    );
}

#[test]
fn a_crate_is_told_where_its_runtime_is() {
    let dir = folder(&[]);
    fs::create_dir_all(dir.path().join("vendor/runtime")).unwrap();
    fs::write(
        dir.path().join("vendor/runtime/Cargo.toml"),
        "name = \"express-runtime\"",
    )
    .unwrap();
    for (flags, source) in [
        (" --runtime-path vendor", r#"path = "../../vendor/runtime""#),
        (" --runtime-git file:///a\"b", r#"git = "file:///a\"b""#),
        (
            " --runtime-git u --runtime-rev v1",
            r#"git = "u", rev = "v1""#,
        ),
        ("", "runtime"),
    ] {
        let run = expressc(
            &dir,
            &format!("generate s.exp --crate my-posts -o crates/posts{flags}"),
        );
        assert!(
            fs::read_to_string(dir.path().join("crates/posts/Cargo.toml"))
                .unwrap()
                .contains(source),
            "{flags}"
        );
        assert_eq!(run.err.contains("on this machine only"), flags.is_empty());
    }
    for mistake in [
        "--crate posts --runtime-path nowhere",
        "--crate match",
        "--crate a/b",
        "--runtime-path vendor",
    ] {
        assert_eq!(
            expressc(&dir, &format!("generate s.exp -o other {mistake}")).code,
            2,
            "{mistake}"
        );
    }
    assert!(!dir.path().join("other").exists());
}

#[test]
fn a_crate_has_the_common_module_beside_those_of_the_schemas() {
    let dir = folder(&[]);
    let run = expressc(
        &dir,
        "generate COLUMNS_2X3 COLUMNS_4 --common columns --crate both -o out",
    );
    assert_eq!(run.code, 0, "{}", run.err);
    let root = fs::read_to_string(dir.path().join("out/src/lib.rs")).unwrap();
    assert!(root.contains("pub mod columns_4 {") && root.contains("pub mod columns {"));

    let run = expressc(&dir, "generate COLUMNS_4 --common columns -o out");
    assert!(
        run.code == 2 && run.err.contains("two or more schemas"),
        "{}",
        run.err
    );
}

#[test]
fn the_crate_of_an_extension_depends_on_that_of_its_base() {
    let dir = folder(&[]);
    let gates = "SCHEMA gates; USE FROM COLUMNS_4; ENTITY gate SUBTYPE OF (IfcColumn); END_ENTITY; END_SCHEMA;";
    fs::write(dir.path().join("gates.exp"), gates).unwrap();
    expressc(&dir, "generate COLUMNS_4 --crate the-base -o base");
    let command =
        "generate COLUMNS_4 gates.exp --extern COLUMNS_4=::the_base --crate gates -o gates";
    let run = expressc(&dir, command);
    assert!(
        run.code == 2 && run.err.contains("--extern-crate DIR"),
        "{}",
        run.err
    );

    let run = expressc(&dir, &format!("{command} --extern-crate base"));
    assert_eq!(run.code, 0, "{}", run.err);
    let manifest = fs::read_to_string(dir.path().join("gates/Cargo.toml")).unwrap();
    assert!(
        manifest.ends_with("the-base = { path = \"../base\" }\n"),
        "{manifest}"
    );
    assert!(!dir.path().join("gates/src/schema/columns_4.rs").exists());
}
