//! Exact arithmetic for the conversion of units.
//!
//! In floating point, 12 × 0.0254 is less than 0.3048, so a foot would miss an inclusive bound. Here each number is
//! the decimal that the file has, and only the result is rounded. What is too long for that falls back to floating
//! point.

use std::ops::{Add, Mul, Neg};

const POWERS_OF_TEN: [f64; 16] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Ratio {
    Exact(Fraction),
    Rounded(f64),
}

/// `numerator / denominator × 10^exponent`. The denominator is positive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fraction {
    numerator: i128,
    denominator: i64,
    exponent: i32,
}

impl Ratio {
    pub const ZERO: Self = Self::new(0, 1, 0);
    pub const ONE: Self = Self::new(1, 1, 0);

    pub const fn new(numerator: i128, denominator: i64, exponent: i32) -> Self {
        Self::Exact(Fraction {
            numerator,
            denominator,
            exponent,
        })
    }

    /// The shortest decimal that reads as this number.
    pub fn of(number: f64) -> Self {
        // Fast path: no two decimals of at most 15 digits read as the same double.
        for decimals in [0, 3, 6, 9, 12] {
            let power = POWERS_OF_TEN[decimals];
            let digits = (number * power).round() as i64;
            if digits.unsigned_abs() < 10u64.pow(15) && digits as f64 / power == number {
                return Self::new(digits.into(), 1, -(decimals as i32));
            }
        }
        let exact = || {
            let text = format!("{number:e}");
            let (digits, exponent) = text.split_once('e')?;
            let decimals = digits.split_once('.').map_or(0, |(_, tail)| tail.len());
            let exponent = exponent.parse::<i32>().ok()? - decimals as i32;
            Some(Self::new(
                digits.replace('.', "").parse().ok()?,
                1,
                exponent,
            ))
        };
        exact().unwrap_or(Self::Rounded(number))
    }

    pub fn to_f64(self) -> f64 {
        let mut exact = match self {
            Self::Exact(exact) => exact,
            Self::Rounded(number) => return number,
        };
        // Fast path: both operands are exact as doubles, so the one operation rounds correctly.
        if exact.denominator == 1
            && exact.numerator.unsigned_abs() < 1 << 53
            && let Some(power) = POWERS_OF_TEN.get(exact.exponent.unsigned_abs() as usize)
        {
            let digits = exact.numerator as i64 as f64;
            return if exact.exponent < 0 {
                digits / power
            } else {
                digits * power
            };
        }
        // A quotient needs more digits than a double has.
        while exact.numerator % i128::from(exact.denominator) != 0
            && let Some(longer) = exact.numerator.checked_mul(10)
        {
            exact.numerator = longer;
            exact.exponent = exact.exponent.saturating_sub(1);
        }
        let digits = exact.numerator / i128::from(exact.denominator);
        format!("{digits}e{}", exact.exponent)
            .parse()
            .unwrap_or(f64::NAN)
    }

    pub fn pow(self, exponent: i32) -> Self {
        let exact = match self {
            Self::Exact(base) => base.checked_pow(exponent),
            Self::Rounded(_) => None,
        };
        exact.map_or_else(|| Self::Rounded(self.to_f64().powi(exponent)), Self::Exact)
    }

    fn combine(
        self,
        other: Self,
        exactly: fn(Fraction, Fraction) -> Option<Fraction>,
        roughly: fn(f64, f64) -> f64,
    ) -> Self {
        let exact = match (self, other) {
            (Self::Exact(one), Self::Exact(other)) => exactly(one, other),
            _ => None,
        };
        exact.map_or_else(
            || Self::Rounded(roughly(self.to_f64(), other.to_f64())),
            Self::Exact,
        )
    }
}

impl Fraction {
    fn checked_mul(self, other: Self) -> Option<Self> {
        Some(Self {
            numerator: self.numerator.checked_mul(other.numerator)?,
            denominator: self.denominator.checked_mul(other.denominator)?,
            exponent: self.exponent.checked_add(other.exponent)?,
        })
    }

    fn checked_add(self, other: Self) -> Option<Self> {
        if other.numerator == 0 {
            return Some(self);
        }
        let exponent = self.exponent.min(other.exponent);
        let widened = |one: Self, by: i64| {
            let ten = 10i128.checked_pow(one.exponent.abs_diff(exponent))?;
            one.numerator.checked_mul(ten)?.checked_mul(by.into())
        };
        let left = widened(self, other.denominator)?;
        Some(Self {
            numerator: left.checked_add(widened(other, self.denominator)?)?,
            denominator: self.denominator.checked_mul(other.denominator)?,
            exponent,
        })
    }

    fn checked_pow(self, exponent: i32) -> Option<Self> {
        let mut numerator = self.numerator.checked_pow(exponent.unsigned_abs())?;
        let mut denominator = self.denominator.checked_pow(exponent.unsigned_abs())?;
        if exponent < 0 {
            let inverse = i128::from(denominator) * numerator.signum();
            denominator = numerator
                .unsigned_abs()
                .try_into()
                .ok()
                .filter(|&size| size > 0)?;
            numerator = inverse;
        }
        Some(Self {
            numerator,
            denominator,
            exponent: self.exponent.checked_mul(exponent)?,
        })
    }
}

impl Mul for Ratio {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.combine(other, Fraction::checked_mul, f64::mul)
    }
}

impl Add for Ratio {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.combine(other, Fraction::checked_add, f64::add)
    }
}

impl Neg for Ratio {
    type Output = Self;

    fn neg(self) -> Self {
        self * Self::new(-1, 1, 0)
    }
}

#[cfg(test)]
mod tests {
    use super::Ratio;

    #[test]
    fn only_the_result_is_rounded() {
        let of = Ratio::of;
        for (ratio, expected) in [
            (of(12.0) * of(0.0254), 0.3048),
            (of(-273.0) + of(273.15), 0.15),
            ((of(68.0) + of(459.67)) * Ratio::new(5, 9, 0), 293.15),
            (of(0.9144) * of(0.3048).pow(-1), 3.0),
            (of(-0.1).pow(-3), -1000.0),
            (of(3.0).pow(-1), 1.0 / 3.0),
            (of(5.69) * Ratio::new(1, 1, 3), 5690.0),
            (of(-1_234.567_891) * Ratio::new(1, 1, -3), -1.234_567_891),
            (of(0.1 + 0.2) * Ratio::ONE, 0.1 + 0.2),
            (of(1e300) + of(1e-300), 1e300),
            (of(2.0).pow(200), 2f64.powi(200)),
            (of(0.0).pow(-1), f64::INFINITY),
            (-of(f64::INFINITY), f64::NEG_INFINITY),
        ] {
            assert_eq!(ratio.to_f64(), expected, "{ratio:?}");
        }
    }
}
