//! The successors of removed entities.

use std::collections::BTreeMap;

use express_compiler::Schema;
use express_compiler::diff::Diff;
use express_migrate::{Map, Successors};

/// By the name of each entity that `new` lacks: what the maps put in its place, as `new` spells that.
pub fn find<'a>(
    old: &'a Schema,
    new: &'a Schema,
    diff: &Diff,
    maps: &[Map],
) -> anyhow::Result<BTreeMap<&'a str, Vec<&'a str>>> {
    let successors = Successors::new(old.name(), new.name(), maps.to_vec())?;
    let old = old.ir();
    let names = new
        .ir()
        .declaration_ids()
        .map(|id| new.ir().declaration(id).0);
    let declared: BTreeMap<_, _> = names
        .map(|name| (name.to_ascii_lowercase(), name))
        .collect();
    let in_new = |name: &str| {
        declared
            .get(&diff.new_name(name).unwrap_or(name).to_ascii_lowercase())
            .copied()
    };
    let is_gone = |name: &&str| diff.new_name(name).is_none();
    let mut found = BTreeMap::new();
    for entity in old
        .entities
        .iter()
        .filter(|entity| is_gone(&entity.name.as_str()))
    {
        // A map decides for the subtypes of an entity too.
        let lineage = entity.lineage.iter().rev().map(|&id| old[id].name.as_str());
        let mut lists = lineage.filter(is_gone).map(|name| successors.of(name));
        let nearest = lists.find(|list| !list.is_empty()).unwrap_or_default();
        found.insert(
            entity.name.as_str(),
            nearest.into_iter().filter_map(in_new).collect(),
        );
    }
    Ok(found)
}
