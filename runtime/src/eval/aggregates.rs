//! Making aggregates, and looking into them.

use std::rc::Rc;

use super::context::Context;
use super::datum::{Datum, Items, Owner};
use crate::logical::Logical;
use crate::schema::{AggregateDef, AggregateId, AggregateKind, Bound, Type, TypeTag};
use crate::store::{Cell, Segment, Tag};

/// The elements of an aggregate of either kind of [`Datum`].
#[derive(Clone, Copy)]
pub(crate) struct Elements<'d, 'm> {
    cx: &'d Context<'m>,
    pub id: AggregateId,
    pub def: &'m AggregateDef,
    pub(super) source: Source<'d, 'm>,
}

#[derive(Clone, Copy)]
pub(super) enum Source<'d, 'm> {
    Stored(&'m Segment, &'m [Cell], Owner),
    Made(&'d Items<'m>),
}

impl<'d, 'm> Elements<'d, 'm> {
    #[inline]
    pub fn len(self) -> usize {
        match self.source {
            Source::Stored(_, cells, _) => cells.len(),
            Source::Made(items) => items.values.len(),
        }
    }

    #[inline]
    pub fn get(self, position: usize) -> Datum<'m> {
        match self.source {
            Source::Stored(segment, cells, owner) => {
                let cell = cells[position];
                let index = cell.payload() as u32;
                match self.def.element {
                    Type::Entity(entity) if self.cx.store.refers_to_a(cell, entity) => {
                        Datum::Instance(index)
                    }
                    Type::Defined(select)
                        if cell.is(Tag::Reference) && self.cx.store.shape(index).is_in(select) =>
                    {
                        Datum::Instance(index)
                    }
                    element => self.cx.read(segment, cell, element, owner),
                }
            }
            Source::Made(items) => items.values[position].clone(),
        }
    }

    /// Takes a step for each, and ends early at a limit.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Datum<'m>> + use<'d, 'm> {
        (0..self.len())
            .take_while(move |_| self.cx.tick())
            .map(move |position| self.get(position))
    }

    pub fn to_vec(self) -> Vec<Datum<'m>> {
        if self.cx.spend(self.len()) {
            (0..self.len()).map(|position| self.get(position)).collect()
        } else {
            Vec::new()
        }
    }

    fn bound(self, bound: Bound, carried: impl Fn(&Items) -> Option<i64>) -> Option<i64> {
        match self.source {
            Source::Made(items) if !matches!(bound, Bound::Fixed(_) | Bound::Unbounded) => {
                carried(items).or_else(|| self.cx.bound(bound, &Datum::Indeterminate))
            }
            Source::Made(_) => self.cx.bound(bound, &Datum::Indeterminate),
            Source::Stored(_, _, owner) => self.cx.bound(bound, &owner.datum()),
        }
    }

    #[inline]
    pub fn first_index(self) -> i64 {
        if self.def.kind == AggregateKind::Array {
            self.bound(self.def.low, |items| items.bounds.0)
                .unwrap_or(1)
        } else {
            1
        }
    }

    pub(super) fn bounds(self) -> (Option<i64>, Option<i64>) {
        if self.def.kind == AggregateKind::Array {
            return (
                Some(self.first_index()),
                self.first_index().checked_add(self.len() as i64 - 1),
            );
        }
        (
            self.bound(self.def.low, |items| items.bounds.0).or(Some(0)),
            self.bound(self.def.high, |items| items.bounds.1),
        )
    }

    /// The position of an index, which may be one past the last.
    #[inline]
    pub(super) fn position(self, index: &Datum) -> Option<usize> {
        let position =
            usize::try_from(index.as_integer()?.checked_sub(self.first_index())?).ok()?;
        (position <= self.len()).then_some(position)
    }

    /// How many levels of aggregates it has, by its type or else by its first element.
    pub(super) fn rank(self) -> usize {
        let declared = self.cx.declared_rank(self.id);
        let first = (self.len() > 0).then(|| self.get(0));
        declared.max(
            1 + first
                .as_ref()
                .and_then(|first| self.cx.elements(first))
                .map_or(0, Elements::rank),
        )
    }
}

impl<'m> Context<'m> {
    #[inline]
    pub(crate) fn elements<'d>(&'d self, value: &'d Datum<'m>) -> Option<Elements<'d, 'm>> {
        let (id, source) = match value {
            &Datum::Stored {
                segment,
                list,
                def,
                owner,
                ..
            } => (def, Source::Stored(segment, segment.children(list), owner)),
            Datum::Aggregate { items, def, .. } => (*def, Source::Made(items)),
            _ => return None,
        };
        Some(Elements {
            cx: self,
            id,
            def: self.aggregate_def(id),
            source,
        })
    }

    #[inline]
    pub(crate) fn bound(&self, bound: Bound, this: &Datum<'m>) -> Option<i64> {
        match bound {
            Bound::Fixed(value) => Some(value),
            Bound::Computed(code) => self
                .enter()
                .and_then(|_frame| self.run(code, this).as_integer()),
            Bound::Unbounded | Bound::Carried => None,
        }
    }

    #[inline]
    pub(super) fn declared_rank(&self, id: AggregateId) -> usize {
        let inner = |id: &AggregateId| match self.dictionary.bare(self.aggregate_def(*id).element) {
            Type::Aggregate(inner) => Some(inner),
            _ => None,
        };
        std::iter::successors(Some(id), inner).count()
    }

    #[inline]
    pub(crate) fn collection(&self, items: Items<'m>, def: AggregateId) -> Datum<'m> {
        if !self.allows(items.values.len(), items.depth) {
            return Datum::Indeterminate;
        }
        Datum::Aggregate {
            items: Rc::new(items),
            def,
            tag: TypeTag::NONE,
        }
    }

    /// The elements of an aggregate to change, copied first if anything else holds them.
    pub(super) fn items_mut<'d>(&self, value: &'d mut Datum<'m>) -> Option<&'d mut Items<'m>> {
        if let Datum::Stored { def, tag, .. } = *value {
            let elements = self.elements(value)?;
            let items = Items {
                bounds: elements.bounds(),
                ..elements.to_vec().into()
            };
            *value = Datum::Aggregate {
                items: Rc::new(items),
                def,
                tag,
            };
        }
        let Datum::Aggregate { items, .. } = value else {
            return None;
        };
        let copied = if Rc::strong_count(items) > 1 {
            items.values.len()
        } else {
            0
        };
        self.spend(copied).then(|| Rc::make_mut(items))
    }

    /// `[a, b, c]`
    pub fn aggregate(&self, values: &mut [Datum<'m>]) -> Datum<'m> {
        self.initializer(values.iter_mut().map(std::mem::take).collect())
    }

    pub fn initializer(&self, values: Vec<Datum<'m>>) -> Datum<'m> {
        self.collection(values.into(), AggregateKind::General.of_anything())
    }

    /// `[a : n, b : m]`
    pub fn repeated(&self, runs: &[(Datum<'m>, Datum<'m>)]) -> Datum<'m> {
        let mut values = Vec::new();
        for (value, count) in runs {
            let count = count
                .as_integer()
                .and_then(|count| usize::try_from(count).ok());
            let Some(count) =
                count.filter(|&n| self.allows(values.len().saturating_add(n), 0) && self.spend(n))
            else {
                return Datum::Indeterminate;
            };
            values.resize(values.len() + count, value.clone());
        }
        self.initializer(values)
    }

    /// `base[index]`, on an aggregate, a string or a binary.
    pub fn index(&self, base: &Datum<'m>, index: &Datum<'m>) -> Datum<'m> {
        let Some(elements) = self.elements(base) else {
            return self.slice(base, index, index);
        };
        let position = elements
            .position(index)
            .filter(|&position| position < elements.len());
        position.map_or(Datum::Indeterminate, |position| elements.get(position))
    }

    fn measure(&self, value: &Datum<'m>, of: impl FnOnce(Elements) -> Option<i64>) -> Datum<'m> {
        self.elements(value)
            .and_then(of)
            .map_or(Datum::Indeterminate, Datum::integer)
    }

    pub fn size_of(&self, value: &Datum<'m>) -> Datum<'m> {
        self.measure(value, |elements| Some(elements.len() as i64))
    }

    pub fn lo_index(&self, value: &Datum<'m>) -> Datum<'m> {
        self.measure(value, |elements| Some(elements.first_index()))
    }

    pub fn hi_index(&self, value: &Datum<'m>) -> Datum<'m> {
        self.measure(value, |elements| {
            elements
                .first_index()
                .checked_add(elements.len() as i64 - 1)
        })
    }

    pub fn lo_bound(&self, value: &Datum<'m>) -> Datum<'m> {
        self.measure(value, |elements| elements.bounds().0)
    }

    pub fn hi_bound(&self, value: &Datum<'m>) -> Datum<'m> {
        self.measure(value, |elements| elements.bounds().1)
    }

    /// `QUERY(x <* source | condition)`. An array keeps its places, with `?` in those not chosen.
    pub fn query(
        &self,
        source: &Datum<'m>,
        condition: &dyn Fn(&Datum<'m>) -> Logical,
    ) -> Datum<'m> {
        let Some(elements) = self.elements(source) else {
            return Datum::Indeterminate;
        };
        let choose = |element: Datum<'m>| is_chosen(&element, condition).then_some(element);
        if elements.def.kind == AggregateKind::Array {
            let values: Vec<_> = elements
                .iter()
                .map(|element| choose(element).unwrap_or_default())
                .collect();
            return self.collection(
                Items {
                    bounds: elements.bounds(),
                    ..values.into()
                },
                elements.id,
            );
        }
        let values: Vec<_> = elements.iter().filter_map(choose).collect();
        let def = if self.declared_rank(elements.id) > 1 {
            elements.id
        } else {
            elements.def.kind.of_anything()
        };
        self.collection(values.into(), def)
    }

    /// `SIZEOF(QUERY(x <* source | condition))`
    pub fn count_where(
        &self,
        source: &Datum<'m>,
        condition: &dyn Fn(&Datum<'m>) -> Logical,
    ) -> Datum<'m> {
        match self.elements(source) {
            Some(elements) if elements.def.kind != AggregateKind::Array => Datum::count(
                elements
                    .iter()
                    .filter(|element| is_chosen(element, condition))
                    .count(),
            ),
            _ => self.size_of(source),
        }
    }

    /// `SIZEOF(QUERY(x <* source | condition)) > 0`
    pub fn any(&self, source: &Datum<'m>, condition: &dyn Fn(&Datum<'m>) -> Logical) -> Logical {
        match self.elements(source) {
            Some(elements) if elements.def.kind == AggregateKind::Array => {
                (elements.len() > 0).into()
            }
            Some(elements) => elements
                .iter()
                .any(|element| is_chosen(&element, condition))
                .into(),
            None => Logical::Unknown,
        }
    }
}

#[inline]
fn is_chosen<'m>(element: &Datum<'m>, condition: &dyn Fn(&Datum<'m>) -> Logical) -> bool {
    !element.is_indeterminate() && condition(element).is_true()
}
