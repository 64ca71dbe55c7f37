//! An aggregate whose elements are read unboxed.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use super::super::context::Context;
use super::super::datum::{Datum, Owner};
use super::{Element, Number, Stored, Typed};
use crate::logical::Logical;
use crate::schema::{AggregateId, AggregateKind, AttributeId, EntityId, Reading};
use crate::store::{Cell, Segment};

/// An aggregate of any kind. Its `Datum` may be anything: only the elements are checked.
pub struct List<'m, T>(pub Datum<'m>, PhantomData<T>);

/// The elements that a query has yet to look at.
pub struct Cursor<'d, 'm> {
    cx: &'d Context<'m>,
    rest: Rest<'d, 'm>,
}

enum Rest<'d, 'm> {
    Stored(std::slice::Iter<'m, Cell>, Holder<'m>),
    Made(std::slice::Iter<'d, Datum<'m>>),
}

/// A list of the model, but for its cells.
#[derive(Clone, Copy)]
struct Holder<'m> {
    segment: &'m Segment,
    def: AggregateId,
    reading: Reading,
    owner: Owner,
}

impl<'m> Holder<'m> {
    #[inline(always)]
    fn read<T: Typed<'m>>(&self, cx: &Context<'m>, cell: Cell) -> T {
        let stored = Stored {
            segment: self.segment,
            cell,
            reading: self.reading,
            owner: self.owner,
        };
        T::plain(cx, stored).unwrap_or_else(|| self.read_boxed(cx, cell))
    }

    #[inline(never)]
    fn read_boxed<T: Typed<'m>>(self, cx: &Context<'m>, cell: Cell) -> T {
        let ty = cx.dictionary[self.def].element;
        T::unboxed(cx, cx.read(self.segment, cell, ty, self.owner))
    }
}

impl<'d, 'm> Cursor<'d, 'm> {
    /// `None` for an array, whose places count from anywhere and stay in a query, and for what is no aggregate.
    #[inline]
    pub(crate) fn new(cx: &'d Context<'m>, list: &'d Datum<'m>) -> Option<Self> {
        let rest = match list {
            &Datum::Stored {
                segment,
                list,
                def,
                owner,
                ..
            } => {
                let holder = Holder {
                    segment,
                    def,
                    reading: cx.dictionary.list_readings[def.index()]?,
                    owner,
                };
                Rest::Stored(segment.children(list).iter(), holder)
            }
            Datum::Aggregate { items, def, .. }
                if cx.dictionary[*def].kind != AggregateKind::Array =>
            {
                Rest::Made(items.values.iter())
            }
            _ => return None,
        };
        Some(Self { cx, rest })
    }

    #[inline]
    fn len(&self) -> usize {
        match &self.rest {
            Rest::Stored(cells, _) => cells.len(),
            Rest::Made(values) => values.len(),
        }
    }

    #[inline(always)]
    fn nth<T: Typed<'m>>(&mut self, skipped: usize) -> Option<T> {
        Some(match &mut self.rest {
            Rest::Stored(cells, holder) => holder.read(self.cx, *cells.nth(skipped)?),
            Rest::Made(values) => T::unboxed(self.cx, values.nth(skipped)?.clone()),
        })
    }

    /// Takes a step for each element, and ends early at a limit.
    #[inline(always)]
    pub(super) fn next_set<T: Typed<'m>>(&mut self) -> Option<T> {
        while self.len() > 0 && self.cx.tick() {
            let element: T = self.nth(0)?;
            if element.is_set() {
                return Some(element);
            }
        }
        None
    }
}

impl<'m> Datum<'m> {
    /// SIZEOF
    #[inline]
    pub fn size(&self) -> Number {
        match self {
            Self::Stored { segment, list, .. } => Number::count(segment.positions(*list).len()),
            Self::Aggregate { items, .. } => Number::count(items.values.len()),
            _ => Number::Unset,
        }
    }

    /// HIINDEX
    pub fn hi_index(&self, cx: &Context<'m>) -> Number {
        match Cursor::new(cx, self) {
            Some(elements) => Number::count(elements.len()),
            None => Number::of(cx, &cx.hi_index(self)),
        }
    }
}

impl<'m> Context<'m> {
    #[inline(always)]
    pub(super) fn element_at<T: Typed<'m>>(&self, list: &Datum<'m>, index: Number) -> T {
        let plain = match index {
            Number::Integer(index @ 1.., _) => usize::try_from(index - 1)
                .ok()
                .and_then(|skipped| Cursor::new(self, list)?.nth(skipped)),
            _ => None,
        };
        plain.unwrap_or_else(|| T::unboxed(self, self.index(list, &index.boxed())))
    }

    /// As [`Self::any`].
    #[inline]
    pub fn any_of<T: Element<'m>>(
        &self,
        list: &Datum<'m>,
        mut condition: impl FnMut(T) -> Logical,
    ) -> Logical {
        let Some(mut elements) = Cursor::new(self, list) else {
            return list.size().greater(0);
        };
        while let Some(element) = T::Base::next(&mut elements) {
            if condition(T::wrap(element)).is_true() {
                return Logical::True;
            }
        }
        Logical::False
    }

    /// As [`Self::count_where`].
    #[inline]
    pub fn count_of<T: Element<'m>>(
        &self,
        list: &Datum<'m>,
        mut condition: impl FnMut(T) -> Logical,
    ) -> Number {
        let Some(mut elements) = Cursor::new(self, list) else {
            return list.size();
        };
        let mut count = 0;
        while let Some(element) = T::Base::next(&mut elements) {
            count += i64::from(condition(T::wrap(element)).is_true());
        }
        Number::integer(count)
    }
}

impl<'m, T: Element<'m>> List<'m, T> {
    #[inline(always)]
    pub fn new(list: Datum<'m>) -> Self {
        Self(list, PhantomData)
    }

    #[inline(always)]
    pub fn boxed(self) -> Datum<'m> {
        self.0
    }

    /// `self[index]`
    #[inline]
    pub fn at(&self, cx: &Context<'m>, index: impl Into<Number>) -> T {
        T::wrap(T::Base::at(cx, &self.0, index.into()))
    }

    /// `SIZEOF(QUERY(x <* self | condition)) > 0`
    #[inline(always)]
    pub fn any(&self, cx: &Context<'m>, condition: impl Fn(T) -> Logical) -> Logical {
        cx.any_of(&self.0, condition)
    }

    /// `SIZEOF(QUERY(x <* self | condition))`
    #[inline(always)]
    pub fn count(&self, cx: &Context<'m>, condition: impl Fn(T) -> Logical) -> Number {
        cx.count_of(&self.0, condition)
    }

    /// `QUERY(x <* self | condition)`
    pub fn query(&self, cx: &Context<'m>, condition: &dyn Fn(T) -> Logical) -> Self {
        Self::new(cx.query(&self.0, &|element| condition(Self::element(cx, element))))
    }

    /// As [`Context::sifted`].
    pub fn sifted(
        cx: &Context<'m>,
        entity: EntityId,
        roles: &[(EntityId, AttributeId)],
        guard: &dyn Fn(T) -> Logical,
    ) -> Self {
        Self::new(cx.sifted(entity, roles, &|element| guard(Self::element(cx, element))))
    }

    /// As [`Context::blame`].
    pub fn blame(&self, cx: &Context<'m>, condition: &dyn Fn(T) -> Logical) -> Logical {
        cx.blame(&self.0, &|element| condition(Self::element(cx, element)))
    }

    #[inline]
    fn element(cx: &Context<'m>, element: &Datum<'m>) -> T {
        T::wrap(T::Base::unboxed(cx, element.clone()))
    }
}

impl<'m, T: Element<'m>> Element<'m> for List<'m, T> {
    type Base = Datum<'m>;

    #[inline(always)]
    fn wrap(list: Datum<'m>) -> Self {
        Self::new(list)
    }
}

impl<T> Clone for List<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<'m, T> Deref for List<'m, T> {
    type Target = Datum<'m>;

    #[inline(always)]
    fn deref(&self) -> &Datum<'m> {
        &self.0
    }
}

impl<T> DerefMut for List<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
