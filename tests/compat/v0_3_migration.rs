//! Migration with a loader's cache, version 2 of maps, and the passes of IFC.

use express_evaluator::{Error, Loader};
use express_ifc::migration::{Edits, Effect, Note, Pass};
use express_migrate::{Map, Migration};

#[test]
fn a_program_migrates_with_its_own_loader() -> Result<(), Box<dyn std::error::Error>> {
    let loader = Loader::new();
    let model = loader.open(express_tests::workspace().join("schemas/models/columns_2x3.ifc"))?;
    let target = express_evaluator::schema_named("COLUMNS_4X2")?;
    let map = "MAP 2 FROM COLUMNS_2X3 TO COLUMNS_4;
        TYPE IfcLabel; BECOMES 'Level 0' WHERE SELF = 'no such label'; END_TYPE;
        ENTITY IfcColumn; BECOMES VAGUER IfcColumn; END_ENTITY;";
    let maps = vec![Map::from_text("own.map", map)?];
    let migrated = Migration::with_loader(model.schema(), target, maps, &loader)?.run(&model)?;
    assert_eq!(migrated.warnings, Vec::<String>::new());
    assert_eq!(migrated.model.schema().name(), "COLUMNS_4X2");

    let name = express_evaluator::cached(&[target], "name", || {
        Ok::<_, Error>(target.name().to_owned())
    })?;
    assert_eq!(name, "COLUMNS_4X2");
    Ok(())
}

#[test]
fn a_program_runs_the_passes_itself() -> Result<(), Box<dyn std::error::Error>> {
    let [old, new] = ["IFC4", "IFC2X3"].map(|name| {
        express_tests::evaluated(&format!(
            "SCHEMA {name}; ENTITY IfcObjectPlacement; END_ENTITY; END_SCHEMA;"
        ))
    });
    let model = express_tests::model_of(new, "#1=IFCOBJECTPLACEMENT();");
    let mut dropped = Vec::new();
    for pass in Pass::before_step(old, new)
        .into_iter()
        .chain(Pass::after_last_step(old, new))
    {
        let Edits {
            changed,
            added,
            notes,
            warning,
            ..
        } = pass.run(&model, &model, 1);
        assert!(added.is_empty() && warning.is_none() && changed.values().all(Option::is_none));
        for (
            Note {
                effect,
                subject,
                message,
                ..
            },
            numbers,
        ) in notes
        {
            assert!(!message.is_empty());
            assert!(
                ![
                    Effect::Converted,
                    Effect::Created,
                    Effect::Filled,
                    Effect::Unset
                ]
                .contains(&effect)
            );
            dropped.extend((effect == Effect::Dropped).then_some((subject, numbers)));
        }
    }
    assert_eq!(dropped, [("IfcObjectPlacement".to_owned(), vec![1])]);
    Ok(())
}
