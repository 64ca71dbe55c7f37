use express_compiler::site::Site;

use crate::{BUNDLED, assert_holds, assert_links_hold, between, file, load, section, text};

fn site(versions: &[&str]) -> Site {
    let schemas = versions
        .iter()
        .map(|text| load(&format!("SCHEMA s; {text} END_SCHEMA;")));
    let site = Site::new(&schemas.collect::<Vec<_>>());
    assert_links_hold(&site);
    site
}

fn switch<'a>(site: &'a Site, page: &str) -> Vec<&'a str> {
    let links = between(file(site, page), "<nav class=\"versions\"", "</nav>").split("href=\"");
    links
        .skip(1)
        .filter_map(|rest| rest.split('"').next())
        .collect()
}

#[test]
fn the_log_has_own_and_inherited_changes_of_every_step() {
    for page in ["IfcColumn.html", "COLUMNS_2X3/IfcColumn.html"] {
        let log = text(section(&BUNDLED, page, "change-log"));
        let (later, earlier) = log.split_once("COLUMNS_2X3 → COLUMNS_4 ").unwrap();
        assert_holds(later, &["added IfcProduct.PositionedRelativeTo inherited"]);
        let changes = [
            "added IfcColumn.PredefinedType",
            "changed IfcRoot.OwnerHistory inherited",
        ];
        assert_holds(earlier, &changes);
        assert!(!log.contains("IfcBeam.PredefinedType"));
    }
}

#[test]
fn a_version_that_lacks_the_page_leads_to_its_index() {
    assert_eq!(
        switch(&BUNDLED, "COLUMNS_4/IfcTableColumn.html"),
        [
            "../IfcTableColumn.html",
            "IfcTableColumn.html",
            "../COLUMNS_2X3/index.html"
        ]
    );
}

#[test]
fn the_switch_follows_renames_and_bridges_absences() {
    let entity = |name| {
        format!(
            "ENTITY {name}; width, height : REAL; END_ENTITY;
             ENTITY leaf SUBTYPE OF ({name}); END_ENTITY; ENTITY wall; hole : {name}; END_ENTITY;"
        )
    };
    let lamp = "TYPE lamp = BINARY; END_TYPE;";
    let site = site(&[
        &(entity("door") + lamp),
        &entity("gate"),
        &(entity("gate") + lamp),
    ]);
    assert_eq!(
        switch(&site, "gate.html"),
        ["gate.html", "s_v2/gate.html", "s_v1/door.html"]
    );
    assert_eq!(
        switch(&site, "lamp.html"),
        ["lamp.html", "s_v2/index.html", "s_v1/lamp.html"]
    );
    assert_holds(
        &text(section(&site, "s_v1/door.html", "change-log")),
        &["renamed gate"],
    );
    assert_holds(
        file(&site, "names.js"),
        &[r#"["door","entity in s v1","s_v1/door.html"]"#],
    );
}

#[test]
fn a_select_inherits_the_changes_of_those_in_it() {
    let types = |members| {
        format!(
            "ENTITY a; END_ENTITY; ENTITY b; END_ENTITY;
             TYPE part = SELECT ({members}); END_TYPE; TYPE whole = SELECT (part); END_TYPE;"
        )
    };
    let site = site(&[&types("a"), &types("a, b")]);
    assert_holds(
        &text(section(&site, "whole.html", "change-log")),
        &["added part.b inherited"],
    );
    assert_holds(
        &text(section(&site, "a.html", "change-log")),
        &["No changes."],
    );
}

#[test]
fn a_removed_subject_leads_to_the_old_version() {
    let site = site(&["ENTITY a; x : REAL; END_ENTITY;", "ENTITY a; END_ENTITY;"]);
    let page = file(&site, "changes-from-s_v1.html");
    assert_holds(
        page,
        &[
            "<a href=\"s_v1/a.html#attribute-x\">a.x</a>",
            "verdict breaking",
        ],
    );
}

#[test]
fn no_versions_give_no_files() {
    assert_eq!(Site::new([]).files().count(), 0);
}
