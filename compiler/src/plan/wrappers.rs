//! The values that a file must have inside the names of two types or more.
//!
//! ```text
//! TYPE distance = SELECT (metres, feet); END_TYPE;
//! TYPE span = distance; END_TYPE;
//! TYPE entry = SELECT (span, note); END_TYPE;
//! ```
//!
//! A SELECT within another leaves no trace, but `span` is a defined type like any other. So an
//! `entry` of two metres is written `SPAN(METRES(2.))`.

use rustc_hash::FxHashSet;

use crate::ir::{Named, Schema, Select, TypeId, Underlying};
use crate::resolve::domains::as_select;

/// As [`Plan::wrapped_leaves`](super::Plan::wrapped_leaves), in ascending order.
pub(super) fn list(schema: &Schema) -> Vec<[TypeId; 3]> {
    let is_alias = |id: &TypeId| matches!(schema[*id].underlying, Underlying::Type(_));
    let mut wrapped = Vec::new();
    for id in schema.type_ids() {
        if let Underlying::Select(select) = &schema[id].underlying
            && select.nested.iter().any(is_alias)
        {
            let (mut seen, aliases) = bare_members(schema, select);
            for (alias, inner) in aliases {
                let leaves = inner.leaves.iter().filter_map(|leaf| match leaf {
                    Named::Type(leaf) => seen.insert(*leaf).then_some([id, *leaf, alias]),
                    Named::Entity(_) => None,
                });
                wrapped.extend(leaves);
            }
        }
    }
    wrapped.sort_unstable();
    wrapped
}

/// The types that a SELECT holds through SELECTs alone; and of these, each that is defined as one.
fn bare_members<'s>(
    schema: &'s Schema,
    select: &'s Select,
) -> (FxHashSet<TypeId>, Vec<(TypeId, &'s Select)>) {
    let (mut seen, mut aliases) = (FxHashSet::default(), Vec::new());
    let mut pending: Vec<_> = select.members.iter().rev().collect();
    while let Some(member) = pending.pop() {
        let &Named::Type(id) = member else { continue };
        match as_select(schema, id).filter(|_| seen.insert(id)) {
            Some((original, inner)) if original == id => pending.extend(inner.members.iter().rev()),
            Some((_, inner)) => aliases.push((id, inner)),
            None => _ = seen.insert(id),
        }
    }
    (seen, aliases)
}
