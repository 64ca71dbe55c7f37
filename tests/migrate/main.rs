//! Migration, on tiny schemas. The corpus tests cover the maps of IFC.

mod faults;
mod ifc_passes;
mod losses;
mod maps;
mod mechanical;
mod quick_path;
mod version_2;

use express_migrate::{Map, Migrated, Migration};
use express_runtime::Schema;
use express_tests::{evaluated, model_of, records};

fn schemas(old: &str, new: &str) -> [&'static Schema; 2] {
    [("v1", old), ("v2", new)]
        .map(|(name, text)| evaluated(&format!("SCHEMA {name}; {text} END_SCHEMA;")))
}

fn migration([old, new]: [&'static Schema; 2], map: &str) -> express_migrate::Result<Migration> {
    Migration::new(
        old,
        new,
        vec![Map::from_text(
            "v2.map",
            format!("MAP 1 FROM v1 TO v2;\n{map}"),
        )?],
    )
}

fn migrated(schemas: [&'static Schema; 2], map: &str, data: &str) -> Migrated {
    migration(schemas, map)
        .unwrap()
        .run(&model_of(schemas[0], data))
        .unwrap()
}

/// The new records, and each change as `kind subject numbers`.
#[track_caller]
fn check(schemas: [&'static Schema; 2], map: &str, data: &str, expected: &str, changes: &[&str]) {
    let result = migrated(schemas, map, data);
    assert_eq!(records(&result.model).concat(), expected);
    let found: Vec<_> = result
        .changes
        .iter()
        .map(|change| format!("{} {} {:?}", change.kind, change.subject, change.instances))
        .collect();
    assert_eq!(found, changes);
}
