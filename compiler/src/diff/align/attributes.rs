//! Matches the attributes that one entity declares in both versions.

use std::mem::discriminant;

use crate::diff::fingerprint::Fingerprint;
use crate::diff::matching::Matching;
use crate::diff::sides::{Both, SIDES, Side, on_either, take_pairs, take_sole_pairs};
use crate::ir::{AttributeId, AttributeKind, DeclarationId, EntityId};

pub fn join_namesakes(matching: &mut Matching) {
    join(matching, |matching, _, mut loose| {
        take_pairs(&mut loose, |pair| have_one_name(matching, pair))
    });
}

/// Returns whether it found any.
pub fn join_renamed(matching: &mut Matching) -> bool {
    join(matching, |matching, entity, mut loose| {
        if on_either(|side| loose[side].is_empty()) {
            return Vec::new();
        }
        for side in SIDES {
            loose[side].retain(|&id| !has_moved(matching, side, entity, id));
        }
        let mut pairs = take_sole_pairs(&mut loose, |pair| {
            is_renamed(matching, entity, pair, Place::Slot)
        });
        pairs.extend(take_sole_pairs(&mut loose, |pair| {
            is_renamed(matching, entity, pair, Place::Neighbours)
        }));
        pairs
    })
}

fn join(
    matching: &mut Matching,
    find: impl Fn(&Matching, Both<EntityId>, Both<Vec<AttributeId>>) -> Vec<Both<AttributeId>>,
) -> bool {
    let mut pairs = Vec::new();
    for entity in matching.entity_pairs() {
        let loose = Both::each(|side| {
            let schema = matching.schemas[side];
            let own = schema[entity[side]].attributes.iter().copied();
            own.filter(|&id| schema[id].root == id && matching.attribute(side, id).is_none())
                .collect()
        });
        pairs.extend(find(matching, entity, loose));
    }
    for &pair in &pairs {
        matching.join_attributes(pair);
    }
    !pairs.is_empty()
}

pub fn have_one_name(matching: &Matching, pair: Both<AttributeId>) -> bool {
    let names = Both::each(|side| &matching.schemas[side][pair[side]].name);
    names.old.eq_ignore_ascii_case(names.new)
}

pub fn have_one_kind(matching: &Matching, pair: Both<AttributeId>) -> bool {
    !Both::each(|side| discriminant(&matching.schemas[side][pair[side]].kind)).differ()
}

pub fn have_one_type(matching: &Matching, pair: Both<AttributeId>) -> bool {
    let print = |side| Fingerprint::new(matching, side, None);
    !Both::each(|side| {
        print(side)
            .of_type(&matching.schemas[side][pair[side]].ty)
            .text
    })
    .differ()
}

/// Whether on the other side a supertype or subtype declares the name.
fn has_moved(matching: &Matching, side: Side, entity: Both<EntityId>, id: AttributeId) -> bool {
    let (schema, entity) = (matching.schemas[side.other()], entity[side.other()]);
    let relatives = schema[entity]
        .lineage
        .iter()
        .chain(matching.descendants(side.other(), entity));
    let mut declared = relatives.flat_map(|&relative| &schema[relative].attributes);
    declared.any(|&other| have_one_name(matching, side.with(id, other)))
}

/// How an explicit attribute may keep its place.
#[derive(Clone, Copy)]
enum Place {
    Slot,
    /// The record has shifted, but the entity's own attributes before it are the same ones.
    Neighbours,
}

/// An explicit attribute keeps its place and type; the others keep the source of their value.
fn is_renamed(
    matching: &Matching,
    entity: Both<EntityId>,
    pair: Both<AttributeId>,
    place: Place,
) -> bool {
    if !have_one_kind(matching, pair) {
        return false;
    }
    if let AttributeKind::Explicit { .. } = matching.schemas.old[pair.old].kind {
        let before = Both::each(|side| matching.slots_before(side, pair[side]));
        let own = |side: Side| {
            before[side]
                .iter()
                .copied()
                .filter(move |&id| matching.schemas[side][id].owner == entity[side])
        };
        let is_in_place = match place {
            Place::Slot => before.old.len() == before.new.len(),
            Place::Neighbours => own(Side::Old)
                .map(|id| matching.attribute(Side::Old, id))
                .eq(own(Side::New).map(Some)),
        };
        return is_in_place && have_one_type(matching, pair);
    }
    let sources = Both::each(|side| {
        let owner = Some(DeclarationId::Entity(entity[side]));
        Fingerprint::new(matching, side, owner)
            .of_source(pair[side])
            .text
    });
    !sources.differ()
}
