//! Files, settings and errors.

use std::fs;

use express_compiler::{Config, Input};

use crate::support::{diagnostics, whole};

#[test]
fn files_are_read_as_editors_save_them() {
    let text = "SCHEMA s;\r\n\t-- Größe €\r\nENTITY e; END_ENTITY;\r\nEND_SCHEMA;\r\n";
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let windows = text
        .chars()
        .map(|c| if c == '€' { 0x80 } else { c as u8 })
        .collect();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.exp");
    for bytes in [
        marked.clone().into_bytes(),
        format!("{}\u{1a}", text.replace("\r\n", "\r")).into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
        windows,
    ] {
        fs::write(&path, bytes).unwrap();
        let schema = Config::new().deny_warnings(true).load(&path).unwrap();
        assert_eq!(schema.ir().entities[0].origin.description, "Größe €");
    }
}

#[test]
fn lines_and_columns_count_characters() {
    for line_end in ["\n", "\r\n", "\r"] {
        let found = diagnostics(&format!(
            "{line_end}(* ä€ *)\tTYPE a = x; END_TYPE; TYPE b = y; END_TYPE;"
        ));
        assert!(
            found
                .iter()
                .map(|diagnostic| (diagnostic.line(), diagnostic.column()))
                .eq([(2, 19), (2, 41)])
        );
    }
}

#[test]
fn include_folders_are_searched_by_declared_name_and_nearest_first() {
    let root = tempfile::tempdir().unwrap();
    let folders = ["old", "new"].map(|version| {
        let folder = root.path().join(version);
        fs::create_dir(&folder).unwrap();
        fs::write(
            folder.join("app.exp"),
            "SCHEMA app; USE FROM Base; END_SCHEMA;",
        )
        .unwrap();
        fs::write(
            folder.join("1001.txt"),
            format!("SCHEMA BASE; ENTITY {version}; END_ENTITY; END_SCHEMA;"),
        )
        .unwrap();
        fs::write(folder.join("broken.exp"), "SCHEMA other; ???").unwrap();
        folder
    });
    let app = folders[1].join("app.exp");
    assert_eq!(
        Config::new().load(&app).unwrap_err().diagnostics()[0].code(),
        "unknown-schema"
    );
    let schema = Config::new()
        .include_dir(&folders[0])
        .include_dir(&folders[1])
        .load(&app)
        .unwrap();
    assert_eq!(schema.ir().entities[0].name, "new");
    assert_eq!(schema.files(), [app, folders[1].join("1001.txt")]);
}

#[test]
fn versions_of_one_schema_stay_apart() {
    let version =
        |entity: &str| Input::text(entity, whole(&format!("ENTITY {entity}; END_ENTITY;")));
    let schemas = Config::new()
        .load_all([version("one"), version("two")])
        .unwrap();
    assert!(
        schemas
            .iter()
            .map(|schema| &schema.ir().entities[0].name)
            .eq(["one", "two"])
    );
}

#[test]
fn codes_can_be_allowed_and_denied() {
    let text = whole("ENTITY e; n : REAL; WHERE n = n; m > 0; END_ENTITY;");
    let load = |config: Config| {
        config
            .load_text("s.exp", &text)
            .map(|schema| schema.warnings().len())
            .ok()
    };
    assert_eq!(load(Config::new()), Some(2));
    assert_eq!(load(Config::new().allow("self-comparison")), Some(1));
    assert_eq!(
        load(
            Config::new()
                .allow("self-comparison")
                .deny("self-comparison")
        ),
        None
    );
    assert_eq!(
        load(Config::new().allow("self-comparison").deny_warnings(true)),
        None
    );
    assert_eq!(
        load(
            Config::new()
                .allow("self-comparison")
                .allow("unknown-name")
                .deny_warnings(true)
        ),
        Some(0)
    );
    let checked = Config::new()
        .allow("unknown-name")
        .check([Input::text("s.exp", &text)])
        .unwrap();
    assert_eq!(checked.len(), 2);
}

#[test]
fn failures_outside_the_text_have_no_diagnostics() {
    let input = || Input::text("s.exp", whole(""));
    for (result, mention) in [
        (Config::new().load("no/such.exp"), "no/such.exp"),
        (
            Config::new().include_dir("no/folder").load(input()),
            "no/folder",
        ),
        (
            Config::new().allow("unused-varaible").load(input()),
            "`unused-variable`?",
        ),
        (Config::new().load(input().root("t")), "it declares s"),
    ] {
        let error = result.unwrap_err();
        assert!(
            error.diagnostics().is_empty() && error.to_string().contains(mention),
            "{error}"
        );
    }
}

#[test]
fn an_error_prints_its_excerpts() {
    let error = Config::new()
        .load_text(
            "s.exp",
            whole("\nENTITY wall; END_ENTITY;\nTYPE Wall = REAL; END_TYPE; -- \u{1b}[2J"),
        )
        .unwrap_err();
    let expected = "\
the schema has an error

error[duplicate-name]: `Wall` is declared twice
 --> s.exp:3:6
  |
2 | ENTITY wall; END_ENTITY;
  |        ---- first declared here
3 | TYPE Wall = REAL; END_TYPE; -- ?[2J
  |      ^^^^
  |
  = help: names are the same in any letter case";
    assert_eq!(format!("{error:?}"), expected);
}
