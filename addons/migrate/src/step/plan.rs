//! What becomes of an instance, and which old attribute feeds which new one.

use express_runtime::{AttributeInfo, AttributeKind, EntityInfo, Instance, Logical, Value};

use crate::change::{Kind, Note};
use crate::error::{Error, Result};
use crate::map::{Action, Rules, Statement};
use crate::renames::{Renames, qualified, slots};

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
    pub getters: Vec<String>,
    pub new: Layout,
    /// For each new slot, the old one that feeds it.
    pub sources: Vec<Option<usize>>,
    pub statements: Vec<&'s Statement>,
    /// A record whose values all stay can stay as it is written.
    pub is_alike: bool,
    pub note: Option<Note>,
}

pub(super) fn names(entities: &[EntityInfo]) -> String {
    entities
        .iter()
        .map(|entity| entity.name())
        .collect::<Vec<_>>()
        .join("+")
}

impl Step {
    /// Those for supertypes first.
    pub(super) fn statements(&self, entities: &[EntityInfo]) -> Vec<(EntityInfo, &Statement)> {
        let mut all: Vec<_> = self
            .rules
            .statements
            .iter()
            .filter(|(owner, _)| entities.iter().any(|entity| entity.is_a(*owner)))
            .map(|(owner, statement)| (*owner, statement))
            .collect();
        all.sort_by_cached_key(|(owner, _)| owner.all_supertypes().count());
        all
    }

    pub(super) fn value<'m>(
        &self,
        expression: usize,
        instance: Instance<'m>,
    ) -> Result<Value<Instance<'m>>> {
        self.rules.expressions[expression]
            .evaluate(instance)
            .map_err(|error| {
                Error::new(format!(
                    "the map's {:?} has no value: {error}",
                    self.rules.expressions[expression]
                ))
            })
    }

    pub(super) fn applies(&self, statement: &Statement, instance: Instance<'_>) -> Result<bool> {
        statement.condition.map_or(Ok(true), |condition| {
            Ok(*self.value(condition, instance)?.untyped() == Value::Logical(Logical::True))
        })
    }

    /// A supertype's statement decides only for an entity that the new version cannot have.
    pub(super) fn fate(
        &self,
        entities: &[EntityInfo],
        applies: impl Fn(&Statement) -> Result<bool>,
    ) -> Result<Fate> {
        let (mut kept, mut is_vaguer) = (Vec::new(), false);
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
            for (owner, statement) in self.statements(&[entity]).into_iter().rev() {
                let is_decision = matches!(
                    statement.action,
                    Action::Becomes(_) | Action::Dropped(_) | Action::Folds(..)
                );
                if is_decision
                    && (owner == entity || counterpart(entity).or(general).is_none())
                    && applies(statement)?
                {
                    decision = Some((owner, &statement.action));
                    break;
                }
            }
            match (decision, counterpart(entity), general) {
                (Some((owner, Action::Becomes(new))), ..) => {
                    kept.push(*new);
                    is_vaguer |= owner != entity && self.rules.generalises;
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
        let (old, new) = (Layout::new(entities), Layout::new(new_entities));
        let sources: Vec<_> = new
            .slots
            .iter()
            .map(|&slot| self.renames.source(&old.slots, slot))
            .collect();
        let is_alike = old.parts == new.parts
            && sources.iter().zip(0..).all(|(source, place)| {
                *source == Some(place) && old.slots[place].kind() == new.slots[place].kind()
            });
        let is_plain = |slot: AttributeInfo| {
            entities.len() == 1
                && entities[0]
                    .attributes()
                    .filter(|other| other.name().eq_ignore_ascii_case(slot.name()))
                    .count()
                    == 1
        };
        let (from, to) = (names(entities), names(new_entities));
        let note = (!from.eq_ignore_ascii_case(&to)).then(|| {
            if is_vaguer {
                (Kind::Unset, from, format!("became the vaguer {to}"))
            } else {
                (Kind::Converted, from, format!("became {to}"))
            }
        });
        Plan {
            getters: old
                .slots
                .iter()
                .map(|&slot| {
                    if is_plain(slot) {
                        slot.name().to_owned()
                    } else {
                        qualified(slot)
                    }
                })
                .collect(),
            statements: self
                .statements(entities)
                .into_iter()
                .map(|(_, statement)| statement)
                .collect(),
            old: old.slots,
            new,
            sources,
            is_alike,
            note,
        }
    }
}
