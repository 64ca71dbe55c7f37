//! An instance of the model.

use super::super::context::Context;
use super::super::datum::{Datum, Owner};
use super::number::Number;
use super::scalars::{Item, Text, Truth};
use super::value::{Stored, Typed};
use crate::logical::Logical;
use crate::schema::{AttributeId, EntityId, Entry, Form, Shape};
use crate::store::shapes::REMOVED;
use crate::store::{Cell, Tag};

const UNSET: u32 = u32::MAX;

/// `?` has the shape of a removed record, which is an instance of nothing and has no attributes.
#[derive(Clone, Copy)]
pub struct Object<'m> {
    shape: &'m Shape,
    index: u32,
}

macro_rules! getters {
    ($($name:ident -> $kind:ty,)*) => {$(
        pub fn $name(self, cx: &Context<'m>, attribute: AttributeId) -> $kind {
            self.get(cx, attribute)
        }
    )*};
}

impl<'m> Object<'m> {
    #[inline]
    pub fn unset(cx: &Context<'m>) -> Self {
        Self {
            shape: cx.store.shapes.get(REMOVED),
            index: UNSET,
        }
    }

    #[inline]
    pub fn of(cx: &Context<'m>, value: &Datum<'m>) -> Self {
        match *value {
            Datum::Instance(index) => Self {
                shape: cx.store.shape(index),
                index,
            },
            _ => {
                cx.expect_unset(value);
                Self::unset(cx)
            }
        }
    }

    /// Another instance, which must have the same shape.
    #[inline(always)]
    pub(crate) fn sibling(self, index: u32) -> Self {
        Self { index, ..self }
    }

    #[inline(always)]
    pub(crate) fn get<T: Typed<'m>>(self, cx: &Context<'m>, attribute: AttributeId) -> T {
        match self
            .stored(cx, attribute)
            .and_then(|stored| T::plain(cx, stored))
        {
            Some(value) => value,
            None => self.get_rarer(cx, attribute),
        }
    }

    #[inline(always)]
    fn stored(self, cx: &Context<'m>, attribute: AttributeId) -> Option<Stored<'m>> {
        self.stored_at(cx, self.shape.members.at_home(attribute)?)
    }

    #[inline(always)]
    fn stored_at(self, cx: &Context<'m>, entry: &Entry) -> Option<Stored<'m>> {
        let (segment, cell) = cx.store.cell(self.index, entry.slot)?;
        Some(Stored {
            segment,
            cell,
            reading: entry.reading,
            owner: Owner(self.index),
        })
    }

    /// Out of line, so that the common case needs no stack frame.
    #[inline(never)]
    fn get_rarer<T: Typed<'m>>(self, cx: &Context<'m>, attribute: AttributeId) -> T {
        let entry = self.shape.members.entry(attribute);
        let value = self
            .stored_at(cx, entry)
            .and_then(|stored| stored.datum(cx));
        let by_definition = || cx.member(&self.boxed(), self.shape.members.of(entry));
        T::unboxed(cx, value.unwrap_or_else(by_definition))
    }

    getters! {
        get_object -> Self,
        get_number -> Number,
        get_truth -> Truth,
        get_item -> Item,
        get_text -> Text<'m>,
        get_datum -> Datum<'m>,
    }

    /// The first of several attributes of one name that it has, or else any of them.
    pub(crate) fn which(self, candidates: &[AttributeId]) -> AttributeId {
        let mut all = candidates.iter().copied();
        let own = all.find(|&attribute| self.shape.member(attribute).is_some());
        own.unwrap_or(candidates[0])
    }

    /// The first of several attributes of one name that it has.
    pub fn get_first(self, cx: &Context<'m>, candidates: &[AttributeId]) -> Datum<'m> {
        self.get_datum(cx, self.which(candidates))
    }

    #[inline]
    pub fn boxed(self) -> Datum<'m> {
        match self.index {
            UNSET => Datum::Indeterminate,
            index => Datum::Instance(index),
        }
    }

    #[inline]
    pub fn exists(self) -> Logical {
        self.is_set().into()
    }

    /// `'SCHEMA.ENTITY' IN TYPEOF(self)`
    #[inline]
    pub fn is_a(self, entity: EntityId) -> Logical {
        self.shape.is_a(entity).into()
    }

    /// `SIZEOF([names] * TYPEOF(self))`
    pub fn count_of(self, entities: &[EntityId]) -> Number {
        let own = entities.iter().filter(|&&entity| self.shape.is_a(entity));
        Number::count(own.count())
    }

    /// `self\Entity`
    #[inline]
    pub fn group(self, cx: &Context<'m>, entity: EntityId) -> Self {
        if self.shape.is_a(entity) {
            self
        } else {
            Self::unset(cx)
        }
    }

    /// `:=:`
    #[inline]
    pub fn identical(self, other: Self) -> Logical {
        if self.is_set() && other.is_set() {
            (self.index == other.index).into()
        } else {
            Logical::Unknown
        }
    }

    /// `:<>:`
    #[inline]
    pub fn not_identical(self, other: Self) -> Logical {
        !self.identical(other)
    }
}

impl<'m> Datum<'m> {
    /// As [`Context::get`], with a fast path for an instance of the model.
    #[inline]
    pub fn get(&self, cx: &Context<'m>, attribute: AttributeId) -> Self {
        match self {
            Self::Instance(_) => Object::of(cx, self).get_datum(cx, attribute),
            _ => cx.get(self, attribute),
        }
    }
}

/// Gives each name a type of its own around an [`Object`].
#[doc(hidden)]
#[macro_export]
macro_rules! __rule_views {
    ($($name:ident)*) => {$(
        #[derive(Clone, Copy)]
        pub struct $name<'m>(pub $crate::__private::typed::Object<'m>);

        impl<'m> ::core::ops::Deref for $name<'m> {
            type Target = $crate::__private::typed::Object<'m>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<'m> $crate::__private::typed::Element<'m> for $name<'m> {
            type Base = $crate::__private::typed::Object<'m>;

            #[inline]
            fn wrap(object: Self::Base) -> Self {
                Self(object)
            }
        }
    )*};
}

impl<'m> Typed<'m> for Object<'m> {
    #[inline]
    fn unboxed(cx: &Context<'m>, value: Datum<'m>) -> Self {
        Self::of(cx, &value)
    }

    #[inline(always)]
    fn of(cx: &Context<'m>, value: &Datum<'m>) -> Self {
        Self::of(cx, value)
    }

    #[inline]
    fn boxed(self) -> Datum<'m> {
        Self::boxed(self)
    }

    #[inline]
    fn is_set(&self) -> bool {
        self.index != UNSET
    }

    #[inline(always)]
    fn plain(cx: &Context<'m>, stored: Stored<'m>) -> Option<Self> {
        if !stored.cell.is(Tag::Reference) {
            return (stored.cell == Cell::UNSET).then(|| Self::unset(cx));
        }
        let index = stored.cell.payload() as u32;
        let shape: &Shape = cx.store.shape(index);
        let fits = match stored.reading.form {
            Form::Entity(entity) => shape.is_a(entity),
            Form::Select(select) => shape.is_in(select),
            _ => false,
        };
        fits.then_some(Self { shape, index })
    }
}
