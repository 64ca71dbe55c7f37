//! The schema of what all versions share, while it is being built.

use rustc_hash::FxHashMap;

use super::versions::Versions;
use crate::ir::{self, AttributeId, EntityId, Named, TypeId};
use crate::rust::type_names::Differences;

/// `schema` is only for Rust types: it has no rules, and the code of its derived attributes is never run.
pub(super) struct Merged<'v> {
    pub versions: &'v Versions<'v>,
    pub schema: ir::Schema,
    pub differences: Differences,
    /// By track.
    pub entities: FxHashMap<usize, EntityId>,
    /// By track; `None` for a type whose versions have no Rust type in common.
    pub types: FxHashMap<usize, Option<TypeId>>,
    pub tracks: FxHashMap<Named, usize>,
    /// For each attribute, its first declaration in each version.
    pub roots: Vec<Vec<AttributeId>>,
}

impl<'v> Merged<'v> {
    pub fn new(versions: &'v Versions<'v>) -> Self {
        Self {
            versions,
            schema: ir::Schema::default(),
            differences: Differences::default(),
            entities: FxHashMap::default(),
            types: FxHashMap::default(),
            tracks: FxHashMap::default(),
            roots: Vec::new(),
        }
    }

    /// Whether every version has it. A SELECT that only some have may still serve as the type of an attribute.
    pub fn is_shared(&self, named: Named) -> bool {
        let track = self.tracks[&named];
        self.versions.is_in_all(track) && self.types.get(&track) != Some(&None)
    }

    pub fn names_of(&self, named: Named) -> Vec<Option<&'v str>> {
        self.versions.names_on(self.tracks[&named])
    }

    /// `Declarer.Name` in each version.
    pub fn qualified_names(&self, id: AttributeId) -> Vec<String> {
        let roots = self.roots[id.index()].iter().zip(self.versions.schemas);
        let qualified = |(&root, schema): (&AttributeId, &&ir::Schema)| {
            format!("{}.{}", schema[schema[root].owner].name, schema[root].name)
        };
        roots.map(qualified).collect()
    }

    /// The common entity for one of a version.
    pub fn entity(&self, version: usize, id: EntityId) -> Option<EntityId> {
        self.entities
            .get(&self.versions.track(version, Named::Entity(id)))
            .copied()
    }

    /// The common entities of which all these, each of its version, are subtypes or the same; the most specific last.
    pub fn ancestors(&self, entities: &[(usize, EntityId)]) -> Vec<EntityId> {
        let lineage = |&(version, id): &(usize, EntityId)| {
            let own = self.versions.schemas[version][id].lineage.iter();
            own.filter_map(move |&id| self.entity(version, id))
        };
        let mut shared: Vec<_> = entities.last().into_iter().flat_map(lineage).collect();
        for entity in entities {
            let other: Vec<_> = lineage(entity).collect();
            shared.retain(|id| other.contains(id));
        }
        shared
    }
}
