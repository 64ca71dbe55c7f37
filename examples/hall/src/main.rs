//! Writes `hall.ifc`, with twenty standard columns. It needs `expressc fetch IFC4 IFC4-psets`.

use express_ifc::runtime::{Model, Schema};
use express_ifc::templates::{Templates, schema_named};
use express_ifc::{IfcElements, IfcModel, LengthUnit, Result};

pub fn hall(schema: &'static Schema, sets: &Templates) -> Result<Model> {
    let mut model = Model::with_schema(schema);
    let project = model.create_project("Hall", LengthUnit::Millimetre)?;
    let site = model.create_in(project, "IfcSite", "Site")?;
    let building = model.create_in(site, "IfcBuilding", "Hall")?;
    let storey = model.create_in(building, "IfcBuildingStorey", "Ground floor")?;

    let sides = [("XDim", 300.0), ("YDim", 300.0)];
    let profile = model.create_profile("IfcRectangleProfileDef", &sides)?;
    let concrete = model.ensure_material("C30/37")?;
    let section = model.create_profile_set(concrete, profile)?;
    let kind = model.create_object("IfcColumnType", "300 × 300")?;
    model.assign_material([kind], section)?;
    model.set_standard_property(sets, kind, "Pset_ColumnCommon", "LoadBearing", true)?;

    for i in 0..20 {
        let column = model.create_in(storey, "IfcColumnStandardCase", &format!("C{}", i + 1))?;
        let [x, y] = [i % 5, i / 5].map(|bay| f64::from(bay) * 6000.0);
        model.place(column, [x, y, 0.0])?;
        model.extrude(column, profile, 3000.0)?;
        model.assign_type([column], kind)?;
        model.set_standard_property(sets, column, "Qto_ColumnBaseQuantities", "Length", 3000)?;
    }
    Ok(model)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = hall(schema_named("IFC4")?, &Templates::for_schema("IFC4")?)?;
    Ok(model.save("hall.ifc")?)
}
