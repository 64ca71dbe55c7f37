//! Union, intersection, difference and subset. Elements are told apart by identity.

use std::rc::Rc;

use super::aggregates::Elements;
use super::context::{BASE_LENGTH, Context};
use super::datum::{Datum, Items};
use super::identity::all;
use crate::logical::Logical;
use crate::schema::{AggregateKind, TypeTag};

/// The distinct values of a bag, and how often each is left.
struct Tally<'m> {
    values: Items<'m>,
    counts: Vec<usize>,
}

impl<'m> Context<'m> {
    fn tally(&self, elements: Elements<'_, 'm>) -> Tally<'m> {
        let mut tally = Tally {
            values: Items::default(),
            counts: Vec::new(),
        };
        for element in elements.iter() {
            match self.push_new(&mut tally.values, element) {
                Some(position) => tally.counts[position] += 1,
                None => tally.counts.push(1),
            }
        }
        tally
    }

    fn take(&self, tally: &mut Tally<'m>, value: &Datum<'m>) -> bool {
        let left = self
            .find(&tally.values, value)
            .map(|position| &mut tally.counts[position]);
        left.filter(|left| **left > 0)
            .map(|left| *left -= 1)
            .is_some()
    }

    pub(super) fn distinct(&self, values: impl Iterator<Item = Datum<'m>>) -> Items<'m> {
        let mut items = Items::default();
        for value in values {
            self.push_new(&mut items, value);
        }
        items
    }

    /// The elements of `left` less one occurrence for each of `right`.
    pub(super) fn without(
        &self,
        left: Elements<'_, 'm>,
        right: Elements<'_, 'm>,
    ) -> Vec<Datum<'m>> {
        let mut tally = self.tally(right);
        left.iter()
            .filter(|element| !self.take(&mut tally, element))
            .collect()
    }

    pub(super) fn is_subset(&self, part: Elements<'_, 'm>, whole: Elements<'_, 'm>) -> Logical {
        if part.def.kind == AggregateKind::Set {
            return all(part.iter().map(|element| self.contains(whole, &element)));
        }
        let has_gap = |values: &[Datum]| values.iter().any(Datum::is_indeterminate);
        match self.without(part, whole) {
            missing if missing.is_empty() => Logical::True,
            missing if missing.iter().all(Datum::is_indeterminate) || has_gap(&whole.to_vec()) => {
                Logical::Unknown
            }
            _ => Logical::False,
        }
    }

    /// `operand` as so many elements for `aggregate`, or `None` if it is one element. An aggregate
    /// is one element of an aggregate of aggregates.
    fn as_many<'d>(
        &'d self,
        operand: &'d Datum<'m>,
        aggregate: &Datum<'m>,
    ) -> Option<Elements<'d, 'm>> {
        let (many, target) = (self.elements(operand)?, self.elements(aggregate)?);
        let is_untyped_empty = many.len() == 0 && many.def.kind == AggregateKind::General;
        (is_untyped_empty || target.rank() <= many.rank()).then_some(many)
    }

    /// `target := target + operand`, in place.
    pub fn append(&self, target: &mut Datum<'m>, operand: &Datum<'m>) {
        // Most often one more name or instance goes into a set that nothing else holds.
        if let (Datum::Aggregate { items, def, .. }, Datum::Text(..) | Datum::Instance(_)) =
            (&mut *target, operand)
            && self.aggregate_def(*def).kind == AggregateKind::Set
            && let Some(items) = Rc::get_mut(items)
            && items.values.len() < BASE_LENGTH
            && !self.has_failed()
        {
            self.push_new(items, operand.clone());
            return;
        }
        let Some(kind) = self
            .elements(target)
            .map(|elements| elements.def.kind)
            .filter(|_| !operand.is_indeterminate())
        else {
            *target = Datum::Indeterminate;
            return;
        };
        let many = self.as_many(operand, target);
        let Some(items) = self.items_mut(target) else {
            return;
        };
        let mut add = |value| match kind {
            AggregateKind::Set => drop(self.push_new(items, value)),
            _ => self.push(items, value),
        };
        match many {
            Some(many) => many.iter().for_each(add),
            None => add(operand.clone()),
        }
        if !self.allows(items.values.len(), items.depth) {
            *target = Datum::Indeterminate;
        }
    }

    /// `+` with an aggregate on either side.
    pub(super) fn union(&self, left: &Datum<'m>, right: &Datum<'m>) -> Datum<'m> {
        let mut union = match (self.elements(left), self.elements(right)) {
            _ if left.is_indeterminate() => return Datum::Indeterminate,
            // An initializer takes the kind of the other operand.
            (Some(first), Some(second))
                if first.def.kind == AggregateKind::General
                    && (first.len() == 0 || first.rank() == second.rank()) =>
            {
                self.collect_as(second, first.iter())
            }
            (Some(first), second)
                if second
                    .is_none_or(|second| first.len() == 0 || first.rank() >= second.rank()) =>
            {
                left.clone().tagged(TypeTag::NONE)
            }
            (_, Some(second)) => self.collect_as(second, [left.clone()].into_iter()),
            (_, None) => return Datum::Indeterminate,
        };
        self.append(&mut union, right);
        union
    }

    fn collect_as(
        &self,
        model: Elements<'_, 'm>,
        values: impl Iterator<Item = Datum<'m>>,
    ) -> Datum<'m> {
        let is_set = model.def.kind == AggregateKind::Set;
        self.collection(
            if is_set {
                self.distinct(values)
            } else {
                values.collect::<Vec<_>>().into()
            },
            model.id,
        )
    }

    /// `*`
    pub(super) fn intersection(
        &self,
        left: Elements<'_, 'm>,
        right: Elements<'_, 'm>,
    ) -> Datum<'m> {
        if left.def.kind == AggregateKind::Set || right.def.kind == AggregateKind::Set {
            let (short, long) = if left.len() <= right.len() {
                (left, right)
            } else {
                (right, left)
            };
            let common = self.distinct(
                short
                    .iter()
                    .filter(|element| self.contains(long, element).is_true()),
            );
            return self.collection(common, AggregateKind::Set.of_anything());
        }
        let mut tally = self.tally(right);
        let common: Vec<_> = left
            .iter()
            .filter(|element| self.take(&mut tally, element))
            .collect();
        self.collection(common.into(), AggregateKind::Bag.of_anything())
    }

    /// `-` with an aggregate on the left.
    pub(super) fn difference(&self, left: &Datum<'m>, right: &Datum<'m>) -> Datum<'m> {
        let Some(elements) = self.elements(left).filter(|_| !right.is_indeterminate()) else {
            return Datum::Indeterminate;
        };
        let rest = match self.as_many(right, left) {
            Some(many) => self.without(elements, many),
            None => {
                let mut values = elements.to_vec();
                values
                    .extract_if(.., |value| self.identical(value, right).is_true())
                    .next();
                values
            }
        };
        self.collection(rest.into(), elements.id)
    }
}
