//! Sets that follow their templates, and names that are checked.

use super::*;

#[test]
fn a_quantity_set_holds_quantities() -> Result<()> {
    let mut model = building(WALLS);
    let wall = id(&model, 10);
    model.set_property(wall, "Qto_WallBaseQuantities", "Length", 5.69)?;
    model.set_property(wall, "Qto_WallBaseQuantities", "NetSideArea", 12)?;
    model.set_property(
        wall,
        "Qto_WallBaseQuantities",
        "Span",
        Value::typed("IfcPositiveLengthMeasure", 1.0),
    )?;
    assert_refused(
        model.set_property(wall, "Qto_Other", "Size", 1.0),
        "states no measure",
    );
    assert_valid(&model);
    let entities = [
        "IfcPropertySet",
        "IfcElementQuantity",
        "IfcQuantityLength",
        "IfcQuantityArea",
    ];
    assert_eq!(entities.map(|entity| count(&model, entity)), [1, 1, 2, 1]);
    Ok(())
}

#[test]
fn a_standard_set_follows_its_template() -> Result<()> {
    let templates = Templates::for_schema("COLUMNS_4")?;
    let mut model = sample("");
    let column = id(&model, 30);
    let mut set =
        |set, name, value: Value| model.set_standard_property(&templates, column, set, name, value);
    assert_refused(
        set("Pset_ColumnComon", "Reference", "A".into()),
        "did you mean 'Pset_ColumnCommon'?",
    );
    assert_refused(
        set("Pset_ColumnCommon", "Referenz", "A".into()),
        "did you mean 'Reference'?",
    );
    assert_refused(
        set("Pset_ColumnCommon", "LoadBearing", "yes".into()),
        "LoadBearing",
    );
    assert_refused(
        set(
            "Pset_ColumnCommon",
            "Reference",
            Value::typed("IfcLabel", "A"),
        ),
        "asks for IfcIdentifier",
    );
    assert_refused(
        set("Pset_Pilaster", "Projection", 1.into()),
        "is not for #30",
    );
    set("Pset_ColumnCommon", "Reference", "A".into())?;
    set("Ours", "Mark", "B".into())?;
    let property = model
        .instance(column)?
        .property("Pset_ColumnCommon", "Reference")
        .unwrap();
    assert_eq!(
        property.instance().get("NominalValue")?.to_string(),
        "IfcIdentifier('A')"
    );
    Ok(())
}

#[test]
fn a_wrong_name_gets_a_suggestion() -> Result<()> {
    let model = sample("");
    let column = model.by_number(30).unwrap();
    assert_eq!(
        [column.try_text("Name")?, column.try_text("Description")?],
        [Some("C1"), None]
    );
    assert_eq!(column.try_related("IsTypedBy")?.len(), 1);
    assert!(column.try_is_a("IfcElement")? && !column.try_is_a("IfcProject")?);
    assert_refused(column.try_text("Nmae"), "did you mean 'Name'?");
    assert_refused(column.try_text("ObjectPlacement"), "holds no text");
    assert_refused(column.try_related("IsTypeBy"), "did you mean 'IsTypedBy'?");
    assert_refused(column.try_related("Name"), "holds no instances");
    assert_refused(column.try_is_a("IfcColum"), "did you mean 'IfcColumn'?");
    Ok(())
}
