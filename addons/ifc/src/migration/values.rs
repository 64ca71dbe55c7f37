//! Converts a property to the kind and type that a template requires, if its meaning stays the same.

use express_runtime::{Bound, Instance, Logical, Schema, Value, ValueType};

use super::editor::{Datum, Editor, Record, get};
use crate::templates::fit::is_defined_on;
use crate::templates::{Kind, PropertyTemplate};

const TEXTS: [&str; 3] = ["IfcLabel", "IfcText", "IfcIdentifier"];
/// Numbers without a unit. A ratio is left out, since 50 may have been meant as a percentage.
const NUMBERS: [&str; 4] = [
    "IfcInteger",
    "IfcReal",
    "IfcCountMeasure",
    "IfcNumericMeasure",
];

/// `None` if the value would have to be guessed.
pub(super) fn restate(
    editor: &mut Editor,
    member: Instance<'_>,
    template: &PropertyTemplate,
) -> Option<Record> {
    let schema = member.schema();
    let mut record = Record::of(member);
    record.entity = template.entity();
    let values = match member.entity().name() {
        "IfcPropertySingleValue" => vec![get(member, "NominalValue")],
        "IfcPropertyEnumeratedValue" => get(member, "EnumerationValues").as_list()?.to_vec(),
        "IfcPropertyListValue" => get(member, "ListValues").as_list()?.to_vec(),
        "IfcQuantityCount" if record.entity == "IfcQuantityNumber" => {
            return Some(record.with("NumberValue", get(member, "CountValue").as_f64()?));
        }
        _ => return None,
    };
    let has_unit = get(member, "Unit") != Value::Unset;
    let retyped = |value: &Datum| retype(schema, value, template.data_type());
    let each = |convert: &dyn Fn(&Datum) -> Option<Datum>| {
        let all: Option<_> = values.iter().map(convert).collect();
        all.map(Value::List)
    };
    Some(match (template.kind, &values[..]) {
        (Kind::Single, [only]) => record.with("NominalValue", retyped(only)?),
        (Kind::List, _) => record.with("ListValues", each(&retyped)?),
        // The template lists the items now, and the author's list may lack their new spelling.
        (Kind::Enumerated, _) if !has_unit => record
            .with("EnumerationValues", each(&|value| item(template, value))?)
            .with("EnumerationReference", Value::Unset),
        (Kind::Bounded, [only]) if template.name.contains("SetPoint") => {
            let mut attributes = schema.entity(record.entity)?.attributes();
            attributes.find(|one| one.name() == "SetPointValue")?;
            record.with("SetPointValue", retyped(only)?)
        }
        (Kind::Reference, [only]) if template.data_type() == Some("IfcCalendarDate") => {
            schema.entity("IfcCalendarDate")?;
            let [year, month, day] = date(only.as_str()?)?;
            let date = Record::new("IfcCalendarDate")
                .with("YearComponent", year)
                .with("MonthComponent", month)
                .with("DayComponent", day);
            let date = Value::Reference(editor.add(member, &date));
            record.with("PropertyReference", date)
        }
        _ => return None,
    })
}

/// The template's item that differs from a text in letter case, blanks and underscores at most.
fn item(template: &PropertyTemplate, value: &Datum) -> Option<Datum> {
    let plain = |text: &str| text.replace([' ', '_'], "").to_uppercase();
    let text = plain(value.as_str()?);
    let mut items = template.items.iter().chain(&template.other_items);
    let item = items.find(|item| plain(item) == text)?;
    Some(Value::typed("IfcLabel", item.as_str()))
}

fn retype(schema: &'static Schema, value: &Datum, wanted: Option<&str>) -> Option<Datum> {
    let Value::Typed(found, inner) = value else {
        return None;
    };
    let Some(wanted) = wanted.filter(|wanted| !is_defined_on(schema, found, wanted)) else {
        return Some(value.clone());
    };
    let found = schema.defined_type(found)?.name();
    let ty = schema.defined_type(wanted)?;
    let wanted = ty.name();
    let converted = match (&**inner, ValueType::Defined(ty).resolved()) {
        (Value::String(text), ValueType::String(width)) => {
            let size = text.chars().count() as i64;
            let is_too_long =
                matches!(width.map(|one| one.limit()), Some(Bound::Fixed(most)) if size > most);
            let is_such = TEXTS.contains(&wanted) || wanted == "IfcDate" && date(text).is_some();
            (is_such && !is_too_long).then(|| text.as_str().into())
        }
        (Value::Logical(Logical::Unknown), _) => None,
        (truth @ Value::Logical(_), ValueType::Boolean | ValueType::Logical) => Some(truth.clone()),
        (number, base) => {
            let number = number.as_f64().filter(|&number| allows(wanted, number))?;
            match base {
                _ if quantity(found) != quantity(wanted) => None,
                ValueType::Real | ValueType::Number => Some(Value::Real(number)),
                ValueType::Integer if number.fract() == 0.0 && number.abs() < 9e15 => {
                    Some(Value::Integer(number as i64))
                }
                _ => None,
            }
        }
    };
    Some(Value::typed(wanted, converted?))
}

/// Equal for types that differ only in their range, and so have the same unit.
fn quantity(ty: &str) -> &str {
    let name = ty.trim_start_matches("Ifc");
    let ranges = ["Positive", "NonNegative", "Normalised"];
    let name = (ranges.iter().find_map(|range| name.strip_prefix(range))).unwrap_or(name);
    match NUMBERS.iter().any(|number| number[3..] == *name) {
        true => "",
        false => name,
    }
}

fn allows(ty: &str, number: f64) -> bool {
    match ty {
        _ if ty.starts_with("IfcPositive") => number > 0.0,
        _ if ty.starts_with("IfcNonNegative") => number >= 0.0,
        "IfcNormalisedRatioMeasure" => (0.0..=1.0).contains(&number),
        _ => true,
    }
}

/// The year, month and day of `2024-03-05`.
fn date(text: &str) -> Option<[i64; 3]> {
    let parts: [&str; 3] = text.split('-').collect::<Vec<_>>().try_into().ok()?;
    let is_shaped = parts.map(str::len) == [4, 2, 2] && !text.contains('+');
    let [year, month, day] = parts.map(|part| part.parse().ok());
    let [year, month, day] = [year?, month?, day?];
    (is_shaped && (1..=12).contains(&month) && (1..=31).contains(&day))
        .then_some([year, month, day])
}
