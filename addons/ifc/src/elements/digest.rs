//! A hash of an instance's content, which is equal in two models if they say the same.
//!
//! It leaves out instance numbers, owner histories, the GlobalIds of sets and relationships, the order of a SET, and the
//! choice of units. An instance with an [identity](Kind::identity) is hashed by that alone.

use std::collections::hash_map::Entry;
use std::hash::{DefaultHasher, Hash, Hasher};

use express_runtime::{AggregateKind, Instance, Model, Value, ValueType};
use rustc_hash::FxHashMap;

use super::conversion::Conversion;
use super::kinds::{Class, Field, Kind, Tie, is_ifc, memberships};
use super::measures::{Dimension, is_length};
use crate::units::Units;

/// Stands for an instance within a cycle that leads back to it.
const IN_PROGRESS: u64 = 0;

/// Rounding at exactly one half would part numbers that files often have, by their last bit.
const ROUNDING: f64 = 0.512_345_6;

pub(super) struct Digests<'m> {
    pub to_si: Conversion,
    known: FxHashMap<Instance<'m>, u64>,
    /// Whether styles, layers and the sets of materials count.
    with_attachments: bool,
    /// Only in IFC is it known how small a difference is noise.
    rounds: bool,
}

pub(super) fn is_digested(kind: &Kind, field: &Field) -> bool {
    let name = field.info.name();
    match (&kind.identity, kind.class) {
        (Some((_, key)), _) => key
            .iter()
            .any(|part| part.first_declaration() == field.info.first_declaration()),
        // Exporters give a model's main context any identifier, or none.
        (_, Class::Context) => match kind
            .fields
            .iter()
            .any(|other| other.info.name() == "ParentContext")
        {
            true => matches!(name, "ContextIdentifier" | "TargetView"),
            false => name == "ContextType",
        },
        _ if kind.is_rooted && matches!(name, "GlobalId" | "OwnerHistory") => false,
        // An annotation of IFC2X3 is a styled item that holds its geometry.
        _ => Some(field.info) != kind.members || name == "Item",
    }
}

impl<'m> Digests<'m> {
    pub fn new<S>(model: &'m Model<S>, with_attachments: bool) -> Self {
        Self {
            to_si: Conversion::new(model.schema(), &Units::of(model), None),
            known: FxHashMap::default(),
            with_attachments,
            rounds: is_ifc(model.schema()),
        }
    }

    pub fn has_seen(&self, instance: Instance<'m>) -> bool {
        self.known.contains_key(&instance)
    }

    /// Depth first with a stack of its own, since a chain of references may be as long as the model.
    pub fn of(&mut self, start: Instance<'m>) -> u64 {
        if let Some(&known) = self.known.get(&start) {
            return known;
        }
        let mut stack = vec![(start, false)];
        while let Some((instance, is_ready)) = stack.pop() {
            if is_ready {
                let digest = self.content(instance, true);
                self.known.insert(instance, digest);
            } else if let Entry::Vacant(entry) = self.known.entry(instance) {
                entry.insert(IN_PROGRESS);
                stack.push((instance, true));
                let kind = Kind::of(instance);
                for field in kind
                    .reference_fields()
                    .filter(|field| is_digested(&kind, field))
                {
                    stack.extend(
                        instance
                            .related_by(field.info)
                            .map(|target| (target, false)),
                    );
                }
                for link in self.attachments(instance, &kind) {
                    let uses = Vec::from_iter(Kind::of(link).uses(link));
                    stack.extend(uses.into_iter().map(|target| (target, false)));
                }
            }
        }
        self.known[&start]
    }

    fn attachments(&self, instance: Instance<'m>, kind: &Kind) -> Vec<Instance<'m>> {
        if !self.with_attachments
            || matches!(kind.class, Class::Object | Class::Context | Class::History)
        {
            return Vec::new();
        }
        let links = memberships(instance).filter(|(_, tie)| *tie == Tie::Attachment);
        links.map(|(link, _)| link).collect()
    }

    /// All that it refers to is known by now. `is_whole` is false for an attachment, as its member sees it.
    fn content(&self, instance: Instance<'m>, is_whole: bool) -> u64 {
        let kind = Kind::of(instance);
        let mut hasher = DefaultHasher::new();
        match &kind.identity {
            Some((rule, _)) => rule.hash(&mut hasher),
            None => instance
                .entities()
                .for_each(|entity| entity.name().hash(&mut hasher)),
        }
        for field in kind.fields.iter().filter(|field| is_digested(&kind, field)) {
            let value =
                (is_whole || Some(field.info) != kind.members).then(|| instance.get_by(field.info));
            // Leaving out what is unset lets two versions agree, of which one has further attributes.
            if let Some(Ok(value)) = value.filter(|value| !matches!(value, Ok(Value::Unset))) {
                field.info.name().hash(&mut hasher);
                self.feed(
                    &mut hasher,
                    &value,
                    field.info.value_type(),
                    measure(instance, field),
                );
            }
        }
        if is_whole {
            let links = self.attachments(instance, &kind).into_iter();
            links
                .map(|link| self.content(link, false))
                .fold(0, u64::wrapping_add)
                .hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Of one attribute.
    pub fn of_field(&mut self, instance: Instance<'m>, field: &Field) -> u64 {
        let value = instance.get_by(field.info).unwrap_or_default();
        value.references().for_each(|target| _ = self.of(target));
        let mut hasher = DefaultHasher::new();
        self.feed(
            &mut hasher,
            &value,
            field.info.value_type(),
            measure(instance, field),
        );
        hasher.finish()
    }

    /// `measure` is `None` if no number in the value is in the project's units.
    fn feed(
        &self,
        hasher: &mut DefaultHasher,
        value: &Value<Instance<'m>>,
        ty: ValueType,
        measure: Option<&str>,
    ) {
        match value {
            Value::Reference(target) => self.known.get(target).hash(hasher),
            Value::Integer(whole)
                if measure.is_none_or(str::is_empty) && whole.unsigned_abs() > 1 << 24 =>
            {
                whole.hash(hasher)
            }
            Value::Integer(_) | Value::Real(_) => {
                let number = value.as_f64().unwrap_or_default();
                self.rounded(number, measure.unwrap_or_default())
                    .hash(hasher);
            }
            Value::String(text) => (0u8, text).hash(hasher),
            Value::Enumeration(item) => (1u8, item).hash(hasher),
            Value::Typed(name, inner) => {
                name.hash(hasher);
                let is_parameter = name == "IfcParameterValue";
                let own = measure.map(|outer| if is_parameter { outer } else { name.as_str() });
                self.feed(hasher, inner, ValueType::Any, own);
            }
            Value::List(elements) => {
                elements.len().hash(hasher);
                let is_ordered = !is_unordered(ty);
                let element_type = match ty.resolved() {
                    ValueType::Aggregate(list) => list.element(),
                    _ => ValueType::Any,
                };
                let mut sum = 0u64;
                for element in elements {
                    if is_ordered {
                        self.feed(hasher, element, element_type, measure);
                    } else {
                        let mut own = DefaultHasher::new();
                        self.feed(&mut own, element, element_type, measure);
                        sum = sum.wrapping_add(own.finish());
                    }
                }
                sum.hash(hasher);
            }
            Value::Dangling(_) => 2u8.hash(hasher),
            other => (3u8, other.to_string()).hash(hasher),
        }
    }

    /// Lengths to a micrometre, angles and directions to 10⁻⁸, and all else to nine digits.
    fn rounded(&self, number: f64, measure: &str) -> u64 {
        let number = self.to_si.roughly(number, measure) + 0.0;
        let to_step = |steps: f64| ((number * steps + ROUNDING).floor() + 0.0).to_bits();
        match measure {
            _ if !self.rounds => number.to_bits(),
            _ if is_length(measure) => to_step(1e6),
            _ if measure.is_empty() || measure.ends_with("AngleMeasure") => to_step(1e8),
            "IfcInteger" | "IfcTimeStamp" | "IfcCountMeasure" => number.to_bits(),
            _ => {
                number
                    .to_bits()
                    .wrapping_add((ROUNDING * f64::from(1 << 22)) as u64)
                    >> 22
            }
        }
    }
}

pub(super) fn is_unordered(ty: ValueType) -> bool {
    match ty.resolved() {
        ValueType::Aggregate(list) => {
            matches!(list.kind(), AggregateKind::Set | AggregateKind::Bag)
        }
        _ => false,
    }
}

/// Empty if only typed values have a measure.
pub(super) fn measure(instance: Instance<'_>, field: &Field) -> Option<&'static str> {
    match field.measuring.in_instance(instance) {
        Dimension::Of(measure) => Some(measure.unwrap_or_default()),
        _ => None,
    }
}
