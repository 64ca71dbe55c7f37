//! Whether a property has the form, type and items of its template.

use express_runtime::{Instance, Schema, Value, ValueType};

use super::template::{Kind, PropertyTemplate};
use crate::properties::PropertyValue;
use crate::wording::{quoted, some_of, suggestion};

/// What is wrong with a member of a standard set, if anything.
pub(crate) fn value_fault(template: &PropertyTemplate, member: Instance<'_>) -> Option<String> {
    if !member.is_a(template.entity()) {
        let found = member.entity().name();
        return Some(format!(
            "must be an {}, but is an {found}",
            template.entity()
        ));
    }
    match template.kind {
        Kind::Single => {
            let wanted = template.data_type()?;
            let Value::Typed(found, _) = member.get("NominalValue").ok()? else {
                return None;
            };
            let fits = is_defined_on(member.schema(), &found, wanted);
            (!fits).then(|| format!("must be an {wanted}, but is an {found}"))
        }
        Kind::Enumerated if !template.items.is_empty() => {
            let values = member.get("EnumerationValues").ok()?;
            let text = |value: &Value<Instance>| PropertyValue::Single(value.clone()).to_string();
            let is_item = |text: &String| {
                template.items.contains(text) || template.other_items.contains(text)
            };
            let stray = values
                .as_list()?
                .iter()
                .map(text)
                .find(|text| !is_item(text))?;
            let items = || template.items.iter().map(String::as_str);
            let near = suggestion(&stray, items());
            Some(format!(
                "must be one of {}, but is {}{near}",
                some_of(items()),
                quoted(&stray)
            ))
        }
        _ => None,
    }
}

/// A template that names a type which the schema lacks cannot be followed, so any value does for it.
pub(crate) fn is_defined_on(schema: &'static Schema, found: &str, wanted: &str) -> bool {
    let Some(wanted) = schema.defined_type(wanted) else {
        return true;
    };
    let accepted = wanted
        .leaves()
        .unwrap_or_else(|| vec![ValueType::Defined(wanted)]);
    let base = |ty: &ValueType| {
        if let ValueType::Defined(ty) = ty {
            ty.underlying()
        } else {
            None
        }
    };
    std::iter::successors(schema.defined_type(found).map(ValueType::Defined), base)
        .any(|ty| accepted.contains(&ty))
}
