//! Integers, reals and instance numbers.

use super::cursor::{Cursor, Parsed, Stumble};
use crate::finding::Code;
use crate::store::{Cell, Segment};

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// No more digits than this can overflow 64 bits.
const SAFE_DIGITS: usize = 18;

/// The real with these digits, so many before the point and so many after it, if one division gives it.
#[inline(always)]
pub(super) fn exact_real(mantissa: u64, whole: usize, fraction: usize) -> Option<f64> {
    // Both operands are exact, so the division rounds correctly.
    (whole + fraction <= SAFE_DIGITS && mantissa <= 1 << 53)
        .then(|| mantissa as i64 as f64 / POWERS[fraction])
}

impl Cursor<'_> {
    /// Appends digits to `value`, which wraps, and says how many there were.
    #[inline(always)]
    fn digits(&mut self, value: &mut u64) -> usize {
        let (start, mut position) = (self.position, self.position);
        while let Some(digit @ 0..=9) = self.text.get(position).map(|byte| byte.wrapping_sub(b'0'))
        {
            *value = value.wrapping_mul(10).wrapping_add(digit.into());
            position += 1;
        }
        self.position = position;
        position - start
    }

    fn since(&self, start: usize) -> &str {
        str::from_utf8(&self.text[start..self.position]).unwrap_or_default()
    }

    /// Stands on the `#`.
    #[inline(always)]
    pub(super) fn instance_number(&mut self) -> Parsed<u64> {
        self.position += 1;
        let (start, mut value) = (self.position, 0);
        match self.digits(&mut value) {
            0 => Err(Stumble::Expected("digits after `#`")),
            1..=SAFE_DIGITS => Ok(value),
            _ => self
                .since(start)
                .parse()
                .map_err(|_| Stumble::Because("an instance number does not fit in 64 bits")),
        }
    }

    /// The number that begins a record, which a line break may split.
    #[inline(always)]
    pub(super) fn wrapped_instance_number(&mut self) -> Parsed<u64> {
        let start = self.position;
        let number = self.instance_number();
        if !matches!(self.peek(), b'\r' | b'\n') {
            return number;
        }
        let run = self.text[start + 1..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit() || b"\r\n".contains(byte));
        let written: String = run.map(|&byte| char::from(byte)).collect();
        let Ok(joined) = written.replace(['\r', '\n'], "").parse() else {
            return number;
        };
        self.position = start + 1 + written.trim_end().len();
        Ok(joined)
    }

    #[inline(always)]
    pub(super) fn number(&mut self, segment: &mut Segment) -> Parsed<Cell> {
        let (start, sign) = (self.position, self.peek());
        self.position += usize::from(sign == b'-' || sign == b'+');
        let mut mantissa = 0;
        let whole = self.digits(&mut mantissa);
        let has_point = self.peek() == b'.';
        self.position += usize::from(has_point);
        let fraction = if has_point {
            self.digits(&mut mantissa)
        } else {
            0
        };
        let is_plain =
            whole > 0 && whole + fraction <= SAFE_DIGITS && !self.peek().is_ascii_alphabetic();
        if is_plain && !has_point {
            let value = mantissa as i64;
            return Ok(segment.add_integer(if sign == b'-' { -value } else { value }));
        }
        if is_plain && let Some(value) = exact_real(mantissa, whole, fraction) {
            return finite(if sign == b'-' { -value } else { value });
        }
        if whole + fraction == 0 {
            self.position = start;
            return Err(Stumble::Expected("a value"));
        }
        self.long_number(segment, start, whole > 0, has_point)
    }

    #[inline(never)]
    fn long_number(
        &mut self,
        segment: &mut Segment,
        start: usize,
        has_whole: bool,
        has_point: bool,
    ) -> Parsed<Cell> {
        let letter = self.peek();
        let has_exponent = matches!(letter, b'E' | b'e' | b'D' | b'd');
        if has_exponent {
            self.position += 1;
            self.position += usize::from(matches!(self.peek(), b'+' | b'-'));
            if self.digits(&mut 0) == 0 {
                return Err(Stumble::Expected("the digits of an exponent"));
            }
        }
        if !has_point && !has_exponent {
            match self.since(start).parse() {
                Ok(value) => return Ok(segment.add_integer(value)),
                Err(_) => self.note(
                    Code::Notation,
                    "an integer does not fit in 64 bits; read as a real",
                ),
            }
        } else if !has_whole || !has_point || (has_exponent && letter != b'E') {
            self.note(
                Code::Notation,
                "a real is not spelled as Part 21 asks, with a digit, a point and `E`: 0.5, 1.E3",
            );
        }
        let written = self.since(start);
        let value = if matches!(letter, b'D' | b'd') {
            written.replace(['D', 'd'], "E").parse()
        } else {
            written.parse()
        };
        finite(value.map_err(|_| Stumble::Expected("a number"))?)
    }
}

#[inline(always)]
fn finite(value: f64) -> Parsed<Cell> {
    Cell::real(value).ok_or(Stumble::Because("a number is too large for a 64-bit real"))
}
