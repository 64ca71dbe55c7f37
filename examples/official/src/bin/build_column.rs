//! Builds an IFC4X2 project with one storey and one typed column, validates it and saves it.
//!
//! Usage: build_column [OUT.ifc]

use std::process::ExitCode;

use express_runtime::{Id, Result};
use official_examples::ifc4x2::*;

const HEIGHT: f64 = 3000.0;

fn main() -> Result<ExitCode> {
    let mut model = Model::new();
    model.header_mut().description = vec!["ViewDefinition [DesignTransferView]".into()];
    let (storey, context) = project(&mut model)?;
    let column = column(&mut model, storey, context)?;
    properties(&mut model, column)?;

    let path = std::env::args().nth(1).unwrap_or("column.ifc".into());
    model.save(&path)?;
    let report = model.validate();
    println!(
        "{report}{path}: {} instances, {} findings",
        model.len(),
        report.findings().len()
    );
    Ok(if report.is_valid() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

/// Real programs make these from random UUIDs.
fn guid(number: u8) -> IfcGloballyUniqueId {
    format!("2ExpresscExample{number:06}").into()
}

fn axes(model: &mut Model, origin: [f64; 3]) -> Result<Id<IfcAxis2Placement3D>> {
    let origin = model.insert(IfcCartesianPoint::new(origin.map(Into::into).into()))?;
    model.insert(IfcAxis2Placement3D::new(origin))
}

fn placement(
    model: &mut Model,
    within: Option<Id<IfcObjectPlacement>>,
    origin: [f64; 3],
) -> Result<Id<IfcObjectPlacement>> {
    let local = IfcLocalPlacement {
        placement_rel_to: within,
        ..IfcLocalPlacement::new(axes(model, origin)?.into_select())
    };
    Ok(model.insert(local)?.upcast())
}

fn project(model: &mut Model) -> Result<(Id<IfcBuildingStorey>, Id<IfcRepresentationContext>)> {
    let millimetre = IfcSiUnit {
        prefix: Some(IfcSiPrefix::Milli),
        ..IfcSiUnit::new(IfcUnitEnum::Lengthunit, IfcSiUnitName::Metre)
    };
    let millimetre = model.insert(millimetre)?;
    let units = model.insert(IfcUnitAssignment::new(vec![millimetre.into_select()]))?;
    let world = axes(model, [0.0; 3])?;
    let context = model.insert(IfcGeometricRepresentationContext {
        context_type: Some("Model".into()),
        precision: Some(1e-5.into()),
        ..IfcGeometricRepresentationContext::new(3.into(), world.into_select())
    })?;
    let project = model.insert(IfcProject {
        name: Some("Pavilion".into()),
        representation_contexts: Some(vec![context.upcast()]),
        units_in_context: Some(units),
        ..IfcProject::new(guid(1))
    })?;
    let building = model.insert(IfcBuilding::new(guid(2)))?;
    let object_placement = Some(placement(model, None, [0.0; 3])?);
    let storey = model.insert(IfcBuildingStorey {
        name: Some("Ground floor".into()),
        object_placement,
        ..IfcBuildingStorey::new(guid(3))
    })?;
    model.insert(IfcRelAggregates::new(
        guid(4),
        project.upcast(),
        vec![building.upcast()],
    ))?;
    model.insert(IfcRelAggregates::new(
        guid(5),
        building.upcast(),
        vec![storey.upcast()],
    ))?;
    Ok((storey, context.upcast()))
}

fn column(
    model: &mut Model,
    storey: Id<IfcBuildingStorey>,
    context: Id<IfcRepresentationContext>,
) -> Result<Id<IfcColumnStandardCase>> {
    let section = model.insert(IfcRectangleProfileDef::new(
        IfcProfileTypeEnum::Area,
        300.0.into(),
        300.0.into(),
    ))?;
    let concrete = model.insert(IfcMaterial::new("C30/37".into()))?;
    let profile = model.insert(IfcMaterialProfile {
        material: Some(concrete),
        ..IfcMaterialProfile::new(section.upcast())
    })?;
    let profiles = model.insert(IfcMaterialProfileSet::new(vec![profile]))?;
    let kind = model.insert(IfcColumnType {
        name: Some("300 × 300".into()),
        ..IfcColumnType::new(guid(6), IfcColumnTypeEnum::Column)
    })?;
    model.insert(IfcRelAssociatesMaterial::new(
        guid(7),
        vec![kind.into_select()],
        profiles.into_select(),
    ))?;

    let up = model.insert(IfcDirection::new(vec![0.0.into(), 0.0.into(), 1.0.into()]))?;
    let solid = model.insert(IfcExtrudedAreaSolid::new(
        section.upcast(),
        up,
        HEIGHT.into(),
    ))?;
    let body = model.insert(IfcShapeRepresentation {
        representation_identifier: Some("Body".into()),
        representation_type: Some("SweptSolid".into()),
        ..IfcShapeRepresentation::new(context, vec![solid.upcast()])
    })?;
    let shape = model.insert(IfcProductDefinitionShape::new(vec![body.upcast()]))?;
    let floor = model
        .get(storey)?
        .object_placement()?
        .map(|placement| placement.id());
    let object_placement = Some(placement(model, floor, [1000.0, 1000.0, 0.0])?);
    let column = model.insert(IfcColumnStandardCase {
        name: Some("C1".into()),
        object_placement,
        representation: Some(shape.upcast()),
        ..IfcColumnStandardCase::new(guid(8))
    })?;

    let usage = model.insert(IfcMaterialProfileSetUsage::new(profiles))?;
    model.insert(IfcRelAssociatesMaterial::new(
        guid(9),
        vec![column.into_select()],
        usage.into_select(),
    ))?;
    model.insert(IfcRelDefinesByType::new(
        guid(10),
        vec![column.upcast()],
        kind.upcast(),
    ))?;
    model.insert(IfcRelContainedInSpatialStructure::new(
        guid(11),
        vec![column.upcast()],
        storey.upcast(),
    ))?;
    Ok(column)
}

fn properties(model: &mut Model, column: Id<IfcColumnStandardCase>) -> Result<()> {
    let mut members = Vec::new();
    for (name, value) in [
        ("LoadBearing", IfcBoolean(true).into()),
        ("FireRating", IfcLabel::from("R60").into()),
    ] {
        let property = IfcPropertySingleValue {
            nominal_value: Some(value),
            ..IfcPropertySingleValue::new(name.into())
        };
        members.push(model.insert(property)?.upcast());
    }
    let set = model.insert(IfcPropertySet {
        name: Some("Pset_ColumnCommon".into()),
        ..IfcPropertySet::new(guid(12), members)
    })?;
    model.insert(IfcRelDefinesByProperties::new(
        guid(13),
        vec![column.upcast()],
        set.into_select(),
    ))?;
    Ok(())
}
