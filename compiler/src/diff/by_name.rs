//! The verdict for old files that have their values by name, as XML has.

use rustc_hash::FxHashMap;

use super::change::Change;
use super::kind::{Kind, Verdict};
use super::sides::Both;
use crate::ir::{self, AttributeKind};

/// Each value of a record by its name in lower case, and whether it must be there. Derived ones have none.
type Values = Vec<(String, bool)>;

fn values(schema: &ir::Schema, entity: &ir::Entity) -> Values {
    let stored = entity.layout.iter().filter(|slot| !slot.derived);
    stored
        .map(|slot| {
            (
                schema[slot.root].name.to_ascii_lowercase(),
                matches!(
                    schema[slot.effective].kind,
                    AttributeKind::Explicit { optional: false }
                ),
            )
        })
        .collect()
}

/// `old_names` has the old name of each entity by its new one in lower case.
pub(super) fn judge(
    schemas: Both<&ir::Schema>,
    old_names: &std::collections::BTreeMap<String, String>,
    changes: &mut [Change],
) {
    let [old, new] = [schemas.old, schemas.new].map(|schema| {
        schema
            .entities
            .iter()
            .map(|entity| (entity.name.as_str(), entity))
            .collect::<FxHashMap<_, _>>()
    });
    for change in changes {
        let pair = |name: &str| {
            Some((
                *old.get(old_names.get(&name.to_ascii_lowercase())?.as_str())?,
                *new.get(name)?,
            ))
        };
        let entities: Vec<_> = change
            .affects
            .iter()
            .filter_map(|name| pair(name))
            .filter(|(old, _)| !old.is_abstract)
            .collect();
        let members = [Some(change.subject()), change.old_subject()]
            .map(|subject| Some(subject?.split_once('.')?.1.to_ascii_lowercase()));
        let is_meant = |name: &String| {
            members[0].is_none() || members.iter().flatten().any(|member| member == name)
        };
        let misfits = |&(old, new): &(&ir::Entity, &ir::Entity)| {
            let (old, new) = (values(schemas.old, old), values(schemas.new, new));
            let lacks = |values: &Values, name: &String| {
                is_meant(name) && values.iter().all(|(other, _)| other != name)
            };
            old.iter().any(|(name, _)| lacks(&new, name))
                || new
                    .iter()
                    .any(|(name, is_required)| *is_required && lacks(&old, name))
        };
        let by_name = Verdict::Breaking.when(entities.iter().any(misfits));
        change.old_xml = match change.kind {
            Kind::AttributeAdded
            | Kind::AttributeRemoved
            | Kind::AttributeRenamed
            | Kind::AttributeMoved
            | Kind::AttributeReordered => Some(by_name),
            Kind::SupertypesChanged => Some(by_name.max(change.old_xml())),
            _ => change.old_xml,
        };
    }
}
