//! Traces each attribute that an entity gains, loses or has in another place to its cause.
//!
//! An entity gains an attribute because a supertype that it always had declares a new one, because
//! one moved there, or because it has new supertypes. Each cause becomes one change.

use std::collections::BTreeMap;

use super::context::{Context, Entities};
use crate::diff::align::{Heir, Member};
use crate::diff::sides::{Both, SIDES, Side, on_either};
use crate::ir::{AttributeId, AttributeKind, EntityId};

/// What follows from one cause.
#[derive(Default)]
pub struct Effects {
    /// The entities that have the attribute in both versions.
    pub kept_by: Entities,
    /// For each attribute of one side, the entities that have it on that side only.
    pub lone: Both<BTreeMap<AttributeId, Entities>>,
    /// The entities whose records have another order.
    pub reordered: Entities,
    /// Whether the required attributes, which `new(..)` takes, have another order.
    pub reorders_arguments: bool,
}

#[derive(Default)]
pub struct Causes {
    /// Attributes that an entity of both versions declares on one side only.
    pub declared: Both<BTreeMap<AttributeId, Entities>>,
    /// Attributes with another owner.
    pub moves: BTreeMap<Both<AttributeId>, Effects>,
    /// Attributes with the same owner.
    pub steady: BTreeMap<Both<AttributeId>, Effects>,
    /// Entities with other supertypes.
    pub supertypes: BTreeMap<Both<EntityId>, Effects>,
}

impl Causes {
    pub fn new(context: &Context, heirs: &[Heir]) -> Self {
        let mut causes = Self::default();
        for entity in context.matching.entity_pairs() {
            let supertypes = Both::each(|side| {
                let ids = context.schemas[side][entity[side]].supertypes.iter();
                ids.map(|&id| context.matching.entity_pair(side, id))
                    .collect::<Vec<_>>()
            });
            if supertypes.differ() || supertypes.old.contains(&None) {
                causes.supertypes.insert(entity, Effects::default());
            }
        }
        for heir in heirs {
            for roots in heir.kept.iter().map(|member| member.map(|m| m.root)) {
                let table = if context.matching.attribute(Side::Old, roots.old) == Some(roots.new) {
                    &mut causes.steady
                } else if on_either(|side| is_declared_only_on(context, side, roots[side])) {
                    &mut causes.moves
                } else {
                    continue;
                };
                table.entry(roots).or_default().kept_by.insert(heir.entity);
            }
        }
        for heir in heirs {
            for side in SIDES {
                for member in &heir.lone[side] {
                    causes.trace_lone(context, side, heir.entity, member.root);
                }
            }
            causes.trace_order(context, heir);
        }
        causes
    }

    fn trace_lone(
        &mut self,
        context: &Context,
        side: Side,
        entity: Both<EntityId>,
        id: AttributeId,
    ) {
        let schema = context.schemas[side];
        let owner = schema[id].owner;
        let note = |table: &mut BTreeMap<_, Entities>| table.entry(id).or_default().insert(entity);
        if !context.matching.inherits_there(side, entity, owner) {
            for ancestor in &schema[entity[side]].lineage {
                let Some(cause) = context.matching.entity_pair(side, *ancestor) else {
                    continue;
                };
                let brings_it = schema[*ancestor].lineage.contains(&owner)
                    && context.matching.inherits_there(side, entity, *ancestor);
                if let Some(effects) = self.supertypes.get_mut(&cause).filter(|_| brings_it) {
                    note(&mut effects.lone[side]);
                }
            }
            return;
        }
        let mut moved = false;
        for (_, effects) in self.moves.iter_mut().filter(|(roots, _)| roots[side] == id) {
            note(&mut effects.lone[side]);
            moved = true;
        }
        if !moved {
            note(&mut self.declared[side]);
        }
    }

    fn trace_order(&mut self, context: &Context, heir: &Heir) {
        let mut slots: Vec<_> = heir
            .kept
            .iter()
            .filter(|m| m.old.slot.and(m.new.slot).is_some())
            .collect();
        slots.sort_by_key(|member| member.old.slot);
        if slots.is_sorted_by_key(|member| member.new.slot) {
            return;
        }
        let roots = |member: &Both<Member>| member.map(|m| m.root);
        let owner = |member: &Both<Member>| context.schemas.new[member.new.root].owner;
        let is_required = |member: &Both<Member>| {
            let kind = &context.schemas.old[member.old.effective].kind;
            matches!(kind, AttributeKind::Explicit { optional: false })
        };
        for (index, &first) in slots.iter().enumerate() {
            for &second in slots[index..]
                .iter()
                .filter(|m| m.new.slot < first.new.slot)
            {
                let note = |effects: &mut Effects| {
                    effects.reordered.insert(heir.entity);
                    effects.reorders_arguments |= is_required(first) && is_required(second);
                };
                let pair = [roots(first), roots(second)];
                let table = if pair.iter().any(|roots| self.moves.contains_key(roots)) {
                    &mut self.moves
                } else if owner(first) == owner(second)
                    && pair.iter().all(|r| self.steady.contains_key(r))
                {
                    &mut self.steady
                } else {
                    let family = context.schemas.new[heir.entity.new].lineage.iter();
                    let family = family
                        .filter(|&&id| context.matching.inherits_there(Side::New, heir.entity, id));
                    for cause in
                        family.filter_map(|&id| context.matching.entity_pair(Side::New, id))
                    {
                        self.supertypes.entry(cause).and_modify(note);
                    }
                    continue;
                };
                for roots in pair {
                    table.entry(roots).and_modify(note);
                }
            }
        }
    }
}

fn is_declared_only_on(context: &Context, side: Side, id: AttributeId) -> bool {
    let owner = context.schemas[side][id].owner;
    context.matching.entity(side, owner).is_some() && context.matching.attribute(side, id).is_none()
}
