//! Values and records of the new model, before they are written as text.

use express_runtime::{AttributeKind, Value};

use super::plan::Layout;

/// An instance of the new model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Target {
    /// By the number that it keeps.
    Old(u64),
    /// By its place among those that were made for one old instance.
    New(usize),
}

pub(super) type Output = Value<Target>;

/// What follows `#1=`, without the `;`. `made` has the numbers of the new instances.
pub(super) fn record(layout: &Layout, values: &[Output], made: &[u64]) -> String {
    let number = |target: &Target| match *target {
        Target::Old(number) => number,
        Target::New(place) => made[place],
    };
    let mut spelled = layout.slots.iter().zip(values).map(|(slot, value)| {
        if slot.kind() == AttributeKind::Derived {
            "*".to_owned()
        } else {
            value.to_part_21(number)
        }
    });
    let parts: String = layout
        .parts
        .iter()
        .map(|(name, count)| {
            format!(
                "{name}({})",
                spelled.by_ref().take(*count).collect::<Vec<_>>().join(",")
            )
        })
        .collect();
    if layout.parts.len() == 1 {
        parts
    } else {
        format!("({parts})")
    }
}

/// The value as it is, if `keeps` all instances in it.
pub(super) fn verbatim(
    value: &Value<express_runtime::Instance<'_>>,
    keeps: &impl Fn(express_runtime::Instance<'_>) -> bool,
) -> Option<Output> {
    Some(match value {
        Value::Reference(instance) => {
            Value::Reference(keeps(*instance).then(|| Target::Old(instance.id().number()))?)
        }
        Value::List(elements) => Value::List(
            elements
                .iter()
                .map(|element| verbatim(element, keeps))
                .collect::<Option<_>>()?,
        ),
        Value::Typed(name, inner) => Value::Typed(name.clone(), Box::new(verbatim(inner, keeps)?)),
        Value::Logical(truth) => Value::Logical(*truth),
        Value::Integer(integer) => Value::Integer(*integer),
        Value::Real(real) => Value::Real(*real),
        Value::String(text) => Value::String(text.clone()),
        Value::Binary(bits) => Value::Binary(bits.clone()),
        Value::Enumeration(item) => Value::Enumeration(item.clone()),
        Value::Dangling(number) => Value::Dangling(*number),
        _ => Value::Unset,
    })
}
