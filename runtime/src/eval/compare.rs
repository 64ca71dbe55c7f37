//! Value comparison.

use std::cmp::Ordering;

use hashbrown::HashSet;

use super::aggregates::Elements;
use super::context::Context;
use super::datum::Datum;
use super::identity::{all, is_unordered};
use super::typed::{Number, Text};
use crate::logical::Logical;
use crate::schema::{Member, TypeTag, Underlying};

/// The pairs of instances that are being compared. A pair met again is taken as equal, which ends
/// cycles; if it is not, its first comparison says so.
#[derive(Default)]
struct Assumed<'a> {
    pairs: HashSet<(u32, u32)>,
    outer: Option<&'a Assumed<'a>>,
}

impl Assumed<'_> {
    fn is_new(&mut self, pair: (u32, u32)) -> bool {
        !std::iter::successors(self.outer, |scope| scope.outer)
            .any(|scope| scope.pairs.contains(&pair))
            && self.pairs.insert(pair)
    }
}

impl<'m> Context<'m> {
    /// `=`
    pub fn equal(&self, left: &Datum<'m>, right: &Datum<'m>) -> Logical {
        match (left, right) {
            (Datum::Instance(a), Datum::Instance(b)) if a == b => Logical::True,
            (
                Datum::Instance(_)
                | Datum::Built(_)
                | Datum::Stored { .. }
                | Datum::Aggregate { .. },
                _,
            ) => self.equal_deep(left, right, None),
            _ => self.equal_simple(left, right),
        }
    }

    /// `<>`
    pub fn not_equal(&self, left: &Datum<'m>, right: &Datum<'m>) -> Logical {
        !self.equal(left, right)
    }

    /// Values of different kinds, as a SELECT can hold, are not equal.
    #[inline]
    pub(super) fn equal_simple(&self, left: &Datum<'m>, right: &Datum<'m>) -> Logical {
        match (left, right) {
            (Datum::Indeterminate, _) | (_, Datum::Indeterminate) => Logical::Unknown,
            (Datum::Item(left, _), Datum::Item(right, _)) => (left == right).into(),
            _ => match (left.as_text(), right.as_text()) {
                (Some(a), Some(b)) => Text::are_equal((a, left.tag()), (b, right.tag())).into(),
                _ => (self.order(left, right) == Some(Ordering::Equal)).into(),
            },
        }
    }

    /// With a list of what is left to compare in place of recursion, so chains can be of any length.
    fn equal_deep(&self, left: &Datum<'m>, right: &Datum<'m>, outer: Option<&Assumed>) -> Logical {
        let Some(_frame) = self.enter() else {
            return Logical::Unknown;
        };
        let mut assumed = Assumed {
            pairs: HashSet::new(),
            outer,
        };
        let mut pending = vec![(left.clone(), right.clone())];
        all(std::iter::from_fn(|| {
            let (left, right) = pending.pop().filter(|_| self.tick())?;
            Some(self.equal_outermost(&left, &right, &mut assumed, &mut pending))
        }))
    }

    /// Compares one level, and leaves what lies below it in `pending`.
    fn equal_outermost(
        &self,
        left: &Datum<'m>,
        right: &Datum<'m>,
        assumed: &mut Assumed,
        pending: &mut Vec<(Datum<'m>, Datum<'m>)>,
    ) -> Logical {
        if let (Some(left), Some(right)) = (self.elements(left), self.elements(right)) {
            return match (left.len() == right.len(), is_unordered(left, right)) {
                (false, _) => Logical::False,
                (true, true) => self.equal_bags(left, right, assumed),
                (true, false) => {
                    pending.extend(left.iter().zip(right.iter()));
                    Logical::True
                }
            };
        }
        let (Some(left_shape), Some(right_shape)) = (self.shape_of(left), self.shape_of(right))
        else {
            return self.equal_simple(left, right);
        };
        let is_settled = match (left, right) {
            (&Datum::Instance(a), &Datum::Instance(b)) => a == b || !assumed.is_new((a, b)),
            _ => self.identical(left, right).is_true(),
        };
        if is_settled {
            return Logical::True;
        }
        if left_shape.entities.len() != right_shape.entities.len()
            || !left_shape.leaves.iter().all(|&id| right_shape.is_a(id))
        {
            return Logical::False;
        }
        for slot in left_shape.slots.iter().rev() {
            if let Some(Member::Stored { .. }) = left_shape.member(slot.root) {
                pending.push((
                    self.get_untraced(left, slot.root),
                    self.get_untraced(right, slot.root),
                ));
            }
        }
        Logical::True
    }

    /// Identical elements are paired through a hash table; only the rest are tried one by one.
    fn equal_bags(
        &self,
        left: Elements<'_, 'm>,
        right: Elements<'_, 'm>,
        assumed: &Assumed,
    ) -> Logical {
        let (unpaired, mut others) = (self.without(left, right), self.without(right, left));
        all(unpaired.iter().map(|element| {
            let mut best = (Logical::False, 0);
            for (position, other) in others.iter().enumerate().take_while(|_| self.tick()) {
                best = best.max((self.equal_deep(element, other, Some(assumed)), position));
                if best.0.is_true() {
                    others.swap_remove(best.1);
                    break;
                }
            }
            best.0
        }))
    }

    #[inline]
    fn order(&self, left: &Datum<'m>, right: &Datum<'m>) -> Option<Ordering> {
        match (left, right) {
            (Datum::Integer(..) | Datum::Real(..), _) => {
                Number::in_datum(left)?.order(Number::in_datum(right)?)
            }
            (Datum::Logical(left, _), Datum::Logical(right, _)) => Some(left.cmp(right)),
            (Datum::Binary(left, _), Datum::Binary(right, _)) => Some(left.cmp(right)),
            (Datum::Item(a, _), Datum::Item(b, _)) => [left, right].into_iter().find_map(|item| {
                let Underlying::Enumeration(items) =
                    self.dictionary.resolve(item.defined_type()?).1
                else {
                    return None;
                };
                let place = |symbol| items.iter().position(|item| item == symbol);
                Some(place(a)?.cmp(&place(b)?))
            }),
            _ => Some(left.as_text()?.cmp(right.as_text()?)),
        }
    }

    /// `<`
    pub fn less(&self, left: &Datum<'m>, right: &Datum<'m>) -> Logical {
        self.order(left, right)
            .map_or(Logical::Unknown, |order| order.is_lt().into())
    }

    /// `<=`, which for aggregates is "is a subset of".
    pub fn less_equal(&self, left: &Datum<'m>, right: &Datum<'m>) -> Logical {
        match self.order(left, right) {
            Some(order) => order.is_le().into(),
            None => self
                .elements(left)
                .zip(self.elements(right))
                .map_or(Logical::Unknown, |(part, whole)| {
                    self.is_subset(part, whole)
                }),
        }
    }

    /// `>`
    pub fn greater(&self, left: &Datum<'m>, right: &Datum<'m>) -> Logical {
        self.less(right, left)
    }

    /// `>=`
    pub fn greater_equal(&self, left: &Datum<'m>, right: &Datum<'m>) -> Logical {
        self.less_equal(right, left)
    }

    /// `{low < item < high}`; `inclusive` says which of the two are `<=`.
    pub fn interval(
        &self,
        low: &Datum<'m>,
        item: &Datum<'m>,
        high: &Datum<'m>,
        inclusive: [bool; 2],
    ) -> Logical {
        let Some(orders) = self.order(low, item).zip(self.order(item, high)) else {
            return Logical::Unknown;
        };
        let holds = |order: Ordering, inclusive: bool| order.is_lt() || inclusive && order.is_eq();
        (holds(orders.0, inclusive[0]) && holds(orders.1, inclusive[1])).into()
    }

    pub fn value_in(&self, aggregate: &Datum<'m>, value: &Datum<'m>) -> Logical {
        match self
            .elements(aggregate)
            .filter(|_| !value.is_indeterminate())
        {
            Some(elements) => !all(elements
                .iter()
                .map(|element| self.not_equal(&element, value))),
            None => Logical::Unknown,
        }
    }

    pub fn value_unique(&self, aggregate: &Datum<'m>) -> Logical {
        let Some(values) = self.elements(aggregate).map(Elements::to_vec) else {
            return Logical::Unknown;
        };
        if values
            .iter()
            .all(|value| value.as_real().is_some() || value.as_text().is_some())
        {
            // Without the names of their types, simple values are identical if they are equal.
            let bare = values.iter().map(|value| match value.tag() {
                TypeTag::NAME => value.clone(),
                _ => value.clone().tagged(TypeTag::NONE),
            });
            return (self.distinct(bare).values.len() == values.len()).into();
        }
        let pairs =
            (0..values.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        all(pairs
            .take_while(|_| self.tick())
            .map(|(first, second)| self.not_equal(&values[first], &values[second])))
    }
}
