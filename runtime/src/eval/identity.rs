//! Instance equality, and searching by it.

use std::hash::{BuildHasher, Hasher};
use std::rc::Rc;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::aggregates::{Elements, Source};
use super::context::Context;
use super::datum::{Datum, Items, Lookup};
use super::memo::Memo;
use super::typed::Text;
use crate::logical::Logical;

/// Up to this length a search needs no hash table.
const SHORT: usize = 12;

impl<'m> Context<'m> {
    /// `:=:`
    pub fn identical(&self, left: &Datum<'m>, right: &Datum<'m>) -> Logical {
        match (left, right) {
            (Datum::Instance(left), Datum::Instance(right)) => (left == right).into(),
            (Datum::Built(left), Datum::Built(right)) => Rc::ptr_eq(left, right).into(),
            _ if self.are_different_choices(left, right) => Logical::False,
            _ => match (self.elements(left), self.elements(right)) {
                (Some(left), Some(right)) if left.len() != right.len() => Logical::False,
                (Some(left), Some(right)) if is_unordered(left, right) => {
                    self.is_subset(left, right)
                }
                (Some(left), Some(right)) => {
                    let pairs = left.iter().zip(right.iter());
                    all(pairs.map(|(left, right)| self.identical(&left, &right)))
                }
                _ => self.equal_simple(left, right),
            },
        }
    }

    /// A SELECT's `HEIGHT(0.)` and `ANGLE(0.)` are equal, but two elements of a set.
    fn are_different_choices(&self, left: &Datum<'m>, right: &Datum<'m>) -> bool {
        let specialises = |special, general| self.dictionary.chain(special).any(|id| id == general);
        left.tag()
            .chosen()
            .zip(right.tag().chosen())
            .is_some_and(|(a, b)| !specialises(a, b) && !specialises(b, a))
    }

    /// `:<>:`
    pub fn not_identical(&self, left: &Datum<'m>, right: &Datum<'m>) -> Logical {
        !self.identical(left, right)
    }

    /// Equal for identical values.
    fn hash(&self, value: &Datum<'m>) -> u64 {
        match value {
            Datum::Indeterminate => 0,
            Datum::Logical(value, _) => self.hasher.hash_one(value),
            Datum::Integer(..) | Datum::Real(..) => self
                .hasher
                .hash_one(value.as_real().map(|real| (real + 0.0).to_bits())),
            Datum::Text(..) | Datum::OwnedText(..) => {
                let mut hasher = self.hasher.build_hasher();
                // Type names compare in any letter case.
                let bytes = value.as_text().unwrap_or_default().as_bytes();
                let (words, rest) = bytes.as_chunks();
                let last = bytes.last_chunk();
                let rest = if last.is_some() { &[] } else { rest };
                for &word in words.iter().chain(last) {
                    hasher.write_u64(u64::from_ne_bytes(word) | u64::from_ne_bytes([0x20; 8]));
                }
                hasher.write_u64(
                    rest.iter()
                        .fold(0, |word, byte| word << 8 | u64::from(byte | 0x20)),
                );
                hasher.finish()
            }
            Datum::Binary(digits, _) => self.hasher.hash_one(digits),
            Datum::Item(symbol, _) => self.hasher.hash_one(symbol),
            Datum::Instance(index) => self.hasher.hash_one(index),
            Datum::Built(built) => self.hasher.hash_one(Rc::as_ptr(built)),
            Datum::Stored { .. } | Datum::Aggregate { .. } => {
                let elements = self.elements(value).into_iter().flat_map(Elements::iter);
                self.hasher.hash_one(
                    elements.fold(0u64, |sum, element| sum.wrapping_add(self.hash(&element))),
                )
            }
        }
    }

    #[inline(always)]
    fn is_same(&self, left: &Datum<'m>, right: &Datum<'m>) -> bool {
        match (left, right) {
            (Datum::Instance(left), Datum::Instance(right)) => left == right,
            (&Datum::Text(left, left_tag), &Datum::Text(right, right_tag))
                if left_tag == right_tag =>
            {
                Text::are_equal((left, left_tag), (right, right_tag))
            }
            _ => self.identical(left, right).is_true(),
        }
    }

    fn lookup<'d>(&self, items: &'d Items<'m>) -> &'d Lookup {
        items.lookup.get_or_init(|| {
            let mut lookup = Box::new(Lookup {
                // Growing would hash every element again.
                positions: HashTable::with_capacity(items.values.len() + 4 * SHORT),
                has_gaps: false,
            });
            self.spend(items.values.len());
            (0..items.values.len())
                .for_each(|position| self.enter_position(&mut lookup, &items.values, position));
            lookup
        })
    }

    fn enter_position(&self, lookup: &mut Lookup, values: &[Datum<'m>], position: usize) {
        let value = &values[position];
        if !self.is_same(value, value) {
            lookup.has_gaps = true;
            return;
        }
        let is_same = |&other: &u32| self.is_same(&values[other as usize], value);
        let entry = lookup.positions.entry(self.hash(value), is_same, |&other| {
            self.hash(&values[other as usize])
        });
        entry.or_insert(position as u32);
    }

    /// The first element that is identical to `value`.
    pub(crate) fn find(&self, items: &Items<'m>, value: &Datum<'m>) -> Option<usize> {
        if items.values.len() <= SHORT {
            return items
                .values
                .iter()
                .position(|element| self.is_same(element, value));
        }
        let is_same = |&position: &u32| self.is_same(&items.values[position as usize], value);
        self.lookup(items)
            .positions
            .find(self.hash(value), is_same)
            .map(|&position| position as usize)
    }

    pub(crate) fn push(&self, items: &mut Items<'m>, value: Datum<'m>) {
        items.depth = items.depth.max(value.depth());
        items.values.push(value);
        if let Some(lookup) = items.lookup.get_mut() {
            self.enter_position(lookup, &items.values, items.values.len() - 1);
        }
    }

    /// Pushes `value`, unless it is there already: then gives its position.
    pub(crate) fn push_new(&self, items: &mut Items<'m>, value: Datum<'m>) -> Option<usize> {
        let is_whole = matches!(
            value,
            Datum::Instance(_) | Datum::Text(..) | Datum::OwnedText(..)
        );
        if let Some(lookup) = items.lookup.get_mut().filter(|_| is_whole) {
            // One search serves for both the question and the insertion.
            let values = &items.values;
            let is_same = |&other: &u32| self.is_same(&values[other as usize], &value);
            let rehash = |&other: &u32| self.hash(&values[other as usize]);
            match lookup.positions.entry(self.hash(&value), is_same, rehash) {
                Entry::Occupied(found) => return Some(*found.get() as usize),
                Entry::Vacant(place) => drop(place.insert(values.len() as u32)),
            }
            items.values.push(value);
            return None;
        }
        let found = self.find(items, &value);
        if found.is_none() {
            self.push(items, value);
        }
        found
    }

    /// `value IN aggregate`
    pub fn is_in(&self, value: &Datum<'m>, aggregate: &Datum<'m>) -> Logical {
        self.elements(aggregate)
            .map_or(Logical::Unknown, |elements| self.contains(elements, value))
    }

    pub(super) fn contains(&self, elements: Elements<'_, 'm>, value: &Datum<'m>) -> Logical {
        match elements.source {
            _ if value.is_indeterminate() => Logical::Unknown,
            _ if elements.len() <= SHORT => {
                !all((0..elements.len()).map(|at| !self.identical(&elements.get(at), value)))
            }
            Source::Made(items) if self.find(items, value).is_some() => Logical::True,
            Source::Made(items) if self.lookup(items).has_gaps => Logical::Unknown,
            Source::Made(_) => Logical::False,
            Source::Stored(_, cells, _) => {
                let memo = Memo::Searchable(cells.as_ptr().addr());
                let copy =
                    || self.remember(memo, self.collection(elements.to_vec().into(), elements.id));
                self.is_in(value, &self.recall(memo).unwrap_or_else(copy))
            }
        }
    }
}

pub(super) fn is_unordered(left: Elements, right: Elements) -> bool {
    left.def.kind.is_unordered() || right.def.kind.is_unordered()
}

/// The AND of them all.
pub(super) fn all(mut verdicts: impl Iterator<Item = Logical>) -> Logical {
    let lowest = verdicts.try_fold(Logical::True, |lowest, verdict| {
        (!verdict.is_false()).then(|| lowest.min(verdict))
    });
    lowest.unwrap_or(Logical::False)
}
