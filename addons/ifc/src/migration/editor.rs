//! Collects the records that a pass changes, adds and removes, without changing the model.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use express_runtime::{AttributeInfo, AttributeKind, Instance, Model, ValidateOptions, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use uuid::Uuid;

use super::edits::{Edits, Effect, Note};
use crate::global_id::GlobalId;

/// A value that refers to instances by their numbers.
pub(super) type Datum = Value<u64>;

/// Finds an instance of the model as it was before its first step.
pub(super) type Original<'a, 'o> = &'a dyn Fn(u64) -> Option<Instance<'o>>;

/// An attribute that it does not give is unset, and one that its entity lacks is not written.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Record {
    pub entity: &'static str,
    values: Vec<(&'static str, Datum)>,
}

impl Record {
    pub fn new(entity: &'static str) -> Self {
        Self {
            entity,
            values: Vec::new(),
        }
    }

    pub fn of(instance: Instance<'_>) -> Self {
        let explicit = (instance.attributes()).filter(|one| one.kind() == AttributeKind::Explicit);
        let value = |one: AttributeInfo| datum(instance.get_by(one).unwrap_or_default());
        Self {
            entity: instance.entity().name(),
            values: explicit.map(|one| (one.name(), value(one))).collect(),
        }
    }

    pub fn with(mut self, attribute: &'static str, value: impl Into<Datum>) -> Self {
        *self.value(attribute) = value.into();
        self
    }

    pub fn value(&mut self, attribute: &'static str) -> &mut Datum {
        let known = self.values.iter().position(|(name, _)| *name == attribute);
        let place = known.unwrap_or_else(|| {
            self.values.push((attribute, Value::Unset));
            self.values.len() - 1
        });
        &mut self.values[place].1
    }
}

pub(super) fn number(instance: Instance<'_>) -> u64 {
    instance.id().number()
}

pub(super) fn references(numbers: impl IntoIterator<Item = u64>) -> Datum {
    Value::List(numbers.into_iter().map(Value::Reference).collect())
}

pub(super) fn item(name: &str) -> Datum {
    Value::Enumeration(name.to_owned())
}

/// Unset if the instance has no such attribute.
pub(super) fn get(instance: Instance<'_>, attribute: &str) -> Datum {
    let value = instance
        .attribute(attribute)
        .map(|one| instance.get_by(one));
    datum(value.and_then(Result::ok).unwrap_or_default())
}

fn datum(value: Value<Instance<'_>>) -> Datum {
    match value {
        Value::Reference(instance) => Value::Reference(number(instance)),
        Value::List(elements) => Value::List(elements.into_iter().map(datum).collect()),
        Value::Typed(name, inner) => Value::Typed(name, Box::new(datum(*inner))),
        Value::Logical(truth) => Value::Logical(truth),
        Value::Integer(integer) => Value::Integer(integer),
        Value::Real(real) => Value::Real(real),
        Value::String(text) => Value::String(text),
        Value::Binary(bits) => Value::Binary(bits),
        Value::Enumeration(item) => Value::Enumeration(item),
        Value::Dangling(missing) => Value::Dangling(missing),
        _ => Value::Unset,
    }
}

pub(super) struct Editor<'m> {
    pub model: &'m Model,
    last_number: u64,
    changed: BTreeMap<u64, Option<Record>>,
    edits: Edits,
    /// By the new entity, and the old one that it was made for.
    created: FxHashMap<(&'static str, &'static str), Vec<u64>>,
    /// The attributes that each entity's record has.
    slots: FxHashMap<&'static str, Vec<AttributeInfo>>,
    /// An entity that a pass has used and the schema lacks, as a subset of IFC may.
    missing: Option<&'static str>,
    miscounted: OnceCell<FxHashSet<u64>>,
}

impl<'m> Editor<'m> {
    pub fn new(model: &'m Model, last_number: u64) -> Self {
        Self {
            model,
            last_number,
            changed: BTreeMap::new(),
            edits: Edits::default(),
            created: FxHashMap::default(),
            slots: FxHashMap::default(),
            missing: None,
            miscounted: OnceCell::new(),
        }
    }

    pub fn all(&self, entity: &str) -> Vec<Instance<'m>> {
        (self.model.instances_of(entity).into_iter().flatten()).collect()
    }

    /// Its record, to be changed.
    pub fn edit(&mut self, instance: Instance<'_>) -> &mut Record {
        self.note_surplus(instance);
        let entry = self.changed.entry(number(instance)).or_default();
        entry.get_or_insert_with(|| Record::of(instance))
    }

    /// Gives an instance another record, under its number.
    pub fn replace(&mut self, instance: Instance<'_>, record: Record) {
        self.note_surplus(instance);
        self.changed.insert(number(instance), Some(record));
    }

    /// Removes an instance whose values others now hold.
    pub fn fold(&mut self, instance: Instance<'_>, message: &str) {
        self.note_surplus(instance);
        self.changed.insert(number(instance), None);
        self.converted(instance, message);
    }

    /// Removes an instance, as a loss.
    pub fn drop(&mut self, instance: Instance<'_>, reason: &str) {
        self.changed.insert(number(instance), None);
        self.note(Effect::Dropped, instance.entity().name(), reason, instance);
    }

    /// Whether its record is changed or removed.
    pub fn is_touched(&self, instance: Instance<'_>) -> bool {
        self.changed.contains_key(&number(instance))
    }

    pub fn is_removed(&self, instance: Instance<'_>) -> bool {
        matches!(self.changed.get(&number(instance)), Some(None))
    }

    /// Gives the number of a new instance, which is made for `origin`.
    pub fn add(&mut self, origin: Instance<'_>, record: &Record) -> u64 {
        self.last_number += 1;
        let text = self.spell(record);
        self.edits.added.push((self.last_number, text));
        let key = (record.entity, origin.entity().name());
        self.created.entry(key).or_default().push(self.last_number);
        self.last_number
    }

    /// As [`Self::add`], with a GlobalId of its own and the history of `origin`.
    pub fn add_rooted(&mut self, origin: Instance<'_>, record: Record) -> u64 {
        let record = self.rooted(origin, self.last_number + 1, record);
        self.add(origin, &record)
    }

    /// The GlobalId follows from the model, so that migrating twice gives the same file.
    pub fn rooted(&self, origin: Instance<'_>, number: u64, record: Record) -> Record {
        let half = |seed: u8| {
            let mut hasher = DefaultHasher::new();
            (seed, origin.text("GlobalId"), number).hash(&mut hasher);
            hasher.finish()
        };
        let id = GlobalId::from(Uuid::from_u64_pair(half(0), half(1)));
        let record = record.with("GlobalId", id.to_string());
        record.with("OwnerHistory", get(origin, "OwnerHistory"))
    }

    pub fn note(&mut self, effect: Effect, subject: &str, message: &str, instance: Instance<'_>) {
        let note = Note {
            effect,
            subject: subject.to_owned(),
            message: message.to_owned(),
        };
        let numbers = self.edits.notes.entry(note).or_default();
        numbers.push(number(instance));
    }

    pub fn note_on(&mut self, effect: Effect, instance: Instance<'_>, attribute: &str, text: &str) {
        let subject = format!("{}.{attribute}", instance.entity().name());
        self.note(effect, &subject, text, instance);
    }

    pub fn converted(&mut self, instance: Instance<'_>, message: &str) {
        let subject = instance.entity().name();
        self.note(Effect::Converted, subject, message, instance);
    }

    /// A record is written from its entity's attributes, so what it has beyond those is lost.
    fn note_surplus(&mut self, instance: Instance<'_>) {
        let miscounted = self.miscounted.get_or_init(|| {
            let options = ValidateOptions::new().only("attribute-count");
            let report = self.model.validate_with(&options);
            let errors = report.iter().flat_map(|report| report.errors());
            errors.filter_map(|error| error.instance_number()).collect()
        });
        let has_all = || {
            let mut explicit =
                (instance.attributes()).filter(|one| one.kind() == AttributeKind::Explicit);
            explicit.all(|one| instance.get_by(one).is_ok())
        };
        if miscounted.contains(&number(instance)) && has_all()
            || instance.entities().nth(1).is_some()
        {
            let message = "had too many values, and keeps only those that fit";
            self.note(Effect::Unset, instance.entity().name(), message, instance);
        }
    }

    fn spell(&mut self, record: &Record) -> String {
        let slots = self.slots.entry(record.entity).or_insert_with(|| {
            let entity = self.model.schema().entity(record.entity);
            if entity.is_none() {
                self.missing = Some(record.entity);
            }
            let all = entity.into_iter().flat_map(|entity| entity.attributes());
            all.filter(|one| one.first_declaration().kind() == AttributeKind::Explicit)
                .collect()
        });
        let spell = |slot: &AttributeInfo| {
            let given = record.values.iter().find(|(name, _)| *name == slot.name());
            match given {
                _ if slot.kind() == AttributeKind::Derived => "*".to_owned(),
                Some((_, value)) => value.to_part_21(|&number| number),
                None => "$".to_owned(),
            }
        };
        let values: Vec<_> = slots.iter().map(spell).collect();
        let keyword = record.entity.to_ascii_uppercase();
        format!("{keyword}({})", values.join(","))
    }

    pub fn finish(mut self) -> Edits {
        for (number, record) in std::mem::take(&mut self.changed) {
            let text = record.map(|record| self.spell(&record));
            self.edits.changed.insert(number, text);
        }
        if let Some(entity) = self.missing {
            let schema = self.model.schema().name();
            return Edits::skipped(format!(
                "some instances are not restated, since this {schema} has no {entity}"
            ));
        }
        for ((entity, origin), numbers) in self.created {
            let note = Note {
                effect: Effect::Created,
                subject: entity.to_owned(),
                message: format!("was made for {origin}"),
            };
            self.edits.notes.insert(note, numbers);
        }
        self.edits
    }
}
