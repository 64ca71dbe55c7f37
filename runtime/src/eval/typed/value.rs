//! What all typed values can do.

use super::super::context::Context;
use super::super::datum::{Datum, Owner};
use crate::schema::{Form, Reading, Type};
use crate::store::{Cell, Segment, Tag};

/// A cell of the model, with all that it takes to read it.
#[derive(Clone, Copy)]
pub struct Stored<'m> {
    pub(super) segment: &'m Segment,
    pub(super) cell: Cell,
    pub(super) reading: Reading,
    pub(super) owner: Owner,
}

pub trait Typed<'m>: Sized {
    fn unboxed(cx: &Context<'m>, value: Datum<'m>) -> Self;

    #[inline(always)]
    fn of(cx: &Context<'m>, value: &Datum<'m>) -> Self {
        Self::unboxed(cx, value.clone())
    }

    fn boxed(self) -> Datum<'m>;

    fn is_set(&self) -> bool;

    /// The commonest cells of this type, if they fit in the plainest way.
    #[inline(always)]
    fn plain(cx: &Context<'m>, stored: Stored<'m>) -> Option<Self> {
        stored.datum(cx).map(|value| Self::unboxed(cx, value))
    }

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
    fn plain(cx: &Context<'m>, stored: Stored<'m>) -> Option<Self> {
        let index = stored.cell.payload() as u32;
        match stored.reading.form {
            Form::Entity(entity) if cx.store.refers_to_a(stored.cell, entity) => {
                Some(Datum::Instance(index))
            }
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
}
