//! The new values of one instance, and the notes on what happened to the old ones.

use express_runtime::{AttributeInfo, AttributeKind, EntityInfo, Instance, Value, ValueType};

use super::convert::{Arrival, Converter, Input};
use super::output::{Output, verbatim};
use super::plan::{Fate, Plan};
use super::sources::Leftovers;
use crate::change::{Kind, Note};
use crate::error::Result;
use crate::map::{Action, Source, Statement};
use crate::renames::qualified;

pub(super) enum Rewrite {
    /// Its record stays as it is written.
    Same,
    Changed(Changed),
    Dropped(String),
}

pub(super) struct Changed {
    /// `None` if there is something to report, but the record stays as it is written.
    pub values: Option<Vec<Output>>,
    pub made: Vec<(EntityInfo, Vec<Output>)>,
    pub notes: Vec<Note>,
    /// What it has taken from instances that fold.
    pub arrivals: Vec<Arrival>,
}

/// An item that the new enumeration lacks, and the attributes that may take its name.
struct Displaced<'s> {
    slot: AttributeInfo,
    name: String,
    holders: &'s [String],
}

struct Rewriter<'a, 'm> {
    converter: Converter<'a>,
    plan: &'a Plan<'a>,
    instance: Instance<'m>,
    old: &'a [Input<'m>],
    /// Those whose conditions hold.
    statements: Vec<&'a Statement>,
    /// For each new slot.
    assignments: Vec<Option<&'a Source>>,
    leftovers: Leftovers<'a, 'm>,
    values: Vec<Output>,
    displaced: Vec<Displaced<'a>>,
    notes: Vec<Note>,
    is_same: bool,
}

/// `is_faulty` says of an attribute that its value did not fit the old schema either; that is carried over as it is.
pub(super) fn rewrite(
    converter: Converter,
    plan: &Plan,
    instance: Instance<'_>,
    is_faulty: impl Fn(&str) -> bool,
) -> Result<Rewrite> {
    let old = plan.old_values(instance);
    let mut statements = Vec::new();
    for &statement in plan
        .statements
        .iter()
        .filter(|one| !one.action.is_decision())
    {
        if converter.step.applies(statement, instance)? {
            statements.push(statement);
        }
    }
    let assignment = |slot: &AttributeInfo| {
        statements
            .iter()
            .rev()
            .find_map(|statement| match &statement.action {
                Action::Assign(target, source) if target == slot.name() => Some(source),
                _ => None,
            })
    };
    let rewriter = Rewriter {
        converter,
        plan,
        instance,
        old: &old,
        assignments: plan.new.slots.iter().map(assignment).collect(),
        statements,
        leftovers: Vec::new(),
        values: Vec::new(),
        displaced: Vec::new(),
        notes: Vec::from_iter(plan.note.clone()),
        is_same: plan.is_alike,
    };
    rewriter.run(is_faulty)
}

/// Whether leaving it out would lose something.
pub(super) fn has_content(value: &Input) -> bool {
    *value != Value::Unset && value.as_list().is_none_or(|elements| !elements.is_empty())
}

pub(super) fn is_spent(statements: &[&Statement], attribute: AttributeInfo) -> bool {
    statements.iter().any(|statement| match &statement.action {
        Action::Spent(names) => names.iter().any(|name| name == attribute.name()),
        _ => false,
    })
}

impl<'a, 'm> Rewriter<'a, 'm> {
    fn run(mut self, is_faulty: impl Fn(&str) -> bool) -> Result<Rewrite> {
        let plan = self.plan;
        let rules = &self.converter.step.rules;
        let (named, unnamed): (Leftovers, Leftovers) =
            self.not_copied().into_iter().partition(|&(attribute, _)| {
                self.assignments
                    .iter()
                    .flatten()
                    .any(|source| rules.reads(source, attribute))
            });
        let (mut spent, leftovers): (Leftovers, _) = unnamed
            .into_iter()
            .partition(|&(attribute, _)| is_spent(&self.statements, attribute));
        self.leftovers = leftovers;
        for place in 0..plan.new.slots.len() {
            let is_faulty =
                plan.sources[place].is_some_and(|source| is_faulty(plan.old[source].name()));
            if let Some(reason) = self.fill(place, is_faulty)? {
                self.converter.failure.map_or(Ok(()), Err)?;
                return Ok(Rewrite::Dropped(reason));
            }
        }
        self.place_displaced_items();
        for (attribute, value) in named {
            if self.converter.has_carried(self.instance, attribute) {
                continue;
            }
            match is_spent(&self.statements, attribute) {
                true => spent.push((attribute, value)),
                false => self.note(
                    Kind::Unset,
                    attribute,
                    "lost its value, since the map's expression gives `?` for it",
                ),
            }
        }
        self.note_left_out(&spent);
        self.finish()
    }

    /// The old values that no new attribute takes mechanically.
    fn not_copied(&self) -> Leftovers<'a, 'm> {
        let plan = self.plan;
        let mut is_copied = vec![false; plan.old.len()];
        for (place, slot) in plan.new.slots.iter().enumerate() {
            if let Some(source) = plan.sources[place] {
                is_copied[source] |=
                    self.assignments[place].is_none() && slot.kind() == AttributeKind::Explicit;
            }
        }
        let places =
            (0..plan.old.len()).filter(|&place| !is_copied[place] && has_content(&self.old[place]));
        places
            .map(|place| (plan.old[place], &self.old[place]))
            .collect()
    }

    /// Works out the value of one new slot. Gives the reason if the instance must be dropped for want of it.
    fn fill(&mut self, place: usize, is_faulty: bool) -> Result<Option<String>> {
        let slot = self.plan.new.slots[place];
        if slot.kind() == AttributeKind::Derived {
            self.values.push(Value::Unset);
            return Ok(None);
        }
        let assignment = self.assignments[place];
        let source = self.plan.sources[place].map(|source| self.plan.old[source]);
        let old = self.old;
        let before = self.plan.sources[place].map_or(&Value::Unset, |source| &old[source]);
        let is_kept =
            |other: Instance<'_>| matches!(self.converter.fates.of(other), Fate::Kept(..));
        let as_written = verbatim(before, &is_kept);
        let to = slot.value_type();
        let mut value = match (assignment, &as_written) {
            (Some(supplier), _) => {
                self.converter
                    .supply(supplier, self.instance, to, &mut self.leftovers)
            }
            (None, Some(written)) if is_faulty => written.clone(),
            (None, _) => self.converter.carry(self.instance, source, before, to),
        };
        let mut loss = self.converter.loss.take();
        if loss.is_some()
            && let Some(item) = self.stand_in(place, before)?
        {
            value = Value::Enumeration(item.to_owned());
            loss = None;
        }
        let was_missing = assignment.is_none()
            && *before == Value::Unset
            && source
                .is_some_and(|old| !old.is_optional() && old.kind() == AttributeKind::Explicit);
        if value == Value::Unset && !slot.is_optional() && !was_missing {
            let cause = loss.as_deref().unwrap_or("no map gives that a value");
            return Ok(Some(format!("it needs its {}, and {cause}", slot.name())));
        }
        let is_unchanged = as_written.as_ref() == Some(&value);
        self.is_same &= is_unchanged;
        match (loss, assignment) {
            (Some(loss), _) if value == Value::Unset => {
                self.note(Kind::Unset, slot, format!("lost its value, since {loss}"))
            }
            (Some(loss), _) => self.note(
                Kind::Unset,
                slot,
                format!("lost a part of its value, since {loss}"),
            ),
            _ if is_unchanged => {}
            // The old value gets a note of its own.
            (None, Some(_)) if value == Value::Unset => {}
            (None, Some(_)) if *before == Value::Unset => {
                self.note(Kind::Filled, slot, "got its value from the map")
            }
            (None, Some(_)) => self.note(Kind::Converted, slot, "was changed by the map"),
            (None, None) => self.note(
                Kind::Converted,
                slot,
                format!("was converted to {}", slot.type_text()),
            ),
        }
        if let Some(old) = source.filter(|_| {
            assignment.is_none() && has_content(before) && self.plan.guesses.contains(&place)
        }) {
            let message = format!(
                "got the value of {}, a guessed rename; `{} := {};` in a map confirms it",
                qualified(old),
                slot.name(),
                old.name()
            );
            self.note(Kind::Converted, slot, message);
        }
        self.values.push(value);
        Ok(None)
    }

    /// The item that a `KEEPS` gives for one that the slot's enumeration lacks. The old one's name is put aside.
    fn stand_in(&mut self, place: usize, before: &Input<'m>) -> Result<Option<&'a str>> {
        let slot = self.plan.new.slots[place];
        let ValueType::Defined(ty) = slot.value_type().resolved() else {
            return Ok(None);
        };
        let items = self.converter.types.items(ty);
        let found = self
            .statements
            .iter()
            .rev()
            .find_map(|&statement| match &statement.action {
                Action::Keeps {
                    attribute,
                    item,
                    holders,
                } if attribute == slot.name() && items.contains(&**item) => Some((item, holders)),
                _ => None,
            });
        let Some((item, holders)) = found else {
            return Ok(None);
        };
        let given = match self.assignments[place] {
            Some(Source::Expression(formula, _)) => {
                self.converter.step.value(*formula, self.instance)?
            }
            _ => before.clone(),
        };
        self.displaced.extend(given.as_str().map(|name| Displaced {
            slot,
            name: name.to_owned(),
            holders,
        }));
        Ok(Some(item))
    }

    fn place_displaced_items(&mut self) {
        let slots = &self.plan.new.slots;
        for Displaced {
            slot,
            name,
            holders,
        } in std::mem::take(&mut self.displaced)
        {
            let is_free = |place: &usize| match &self.values[*place] {
                Value::Unset => true,
                value => value
                    .as_str()
                    .is_some_and(|text| text.is_empty() || text == name),
            };
            let mut places = holders
                .iter()
                .filter_map(|holder| slots.iter().position(|other| other.name() == holder));
            match places.find(is_free) {
                Some(place) => {
                    self.values[place] = name.as_str().into();
                    self.note(
                        Kind::Filled,
                        slots[place],
                        format!("got the name of the item {name}, which is gone"),
                    );
                }
                None => self.note(
                    Kind::Unset,
                    slot,
                    format!("lost the item {name}, whose name has no free place"),
                ),
            }
        }
    }

    fn note_left_out(&mut self, spent: &Leftovers) {
        for &(attribute, _) in spent {
            // One that the map has replaced has its note already.
            let mut slots = self.plan.sources.iter().zip(&self.values);
            if slots.any(|(source, value)| {
                *value != Value::Unset && source.is_some_and(|old| self.plan.old[old] == attribute)
            }) {
                continue;
            }
            self.note(
                Kind::Converted,
                attribute,
                "is left out, since its value says nothing in the new version",
            );
        }
        for (attribute, _) in std::mem::take(&mut self.leftovers) {
            let mut sources = self.plan.sources.iter().flatten();
            let message = match sources.any(|&place| self.plan.old[place] == attribute) {
                true => "gives way to another value",
                false => "has no place in the new version",
            };
            self.note(Kind::Unset, attribute, message);
        }
    }

    fn note(&mut self, kind: Kind, attribute: AttributeInfo, message: impl Into<String>) {
        self.notes
            .push((kind, qualified(attribute), message.into()));
    }

    fn finish(self) -> Result<Rewrite> {
        self.converter.failure.map_or(Ok(()), Err)?;
        if self.is_same && self.notes.is_empty() {
            return Ok(Rewrite::Same);
        }
        let mut arrivals = self.converter.arrivals;
        arrivals.retain(|arrival| arrival.from != self.instance.id());
        Ok(Rewrite::Changed(Changed {
            values: (!self.is_same).then_some(self.values),
            made: self.converter.made,
            notes: self.notes,
            arrivals,
        }))
    }
}
