//! Decides each instance's *fate*: whether it is kept, converted, folded into a value or dropped.

use express_runtime::{AnyId, EntityInfo, Instance, Model};
use rustc_hash::FxHashMap;

use super::convert::Fates;
use super::plan::{Fate, Step};
use crate::error::Result;

/// Most instances share the fate of their entity.
#[derive(Default)]
pub(super) struct AllFates {
    pub by_entity: FxHashMap<EntityInfo, Fate>,
    pub own: FxHashMap<AnyId, Fate>,
    unknown: Option<Fate>,
}

impl Fates for AllFates {
    fn of(&self, instance: Instance<'_>) -> &Fate {
        // An expression may give an instance that it has made itself.
        self.own
            .get(&instance.id())
            .or_else(|| {
                self.by_entity
                    .get(&instance.entity())
                    .filter(|_| instance.id().number() != 0 || instance.line().is_some())
            })
            .or(self.unknown.as_ref())
            .expect("there is a fate for the unknown")
    }
}

impl Step {
    pub(super) fn fates<S>(&self, model: &Model<S>) -> Result<AllFates> {
        let mut fates = AllFates {
            unknown: Some(Fate::Dropped(String::new())),
            ..AllFates::default()
        };
        let mut is_conditional = FxHashMap::default();
        for instance in model.instances() {
            let entity = instance.entity();
            let decides = || {
                let mut statements = self.rules.statements(&[entity]).into_iter();
                statements.any(|(_, one)| one.condition.is_some() && one.action.is_decision())
            };
            let fate = || {
                self.fate(&instance.entities().collect::<Vec<_>>(), |statement| {
                    self.applies(statement, instance)
                })
            };
            if *is_conditional.entry(entity).or_insert_with(decides)
                || instance.entities().nth(1).is_some()
            {
                fates.own.insert(instance.id(), fate()?);
            } else if let std::collections::hash_map::Entry::Vacant(entry) =
                fates.by_entity.entry(entity)
            {
                entry.insert(fate()?);
            }
        }
        Ok(fates)
    }
}
