//! The properties in which two elements differ.

use std::collections::BTreeMap;

use express_runtime::{Instance, Value};
use rustc_hash::FxHashSet;

use super::change::Difference;
use crate::elements::digest::Digests;
use crate::properties::{Property, PropertyValue, property_sets};
use crate::units::Units;

/// The depth to which the parts of complex properties are compared by name. Deeper ones are compared as a whole.
const DEEPEST: usize = 16;

pub(super) struct Reading<'a, 'm> {
    pub element: Instance<'m>,
    pub units: &'a Units<'m>,
    pub digests: &'a mut Digests<'m>,
}

impl<'m> Reading<'_, 'm> {
    /// The element's properties by path: `Set.Property` or `Set.Complex.Property`.
    fn all(&self) -> BTreeMap<String, Property<'m>> {
        let mut all = BTreeMap::new();
        let mut opened = FxHashSet::default();
        for set in property_sets(self.element) {
            let mut pending = Vec::from_iter(
                set.properties()
                    .iter()
                    .rev()
                    .map(|&one| (set.name().to_owned(), one, 0)),
            );
            while let Some((path, property, depth)) = pending.pop() {
                let path = format!("{path}.{}", property.name());
                let parts = property.parts();
                if parts.is_empty() || depth == DEEPEST || !opened.insert(property.instance()) {
                    all.insert(path, property);
                } else {
                    pending.extend(
                        parts
                            .into_iter()
                            .map(|part| (path.clone(), part, depth + 1)),
                    );
                }
            }
        }
        all
    }

    /// Fast path: if these digests are equal, no property differs.
    fn digest(&mut self) -> Vec<u64> {
        let holders = crate::relations::type_object(self.element)
            .into_iter()
            .chain([self.element]);
        let of_holder = |holder| {
            let sets = crate::properties::own_sets(holder).into_iter();
            sets.map(|set| self.digests.of(set))
                .fold(0, u64::wrapping_add)
        };
        holders.map(of_holder).collect()
    }

    fn in_si(&self, property: Property<'m>) -> PropertyValue<Instance<'m>> {
        property
            .si_value(self.units)
            .unwrap_or_else(|_| property.value())
    }

    fn symbol(&self, property: Property<'m>) -> Option<String> {
        match property.value().into_values().first()? {
            Value::Typed(measure, _) => self.units.symbol(measure, property.unit()),
            _ => None,
        }
    }
}

pub(super) fn differences<'a, 'b>(
    mut old: Reading<'_, 'a>,
    mut new: Reading<'_, 'b>,
) -> Vec<Difference> {
    if old.digest() == new.digest() {
        return Vec::new();
    }
    let mut pairs: BTreeMap<String, (Option<Property>, Option<Property>)> = BTreeMap::new();
    for (path, property) in old.all() {
        pairs.entry(path).or_default().0 = Some(property);
    }
    for (path, property) in new.all() {
        pairs.entry(path).or_default().1 = Some(property);
    }
    let mut differences = Vec::new();
    for (what, (before, after)) in pairs {
        let mut values = [before.map(text), after.map(text)];
        if let (Some(before), Some(after)) = (before, after) {
            if is_same(&mut old, before, &mut new, after) {
                continue;
            }
            let symbols = [old.symbol(before), new.symbol(after)];
            if symbols[0] != symbols[1] {
                for (value, symbol) in values.iter_mut().flatten().zip(symbols) {
                    value.extend(symbol.map(|symbol| format!(" {symbol}")));
                }
            }
        }
        differences.push(Difference { what, values });
    }
    differences
}

fn text(property: Property<'_>) -> String {
    match property.value() {
        PropertyValue::Reference(Some(target)) => target
            .text("Name")
            .map_or_else(|| target.to_string(), str::to_owned),
        value => value.to_string(),
    }
}

fn is_same<'a, 'b>(
    old: &mut Reading<'_, 'a>,
    before: Property<'a>,
    new: &mut Reading<'_, 'b>,
    after: Property<'b>,
) -> bool {
    if old.digests.of(before.instance()) == new.digests.of(after.instance()) {
        return true;
    }
    let left = old.in_si(before);
    let right = new.in_si(after);
    let open_ends = [open_ends(&left), open_ends(&right)];
    if matches!(left, PropertyValue::Complex) || open_ends[0] != open_ends[1] {
        return false;
    }
    let left = left.into_values();
    let right = right.into_values();
    left.len() == right.len()
        && left.iter().zip(&right).all(|(left, right)| {
            if let Some((left, right)) = left.as_reference().zip(right.as_reference()) {
                return old.digests.of(left) == new.digests.of(right);
            }
            match (
                left.untyped(),
                right.untyped(),
                left.as_f64().zip(right.as_f64()),
            ) {
                (Value::Integer(left), Value::Integer(right), _) => left == right,
                (.., Some((left, right))) => {
                    (left - right).abs() <= 1e-9 * left.abs().max(right.abs())
                }
                (left, right, None) => left.to_string() == right.to_string(),
            }
        })
}

/// Which ends of a range are unset.
fn open_ends(value: &PropertyValue<Instance<'_>>) -> Option<[bool; 2]> {
    match value {
        PropertyValue::Bounded { lower, upper, .. } => {
            Some([lower, upper].map(|end| *end == Value::Unset))
        }
        _ => None,
    }
}
