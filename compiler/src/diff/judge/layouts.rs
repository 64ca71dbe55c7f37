//! Attributes that are added, removed, moved, renamed or reordered.

use super::attribute_pairs::declared_as;
use super::causes::{Causes, Effects};
use super::combinations::can_be_complex;
use super::context::{Context, Entities, both_ways, constraint_on, some_of};
use super::inverses;
use crate::diff::Change;
use crate::diff::Verdict::{self, Breaking, Compatible, Review};
use crate::diff::kind::Kind;
use crate::diff::sides::{Both, SIDES, Side};
use crate::ir::{AttributeId, AttributeKind};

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
    change.old_subject = context.old_subject(ids.old);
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
        change.old_subject = context.old_subject(ids.old);
        context.affect(&mut change, &effects.kept_by, both_ways(Compatible));
        change.rust_api = Breaking;
        change
    })
}

fn reordered(context: &Context, ids: Both<AttributeId>, effects: &Effects) -> Option<Change> {
    if effects.reordered.is_empty() {
        return None;
    }
    let before = Both::each(|side| context.matching.slots_before(side, ids[side]));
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
