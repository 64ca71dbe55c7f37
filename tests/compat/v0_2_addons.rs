//! A program on the add-ons. Never edit it to make it build.

use express_ifc::audit::Ids;
use express_ifc::{GlobalId, IfcInstance};
use express_migrate::{Kind, Map, Migration};
use express_runtime::{Model, ReadOptions};
use express_tests::workspace;
use express_xml::{Document, Layout};

fn sample() -> Model {
    express_evaluator::open(workspace().join("schemas/models/columns_4x2.ifc")).unwrap()
}

#[test]
fn ifc() {
    let model = sample();
    let column = model.by_number(30).unwrap();
    assert_eq!(
        column.container().and_then(|storey| storey.text("Name")),
        Some("Ground floor")
    );
    assert_eq!(column.materials().len(), 1);
    assert!(
        column
            .property("Section", "Width")
            .is_some_and(|width| width.is_inherited())
    );
    let id: GlobalId = column.text("GlobalId").unwrap().parse().unwrap();
    assert_eq!(id.to_string().len(), 22);
    let checks = Ids::open(workspace().join("schemas/columns/columns.ids"))
        .unwrap()
        .check(&model);
    assert!(checks.iter().any(|check| !check.failed().is_empty()));
}

#[test]
fn xml() {
    let (model, mut bytes) = (sample(), Vec::new());
    let layout = Layout::lossless(model.schema());
    assert!(layout.write_to(&model, &mut bytes).unwrap().is_empty());
    assert!(layout.xsd().unwrap().contains("IfcColumn"));
    let source = Document::from_bytes(bytes)
        .unwrap()
        .translate(model.schema())
        .unwrap();
    assert_eq!(
        Model::read_as(source, model.schema(), &ReadOptions::new())
            .unwrap()
            .len(),
        model.len()
    );
    assert_eq!(
        Document::from_bytes("\n<html/>")
            .err()
            .and_then(|error| error.line()),
        Some(2)
    );
}

#[test]
fn migrate() {
    let (model, target) = (
        sample(),
        express_evaluator::schema_named("COLUMNS_4").unwrap(),
    );
    let map = Map::from_text(
        "own.map",
        "MAP 1 FROM COLUMNS_4X2 TO COLUMNS_4; ENTITY IfcProject; Description := Name; END_ENTITY;",
    )
    .unwrap();
    let migrated = Migration::new(model.schema(), target, vec![map])
        .unwrap()
        .run(&model)
        .unwrap();
    assert_eq!(
        migrated.model.by_number(1).unwrap().text("Description"),
        Some("Pavilion")
    );
    assert!(
        migrated
            .changes
            .iter()
            .any(|change| change.kind == Kind::Filled && change.instances == [1])
    );
    assert!(
        express_migrate::skeleton(model.schema(), target)
            .unwrap()
            .starts_with("MAP 1")
    );
}
