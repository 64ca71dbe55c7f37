//! Finds out what is the same in both versions: by name, then by evidence of a rename.

mod attributes;
mod code;
mod heirs;
mod names;

use std::mem::discriminant;

use rustc_hash::FxHashMap;

pub use heirs::{Heir, Member, heirs, relocated};

use super::matching::Matching;
use super::sides::{Both, Side};
use crate::ir::{DeclarationId, Schema};

/// One rename can be the evidence for the next, but a longer chain than this is left unrecognised.
const MOST_ROUNDS: usize = 8;

pub fn align(schemas: Both<&Schema>) -> Matching<'_> {
    let mut matching = Matching::new(schemas);
    for _ in 0..MOST_ROUNDS {
        join_namesakes(&mut matching);
        attributes::join_namesakes(&mut matching);
        let renames = [names::renames(&matching), code::renames(&matching)].concat();
        for &pair in &renames {
            matching.join(pair);
        }
        if renames.is_empty() && !attributes::join_renamed(&mut matching) {
            return matching;
        }
    }
    attributes::join_namesakes(&mut matching);
    matching
}

fn join_namesakes(matching: &mut Matching) {
    let mut keys = Both::each(|side| {
        let ids = matching.unmatched(side);
        ids.map(|id| ((discriminant(&id), path(matching, side, id)), id))
            .collect::<Vec<_>>()
    });
    // Functions from different schemas may share a name, and then match in their order.
    let mut waiting: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (key, id) in keys.new.drain(..).rev() {
        waiting.entry(key).or_default().push(id);
    }
    for (key, old) in keys.old {
        if let Some(new) = waiting.get_mut(&key).and_then(Vec::pop) {
            matching.join(Both { old, new });
        }
    }
}

fn path(matching: &Matching, side: Side, id: DeclarationId) -> String {
    let key = matching.key(side, id);
    match matching.schemas[side].declaration(id).1.parent {
        Some(parent) => format!("{}.{key}", path(matching, side, parent)),
        None => key,
    }
}
