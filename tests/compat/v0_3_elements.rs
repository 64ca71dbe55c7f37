//! A program on whole elements, as the third release has them. Never edit it to make it build.

use express_ifc::templates::Templates;
use express_ifc::{
    Appended, Comparison, IfcElements, IfcInstance, IfcModel, LengthUnit, Placement, Units,
};
use express_toolkit::{
    Assembled, Compared, Difference, ElementAction, ElementChange, Model, ModelFile, Outcome,
    Table, Toolkit,
};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn hall(unit: LengthUnit) -> Result<columns_4::Model> {
    let mut model = columns_4::Model::new();
    let project = model.create_project("Hall", unit)?;
    let storey = model.create_object("IfcBuildingStorey", "Ground")?;
    model.aggregate([storey], project)?;
    let column = model.create_in(storey, "IfcColumn", "C1")?;
    model.contain([column], storey)?;
    model.place(column, [1.0, 0.0, 0.0])?;
    let upright = Placement::at([2.0, 0.0, 0.0]).with_axes([0.0, 0.0, 1.0], [1.0, 0.0, 0.0]);
    model.place(column, upright.turned(90.0))?;
    let profile = model.create_profile("IfcProfileDef", &[])?;
    let concrete = model.ensure_material("C30/37")?;
    let section = model.create_profile_set(concrete, profile)?;
    let kind = model.create_object("IfcColumnType", "T")?;
    model.assign_material([kind], section)?;
    model.assign_type([column], kind)?;
    model.set_standard_property(
        &Templates::for_schema("COLUMNS_4")?,
        kind,
        "Section",
        "Width",
        0.3,
    )?;
    // The bundled schema has no geometry.
    assert!(
        model
            .create_outline(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])
            .is_err()
    );
    assert!(model.extrude(column, profile, 3.0).is_err());
    assert!(model.set_axis(column, [0.0; 3], [0.0, 0.0, 3.0]).is_err());
    Ok(model)
}

#[test]
fn elements_are_copied_compared_and_removed() -> Result {
    let source = hall(LengthUnit::Metre)?;
    let column = source
        .instances_of("IfcColumn")?
        .next()
        .ok_or("no column")?;
    assert!(column.try_is_a("IfcColumn")? && column.try_related("IsTypedBy")?.len() == 1);
    assert_eq!(column.try_text("Name")?, Some("C1"));
    assert_eq!(
        Units::of(&source).symbol("IfcAreaMeasure", None).as_deref(),
        Some("m²")
    );

    let mut target = hall(LengthUnit::Millimetre)?;
    let before = target.clone();
    let appended: Appended = target.append(&source, [column])?;
    assert!(appended.warnings().is_empty());
    target.remove_elements(appended.ids().iter().copied())?;
    let comparison: Comparison = express_ifc::compare(&before, &target);
    assert!(
        comparison.changes().is_empty()
            && comparison.warnings().is_empty()
            && comparison.unchanged() == 4
    );
    assert_eq!(target.merge(&source.extract([column])?)?.ids().len(), 4);

    let storey = target
        .instances_of("IfcBuildingStorey")?
        .next()
        .ok_or("no storey")?;
    let link = storey.try_related("ContainsElements")?[0].id();
    let loose = target.create_object("IfcColumn", "C3")?;
    target.push_to(link, "RelatedElements", loose)?;
    assert_eq!(target.remove_from(link, "RelatedElements", loose)?, Some(1));

    let mut bare = Model::with_schema(source.schema());
    let copies = bare.copy_exactly(&[column], |_holder, _target| None)?;
    assert_eq!(
        bare.instance(copies[0])?.related("ObjectPlacement").count(),
        0
    );
    Ok(())
}

#[test]
fn the_toolkit_extracts_merges_compares_and_lists() -> Result {
    let toolkit = Toolkit::new();
    let model = ModelFile::from(hall(LengthUnit::Centimetre)?);
    let part: Assembled = toolkit.extract(&model, model.instances_of("IfcColumn")?)?;
    assert!(part.warnings().is_empty() && part.outcome() == Outcome::Clean);
    let mut merged = toolkit
        .merge(part.into_model(), [&model])?
        .model()
        .extract(None::<express_runtime::AnyId>)?;
    merged.merge(&*model)?;
    let column = merged
        .instances_of("IfcColumn")?
        .next()
        .ok_or("no column")?
        .id();
    merged.set(column, "Name", "C2")?;

    let compared: Compared = toolkit.compare(&model, &merged.into())?;
    assert!(compared.warnings().is_empty() && compared.outcome() == Outcome::Clean);
    let change: &ElementChange = &compared.changes()[0];
    assert_eq!(
        (change.action(), change.entity(), change.name()),
        (ElementAction::Changed, "IfcColumn", Some("C2"))
    );
    assert!(change.key().len() == 22 && change.new_number() == Some(column.number()));
    assert!(change.old_number().is_some() && compared.unchanged() == 3);
    let difference: &Difference = &change.differences()[0];
    assert_eq!(
        (
            difference.what(),
            difference.old_value(),
            difference.new_value()
        ),
        ("Name", Some("C1"), Some("C2"))
    );
    compared.write_text(Vec::new())?;
    compared.write_json(Vec::new())?;
    assert_eq!(
        serde_json::to_value(&compared)?["changes"][0]["action"],
        "changed"
    );

    let table: Table = toolkit.table(&model, "IfcColumn", ["Name", "Section.Width"])?;
    assert_eq!(
        table.headings(),
        ["Name", "Section.Width", "Section.Width (unit)"]
    );
    assert_eq!(Vec::from_iter(table.rows()), [["C1", "0.3", "cm"]]);
    assert!(table.warnings().is_empty() && table.outcome() == Outcome::Clean);
    table.write_csv(Vec::new())?;
    Ok(table.save(tempfile::tempdir()?.path().join("columns.csv"))?)
}
