//! Reports, for each folded instance, whether any of its values were lost.

use express_runtime::{AnyId, AttributeInfo, AttributeKind, Instance};
use rustc_hash::FxHashMap;

use super::plan::{Layout, Step, getter};
use super::rewrite::{Changed, has_content, is_spent};
use super::write::subject;
use crate::change::{Kind, Note};
use crate::error::Result;
use crate::map::Action;
use crate::renames::qualified;

pub(super) struct Folds<'s> {
    step: &'s Step,
    /// For each instance that was folded into a kept one, the attributes that reached every such user.
    arrived: FxHashMap<AnyId, Vec<AttributeInfo>>,
}

impl<'s> Folds<'s> {
    pub fn new<'c>(step: &'s Step, users: impl Iterator<Item = &'c Changed>) -> Self {
        let mut arrived = FxHashMap::<AnyId, Vec<AttributeInfo>>::default();
        for user in users {
            let mut own = FxHashMap::<AnyId, Vec<AttributeInfo>>::default();
            for arrival in &user.arrivals {
                own.entry(arrival.from)
                    .or_default()
                    .extend(&step.rules.formulas[arrival.formula].reads);
            }
            for (id, attributes) in own {
                arrived
                    .entry(id)
                    .and_modify(|so_far| so_far.retain(|attribute| attributes.contains(attribute)))
                    .or_insert(attributes);
            }
        }
        Self { step, arrived }
    }

    pub fn notes(&self, instance: Instance<'_>) -> Result<Vec<Note>> {
        let arrived = self.arrived.get(&instance.id());
        let entities: Vec<_> = instance.entities().collect();
        let mut statements = Vec::new();
        for (_, statement) in self.step.rules.statements(&entities) {
            if !statement.action.is_decision() && self.step.applies(statement, instance)? {
                statements.push(statement);
            }
        }
        let is_lost = |slot: &AttributeInfo| {
            slot.kind() == AttributeKind::Explicit
                && arrived.is_none_or(|all| !all.contains(&slot.first_declaration()))
                && !is_spent(&statements, *slot)
                && instance
                    .get(&getter(&entities, *slot))
                    .is_ok_and(|value| has_content(&value))
        };
        let lost = Layout::new(&entities).slots.into_iter().filter(is_lost);
        let message = "is not in the value that its instance is folded into";
        let mut notes: Vec<_> = lost
            .map(|slot| (Kind::Unset, qualified(slot), message.to_owned()))
            .collect();
        if arrived.is_none() {
            let is_spent = statements
                .iter()
                .any(|one| matches!(one.action, Action::Spent(_)));
            let (kind, message) = match is_spent && notes.is_empty() {
                true => (
                    Kind::Converted,
                    "is left out, since it says nothing in the new version",
                ),
                false => (
                    Kind::Dropped,
                    "would be folded into a value, but nothing that is kept takes it",
                ),
            };
            return Ok(vec![(kind, subject(instance), message.to_owned())]);
        }
        let message = "is folded into the values that referred to it";
        notes.push((Kind::Converted, subject(instance), message.to_owned()));
        Ok(notes)
    }
}
