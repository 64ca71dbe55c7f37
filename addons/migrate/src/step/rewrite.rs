//! The new values of one instance.

use express_runtime::{AttributeKind, EntityInfo, Instance, Value, ValueType};

use super::convert::{Converter, Input};
use super::output::{Output, verbatim};
use super::plan::{Fate, Plan};
use super::sources::Leftovers;
use crate::change::{Kind, Note};
use crate::error::Result;
use crate::map::{Action, Statement};
use crate::renames::qualified;

pub(super) enum Rewrite {
    /// Its record stays as it is written.
    Same,
    Changed {
        values: Vec<Output>,
        made: Vec<(EntityInfo, Vec<Output>)>,
        notes: Vec<Note>,
    },
    Dropped(String),
}

/// `is_faulty` says of an attribute that its value did not fit the old schema either; that is carried over as it is.
pub(super) fn rewrite(
    mut converter: Converter,
    plan: &Plan,
    instance: Instance<'_>,
    is_faulty: impl Fn(&str) -> bool,
) -> Result<Rewrite> {
    let get = |place: usize| {
        if plan.old[place].kind() == AttributeKind::Derived {
            Value::Unset
        } else {
            instance.get(&plan.getters[place]).unwrap_or_default()
        }
    };
    let old: Vec<Input> = (0..plan.old.len()).map(get).collect();
    let mut statements: Vec<&Statement> = Vec::new();
    for statement in plan.statements.iter().filter(|statement| {
        matches!(
            statement.action,
            Action::Assign(..) | Action::Spent(_) | Action::Keeps { .. }
        )
    }) {
        statements.extend(
            converter
                .step
                .applies(statement, instance)?
                .then_some(statement),
        );
    }
    let assignment = |name: &str| {
        statements
            .iter()
            .rev()
            .find_map(|statement| match &statement.action {
                Action::Assign(target, source, words) if target == name => Some((source, words)),
                _ => None,
            })
    };
    let assignments: Vec<_> = plan
        .new
        .slots
        .iter()
        .map(|slot| assignment(slot.name()))
        .collect();
    let is_spent = |name: &str| {
        statements.iter().any(|statement| matches!(&statement.action, Action::Spent(names) if names.iter().any(|other| other == name)))
    };
    let is_carried = |place: usize| {
        let mut uses = plan.new.slots.iter().zip(&plan.sources).zip(&assignments);
        uses.any(|((slot, source), assignment)| match assignment {
            Some((_, words)) => words
                .iter()
                .any(|word| word.eq_ignore_ascii_case(plan.old[place].name())),
            None => *source == Some(place) && slot.kind() == AttributeKind::Explicit,
        })
    };
    let has_content = |place: &usize| {
        old[*place] != Value::Unset
            && old[*place]
                .as_list()
                .is_none_or(|elements| !elements.is_empty())
    };
    let (spent, leftovers): (Leftovers, _) = (0..old.len())
        .filter(has_content)
        .filter(|&place| !is_carried(place))
        .map(|place| (plan.old[place], &old[place]))
        .partition(|(attribute, _)| is_spent(attribute.name()));
    let (mut leftovers, mut values, mut notes, mut is_same): (Leftovers, _, _, _) = (
        leftovers,
        Vec::new(),
        Vec::from_iter(plan.note.clone()),
        plan.is_alike,
    );
    let mut displaced = Vec::new();

    for ((&slot, source), assignment) in plan.new.slots.iter().zip(&plan.sources).zip(assignments) {
        let (before, to, keeps) = (
            source.map_or(&Value::Unset, |place| &old[place]),
            slot.value_type(),
            |other: Instance<'_>| matches!(converter.fates.of(other), Fate::Kept(..)),
        );
        let as_written = verbatim(before, &keeps);
        let mut value = match assignment {
            _ if slot.kind() == AttributeKind::Derived => {
                values.push(Value::Unset);
                continue;
            }
            Some((supplier, _)) => converter.supply(supplier, instance, to, &mut leftovers),
            None if as_written.is_some()
                && source.is_some_and(|place| is_faulty(plan.old[place].name())) =>
            {
                as_written.clone().unwrap_or_default()
            }
            None => converter.convert(before, source.map(|place| plan.old[place].value_type()), to),
        };
        let mut loss = converter.loss.take();
        if let Some((item, holders)) =
            stand_in(&statements, slot.name(), to).filter(|_| loss.is_some())
        {
            let given = match assignment {
                Some((crate::map::Source::Expression(expression, _), _)) => {
                    converter.step.value(*expression, instance)?
                }
                _ => before.clone(),
            };
            displaced.extend(given.as_str().map(|name| (slot, name.to_owned(), holders)));
            (value, loss) = (Value::Enumeration(item.to_owned()), None);
        }
        let was_missing = assignment.is_none()
            && source.is_some_and(|place| {
                *before == Value::Unset
                    && !plan.old[place].is_optional()
                    && plan.old[place].kind() == AttributeKind::Explicit
            });
        if value == Value::Unset && !slot.is_optional() && !was_missing {
            converter.failure.map_or(Ok(()), Err)?;
            return Ok(Rewrite::Dropped(format!(
                "it needs its {}, and {}",
                slot.name(),
                loss.as_deref().unwrap_or("no map gives that a value")
            )));
        }
        let is_unchanged = as_written.as_ref() == Some(&value);
        is_same &= is_unchanged;
        notes.extend(match (loss, assignment.is_some()) {
            (Some(loss), _) => Some((
                Kind::Unset,
                qualified(slot),
                format!(
                    "lost {}, since {loss}",
                    if value == Value::Unset {
                        "its value"
                    } else {
                        "a part of its value"
                    }
                ),
            )),
            _ if is_unchanged => None,
            (None, true) if *before == Value::Unset => Some((
                Kind::Filled,
                qualified(slot),
                "got its value from the map".to_owned(),
            )),
            (None, true) => Some((
                Kind::Converted,
                qualified(slot),
                "was changed by the map".to_owned(),
            )),
            (None, false) => Some((
                Kind::Converted,
                qualified(slot),
                format!("was converted to {}", slot.type_text()),
            )),
        });
        values.push(value);
    }

    for (slot, name, holders) in displaced {
        let is_free = |place: &usize| {
            values[*place] == Value::Unset
                || values[*place]
                    .as_str()
                    .is_some_and(|text| text.is_empty() || text == name)
        };
        let place = holders
            .iter()
            .filter_map(|holder| {
                plan.new
                    .slots
                    .iter()
                    .position(|other| other.name() == holder)
            })
            .find(is_free);
        notes.push(match place {
            Some(place) => {
                values[place] = name.as_str().into();
                (
                    Kind::Filled,
                    qualified(plan.new.slots[place]),
                    format!("got the name of the item {name}, which is gone"),
                )
            }
            None => (
                Kind::Unset,
                qualified(slot),
                format!("lost the item {name}, whose name has no free place"),
            ),
        });
    }
    notes.extend(spent.iter().map(|&(attribute, _)| {
        (
            Kind::Converted,
            qualified(attribute),
            "is left out, since its value says nothing in the new version".to_owned(),
        )
    }));
    notes.extend(leftovers.iter().map(|&(attribute, _)| {
        (
            Kind::Unset,
            qualified(attribute),
            if plan
                .sources
                .iter()
                .flatten()
                .any(|&place| plan.old[place] == attribute)
            {
                "gives way to another value"
            } else {
                "has no place in the new version"
            }
            .to_owned(),
        )
    }));
    converter.failure.map_or(Ok(()), Err)?;
    Ok(if is_same {
        Rewrite::Same
    } else {
        Rewrite::Changed {
            values,
            made: converter.made,
            notes,
        }
    })
}

/// The item for one that the enumeration lacks, and the attributes that may take the name of that.
fn stand_in<'s>(
    statements: &[&'s Statement],
    name: &str,
    ty: ValueType,
) -> Option<(&'s str, &'s [String])> {
    statements
        .iter()
        .rev()
        .find_map(|statement| match (&statement.action, ty.resolved()) {
            (
                Action::Keeps {
                    attribute,
                    item,
                    holders,
                },
                ValueType::Defined(ty),
            ) if attribute == name && ty.items()?.contains(&item.as_str()) => {
                Some((item.as_str(), &holders[..]))
            }
            _ => None,
        })
}
