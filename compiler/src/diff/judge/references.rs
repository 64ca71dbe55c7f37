//! What an attribute of one version may refer to in the other.

use std::collections::BTreeSet;

use super::acceptance::Shape;
use super::context::Context;
use crate::diff::sides::{Both, Side};
use crate::ir::{AttributeId, EntityId, Named, Schema, Type};

/// For each form that an attribute of `holders` takes on the other side, wherever
/// it is declared there, the entities that it may refer to.
pub fn targets_there(
    context: &Context,
    side: Side,
    holders: impl Iterator<Item = Both<EntityId>>,
    id: AttributeId,
) -> Vec<Vec<Named>> {
    let (attribute, there) = (&context.schemas[side][id], context.schemas[side.other()]);
    let root = context.matching.attribute(side, attribute.root);

    let slots = holders
        .flat_map(|holder| &there[holder[side.other()]].layout)
        .filter(|slot| {
            let name = &there[slot.effective].name;
            !slot.derived && (Some(slot.root) == root || name.eq_ignore_ascii_case(&attribute.name))
        });
    let forms: BTreeSet<_> = slots.map(|slot| slot.effective).collect();
    forms
        .into_iter()
        .map(|id| referable(there, &there[id].ty))
        .collect()
}

/// The entities and types that a value of the type may hold, at any depth.
fn referable(schema: &Schema, ty: &Type) -> Vec<Named> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![Shape::Plain(ty)]);
    while let Some(shape) = pending.pop() {
        let named = match shape {
            Shape::Plain(ty) => Vec::from_iter(ty.innermost_name()),
            _ => shape.leaves().unwrap_or_default(),
        };
        for named in named {
            if let (true, Named::Type(id)) = (found.insert(named), named) {
                pending.push(Shape::of(&schema[id].underlying));
            }
        }
    }
    found.into_iter().collect()
}
