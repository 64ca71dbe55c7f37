//! Arithmetic. What is undefined, such as a division by zero, is `?`.

use super::context::Context;
use super::datum::Datum;
use super::typed::{Number, Typed};
use crate::logical::Logical;

macro_rules! real_functions {
    ($($name:ident => $method:ident,)*) => {$(
        pub fn $name(&self, value: &Datum<'m>) -> Datum<'m> {
            value.as_real().map_or(Datum::Indeterminate, |value| Datum::real(value.$method()))
        }
    )*};
}

impl<'m> Context<'m> {
    #[inline]
    fn exact(&self, result: Option<i64>) -> Datum<'m> {
        Number::exact(self, result).boxed()
    }

    /// `+`: a sum, a concatenation or a union.
    pub fn add(&self, left: &Datum<'m>, right: &Datum<'m>) -> Datum<'m> {
        numeric(left, right, |left, right| left.plus(self, right))
            .or_else(|| self.concatenation(left, right))
            .unwrap_or_else(|| self.union(left, right))
    }

    /// `-`: of numbers or of aggregates.
    pub fn subtract(&self, left: &Datum<'m>, right: &Datum<'m>) -> Datum<'m> {
        numeric(left, right, |left, right| left.minus(self, right))
            .unwrap_or_else(|| self.difference(left, right))
    }

    /// `*`: a product or an intersection.
    pub fn multiply(&self, left: &Datum<'m>, right: &Datum<'m>) -> Datum<'m> {
        if right.is_indeterminate() {
            self.meet(left);
        }
        numeric(left, right, |left, right| left.times(self, right))
            .or_else(|| Some(self.intersection(self.elements(left)?, self.elements(right)?)))
            .unwrap_or_default()
    }

    /// `/`
    pub fn divide(&self, left: &Datum<'m>, right: &Datum<'m>) -> Datum<'m> {
        numeric(left, right, Number::over).unwrap_or_default()
    }

    /// With [`Self::modulo`], `(a DIV b) * b + ABS(a MOD b) = a`.
    pub fn div(&self, left: &Datum<'m>, right: &Datum<'m>) -> Datum<'m> {
        division(left, right).map_or(Datum::Indeterminate, |(a, b)| {
            self.exact(a.checked_div_euclid(b))
        })
    }

    /// `MOD`, which has the sign of its divisor.
    pub fn modulo(&self, left: &Datum<'m>, right: &Datum<'m>) -> Datum<'m> {
        division(left, right).map_or(Datum::Indeterminate, |(a, b)| {
            Datum::integer(a.wrapping_rem_euclid(b) * b.signum())
        })
    }

    /// `**`
    pub fn power(&self, base: &Datum<'m>, exponent: &Datum<'m>) -> Datum<'m> {
        match (base, exponent, base.as_real().zip(exponent.as_real())) {
            (_, _, None | Some((0.0, 0.0))) => Datum::Indeterminate,
            (Datum::Integer(base, _), Datum::Integer(exponent @ 0.., _), _) => {
                // Past 63 only 0, 1 and -1 have a power, and for them the parity is all that counts.
                self.exact(base.checked_pow((*exponent).min(64 + exponent % 2) as u32))
            }
            (_, _, Some((base, exponent))) => Datum::real(base.powf(exponent)),
        }
    }

    /// Unary `-`.
    pub fn negate(&self, value: &Datum<'m>) -> Datum<'m> {
        match value {
            Datum::Integer(value, _) => self.exact(value.checked_neg()),
            _ => value
                .as_real()
                .map_or(Datum::Indeterminate, |value| Datum::real(-value)),
        }
    }

    pub fn abs(&self, value: &Datum<'m>) -> Datum<'m> {
        match value {
            Datum::Integer(value, _) => self.exact(value.checked_abs()),
            _ => value
                .as_real()
                .map_or(Datum::Indeterminate, |value| Datum::real(value.abs())),
        }
    }

    pub fn odd(&self, value: &Datum<'m>) -> Logical {
        value
            .as_integer()
            .map_or(Logical::Unknown, |value| (value % 2 != 0).into())
    }

    /// The angle whose tangent is `rise / run`, between minus and plus a right angle.
    pub fn atan(&self, rise: &Datum<'m>, run: &Datum<'m>) -> Datum<'m> {
        // Adding zero makes a negative zero positive, so that the sign is that of `rise`.
        rise.as_real()
            .zip(run.as_real())
            .map_or(Datum::Indeterminate, |(rise, run)| {
                Datum::real((rise / (run + 0.0)).atan())
            })
    }

    real_functions! {
        acos => acos,
        asin => asin,
        cos => cos,
        exp => exp,
        log => ln,
        log2 => log2,
        log10 => log10,
        sin => sin,
        sqrt => sqrt,
        tan => tan,
    }
}

/// `None` unless both are numbers.
#[inline(always)]
fn numeric<'m>(
    left: &Datum,
    right: &Datum,
    operate: impl FnOnce(Number, Number) -> Number,
) -> Option<Datum<'m>> {
    Some(operate(Number::in_datum(left)?, Number::in_datum(right)?).boxed())
}

/// The operands of DIV or MOD, with reals truncated.
fn division(left: &Datum, right: &Datum) -> Option<(i64, i64)> {
    let whole = |value: &Datum| {
        value
            .as_integer()
            .or_else(|| Datum::real(value.as_real()?.trunc()).as_integer())
    };
    whole(left).zip(whole(right).filter(|&divisor| divisor != 0))
}
