//! Strict lookups by name, which fail on an unknown name where the runtime's return nothing.

use express_runtime::{
    AttributeInfo, AttributeKind, EntityInfo, Instance, Schema, Value, ValueType,
};

use crate::error::{Error, Result};
use crate::wording::{quoted, suggestion};

pub(crate) fn entity(schema: &'static Schema, name: &str) -> Result<EntityInfo> {
    schema.entity(name).ok_or_else(|| {
        let advice = suggestion(name, schema.entities().map(EntityInfo::name));
        let name = quoted(name);
        Error::new(format!("{} has no entity {name}{advice}", schema.name()))
    })
}

fn attribute(instance: Instance<'_>, name: &str) -> Result<AttributeInfo> {
    instance.attribute(name).ok_or_else(|| {
        let advice = suggestion(name, instance.attributes().map(AttributeInfo::name));
        let name = quoted(name);
        Error::new(format!("{instance} has no attribute {name}{advice}"))
    })
}

fn misuse(instance: Instance<'_>, attribute: AttributeInfo, words: &str) -> Error {
    let name = attribute.name();
    Error::new(format!("{instance}: {name} {words}; `get` reads it"))
}

pub(crate) fn text<'m>(instance: Instance<'m>, name: &str) -> Result<Option<&'m str>> {
    let attribute = attribute(instance, name)?;
    if attribute.kind() != AttributeKind::Explicit {
        return Err(misuse(instance, attribute, "is not explicit"));
    }
    match instance.text_by(attribute) {
        None if instance.get_by(attribute)? != Value::Unset => {
            Err(misuse(instance, attribute, "holds no text"))
        }
        text => Ok(text),
    }
}

pub(crate) fn related<'m>(instance: Instance<'m>, name: &str) -> Result<Vec<Instance<'m>>> {
    let attribute = attribute(instance, name)?;
    if !holds_instances(attribute.value_type()) {
        return Err(misuse(instance, attribute, "holds no instances"));
    }
    if attribute.kind() == AttributeKind::Inverse {
        return Ok(instance.related_by(attribute).collect());
    }
    Ok(intact(instance, attribute)?.references().collect())
}

/// The value of an attribute, unless it has a broken reference.
pub(crate) fn intact(
    instance: Instance<'_>,
    attribute: AttributeInfo,
) -> Result<Value<Instance<'_>>> {
    fn broken(value: &Value<Instance<'_>>) -> Option<u64> {
        match value.untyped() {
            Value::Dangling(number) => Some(*number),
            Value::List(elements) => elements.iter().find_map(broken),
            _ => None,
        }
    }
    let value = match instance.get_by(attribute) {
        // The record has too few values.
        Err(_) if attribute.kind() == AttributeKind::Explicit => Value::Unset,
        value => value?,
    };
    match broken(&value) {
        None => Ok(value),
        Some(number) => Err(Error::new(format!(
            "{instance}: {} refers to #{number}, which is missing or could not be read",
            attribute.name()
        ))),
    }
}

/// Whether a value of this type may be or contain an instance.
pub(crate) fn holds_instances(ty: ValueType) -> bool {
    let mut pending = vec![ty];
    // A SELECT may hold an aggregate of itself.
    let mut seen = Vec::new();
    while let Some(ty) = pending.pop() {
        match ty.resolved() {
            ValueType::Entity(_) | ValueType::AnyEntity | ValueType::Any => return true,
            resolved if seen.contains(&resolved) => {}
            resolved @ ValueType::Aggregate(list) => {
                seen.push(resolved);
                pending.push(list.element());
            }
            resolved @ ValueType::Defined(select) => {
                seen.push(resolved);
                pending.extend(select.leaves().unwrap_or_default());
            }
            _ => {}
        }
    }
    false
}
