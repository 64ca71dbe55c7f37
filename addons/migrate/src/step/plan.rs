//! The plan for an old entity: its new entity, and the source of each new attribute.

use express_runtime::{AttributeInfo, AttributeKind, EntityInfo, Instance, Logical, Value};

use crate::change::{Kind, Note};
use crate::error::{Error, Result};
use crate::map::{Action, Rules, Source, Statement};
use crate::renames::{Renames, are_namesakes, qualified, slots};

pub(crate) struct Step {
    pub renames: Renames,
    pub rules: Rules,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Fate {
    /// As an instance of these entities; with whether that says less than it did.
    Kept(Vec<EntityInfo>, bool),
    /// Into the values that refer to it.
    Folded,
    Dropped(String),
}

/// The values of a record, each as last redeclared; and for a complex one each part's name and number of values.
pub(super) struct Layout {
    pub slots: Vec<AttributeInfo>,
    pub parts: Vec<(String, usize)>,
}

impl Layout {
    pub fn new(entities: &[EntityInfo]) -> Self {
        if let [only] = entities {
            let slots: Vec<_> = slots(*only).collect();
            return Self {
                parts: vec![(only.name().to_ascii_uppercase(), slots.len())],
                slots,
            };
        }
        let mut parts: Vec<_> = entities
            .iter()
            .flat_map(|&entity| entity.all_supertypes().chain([entity]))
            .map(|part| (part.name().to_ascii_uppercase(), part))
            .collect();
        parts.sort_by(|a, b| a.0.cmp(&b.0));
        parts.dedup();
        let seen: Vec<_> = entities.iter().flat_map(|&entity| slots(entity)).collect();
        let effective = |root: AttributeInfo| {
            seen.iter()
                .copied()
                .filter(|one| one.first_declaration() == root)
                .max_by_key(|one| (one.kind() == AttributeKind::Derived, *one != root))
                .unwrap_or(root)
        };
        let own = |part: EntityInfo| {
            slots(part)
                .filter(move |slot| slot.declared_by() == part)
                .map(AttributeInfo::first_declaration)
        };
        Self {
            slots: parts
                .iter()
                .flat_map(|(_, part)| own(*part))
                .map(effective)
                .collect(),
            parts: parts
                .into_iter()
                .map(|(name, part)| (name, own(part).count()))
                .collect(),
        }
    }
}

/// For the instances of some old entities that become some new ones.
pub(super) struct Plan<'s> {
    pub old: Vec<AttributeInfo>,
    /// The name that finds each of those.
    getters: Vec<String>,
    pub new: Layout,
    /// For each new slot, the old one that feeds it.
    pub sources: Vec<Option<usize>>,
    /// The new slots whose source has another name, which only the diff suggests and no map confirms.
    pub guesses: Vec<usize>,
    pub statements: Vec<&'s Statement>,
    /// A record whose values all stay can stay as it is written.
    pub is_alike: bool,
    pub note: Option<Note>,
}

impl Plan<'_> {
    /// Whether a simple record ends before its last attribute.
    pub fn is_short(&self, instance: Instance<'_>) -> bool {
        let last = self.old.last().zip(self.getters.last());
        instance.entities().nth(1).is_none()
            && last.is_some_and(|(slot, getter)| {
                slot.kind() == AttributeKind::Explicit && instance.get(getter).is_err()
            })
    }

    pub fn old_values<'m>(&self, instance: Instance<'m>) -> Vec<Value<Instance<'m>>> {
        let get = |(attribute, getter): (&AttributeInfo, &String)| match attribute.kind() {
            AttributeKind::Derived => Value::Unset,
            _ => instance.get(getter).unwrap_or_default(),
        };
        self.old.iter().zip(&self.getters).map(get).collect()
    }
}

pub(super) fn names(entities: &[EntityInfo]) -> String {
    entities
        .iter()
        .map(|entity| entity.name())
        .collect::<Vec<_>>()
        .join("+")
}

impl Step {
    pub(super) fn value<'m>(
        &self,
        formula: usize,
        instance: Instance<'m>,
    ) -> Result<Value<Instance<'m>>> {
        let expression = &self.rules.formulas[formula].expression;
        let value = expression.evaluate(instance);
        value.map_err(|error| Error::new(format!("the map's {expression:?} has no value: {error}")))
    }

    pub(super) fn applies(&self, statement: &Statement, instance: Instance<'_>) -> Result<bool> {
        self.holds(statement.condition, instance)
    }

    pub(super) fn holds(&self, condition: Option<usize>, instance: Instance<'_>) -> Result<bool> {
        condition.map_or(Ok(true), |condition| {
            Ok(*self.value(condition, instance)?.untyped() == Value::Logical(Logical::True))
        })
    }

    /// A supertype's statement decides only for an entity that the new version cannot have.
    pub(super) fn fate(
        &self,
        entities: &[EntityInfo],
        applies: impl Fn(&Statement) -> Result<bool>,
    ) -> Result<Fate> {
        let mut kept = Vec::new();
        let mut is_vaguer = false;
        for &entity in entities {
            let counterpart = |old: EntityInfo| {
                self.renames.entity(old).filter(|new| {
                    !new.is_abstract()
                        || (old == entity && (old.is_abstract() || entities.len() > 1))
                })
            };
            let general = entity
                .all_supertypes()
                .filter(|_| self.rules.generalises)
                .filter_map(counterpart)
                .last();
            let mut decision = None;
            for (owner, statement) in self.rules.statements(&[entity]).into_iter().rev() {
                if statement.action.is_decision()
                    && (owner == entity || counterpart(entity).or(general).is_none())
                    && applies(statement)?
                {
                    decision = Some((owner, &statement.action));
                    break;
                }
            }
            match (decision, counterpart(entity), general) {
                (Some((owner, Action::Becomes(new, is_loss))), ..) => {
                    kept.push(*new);
                    is_vaguer |= *is_loss || owner != entity && self.rules.generalises;
                }
                (Some((_, Action::Dropped(reason))), ..) => {
                    return Ok(Fate::Dropped(reason.clone()));
                }
                (Some(_), ..) => return Ok(Fate::Folded),
                (None, Some(new), _) => kept.push(new),
                (None, None, Some(new)) => {
                    kept.push(new);
                    is_vaguer = true;
                }
                (None, None, None) => {
                    return Ok(Fate::Dropped(format!(
                        "{} has no instances of {}, and no map says what they become",
                        self.renames.new.name(),
                        entity.name()
                    )));
                }
            }
        }
        let all = kept.clone();
        kept.retain(|&entity| {
            !all.iter()
                .any(|&other| other != entity && other.is_a(entity))
        });
        kept.dedup();
        Ok(Fate::Kept(kept, is_vaguer))
    }

    pub(super) fn plan(
        &self,
        entities: &[EntityInfo],
        new_entities: &[EntityInfo],
        is_vaguer: bool,
    ) -> Plan<'_> {
        let old = Layout::new(entities);
        let new = Layout::new(new_entities);
        let sources: Vec<_> = new
            .slots
            .iter()
            .map(|&slot| self.renames.source(&old.slots, slot))
            .collect();
        let is_alike = old.parts == new.parts
            && sources.iter().zip(0..).all(|(source, place)| {
                *source == Some(place) && old.slots[place].kind() == new.slots[place].kind()
            });
        let statements = self.rules.statements(entities).into_iter();
        let mut statements: Vec<_> = statements.map(|(_, statement)| statement).collect();
        let mut guesses = Vec::new();
        for (place, (&slot, source)) in new.slots.iter().zip(&sources).enumerate() {
            if let Some(source) = source.map(|source| old.slots[source])
                && !are_namesakes(source, slot)
                && !take_confirmation(&mut statements, source, slot)
            {
                guesses.push(place);
            }
        }
        Plan {
            getters: old
                .slots
                .iter()
                .map(|&slot| getter(entities, slot))
                .collect(),
            note: entity_note(entities, new_entities, is_vaguer, &statements),
            statements,
            old: old.slots,
            new,
            sources,
            guesses,
            is_alike,
        }
    }
}

/// The name by which an instance of these entities gives just this attribute.
pub(super) fn getter(entities: &[EntityInfo], slot: AttributeInfo) -> String {
    let is_namesake = |other: &AttributeInfo| other.name().eq_ignore_ascii_case(slot.name());
    match entities {
        [only] if only.attributes().filter(is_namesake).count() == 1 => slot.name().to_owned(),
        _ => qualified(slot),
    }
}

/// Whether a map says `new := old;`. If nothing before it assigns to `new`, the statement is removed, since it says no
/// more than the plan does without it.
fn take_confirmation(
    statements: &mut Vec<&Statement>,
    old: AttributeInfo,
    new: AttributeInfo,
) -> bool {
    let assigns =
        |one: &&Statement| matches!(&one.action, Action::Assign(target, _) if target == new.name());
    let Some(first) = statements.iter().position(assigns) else {
        return false;
    };
    let is_confirmation = matches!(
        statements[first],
        Statement {
            action: Action::Assign(_, Source::Expression(_, Some(named))),
            condition: None,
        } if named.first_declaration() == old.first_declaration()
    );
    if is_confirmation {
        statements.remove(first);
    }
    is_confirmation
}

fn entity_note(
    old: &[EntityInfo],
    new: &[EntityInfo],
    is_vaguer: bool,
    statements: &[&Statement],
) -> Option<Note> {
    let from = names(old);
    let to = names(new);
    let is_named = |one: &&Statement| matches!(one.action, Action::Becomes(entity, _) if new.contains(&entity));
    Some(if from.eq_ignore_ascii_case(&to) {
        return None;
    } else if is_vaguer {
        (Kind::Unset, from, format!("became the vaguer {to}"))
    } else if statements.iter().any(is_named) {
        (Kind::Converted, from, format!("became {to}"))
    } else {
        let message = format!("became {to}, a guessed rename; `BECOMES` in a map confirms it");
        (Kind::Converted, from, message)
    })
}
