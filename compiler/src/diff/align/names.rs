//! Renamed entities and types.
//!
//! Each is described by a set of traits: what it declares, and what refers to it. A removed one
//! and an added one are the same if they stand in the same place, share most of their traits, and
//! have no rival that shares as many.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::diff::fingerprint::Fingerprint;
use crate::diff::matching::{Matching, declaration_of};
use crate::diff::sides::{Both, SIDES, Side, on_either};
use crate::ir::{DeclarationId, Underlying};

/// The share of their traits that two declarations must have in common.
const LEAST_OVERLAP: f64 = 0.6;
/// How alike two names must be to count as evidence.
const SIMILAR_NAMES: f64 = 0.8;
/// A trait that more declarations have suggests no pair, which keeps the work linear.
const MOST_HOLDERS: usize = 32;

type Traits = BTreeMap<DeclarationId, BTreeSet<String>>;

pub fn renames(matching: &Matching) -> Vec<Both<DeclarationId>> {
    let is_named = |id| matches!(id, DeclarationId::Entity(_) | DeclarationId::Type(_));
    if on_either(|side| !matching.unmatched(side).any(is_named)) {
        return Vec::new();
    }
    let traits = Both::each(|side| traits(matching, side));
    let mut holders: FxHashMap<&str, Both<Vec<DeclarationId>>> = FxHashMap::default();
    for side in SIDES {
        for (&id, traits) in &traits[side] {
            for text in traits {
                holders.entry(text).or_default()[side].push(id);
            }
        }
    }

    // Each pair that shares a rare trait, and whether no third declaration has one of those.
    let mut proposals: BTreeMap<Both<DeclarationId>, bool> = BTreeMap::new();
    for holders in holders.values() {
        if on_either(|side| holders[side].len() > MOST_HOLDERS) {
            continue;
        }
        let loose = |side: Side| {
            holders[side]
                .iter()
                .copied()
                .filter(move |&id| matching.counterpart(side, id).is_none())
        };
        for old in loose(Side::Old) {
            for new in loose(Side::New) {
                *proposals.entry(Both { old, new }).or_default() |=
                    holders.old.len() == 1 && holders.new.len() == 1;
            }
        }
    }

    let candidates = proposals.into_iter().filter_map(|(pair, distinctive)| {
        let (old, new) = (&traits.old[&pair.old], &traits.new[&pair.new]);
        let shared = old.intersection(new).count();
        let overlap = shared as f64 / (old.len() + new.len() - shared) as f64;
        let signs = || {
            usize::from(shared > 1)
                + usize::from(distinctive)
                + usize::from(have_similar_names(matching, pair))
        };
        (overlap >= LEAST_OVERLAP && signs() >= 2 && stand_alike(matching, pair))
            .then_some((pair, overlap))
    });
    without_rivals(&Vec::from_iter(candidates))
}

fn without_rivals(candidates: &[(Both<DeclarationId>, f64)]) -> Vec<Both<DeclarationId>> {
    let mut scores: Both<FxHashMap<DeclarationId, Vec<f64>>> = Both::default();
    for &(pair, score) in candidates {
        for side in SIDES {
            scores[side].entry(pair[side]).or_default().push(score);
        }
    }
    let clear = candidates.iter().filter(|(pair, score)| {
        !on_either(|side| {
            scores[side][&pair[side]]
                .iter()
                .filter(|s| *s >= score)
                .nth(1)
                .is_some()
        })
    });
    clear.map(|(pair, _)| *pair).collect()
}

fn have_similar_names(matching: &Matching, pair: Both<DeclarationId>) -> bool {
    let names = Both::each(|side| matching.key(side, pair[side]));
    strsim::normalized_levenshtein(&names.old, &names.new) >= SIMILAR_NAMES
}

/// Entities under the same supertypes, or types of the same make.
fn stand_alike(matching: &Matching, pair: Both<DeclarationId>) -> bool {
    let places = Both::each(|side| match pair[side] {
        DeclarationId::Entity(id) => {
            let supertypes = matching.schemas[side][id].supertypes.iter();
            // Those that do not match yet may be renamed too.
            let known = supertypes.map(|&id| matching.entity_pair(side, id));
            format!("{:?}", known.collect::<BTreeSet<_>>())
        }
        DeclarationId::Type(id) => match &matching.schemas[side][id].underlying {
            Underlying::Type(ty) => Fingerprint::new(matching, side, None).of_type(ty).text,
            Underlying::Enumeration(_) => "enumeration".to_owned(),
            Underlying::Select(_) => "select".to_owned(),
        },
        _ => String::new(),
    });
    !places.differ()
}

fn traits(matching: &Matching, side: Side) -> Traits {
    let schema = matching.schemas[side];
    let mut traits = Traits::new();
    let mut add = |id, text| traits.entry(id).or_default().insert(text);
    let key = |id| matching.key(side, id);

    for entity in schema.entity_ids() {
        let id = DeclarationId::Entity(entity);
        for &supertype in &schema[entity].supertypes {
            if matching.entity(side, entity).is_some() {
                add(
                    DeclarationId::Entity(supertype),
                    format!("subtype {}", key(id)),
                );
            }
        }
        for attribute in schema[entity].attributes.iter().map(|&id| &schema[id]) {
            let name = attribute.name.to_ascii_uppercase();
            let target = attribute.ty.innermost_name().map(declaration_of);
            let ty = match target {
                Some(target) if target == id => "itself".to_owned(),
                _ => {
                    Fingerprint::new(matching, side, None)
                        .of_type(&attribute.ty)
                        .text
                }
            };
            add(id, format!("attribute {name} {ty}"));
            if let Some(target) = target.filter(|_| matching.entity(side, entity).is_some()) {
                add(target, format!("type of {}.{name}", key(id)));
            }
        }
    }
    for ty in schema.type_ids() {
        let id = DeclarationId::Type(ty);
        let parts = match &schema[ty].underlying {
            Underlying::Type(underlying) => {
                add(
                    id,
                    Fingerprint::new(matching, side, None)
                        .of_type(underlying)
                        .text,
                );
                Vec::from_iter(underlying.innermost_name())
            }
            Underlying::Enumeration(enumeration) => {
                for item in &enumeration.own_items {
                    add(id, format!("item {}", item.name.to_ascii_uppercase()));
                }
                Vec::new()
            }
            Underlying::Select(select) => {
                for &member in &select.own_members {
                    add(id, format!("member {}", key(declaration_of(member))));
                }
                select.own_members.clone()
            }
        };
        if matching.counterpart(side, id).is_some() {
            for part in parts {
                add(declaration_of(part), format!("part of {}", key(id)));
            }
        }
    }
    let entities = schema.entity_ids().map(DeclarationId::Entity);
    for id in entities.chain(schema.type_ids().map(DeclarationId::Type)) {
        for rule in schema.where_rules(id) {
            add(
                id,
                Fingerprint::new(matching, side, Some(id))
                    .of_expr(&rule.condition)
                    .text,
            );
        }
    }
    traits
}
