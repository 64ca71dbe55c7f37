//! Prints a schedule of an IFC4 model's columns: storey, type, material and property values.
//!
//! Usage: schedule MODEL.ifc

use std::collections::BTreeMap;
use std::error::Error;

use express_runtime::Result;
use official_examples::ifc4::*;

fn main() -> Result<(), Box<dyn Error>> {
    let model = Model::open(
        std::env::args_os()
            .nth(1)
            .ok_or("usage: schedule MODEL.ifc")?,
    )?;
    println!("Column\tStorey\tType\tMaterial\tProperties");
    for column in model.all::<IfcColumn>() {
        let storey = column
            .contained_in_structure()
            .next()
            .map(|link| link.relating_structure()?.name())
            .transpose()?;
        let kind = column
            .is_typed_by()
            .next()
            .map(|link| link.relating_type())
            .transpose()?;
        let type_name = kind.map(|kind| kind.name()).transpose()?;
        let mut materials = materials_of(column.upcast::<IfcObjectDefinition>())?;
        if let Some(kind) = kind.filter(|_| materials.is_empty()) {
            materials = materials_of(kind.upcast::<IfcObjectDefinition>())?;
        }
        let properties: Vec<_> = properties_of(column, kind)?
            .into_iter()
            .map(|(name, value)| format!("{name}={value}"))
            .collect();
        let [name, storey, type_name] =
            [column.name()?, storey.flatten(), type_name.flatten()].map(Option::unwrap_or_default);
        println!(
            "{name}\t{storey}\t{type_name}\t{}\t{}",
            materials.join(" + "),
            properties.join("; ")
        );
    }
    Ok(())
}

fn materials_of(object: IfcObjectDefinitionRef<'_>) -> Result<Vec<&str>> {
    let mut materials = Vec::new();
    for link in object
        .has_associations()
        .filter_map(|link| link.downcast::<IfcRelAssociatesMaterial>())
    {
        let profiles = match link.relating_material()? {
            IfcMaterialSelectRef::IfcMaterialList(list) => {
                materials.extend(list.materials()?);
                None
            }
            IfcMaterialSelectRef::IfcMaterialDefinition(definition) => {
                materials.extend(definition.downcast::<IfcMaterial>());
                definition.downcast::<IfcMaterialProfileSet>()
            }
            IfcMaterialSelectRef::IfcMaterialUsageDefinition(usage) => usage
                .downcast::<IfcMaterialProfileSetUsage>()
                .map(|usage| usage.for_profile_set())
                .transpose()?,
        };
        for profile in profiles.map_or(Ok(Vec::new()), |set| set.material_profiles())? {
            materials.extend(profile.material()?);
        }
    }
    materials.iter().map(|material| material.name()).collect()
}

/// By `Set.Property`. The column's own values override its type's.
fn properties_of<'m>(
    column: IfcColumnRef<'m>,
    kind: Option<IfcTypeObjectRef<'m>>,
) -> Result<BTreeMap<String, IfcValueRef<'m>>> {
    let mut sets = kind
        .map_or(Ok(None), |kind| kind.has_property_sets())?
        .unwrap_or_default();
    for link in column.is_defined_by() {
        match link.relating_property_definition()? {
            IfcPropertySetDefinitionSelectRef::IfcPropertySetDefinition(set) => sets.push(set),
            IfcPropertySetDefinitionSelectRef::IfcPropertySetDefinitionSet(several) => {
                sets.extend(several)
            }
        }
    }
    let mut values = BTreeMap::new();
    for set in sets
        .iter()
        .filter_map(|set| set.downcast::<IfcPropertySet>())
    {
        for property in set
            .has_properties()?
            .iter()
            .filter_map(|property| property.downcast::<IfcPropertySingleValue>())
        {
            let name = format!("{}.{}", set.name()?.unwrap_or_default(), property.name()?);
            values.extend(property.nominal_value()?.map(|value| (name, value)));
        }
    }
    Ok(values)
}
