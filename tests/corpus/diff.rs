//! Properties of `express_compiler::diff` over the published schemas.

use std::collections::BTreeSet;
use std::fs;
use std::sync::LazyLock;

use express_compiler::diff::{Action, Change, Verdict, change_ids, compare};
use express_compiler::{Config, Schema};
use express_tests::{corpus, workspace};
use serde_json::{Map, Value};

const IFC_NAMES: [&str; 5] = ["IFC2X3", "IFC4", "IFC4X1", "IFC4X2", "IFC4X3_ADD2"];
const STEP_NAMES: [&str; 6] = [
    "AP201",
    "AP203",
    "AP203E2",
    "AP214E3",
    "AP242",
    "AP239_ARM_LF",
];

static IFC: LazyLock<[Schema; 5]> = LazyLock::new(|| IFC_NAMES.map(|name| load("ifc", name)));
static STEP: LazyLock<[Schema; 6]> = LazyLock::new(|| STEP_NAMES.map(|name| load("step", name)));

fn load(folder: &str, name: &str) -> Schema {
    Config::new()
        .load(corpus(&format!("schemas/{folder}/{name}.exp")))
        .unwrap()
}

#[test]
fn a_schema_against_itself_is_empty() {
    for schema in IFC.iter().chain(&*STEP) {
        assert_eq!(compare(schema, schema).changes(), [], "{}", schema.name());
    }
}

#[test]
fn another_name_and_layout_are_no_change() {
    for (name, schema) in IFC_NAMES.iter().zip(&*IFC) {
        let bytes = fs::read(corpus(&format!("schemas/ifc/{name}.exp"))).unwrap();
        let text = String::from_utf8_lossy(&bytes)
            .replace(name, "other")
            .replace(';', " (* *) ;\n");
        let copy = Config::new().load_text("other.exp", &text).unwrap();
        assert_eq!(compare(schema, &copy).changes(), [], "{name}");
    }
}

#[test]
fn swapping_the_sides_swaps_added_with_removed_and_old_files_with_new() {
    // Only what is added or removed has the same subject from both sides.
    let row = |action, change: &Change, files: [Verdict; 2]| {
        let is_one_sided = matches!(action, Action::Added | Action::Removed);
        (
            action,
            files,
            is_one_sided.then(|| change.member().is_some()),
        )
    };
    for schemas in [&IFC[..], &STEP[..]] {
        for (index, old) in schemas.iter().enumerate() {
            for new in &schemas[index + 1..] {
                let (forward, backward) = (compare(old, new), compare(new, old));
                let mut expected = Vec::from_iter(forward.changes().iter().map(|change| {
                    let declaration = change.declaration();
                    let owner = change.member().and_then(|_| forward.old_name(declaration));
                    let name = owner.unwrap_or(declaration).to_lowercase();
                    let row = row(
                        change.action(),
                        change,
                        [change.old_files(), change.new_files()],
                    );
                    (row.2.map(|_| name), row)
                }));
                let mut found = Vec::from_iter(backward.changes().iter().map(|change| {
                    let action = match change.action() {
                        Action::Added => Action::Removed,
                        Action::Removed => Action::Added,
                        other => other,
                    };
                    let row = row(action, change, [change.new_files(), change.old_files()]);
                    (row.2.map(|_| change.declaration().to_lowercase()), row)
                }));
                expected.sort();
                found.sort();
                let first = expected.iter().zip(&found).find(|(a, b)| a != b);
                assert!(
                    expected == found,
                    "{} and {}: {first:?}",
                    old.name(),
                    new.name()
                );
            }
        }
    }
}

#[test]
fn every_entity_with_another_layout_is_accounted_for() {
    let layouts = IFC_NAMES.map(|name| {
        let text = fs::read_to_string(corpus(&format!("expected/layouts/{name}.json"))).unwrap();
        serde_json::from_str::<Map<String, Value>>(&text.to_lowercase()).unwrap()
    });
    for (schemas, layouts) in IFC.windows(2).zip(layouts.windows(2)) {
        let diff = compare(&schemas[0], &schemas[1]);
        // Changes to types, rules and code are left out: they name many entities, and no layout.
        let structural = diff.changes().iter().filter(|change| {
            let starts = [
                "entity-",
                "attribute-",
                "inverse-",
                "redeclaration-",
                "supertypes-",
            ];
            starts.iter().any(|start| change.id().starts_with(start))
        });
        let named = structural.flat_map(|change| change.affects());
        let named: BTreeSet<_> = named.map(|name| name.to_lowercase()).collect();
        let names = layouts[0].keys().chain(layouts[1].keys());
        let differing: Vec<_> = names
            .filter(|&name| layouts[0].get(name) != layouts[1].get(name))
            .collect();
        assert!(!differing.is_empty());
        for name in differing {
            let name = diff.new_name(name).unwrap_or(name).to_lowercase();
            assert!(named.contains(&name), "{name} in {}", schemas[1].name());
        }
    }
}

#[test]
fn a_renamed_supertype_is_one_change() {
    let diff = compare(&IFC[3], &IFC[4]);
    assert_eq!(diff.new_name("IfcBuildingElement"), Some("IfcBuiltElement"));
    assert_eq!(
        diff.old_name("IfcBuiltElementType"),
        Some("IfcBuildingElementType")
    );
    assert!(
        diff.for_declaration("IfcColumn")
            .iter()
            .all(|change| change.id() != "supertypes-changed")
    );
}

#[test]
fn the_manual_lists_every_id() {
    let manual = fs::read_to_string(workspace().join("docs/diff.md")).unwrap();
    for id in change_ids() {
        assert!(manual.contains(&format!("`{id}`")), "{id}");
    }
}
