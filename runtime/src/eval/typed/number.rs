//! An INTEGER or a REAL. Which of them is known only at run time, since a REAL variable may hold an integer.

use std::cmp::Ordering;

use super::super::context::Context;
use super::super::datum::Datum;
use super::super::fault::Fault;
use super::value::{Stored, Typed};
use crate::logical::Logical;
use crate::schema::{Form, TypeTag};
use crate::store::{Cell, Tag};

#[derive(Clone, Copy)]
pub enum Number {
    Unset,
    Integer(i64, TypeTag),
    Real(f64, TypeTag),
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Self {
        Self::integer(value)
    }
}

impl From<f64> for Number {
    #[inline]
    fn from(value: f64) -> Self {
        Self::real(value)
    }
}

macro_rules! arithmetic {
    ($($name:ident => $checked:ident $operator:tt,)*) => {$(
        #[inline]
        pub fn $name(self, cx: &Context<'_>, other: impl Into<Self>) -> Self {
            match (self, other.into()) {
                (Self::Integer(left, _), Self::Integer(right, _)) => Self::exact(cx, left.$checked(right)),
                (left, right) => left.with_reals(right, |left, right| left $operator right),
            }
        }
    )*};
}

macro_rules! comparisons {
    ($($name:ident => $test:ident,)*) => {$(
        #[inline]
        pub fn $name(self, other: impl Into<Self>) -> Logical {
            self.order(other.into()).map_or(Logical::Unknown, |order| order.$test().into())
        }
    )*};
}

impl Number {
    #[inline]
    pub fn integer(value: i64) -> Self {
        Self::Integer(value, TypeTag::NONE)
    }

    /// `?` if the value is not finite.
    #[inline]
    pub fn real(value: f64) -> Self {
        if value.is_finite() {
            Self::Real(value, TypeTag::NONE)
        } else {
            Self::Unset
        }
    }

    #[inline]
    pub(crate) fn count(count: usize) -> Self {
        Self::integer(count as i64)
    }

    /// `None` for what is no number, and for `?`.
    #[inline]
    pub(crate) fn in_datum(value: &Datum) -> Option<Self> {
        match *value {
            Datum::Integer(value, tag) => Some(Self::Integer(value, tag)),
            Datum::Real(value, tag) => Some(Self::Real(value, tag)),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn of<'m>(cx: &Context<'m>, value: &Datum<'m>) -> Self {
        Self::in_datum(value).unwrap_or_else(|| {
            cx.expect_unset(value);
            Self::Unset
        })
    }

    #[inline]
    pub(crate) fn as_real(self) -> Option<f64> {
        match self {
            Self::Real(value, _) => Some(value),
            Self::Integer(value, _) => Some(value as f64),
            Self::Unset => None,
        }
    }

    #[inline]
    pub(crate) fn exact(cx: &Context<'_>, result: Option<i64>) -> Self {
        result.map_or_else(
            || {
                cx.fail(Fault::Overflow);
                Self::Unset
            },
            Self::integer,
        )
    }

    #[inline(always)]
    fn with_reals(self, other: Self, operate: impl FnOnce(f64, f64) -> f64) -> Self {
        match self.as_real().zip(other.as_real()) {
            Some((left, right)) => Self::real(operate(left, right)),
            None => Self::Unset,
        }
    }

    arithmetic! {
        plus => checked_add +,
        minus => checked_sub -,
        times => checked_mul *,
    }

    /// `/`
    #[inline]
    pub fn over(self, other: impl Into<Self>) -> Self {
        self.with_reals(other.into(), |left, right| left / right)
    }

    #[inline]
    pub(crate) fn order(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(left, _), Self::Integer(right, _)) => Some(left.cmp(&right)),
            _ => self.as_real()?.partial_cmp(&other.as_real()?),
        }
    }

    comparisons! {
        equal => is_eq,
        not_equal => is_ne,
        less => is_lt,
        less_equal => is_le,
        greater => is_gt,
        greater_equal => is_ge,
    }

    #[inline]
    pub fn exists(self) -> Logical {
        self.is_set().into()
    }
}

impl<'m> Typed<'m> for Number {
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
        match self {
            Self::Unset => Datum::Indeterminate,
            Self::Integer(value, tag) => Datum::Integer(value, tag),
            Self::Real(value, tag) => Datum::Real(value, tag),
        }
    }

    #[inline]
    fn is_set(&self) -> bool {
        !matches!(self, Self::Unset)
    }

    #[inline(always)]
    fn plain(_: &Context<'m>, stored: Stored<'m>) -> Option<Self> {
        let cell = stored.cell;
        let tag = stored.reading.tag;
        match stored.reading.form {
            Form::Real | Form::Number if cell.is(Tag::Real) => {
                Some(Self::Real(cell.as_real(), tag))
            }
            Form::Integer | Form::Number if cell.is(Tag::Integer) => {
                Some(Self::Integer(cell.as_integer(), tag))
            }
            Form::Length if cell.is(Tag::List) => {
                Some(Self::Integer(cell.as_range().len() as i64, tag))
            }
            _ => (cell == Cell::UNSET).then_some(Self::Unset),
        }
    }
}
