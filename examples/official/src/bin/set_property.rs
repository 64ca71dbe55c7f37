//! Gives a text property a new value throughout an IFC4 model. The rest of the file stays as it is.
//!
//! Usage: set_property MODEL.ifc SET PROPERTY VALUE

use std::collections::BTreeSet;
use std::error::Error;

use official_examples::ifc4::*;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, set_name, property_name, value] = &arguments[..] else {
        return Err("usage: set_property MODEL.ifc SET PROPERTY VALUE".into());
    };
    let mut model = Model::open(path)?;

    // Views borrow the model, so the ids are gathered before the first edit.
    let mut properties = BTreeSet::new();
    for set in model.all::<IfcPropertySet>() {
        for property in set.has_properties()? {
            if set.name()? == Some(set_name) && property.name()? == property_name {
                properties.extend(property.id_as::<IfcPropertySingleValue>());
            }
        }
    }
    for &property in &properties {
        model
            .edit(property)?
            .set_nominal_value(Some(IfcLabel(value.clone()).into()))?;
    }
    model.save(path)?;
    println!("{} properties set", properties.len());
    Ok(())
}
