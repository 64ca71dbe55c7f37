//! Compares instances with a tolerance when their digests differ, since two nearly equal numbers may round differently.

use express_runtime::{Instance, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::elements::digest::{Digests, is_unordered, measure};
use crate::elements::kinds::{Class, Field, Kind};
use crate::elements::measures::{Dimension, is_length};
use crate::properties::own_sets;

/// Walks two graphs side by side, and only where their digests differ.
pub(super) struct Walk<'a, 'm, 'n> {
    old: &'a mut Digests<'m>,
    new: &'a mut Digests<'n>,
    pending: Vec<(Instance<'m>, Instance<'n>)>,
}

/// Cached results by pair of instance numbers, since many elements may share a shape.
pub(super) type Verdicts = FxHashMap<(u64, u64), bool>;

impl<'a, 'm, 'n> Walk<'a, 'm, 'n> {
    pub fn new(old: &'a mut Digests<'m>, new: &'a mut Digests<'n>) -> Self {
        let pending = Vec::new();
        Self { old, new, pending }
    }

    /// Whether two sets of instances are equal within the tolerance.
    pub fn are_alike(
        mut self,
        left: &[Instance<'m>],
        right: &[Instance<'n>],
        verdicts: &mut Verdicts,
    ) -> bool {
        if !self.pair_up(left, right) {
            return false;
        }
        let mut seen = FxHashSet::default();
        while let Some((before, after)) = self.pending.pop() {
            let key = (before.id().number(), after.id().number());
            if self.old.of(before) == self.new.of(after) || !seen.insert(key) {
                continue;
            }
            let known = verdicts.get(&key).copied();
            if !known.unwrap_or_else(|| self.have_like_values(before, after)) {
                verdicts.insert(key, false);
                return false;
            }
        }
        verdicts.extend(seen.into_iter().map(|key| (key, true)));
        true
    }

    /// Queues the instances without an equal digest on the other side, paired in order. Returns false if the counts
    /// differ.
    fn pair_up(&mut self, left: &[Instance<'m>], right: &[Instance<'n>]) -> bool {
        let mut surplus: FxHashMap<u64, isize> = FxHashMap::default();
        for &instance in left {
            *surplus.entry(self.old.of(instance)).or_default() += 1;
        }
        for &instance in right {
            *surplus.entry(self.new.of(instance)).or_default() -= 1;
        }
        let mut is_left_over = |digest, sign: isize| {
            let count = surplus.entry(digest).or_default();
            let is_over = *count * sign > 0;
            *count -= sign * isize::from(is_over);
            is_over
        };
        let lefts = Vec::from_iter(
            left.iter()
                .copied()
                .filter(|&one| is_left_over(self.old.of(one), 1)),
        );
        let rights = right
            .iter()
            .copied()
            .filter(|&one| is_left_over(self.new.of(one), -1));
        self.pending.extend(lefts.into_iter().zip(rights));
        left.len() == right.len()
    }

    fn have_like_values(&mut self, before: Instance<'m>, after: Instance<'n>) -> bool {
        let old_kind = Kind::of(before);
        let new_kind = Kind::of(after);
        if before.entity().name() != after.entity().name()
            || old_kind.fields.len() != new_kind.fields.len()
        {
            return false;
        }
        if old_kind.class == Class::Material && !self.pair_up(&own_sets(before), &own_sets(after)) {
            return false;
        }
        let mut fields = old_kind.fields.iter().zip(&new_kind.fields);
        fields.all(|(old_field, new_field)| {
            if !old_field.is_content {
                return true;
            }
            let left = value(self.old, before, old_field);
            let right = value(self.new, after, new_field);
            let lefts = Vec::from_iter(left.references());
            let is_set_of_instances = is_unordered(old_field.info.value_type())
                && [
                    left.as_list().map(<[_]>::len),
                    right.as_list().map(<[_]>::len),
                ] == [Some(lefts.len()); 2];
            match is_set_of_instances {
                true => self.pair_up(&lefts, &Vec::from_iter(right.references())),
                false => self.are_near(&left, &right, measure(before, old_field)),
            }
        })
    }

    fn are_near(
        &mut self,
        left: &Value<Instance<'m>>,
        right: &Value<Instance<'n>>,
        measure: Option<&str>,
    ) -> bool {
        match (left, right) {
            (Value::Reference(left), Value::Reference(right)) => {
                self.pending.push((*left, *right));
                true
            }
            (Value::List(left), Value::List(right)) => {
                let mut pairs = left.iter().zip(right);
                left.len() == right.len()
                    && pairs.all(|(left, right)| self.are_near(left, right, measure))
            }
            (Value::Typed(name, left), Value::Typed(other, right)) => {
                let own = measure.map(|outer| {
                    if name == "IfcParameterValue" {
                        outer
                    } else {
                        name.as_str()
                    }
                });
                name == other && self.are_near(left, right, own)
            }
            (Value::Real(left), Value::Real(right)) => {
                let measure = measure.unwrap_or_default();
                let left = self.old.to_si.roughly(*left, measure);
                let right = self.new.to_si.roughly(*right, measure);
                let limit = match measure {
                    _ if is_length(measure) => 0.99e-6,
                    _ if measure.is_empty() || measure.ends_with("AngleMeasure") => 1e-8,
                    _ => 1e-9 * left.abs(),
                };
                (left - right).abs() <= limit
            }
            _ => left.as_reference().is_none() && left.to_string() == right.to_string(),
        }
    }
}

/// An attribute's value. It is converted to SI here if `are_near` could not do that with one factor.
fn value<'m>(digests: &Digests<'m>, instance: Instance<'m>, field: &Field) -> Value<Instance<'m>> {
    let mut value = instance.get_by(field.info).unwrap_or_default();
    let dimension = field.measuring.in_instance(instance);
    if matches!(dimension, Dimension::Coefficients | Dimension::Along(_)) {
        // What cannot be converted is compared as it is.
        _ = digests.to_si.apply(&mut value, dimension);
    }
    value
}
