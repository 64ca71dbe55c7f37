//! Lines up all that an entity has in both versions, inherited attributes included.

use std::collections::BTreeSet;

use super::attributes::{have_one_kind, have_one_name, have_one_type};
use crate::diff::matching::Matching;
use crate::diff::sides::{Both, Side, on_either, take_pairs};
use crate::ir::{AttributeId, EntityId, Schema};

/// An attribute as one entity has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member {
    pub root: AttributeId,
    pub effective: AttributeId,
    /// Its position in the Part 21 record, if it has one.
    pub slot: Option<usize>,
}

/// An entity of both versions.
pub struct Heir {
    pub entity: Both<EntityId>,
    pub kept: Vec<Both<Member>>,
    /// What it has on one side only.
    pub lone: Both<Vec<Member>>,
}

pub fn heirs(matching: &Matching) -> Vec<Heir> {
    matching
        .entity_pairs()
        .map(|entity| heir(matching, entity))
        .collect()
}

/// The attributes that have moved and been renamed at once, where neither has a second counterpart.
pub fn relocated(matching: &Matching, heirs: &[Heir]) -> Vec<Both<AttributeId>> {
    let kept = heirs.iter().flat_map(|heir| &heir.kept);
    let pairs: BTreeSet<_> = kept
        .map(|members| members.map(|member| member.root))
        .filter(|&pair| {
            !on_either(|side| matching.attribute(side, pair[side]).is_some())
                && !have_one_name(matching, pair)
        })
        .collect();
    let has_rival = |pair: &Both<_>| {
        pairs
            .iter()
            .any(|other| other != pair && on_either(|side| other[side] == pair[side]))
    };
    pairs
        .iter()
        .filter(|pair| !has_rival(pair))
        .copied()
        .collect()
}

fn heir(matching: &Matching, entity: Both<EntityId>) -> Heir {
    let mut lone = Both::each(|side| members(matching.schemas[side], entity[side]));
    let roots = |pair: Both<Member>| pair.map(|member| member.root);
    let mut kept = take_pairs(&mut lone, |pair| {
        matching.attribute(Side::Old, pair.old.root) == Some(pair.new.root)
    });
    kept.extend(take_pairs(&mut lone, |pair| {
        have_one_name(matching, roots(pair)) && have_one_kind(matching, roots(pair))
    }));
    // Moved and renamed at once, as when several identifiers become one of a supertype.
    kept.extend(take_pairs(&mut lone, |pair| {
        let owners = Both::each(|side| matching.schemas[side][pair[side].root].owner);
        pair.old.slot.is_some()
            && pair.old.slot == pair.new.slot
            && have_one_type(matching, roots(pair))
            && on_either(|side| {
                matching.entity(side, owners[side]).is_some()
                    && matching.attribute(side, pair[side].root).is_none()
            })
    }));
    Heir { entity, kept, lone }
}

fn members(schema: &Schema, entity: EntityId) -> Vec<Member> {
    let entity = &schema[entity];
    let slots = entity
        .layout
        .iter()
        .enumerate()
        .map(|(index, slot)| Member {
            root: slot.root,
            effective: slot.effective,
            slot: Some(index),
        });
    let others = entity
        .derived
        .iter()
        .chain(&entity.inverses)
        .map(|&id| Member {
            root: schema[id].root,
            effective: id,
            slot: None,
        });
    slots.chain(others).collect()
}
