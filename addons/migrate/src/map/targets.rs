//! Finds the new entities that an old entity can become, and to which its statements may therefore apply.

use std::rc::Rc;

use express_runtime::EntityInfo;
use rustc_hash::FxHashMap;

use super::syntax::{Action, File};
use crate::renames::Renames;

pub(super) struct Targets<'a> {
    renames: &'a Renames,
    /// The subtypes of each old entity, at any distance.
    subtypes: FxHashMap<EntityInfo, Vec<EntityInfo>>,
    /// What the `BECOMES` of an old entity name, each with its offset in the map.
    named: FxHashMap<EntityInfo, Vec<(usize, EntityInfo)>>,
    known: FxHashMap<EntityInfo, Rc<[EntityInfo]>>,
}

impl<'a> Targets<'a> {
    pub fn new(text: &str, file: &File, renames: &'a Renames) -> Self {
        let mut subtypes = FxHashMap::<_, Vec<_>>::default();
        for entity in renames.old.entities() {
            for supertype in entity.all_supertypes() {
                subtypes.entry(supertype).or_default().push(entity);
            }
        }
        let mut named = FxHashMap::<_, Vec<_>>::default();
        for (names, statements) in &file.blocks {
            let new = statements
                .iter()
                .filter_map(|statement| match &statement.action {
                    Action::Becomes(name) | Action::BecomesVaguer(name) => {
                        Some((name.start, renames.new.entity(&text[name.clone()])?))
                    }
                    _ => None,
                });
            let new: Vec<_> = new.collect();
            for old in names
                .iter()
                .filter_map(|name| renames.old.entity(&text[name.clone()]))
            {
                named.entry(old).or_default().extend(&new);
            }
        }
        Self {
            renames,
            subtypes,
            named,
            known: FxHashMap::default(),
        }
    }

    /// An old entity, and then its subtypes.
    pub fn family(&self, entity: EntityInfo) -> impl Iterator<Item = EntityInfo> {
        let subtypes = self.subtypes.get(&entity).into_iter().flatten();
        [entity].into_iter().chain(subtypes.copied())
    }

    /// All that an entity and its subtypes may become: first what the map names, then their counterparts.
    pub fn of(&mut self, entity: EntityInfo) -> Rc<[EntityInfo]> {
        if let Some(known) = self.known.get(&entity) {
            return known.clone();
        }
        let relatives = self.family(entity).chain(entity.all_supertypes());
        let mut named: Vec<_> = relatives
            .filter_map(|old| self.named.get(&old))
            .flatten()
            .collect();
        named.sort_by_key(|(offset, _)| *offset);
        let counterparts = self
            .family(entity)
            .filter_map(|old| self.renames.entity(old));
        let targets: Rc<[_]> = named
            .into_iter()
            .map(|&(_, new)| new)
            .chain(counterparts)
            .collect();
        self.known.insert(entity, targets.clone());
        targets
    }
}
