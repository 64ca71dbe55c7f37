//! Converts a value to a quantity for a set named `Qto_…`, which holds quantities and no properties.

use express_runtime::Value;

use super::property::Property;
use super::value::PropertyValue;
use crate::error::{Error, Result};

/// The standard names of quantities state their measure in one of these words.
const WORDS: [(&str, &str); 14] = [
    ("Length", "IfcLengthMeasure"),
    ("Width", "IfcLengthMeasure"),
    ("Height", "IfcLengthMeasure"),
    ("Depth", "IfcLengthMeasure"),
    ("Thickness", "IfcLengthMeasure"),
    ("Perimeter", "IfcLengthMeasure"),
    ("Diameter", "IfcLengthMeasure"),
    ("Area", "IfcAreaMeasure"),
    ("Volume", "IfcVolumeMeasure"),
    ("Weight", "IfcMassMeasure"),
    ("Mass", "IfcMassMeasure"),
    ("Time", "IfcTimeMeasure"),
    ("Count", "IfcCountMeasure"),
    ("NumberOf", "IfcCountMeasure"),
];

pub(super) fn as_quantity(
    name: &str,
    value: PropertyValue,
    old: Option<Property<'_>>,
) -> Result<PropertyValue> {
    let (PropertyValue::Single(value) | PropertyValue::Quantity(value)) = value else {
        return Err(Error::new("a quantity set holds single numbers only"));
    };
    let has_measure = old.is_some_and(|old| matches!(old.value(), PropertyValue::Quantity(_)));
    Ok(PropertyValue::Quantity(match value {
        // A quantity has no room for a narrower length.
        Value::Typed(measure, number)
            if ["IfcPositiveLengthMeasure", "IfcNonNegativeLengthMeasure"].contains(&&*measure) =>
        {
            Value::typed("IfcLengthMeasure", *number)
        }
        Value::Typed(..) => value,
        _ if has_measure => value,
        _ => {
            let stated = WORDS
                .iter()
                .filter_map(|(word, measure)| Some((name.rfind(word)?, measure)));
            let advice = "its name states no measure; give one with `Value::typed`, or use `set_standard_property`";
            let (_, &measure) = stated.max().ok_or_else(|| Error::new(advice))?;
            Value::typed(measure, value)
        }
    }))
}
