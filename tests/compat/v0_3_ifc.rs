//! A program on what `express-ifc` gained in its third release. Never edit it to make it build.

use express_ifc::audit::{AuditOptions, Ids, Mvd};
use express_ifc::runtime::Cancellation;
use express_ifc::templates::{self, Templates};
use express_ifc::{Difference, ElementAction, ElementChange, Error, IfcElements, LengthUnit};
use express_tests::workspace;

#[test]
fn an_audit_takes_options() -> Result<(), Box<dyn std::error::Error>> {
    let folder = workspace().join("schemas");
    let model = express_evaluator::open(folder.join("models/columns_4.ifc"))?;
    let column = model.instances_of("IfcColumn")?.next().ok_or("no column")?;
    let placement = column.attribute("ObjectPlacement").ok_or("no placement")?;
    assert!(
        column
            .related_by(placement)
            .eq(column.related("ObjectPlacement"))
    );
    assert!(column.get_by(placement).is_ok() && column.text_by(placement).is_none());
    let mut points = model.instances_of("IfcCartesianPoint")?;
    let point = points.next().ok_or("no point")?;
    let coordinates = point.attribute("Coordinates").ok_or("no coordinates")?;
    assert_eq!(point.numbers_by(coordinates).flatten().count(), 3);

    let by_path = templates::schema(folder.join("bundled/COLUMNS_4.exp"))?;
    assert_eq!(by_path.name(), templates::schema_named("COLUMNS_4")?.name());
    let sets = Templates::for_schema(by_path.name())?;

    let cancellation = Cancellation::new();
    let options = AuditOptions::new()
        .threads(1)
        .cancellation(cancellation.clone());
    let ids = Ids::open(folder.join("columns/columns.ids"))?;
    let view = Mvd::open(folder.join("columns/columns.mvdxml"))?;
    assert!(ids.warnings().is_empty());
    assert_eq!(sets.check_with(&model, &options)?.len(), 3);
    assert_eq!(view.check_with(&model, &options)?.len(), 2);
    cancellation.cancel();
    assert!(
        ids.check_with(&model, &options)
            .as_ref()
            .is_err_and(Error::is_cancelled)
    );
    Ok(())
}

#[test]
fn another_project_is_one_removal_and_one_addition() -> Result<(), Error> {
    let mut old = columns_4::Model::new();
    // The bundled schema has no conversion-based units.
    assert!(old.create_project("Hall", LengthUnit::Inch).is_err());
    assert!(old.create_project("Hall", LengthUnit::Foot).is_err());
    old.create_project("Hall", LengthUnit::Metre)?;
    let mut new = columns_4::Model::new();
    new.create_project("Shed", LengthUnit::Metre)?;
    let comparison = express_ifc::compare(&old, &new);
    let actions = Vec::from_iter(comparison.changes().iter().map(ElementChange::action));
    assert_eq!(actions, [ElementAction::Removed, ElementAction::Added]);
    let differences: &[Difference] = comparison.changes()[0].differences();
    assert!(differences.is_empty());
    Ok(())
}
