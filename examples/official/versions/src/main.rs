use std::error::Error;

use express_ifc::{IfcInstance, Units};
use versions::ifc::{
    IfcBuildingStorey, IfcElement, IfcElementRef, IfcMaterial, IfcTypeObject, Model,
};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("give an IFC file")?;
    let model = Model::open_tolerant(path)?;
    for finding in model.read_findings() {
        eprintln!("{finding}");
    }
    let units = Units::of(&model);
    println!("Name\tType\tStorey\tMaterial\tLength (m)");
    for element in model.all::<IfcElement>() {
        println!("{}", row(element, &units)?.join("\t"));
    }
    Ok(())
}

fn row<'m>(element: IfcElementRef<'m>, units: &Units<'m>) -> Result<[String; 5], Box<dyn Error>> {
    let type_object = element.type_object();
    let type_name = match type_object.and_then(|one| one.downcast::<IfcTypeObject>()) {
        Some(type_object) => type_object.name()?,
        None => None,
    };
    let mut ancestors = element.ancestors().into_iter();
    let storey_name = match ancestors.find_map(|one| one.downcast::<IfcBuildingStorey>()) {
        Some(storey) => storey.name()?,
        None => None,
    };
    let mut materials = Vec::new();
    for material in element.materials() {
        if let Some(material) = material.downcast::<IfcMaterial>() {
            materials.push(material.name()?);
        }
    }
    let sets = element.property_sets();
    let length = match sets.iter().find_map(|set| set.get("Length")) {
        Some(length) => length.si_value(units)?.into_values().pop(),
        None => None,
    };
    let metres = length.and_then(|length| length.as_f64());
    let cells = [
        element.name()?.unwrap_or_default(),
        type_name.unwrap_or_default(),
        storey_name.unwrap_or_default(),
        &materials.join(" + "),
        &metres.map_or_else(String::new, |metres| format!("{metres:.3}")),
    ];
    Ok(cells.map(|text| text.replace(char::is_control, " ")))
}
