//! A schema author's program. Never edit it to make it build.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use express_compiler::query::{Position, Workspace};
use express_compiler::{Config, Input, format};
use express_migrate::{Map, Successors};

const PARTS: &str = "SCHEMA s; ENTITY a ABSTRACT SUPERTYPE OF (ONEOF (b, c)); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;
    ENTITY c SUBTYPE OF (a); END_ENTITY; ENTITY d ABSTRACT SUBTYPE OF (a); END_ENTITY; END_SCHEMA;";

#[test]
fn a_folder_is_linted_and_written_for_older_tools() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("s.exp"), PARTS).unwrap();
    let files = format::files_in(&folder).unwrap();
    assert!(
        Config::new()
            .deny_warnings(true)
            .check(&files)
            .unwrap()
            .is_empty()
    );
    let found = Config::new()
        .warn("oneof-omits-subtype")
        .check(&files)
        .unwrap();
    assert_eq!(found[0].code(), "oneof-omits-subtype");
    let text = format::first_edition_long_form(&Config::new(), Input::path(&files[0])).unwrap();
    assert_eq!(text.matches("ABSTRACT SUPERTYPE").count(), 2);
}

#[test]
fn a_cancelled_question_leaves_no_trace() {
    let flag = Arc::new(AtomicBool::new(true));
    let mut workspace = Workspace::new(Config::new()).unwrap();
    workspace.cancel_when(flag.clone());
    workspace.open("s.exp", PARTS);
    let name = Position::new(0, 17);
    assert!(workspace.rename("s.exp", name, "part").is_err());
    assert!(workspace.hover("s.exp", name).is_none());
    flag.store(false, Ordering::Relaxed);
    assert!(workspace.hover("s.exp", name).is_some());
}

#[test]
fn successors_follow_a_chain_of_maps() {
    let maps = [
        "MAP 1 FROM v1 TO v2; ENTITY post; BECOMES bush; BECOMES tree WHERE height > 2; END_ENTITY;",
        "MAP 1 FROM v2 TO v3; ENTITY bush; BECOMES shrub; END_ENTITY;",
    ];
    let maps = maps.map(|text| Map::from_text("a.map", text).unwrap());
    let successors = Successors::new("v1", "v3", maps.into()).unwrap();
    assert_eq!(successors.of("post"), ["shrub", "tree"]);
    assert!(successors.of("rail").is_empty());
}

#[test]
fn no_file_has_a_name_that_windows_reserves() {
    let schema = Config::new()
        .load_text("s.exp", "SCHEMA Aux; END_SCHEMA;")
        .unwrap();
    assert!(
        schema
            .generate()
            .files()
            .all(|(path, _)| path.to_string_lossy().starts_with("aux_"))
    );
}
