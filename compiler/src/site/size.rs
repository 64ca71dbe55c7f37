//! The limit on a site's size. Each page repeats what its declaration inherits, so a site can grow with the square of
//! its schema.

use super::outline::Reference;
use super::outline::rules::ancestry;
use super::outline::uses::wider_types;
use crate::Error;
use crate::ir::{DeclarationId, Named, Schema, TypeId, Underlying};

/// Rows for attributes and rules, on all the pages of one version.
const MOST_ROWS: usize = 500_000;
/// Items, members and indirect uses, likewise.
const MOST_NAMES: usize = 5_000_000;

pub fn check(reference: &Reference<'_>) -> Result<(), Error> {
    let schema = reference.catalog.schema;
    let mut rows = 0;
    let mut names = 0;
    for &id in &reference.catalog.declarations {
        let ancestors = ancestry(schema, id).into_iter();
        rows += ancestors
            .map(|one| schema.where_rules(one).len())
            .sum::<usize>();
        names += wider_types(reference, id)
            .map(|(_, shown, _)| 1 + shown.len())
            .sum::<usize>();
        match id {
            DeclarationId::Entity(id) => {
                let entity = &schema[id];
                rows += entity.layout.len() + entity.derived.len() + entity.inverses.len();
            }
            DeclarationId::Type(id) => names += listed_names(schema, id),
            _ => {}
        }
        let excess = if rows > MOST_ROWS {
            format!("{MOST_ROWS} attributes and rules")
        } else if names > MOST_NAMES {
            format!("{MOST_NAMES} items, members and uses")
        } else {
            continue;
        };
        return Err(Error::message(format!(
            "the pages of {} would list more than {excess}, which is the limit",
            schema.name
        )));
    }
    Ok(())
}

/// The items of an enumeration, or the members of a SELECT with those of the SELECTs among them.
fn listed_names(schema: &Schema, id: TypeId) -> usize {
    let definition = |id: TypeId| match ancestry(schema, id.into()).pop() {
        Some(DeclarationId::Type(base)) => &schema[base].underlying,
        _ => &schema[id].underlying,
    };
    let through = |member: &Named| match *member {
        Named::Type(ty) if let Underlying::Select(nested) = definition(ty) => {
            1 + nested.leaves.len()
        }
        _ => 1,
    };
    match definition(id) {
        Underlying::Enumeration(enumeration) => enumeration.items.len(),
        Underlying::Select(select) => select.members.iter().map(through).sum(),
        Underlying::Type(_) => 0,
    }
}
