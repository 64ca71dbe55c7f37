//! IFC2X3 requires the dimensions of reinforcement on each occurrence. IFC4 may have them on the type, or omit them.

use std::f64::consts::FRAC_PI_4;

use express_runtime::{Instance, Value};

use super::editor::{Editor, get};
use super::edits::Effect;
use crate::relations::type_object;
use crate::units::Units;

const REQUIRED: [&str; 8] = [
    "NominalDiameter",
    "CrossSectionArea",
    "LongitudinalBarNominalDiameter",
    "LongitudinalBarCrossSectionArea",
    "LongitudinalBarSpacing",
    "TransverseBarNominalDiameter",
    "TransverseBarCrossSectionArea",
    "TransverseBarSpacing",
];

pub(super) fn complete(editor: &mut Editor) {
    let units = Units::of(editor.model);
    for element in editor.all("IfcReinforcingElement") {
        for attribute in REQUIRED {
            if element.attribute(attribute).is_none() || get(element, attribute) != Value::Unset {
                continue;
            }
            let of_type = given(element, attribute).map(|value| (value, "got its type's value"));
            let computed = || {
                Some((
                    area(element, attribute, &units)?,
                    "follows from the diameter",
                ))
            };
            if let Some((value, message)) = of_type.or_else(computed) {
                *editor.edit(element).value(attribute) = Value::Real(value);
                editor.note_on(Effect::Filled, element, attribute, message);
            }
        }
    }
}

fn given(element: Instance<'_>, attribute: &str) -> Option<f64> {
    let mut holders = [Some(element), type_object(element)].into_iter().flatten();
    holders.find_map(|holder| get(holder, attribute).as_f64())
}

/// Of a round bar, in the model's unit of areas. A tendon is made of strands, so its area does not follow.
fn area(element: Instance<'_>, attribute: &str, units: &Units<'_>) -> Option<f64> {
    let bar =
        (attribute.strip_suffix("CrossSectionArea")).filter(|_| !element.is_a("IfcTendon"))?;
    let diameter = given(element, &format!("{bar}NominalDiameter"))?;
    let metres = units.to_si(diameter, "IfcLengthMeasure", None).ok()?;
    let unit = units.to_si(1.0, "IfcAreaMeasure", None).ok()?;
    Some(FRAC_PI_4 * metres * metres / unit).filter(|area| area.is_finite())
}
