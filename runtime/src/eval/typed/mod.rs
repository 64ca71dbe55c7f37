//! Unboxed values, on which compiled rules work.
//!
//! Each type here is a [`Datum`] whose kind is known, and may also be `?`. It keeps all that the `Datum` has, so
//! boxing it loses nothing. Reading one takes a plainly fitting cell directly, and leaves any other to
//! [`Context::get`]. Unboxing a value of another kind is a [misfit](Context::misfit): the rule stops, and is run
//! again without types.

mod list;
mod number;
mod object;
mod scalars;

pub use list::{Cursor, List};
pub use number::Number;
pub use object::Object;
pub use scalars::{Item, Text, Truth};

use super::context::Context;
use super::datum::{Datum, Owner};
use crate::schema::{Form, Reading, Symbol, Type, Underlying};
use crate::store::{Cell, Parameter, Segment, Tag};

/// A cell of the model, with all that it takes to read it.
#[derive(Clone, Copy)]
pub struct Stored<'m> {
    segment: &'m Segment,
    cell: Cell,
    reading: Reading,
    owner: Owner,
}

pub trait Typed<'m>: Sized {
    fn unboxed(cx: &Context<'m>, value: Datum<'m>) -> Self;

    fn boxed(self) -> Datum<'m>;

    fn is_set(&self) -> bool;

    /// The commonest cells of this type, if they fit in the plainest way.
    #[inline(always)]
    fn plain(cx: &Context<'m>, stored: Stored<'m>) -> Option<Self> {
        stored.datum(cx).map(|value| Self::unboxed(cx, value))
    }

    /// The next element that is not `?`. Not generic, so that it is compiled with the runtime.
    fn next(cursor: &mut Cursor<'_, 'm>) -> Option<Self>;

    /// `list[index]`
    fn at(cx: &Context<'m>, list: &Datum<'m>, index: Number) -> Self;

    /// `substitute` is evaluated only if it is needed.
    #[inline]
    fn or_else(self, substitute: &dyn Fn() -> Self) -> Self {
        if self.is_set() { self } else { substitute() }
    }

    #[inline]
    fn conformed(self, cx: &Context<'m>, ty: Type) -> Self {
        Self::unboxed(cx, cx.conform(self.boxed(), ty))
    }
}

/// What a [`List`] holds: a typed value, or a generated view or list around one.
pub trait Element<'m> {
    type Base: Typed<'m>;

    fn wrap(base: Self::Base) -> Self;
}

impl<'m, T: Typed<'m>> Element<'m> for T {
    type Base = T;

    #[inline(always)]
    fn wrap(base: T) -> T {
        base
    }
}

macro_rules! as_element {
    () => {
        fn next(cursor: &mut $crate::eval::typed::Cursor<'_, 'm>) -> Option<Self> {
            cursor.next_set()
        }

        fn at(cx: &Context<'m>, list: &Datum<'m>, index: $crate::eval::typed::Number) -> Self {
            cx.element_at(list, index)
        }
    };
}
use as_element;

impl<'m> Typed<'m> for Datum<'m> {
    #[inline(always)]
    fn unboxed(_: &Context<'m>, value: Self) -> Self {
        value
    }

    #[inline(always)]
    fn boxed(self) -> Self {
        self
    }

    #[inline(always)]
    fn is_set(&self) -> bool {
        !self.is_indeterminate()
    }

    #[inline(always)]
    fn plain(_: &Context<'m>, stored: Stored<'m>) -> Option<Self> {
        match stored.reading.form {
            Form::List(def) if stored.cell.is(Tag::List) => Some(Datum::Stored {
                segment: stored.segment,
                list: stored.cell,
                def,
                owner: stored.owner,
                tag: stored.reading.tag,
            }),
            _ => None,
        }
    }

    as_element!();
}

impl<'m> Stored<'m> {
    /// `None` unless the cell fits in the plainest way.
    #[inline(always)]
    fn datum(self, cx: &Context<'m>) -> Option<Datum<'m>> {
        let Self { segment, cell, .. } = self;
        let tag = self.reading.tag;
        let symbol = || cell.is(Tag::Item).then_some(Symbol(cell.payload() as u32));
        Some(match self.reading.form {
            _ if cell == Cell::UNSET => Datum::Indeterminate,
            Form::List(_) => Datum::plain(cx, self)?,
            Form::Entity(_) | Form::Select(_) => Object::plain(cx, self)?.boxed(),
            Form::Real | Form::Integer | Form::Number | Form::Length => {
                Number::plain(cx, self)?.boxed()
            }
            Form::Text => match cx.store.decode(segment, cell) {
                Parameter::Text(text) => Datum::Text(text, tag),
                _ => return None,
            },
            Form::Boolean if !Symbol::BOOLEANS.contains(&symbol()?) => return None,
            Form::Boolean | Form::Logical => Datum::Logical(symbol()?.as_logical()?, tag),
            Form::Item(id) => match (cx.dictionary[id].underlying, symbol()?) {
                (Underlying::Enumeration(items), item) if items.contains(&item) => {
                    Datum::Item(item, tag)
                }
                _ => return None,
            },
            Form::Other => return None,
        })
    }
}
