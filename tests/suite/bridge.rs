//! Generated types on models that the evaluator has loaded.

use columns_4x2::{IfcColumn, IfcColumnTypeEnum, Model};
use express_compiler::Input;
use express_evaluator::Loader;
use express_runtime::ErrorKind;
use express_tests::workspace;

type Result = std::result::Result<(), Box<dyn std::error::Error>>;

fn path() -> std::path::PathBuf {
    workspace().join("schemas/models/columns_4x2_faulty.ifc")
}

fn under(text: &str) -> express_runtime::Model {
    Loader::new()
        .under(Input::text("copy.exp", text))
        .open(path())
        .unwrap()
}

fn schema_text() -> &'static str {
    express_schemas::find("COLUMNS_4X2")
        .unwrap()
        .bundled_text()
        .unwrap()
}

#[test]
fn a_loaded_model_gives_the_answers_of_a_generated_one() -> Result {
    let generated = Model::open(path())?;
    let loaded = express_evaluator::open(path())?;
    let id = loaded
        .instances()
        .find_map(|one| one.id_as::<IfcColumn>())
        .unwrap();
    let mut bridged = Model::try_from(loaded).unwrap();
    let answers = |model: &Model| -> Vec<_> {
        let answer = |column: columns_4x2::IfcColumnRef| {
            let types = Vec::from_iter(column.is_typed_by());
            format!(
                "{:?} {types:?} {:?}",
                column.to_struct(),
                column.check_correct_type_assigned()
            )
        };
        model.all::<IfcColumn>().map(answer).collect()
    };
    assert!(
        answers(&generated)
            .iter()
            .any(|answer| answer.ends_with("Ok(False)"))
    );
    assert_eq!(answers(&bridged), answers(&generated));

    bridged
        .edit(id)?
        .set_predefined_type(Some(IfcColumnTypeEnum::Pilaster))?;
    let copy = bridged.insert(bridged.get(id)?.to_struct()?)?;
    let mut other = Model::new();
    let copy = other.copy_from(&bridged, copy)?;
    assert_eq!(
        other.get(copy)?.predefined_type()?,
        Some(IfcColumnTypeEnum::Pilaster)
    );
    Ok(())
}

#[test]
fn layout_remarks_and_the_order_of_declarations_do_not_matter() -> Result {
    let text = schema_text();
    let start = text.find("ENTITY IfcRoot").unwrap();
    let end = start + text[start..].find("END_ENTITY;").unwrap() + "END_ENTITY;".len();
    let moved = text
        .replacen(&text[start..end], "", 1)
        .replace("END_SCHEMA", &format!("{} END_SCHEMA", &text[start..end]));
    let model = Model::from_model(under(&moved.replace('\n', " \r\n")))?;
    let column = model.all::<IfcColumn>().next().unwrap();
    assert_eq!(
        column.name()?,
        Model::open(path())?
            .all::<IfcColumn>()
            .next()
            .unwrap()
            .name()?
    );
    Ok(())
}

#[test]
fn a_schema_that_only_has_the_name_is_refused() {
    for (written, changed, declaration) in [
        (
            "Tag : OPTIONAL IfcIdentifier",
            "Tag : IfcIdentifier",
            "IfcElement",
        ),
        ("PILASTER", "PILLAR", "IfcColumnTypeEnum"),
        (
            "TYPE IfcLabel = STRING(255)",
            "TYPE IfcLabel = STRING(99)",
            "IfcLabel",
        ),
        ("END_SCHEMA", "ENTITY more; END_ENTITY; END_SCHEMA", "more"),
    ] {
        let model = under(&schema_text().replace(written, changed));
        assert!(!model.instances().any(|one| one.is::<IfcColumn>()));
        let reason = format!("that this code was generated from: they differ in {declaration}");
        let model = Model::try_from(model).unwrap_err();
        assert!(format!("{model:?}").contains(&reason), "{model:?}");
        let error = Model::from_model(model).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::SchemaMismatch);
        assert!(error.to_string().ends_with(&reason), "{error}");
    }
}
