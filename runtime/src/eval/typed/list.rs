//! An aggregate whose elements are read unboxed.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use super::super::context::Context;
use super::super::datum::{Datum, Owner};
use super::number::Number;
use super::object::Object;
use super::scalars::{Item, Text, Truth};
use super::value::{Stored, Typed};
use crate::logical::Logical;
use crate::schema::{AggregateId, AggregateKind, AttributeId, EntityId, Reading};
use crate::store::{Cell, Segment};

/// A typed value as an element. The methods are not generic, so that they are compiled with the runtime.
pub trait Listed<'m>: Typed<'m> {
    /// The next element that is not `?`.
    fn next(cursor: &mut Cursor<'_, 'm>) -> Option<Self>;

    /// `list[index]`
    fn at(cx: &Context<'m>, list: &Datum<'m>, index: Number) -> Self;
}

macro_rules! listed {
    ($($kind:ty),*) => {$(
        impl<'m> Listed<'m> for $kind {
            fn next(cursor: &mut Cursor<'_, 'm>) -> Option<Self> {
                cursor.next_set()
            }

            fn at(cx: &Context<'m>, list: &Datum<'m>, index: Number) -> Self {
                cx.element_at(list, index)
            }
        }
    )*};
}

listed!(Datum<'m>, Object<'m>, Number, Truth, Item, Text<'m>);

/// What a [`List`] holds: a typed value, or a generated view or list around one.
pub trait Element<'m> {
    type Base: Listed<'m>;

    fn wrap(base: Self::Base) -> Self;
}

impl<'m, T: Listed<'m>> Element<'m> for T {
    type Base = T;

    #[inline(always)]
    fn wrap(base: T) -> T {
        base
    }
}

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
    /// With its cells. `None` for an array, and for what is no list of the model.
    #[inline(always)]
    fn of(cx: &Context<'m>, value: &Datum<'m>) -> Option<(Self, &'m [Cell])> {
        let &Datum::Stored {
            segment,
            list,
            def,
            owner,
            ..
        } = value
        else {
            return None;
        };
        let holder = Self {
            segment,
            def,
            reading: (*cx.dictionary.list_readings.get(def.index())?)?,
            owner,
        };
        Some((holder, segment.cells.get(segment.positions(list))?))
    }

    #[inline(always)]
    fn stored(&self, cell: Cell) -> Stored<'m> {
        Stored {
            segment: self.segment,
            cell,
            reading: self.reading,
            owner: self.owner,
        }
    }

    #[inline(always)]
    fn read<T: Typed<'m>>(&self, cx: &Context<'m>, cell: Cell) -> T {
        T::plain(cx, self.stored(cell)).unwrap_or_else(|| {
            let ty = cx.dictionary[self.def].element;
            let value = self.stored(cell).datum(cx);
            T::unboxed(
                cx,
                value.unwrap_or_else(|| cx.read(self.segment, cell, ty, self.owner)),
            )
        })
    }
}

impl<'d, 'm> Cursor<'d, 'm> {
    /// `None` for an array, whose places count from anywhere and stay in a query, and for what is no aggregate.
    #[inline]
    pub(crate) fn new(cx: &'d Context<'m>, list: &'d Datum<'m>) -> Option<Self> {
        let rest = match list {
            Datum::Aggregate { items, def, .. }
                if cx.aggregate_def(*def).kind != AggregateKind::Array =>
            {
                Rest::Made(items.values.iter())
            }
            _ => Holder::of(cx, list).map(|(holder, cells)| Rest::Stored(cells.iter(), holder))?,
        };
        Some(Self { cx, rest })
    }

    /// Takes a step for each element, and ends early at a limit.
    #[inline(always)]
    fn next_set<T: Typed<'m>>(&mut self) -> Option<T> {
        if let Rest::Stored(cells, holder) = &mut self.rest {
            let plain = T::plain(self.cx, holder.stored(*cells.as_slice().first()?));
            if let Some(element) =
                plain.filter(|element| element.is_set() && self.cx.tick_quickly())
            {
                cells.next();
                return Some(element);
            }
        } else if let Rest::Made(values) = &mut self.rest {
            let value = values.as_slice().first()?;
            if matches!(value, Datum::Instance(_)) && self.cx.tick_quickly() {
                let element = T::of(self.cx, values.next()?);
                // After a misfit no step is left for another element.
                return element.is_set().then_some(element);
            }
        }
        self.next_rarer()
    }

    #[inline(never)]
    fn next_rarer<T: Typed<'m>>(&mut self) -> Option<T> {
        let cx = self.cx;
        loop {
            let element: T = match &mut self.rest {
                Rest::Stored(cells, holder) => {
                    holder.read(cx, *cells.next().filter(|_| cx.tick())?)
                }
                Rest::Made(values) => T::of(cx, values.next().filter(|_| cx.tick())?),
            };
            if element.is_set() {
                return Some(element);
            }
        }
    }
}

/// Of an index in any aggregate but an array.
#[inline(always)]
fn position(index: Number) -> Option<usize> {
    match index {
        Number::Integer(index @ 1.., _) => usize::try_from(index - 1).ok(),
        _ => None,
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
    #[inline]
    pub fn hi_index(&self, cx: &Context<'m>) -> Number {
        match *self {
            Self::Stored { def, .. } | Self::Aggregate { def, .. }
                if cx.aggregate_def(def).kind != AggregateKind::Array =>
            {
                self.size()
            }
            _ => Number::of(cx, &cx.hi_index(self)),
        }
    }
}

impl<'m> Context<'m> {
    #[inline(always)]
    fn element_at<T: Typed<'m>>(&self, list: &Datum<'m>, index: Number) -> T {
        let plain = || {
            let (holder, cells) = Holder::of(self, list)?;
            T::plain(self, holder.stored(*cells.get(position(index)?)?))
        };
        plain().unwrap_or_else(|| self.rarer_element_at(list, index))
    }

    #[inline(never)]
    fn rarer_element_at<T: Typed<'m>>(&self, list: &Datum<'m>, index: Number) -> T {
        if let Datum::Aggregate { items, def, .. } = list
            && self.aggregate_def(*def).kind != AggregateKind::Array
            && let Some(element) = position(index).and_then(|position| items.values.get(position))
        {
            return T::of(self, element);
        }
        T::unboxed(self, self.index(list, &index.boxed()))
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
        T::wrap(T::Base::of(cx, element))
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
