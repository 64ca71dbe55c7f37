//! Attributes that come, go, move or change places, each traced to its cause.
//!
//! An entity gains an attribute because a supertype that it always had declares a new one, because
//! one moved there, or because it has new supertypes. Each cause is one change.

use std::collections::BTreeMap;

use super::attribute_pairs::declared_as;
use super::combinations::can_be_complex;
use super::context::{Context, Entities, both_ways, constraint_on, some_of};
use super::inverses;
use crate::diff::Change;
use crate::diff::Verdict::{self, Breaking, Compatible, Review};
use crate::diff::align::{Heir, Member};
use crate::diff::kind::Kind;
use crate::diff::sides::{Both, SIDES, Side, on_either};
use crate::ir::{AttributeId, AttributeKind, EntityId};

/// What follows from one cause.
#[derive(Default)]
pub struct Effects {
    /// The entities that have the attribute in both versions.
    kept_by: Entities,
    /// For each attribute of one side, the entities that have it on that side only.
    pub lone: Both<BTreeMap<AttributeId, Entities>>,
    /// The entities whose records have another order.
    pub reordered: Entities,
    /// Whether the required attributes, which `new(..)` takes, have another order.
    reorders_arguments: bool,
}

#[derive(Default)]
pub struct Causes {
    /// Attributes that an entity of both versions declares on one side only.
    declared: Both<BTreeMap<AttributeId, Entities>>,
    /// Attributes with another owner.
    moves: BTreeMap<Both<AttributeId>, Effects>,
    /// Attributes with the same owner.
    steady: BTreeMap<Both<AttributeId>, Effects>,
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

impl Effects {
    pub fn files(&self, context: &Context) -> Both<Verdict> {
        Both::each(|reader| {
            let lone = SIDES.into_iter().flat_map(|side| {
                self.lone[side].iter().map(move |(&id, entities)| {
                    lone_files(context, side, id, entities)[reader]
                        .when(context.can_occur(reader, entities))
                })
            });
            Verdict::worst(lone).max(Breaking.when(context.can_occur(reader, &self.reordered)))
        })
    }

    pub fn rust_api(&self, context: &Context) -> Verdict {
        let lone = SIDES.into_iter().flat_map(|side| {
            self.lone[side]
                .keys()
                .map(move |&id| lone_rust_api(context, side, id))
        });
        Verdict::worst(lone).max(Breaking.when(self.reorders_arguments))
    }
}

fn is_explicit(context: &Context, side: Side, id: AttributeId) -> bool {
    matches!(
        context.schemas[side][id].kind,
        AttributeKind::Explicit { .. }
    )
}

/// Even an OPTIONAL attribute has a place in the record.
fn lone_files(
    context: &Context,
    side: Side,
    id: AttributeId,
    entities: &Entities,
) -> Both<Verdict> {
    if is_explicit(context, side, id) {
        both_ways(Breaking)
    } else {
        constraint_on(side, inverses::demand(context, side, id, entities))
    }
}

/// A lost accessor breaks its callers, and a new field breaks struct literals.
fn lone_rust_api(context: &Context, side: Side, id: AttributeId) -> Verdict {
    Breaking.when(side == Side::Old || is_explicit(context, side, id))
}

pub fn changes(context: &Context, causes: &Causes) -> Vec<Change> {
    let mut changes = Vec::new();
    for side in SIDES {
        let declared = causes.declared[side].iter();
        changes.extend(declared.map(|(&id, entities)| one_sided(context, side, id, entities)));
    }
    changes.extend(
        causes
            .moves
            .iter()
            .map(|(&ids, effects)| moved(context, ids, effects)),
    );
    for (&ids, effects) in &causes.steady {
        changes.extend(renamed(context, ids, effects));
        changes.extend(reordered(context, ids, effects));
    }
    changes
}

fn one_sided(context: &Context, side: Side, id: AttributeId, entities: &Entities) -> Change {
    let schema = context.schemas[side];
    let (noun, kind) = match schema[id].kind {
        AttributeKind::Explicit { .. } => (
            "attribute",
            side.pick(Kind::AttributeRemoved, Kind::AttributeAdded),
        ),
        AttributeKind::Derived(_) => (
            "attribute",
            side.pick(Kind::DerivedRemoved, Kind::DerivedAdded),
        ),
        AttributeKind::Inverse { .. } => (
            "inverse",
            side.pick(Kind::InverseRemoved, Kind::InverseAdded),
        ),
    };
    let message = format!(
        "{noun} {}: {}",
        kind.action(),
        declared_as(schema, &schema[id])
    );
    let mut change = context.attribute_change(kind, side, id, message);
    context.affect(
        &mut change,
        entities,
        lone_files(context, side, id, entities),
    );
    change.rust_api = lone_rust_api(context, side, id);
    change
}

fn moved(context: &Context, ids: Both<AttributeId>, effects: &Effects) -> Change {
    let attributes = Both::each(|side| &context.schemas[side][ids[side]]);
    let source = &context.schemas.old[attributes.old.owner].name;
    let keeps_name = attributes
        .old
        .name
        .eq_ignore_ascii_case(&attributes.new.name);
    let (kind, mut message) = if keeps_name {
        (Kind::AttributeMoved, format!("moved from {source}"))
    } else {
        (
            Kind::AttributeRenamed,
            format!("renamed and moved from {source}.{}", attributes.old.name),
        )
    };
    let mut affected = effects.kept_by.clone();
    for side in SIDES {
        for entities in effects.lone[side].values() {
            message += &format!(
                "; {} {}",
                side.pick("gone from", "new to"),
                some_of(&context.names(entities))
            );
            affected.extend(entities);
        }
    }
    if !effects.reordered.is_empty() {
        message += "; its place in the record changes";
    }
    let mut change = context.attribute_change(kind, Side::New, ids.new, message);
    change.affects = context.names(&affected);
    // A complex instance lists each attribute in the part of the entity that declares it.
    let files = effects.files(context);
    change.files = Both::each(|side| {
        let mut holders = effects.kept_by.iter();
        let complex = holders.any(|entity| can_be_complex(context.schemas[side], entity[side]));
        files[side].max(Review.when(complex && is_explicit(context, side, ids[side])))
    });
    change.rust_api = effects.rust_api(context).max(Breaking.when(!keeps_name));
    change
}

fn renamed(context: &Context, ids: Both<AttributeId>, effects: &Effects) -> Option<Change> {
    let names = Both::each(|side| &context.schemas[side][ids[side]].name);
    (!names.old.eq_ignore_ascii_case(names.new)).then(|| {
        let message = format!("renamed from {}", names.old);
        let mut change =
            context.attribute_change(Kind::AttributeRenamed, Side::New, ids.new, message);
        context.affect(&mut change, &effects.kept_by, both_ways(Compatible));
        change.rust_api = Breaking;
        change
    })
}

fn reordered(context: &Context, ids: Both<AttributeId>, effects: &Effects) -> Option<Change> {
    if effects.reordered.is_empty() {
        return None;
    }
    let before = Both::each(|side| {
        let schema = context.schemas[side];
        let roots = schema[schema[ids[side]].owner]
            .layout
            .iter()
            .map(|slot| slot.root);
        roots
            .take_while(|&root| root != ids[side])
            .collect::<Vec<_>>()
    });
    // One that others merely pass on both sides keeps its place.
    let rank = Both::each(|side| {
        let owner = context.schemas[side][ids[side]].owner;
        let own = before[side]
            .iter()
            .filter(|&&id| context.schemas[side][id].owner == owner);
        own.filter(|&&id| context.matching.attribute(side, id).is_some())
            .count()
    });
    rank.differ().then(|| {
        let (old, new) = (before.old.len() + 1, before.new.len() + 1);
        let message = format!("reordered: parameter {old} → {new}");
        let mut change =
            context.attribute_change(Kind::AttributeReordered, Side::New, ids.new, message);
        context.affect(&mut change, &effects.reordered, both_ways(Breaking));
        change.rust_api = effects.rust_api(context);
        change
    })
}
