//! Content hashes, which are equal for instances that mean the same in two models.
//!
//! A hash ignores instance numbers, owner histories, the GlobalIds of property sets and relationships, the order of a
//! SET, and the choice of units. For an instance with an [identity](Kind::identity), it covers only that key.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::marker::PhantomData;

use express_runtime::{AggregateKind, Instance, Model, Value, ValueType};

use super::conversion::Conversion;
use super::instance_map::InstanceMap;
use super::kinds::{Class, Field, Kind, Tie, is_ifc, memberships};
use super::measures::{Dimension, is_length};
use crate::units::Units;

/// The digest that a reference back into a cycle sees.
const IN_PROGRESS: u64 = 0;

/// Numbers that end in exactly one half are common, and rounding there would separate two that differ in their last
/// bit.
const ROUNDING: f64 = 0.512_345_6;

pub(super) struct Digests<'m> {
    model: PhantomData<Instance<'m>>,
    pub to_si: Conversion,
    known: InstanceMap<u64>,
    /// Whether styles and layers count. The property sets of a material always do.
    with_attachments: bool,
    /// Whether numbers are rounded. Only in IFC do the units tell which differences are negligible.
    rounds: bool,
}

impl<'m> Digests<'m> {
    pub fn new<S>(model: &'m Model<S>, with_attachments: bool) -> Self {
        Self {
            to_si: Conversion::new(model.schema(), &Units::of(model), None),
            model: PhantomData,
            known: InstanceMap::default(),
            with_attachments,
            rounds: is_ifc(model.schema()),
        }
    }

    pub fn has_seen(&self, instance: Instance<'m>) -> bool {
        self.known.contains(instance)
    }

    /// Depth-first with an explicit stack, since a chain of references may be as long as the model.
    pub fn of(&mut self, start: Instance<'m>) -> u64 {
        if let Some(known) = self.known.get(start) {
            return known;
        }
        let mut stack = vec![(start, false)];
        let mut digest = IN_PROGRESS;
        while let Some((instance, is_ready)) = stack.pop() {
            if is_ready {
                digest = self.content(instance, true);
                self.known.insert(instance, digest);
            } else if !self.known.contains(instance) {
                self.known.insert(instance, IN_PROGRESS);
                stack.push((instance, true));
                let kind = Kind::of(instance);
                for field in kind.reference_fields().filter(|field| field.is_content) {
                    let targets = instance.related_by(field.info);
                    targets.for_each(|target| stack.push((target, false)));
                }
                for link in self.attachments(instance, &kind) {
                    stack.extend(Kind::of(link).uses(link).map(|target| (target, false)));
                }
            }
        }
        digest
    }

    fn attachments(&self, instance: Instance<'m>, kind: &Kind) -> Vec<Instance<'m>> {
        let has_none = match kind.class {
            Class::Object | Class::Context | Class::History => true,
            class => !self.with_attachments && class != Class::Material,
        };
        if has_none {
            return Vec::new();
        }
        let links = memberships(instance).filter(|(link, tie)| {
            *tie == Tie::Attachment && (self.with_attachments || link.is_a("IfcMaterialProperties"))
        });
        links.map(|(link, _)| link).collect()
    }

    /// Hashes an instance whose references are hashed already. `is_whole` is false for an attachment, whose members are
    /// then left out.
    fn content(&self, instance: Instance<'m>, is_whole: bool) -> u64 {
        let kind = Kind::of(instance);
        let mut hasher = DefaultHasher::new();
        match &kind.identity {
            Some((rule, _)) => rule.hash(&mut hasher),
            None => instance
                .entities()
                .for_each(|entity| entity.name().hash(&mut hasher)),
        }
        for field in kind.fields.iter().filter(|field| field.is_content) {
            let value =
                (is_whole || Some(field.info) != kind.members).then(|| instance.get_by(field.info));
            // Skipping unset values lets two versions agree when one has additional attributes.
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

    /// The digest of one attribute.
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
            Value::Reference(target) => self.known.get(*target).hash(hasher),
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

    /// Rounds lengths to a micrometre, angles and directions to 10⁻⁸, and anything else to nine digits.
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

/// The measure of an attribute's numbers. It is empty if only typed values have one, and `None` if the project's units
/// do not apply.
pub(super) fn measure(instance: Instance<'_>, field: &Field) -> Option<&'static str> {
    match field.measuring.in_instance(instance) {
        Dimension::Of(measure) => Some(measure.unwrap_or_default()),
        _ => None,
    }
}
