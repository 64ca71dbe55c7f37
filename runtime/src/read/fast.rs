//! Fast path for records as exporters write them: no comment, no line break inside a token, and nothing to report.
//!
//! It is one loop whose position stays in a register. On anything else it gives `None`, and the record is read again
//! by `record.rs`, which defines the syntax. Rare values are handed to that at once.

use super::cursor::{Cursor, Parsed};
use super::known_names::KnownNames;
use super::number::exact_real;
use super::record::Parser;
use super::{scan, strings};
use crate::logical::Logical;
use crate::schema::Symbol;
use crate::store::shapes::ShapeId;
use crate::store::{Cell, Tag};

/// How far it looks. A longer record may need polls for cancellation, or several threads.
const REACH: usize = 60 << 10;
/// How many lists it keeps open.
const LEVELS: usize = 4;

/// A value, and where it ends.
type Read<T> = Option<(T, usize)>;

/// `#12=NAME(…);`
pub(super) struct FastRecord {
    pub number: u64,
    pub shape: ShapeId,
    pub end: usize,
}

/// The first byte from `at` on that is no blank, and where it stands.
#[inline(always)]
pub(super) fn token(text: &[u8], mut at: usize) -> Option<(u8, usize)> {
    loop {
        let byte = *text.get(at)?;
        if byte > b' ' || !matches!(byte, b' ' | b'\r' | b'\n') {
            return Some((byte, at));
        }
        at += 1;
    }
}

#[inline(always)]
fn after(text: &[u8], at: usize, wanted: u8) -> Option<usize> {
    let (byte, at) = token(text, at)?;
    (byte == wanted).then_some(at + 1)
}

#[inline(always)]
fn whole_number(text: &[u8], at: usize) -> Read<u64> {
    let (value, count) = scan::digits(text, at)?;
    (count > 0).then_some((value, at + count))
}

/// From after its sign. It has no exponent, and is short enough to be exact.
#[inline(always)]
fn number(text: &[u8], start: usize, is_negative: bool) -> Read<Cell> {
    let (whole, point) = match *text.get(start..start + 2)? {
        [digit @ b'0'..=b'9', b'.'] => (u64::from(digit - b'0'), start + 1),
        _ => whole_number(text, start)?,
    };
    let (cell, end) = if *text.get(point)? == b'.' {
        let (fraction, count) = scan::digits(text, point + 1)?;
        let mantissa = (whole.wrapping_mul(scan::POWERS[count])).wrapping_add(fraction);
        let real = exact_real(mantissa, point - start, count)?;
        let cell = Cell::real(if is_negative { -real } else { real })?;
        (cell, point + 1 + count)
    } else {
        let integer = whole as i64;
        let cell = Cell::integer(if is_negative { -integer } else { integer })?;
        (cell, point)
    };
    (*text.get(end)? < b'A').then_some((cell, end))
}

#[inline(always)]
fn boolean(text: &[u8], start: usize) -> Read<Cell> {
    let value = match text.get(start..start + 3)? {
        b".T." => Logical::True,
        b".F." => Logical::False,
        _ => return None,
    };
    let symbol = Symbol::from(value);
    Some((Cell::new(Tag::Item, symbol.0.into()), start + 3))
}

impl Parser<'_> {
    /// The record whose `#` is at `start`, with its parameters on the stack.
    #[inline(always)]
    pub(super) fn fast_record(
        &mut self,
        text: &[u8],
        start: usize,
        names: &mut KnownNames,
    ) -> Option<FastRecord> {
        let text = &text[..text.len().min(start + REACH)];
        let (number, at) = whole_number(text, start + 1)?;
        let (_, at) = token(text, after(text, at, b'=')?)?;
        let (shape, len) = names.leading(text.get(at..)?)?;
        let at = after(text, at + len, b'(')?;
        self.stack.clear();
        let cells = self.segment.cells.len();
        let end = self.fast_values(text, at, 0);
        let Some(end) = end.and_then(|at| after(text, at, b';')) else {
            self.segment.cells.truncate(cells);
            return None;
        };
        Some(FastRecord { number, shape, end })
    }

    /// An element of a list, in a record that [`Self::fast_record`] has given up on, as it does on a mesh for its length.
    #[inline(always)]
    pub(super) fn element(&mut self, cursor: &mut Cursor, depth: usize) -> Parsed<Cell> {
        // Each level that tries and fails reads its elements once more.
        if cursor.next_token() == b'('
            && self.is_fast
            && depth <= 2
            && let Some(list) = self.fast_list(cursor, depth + 1)
        {
            return Ok(list);
        }
        self.value(cursor, depth)
    }

    /// On `None` nothing has been read.
    #[inline]
    fn fast_list(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Cell> {
        let text = &cursor.text[..cursor.text.len().min(cursor.position + REACH)];
        let cells = self.segment.cells.len();
        let bottom = self.stack.len();
        let Some(end) = self.fast_values(text, cursor.position + 1, depth) else {
            self.segment.cells.truncate(cells);
            self.stack.truncate(bottom);
            return None;
        };
        cursor.position = end;
        Some(self.close_list(bottom))
    }

    #[inline(always)]
    fn close_list(&mut self, bottom: usize) -> Cell {
        let list = self.segment.add_list(&self.stack[bottom..]);
        self.stack.truncate(bottom);
        list
    }

    /// Pushes the values from after a `(`, and gives the end of its `)`.
    #[inline(never)]
    fn fast_values(&mut self, text: &[u8], mut at: usize, depth: usize) -> Option<usize> {
        // Where the elements of each open list begin on the stack.
        let mut bottoms = [0; LEVELS];
        let mut open = 0;
        loop {
            let common = match *text.get(at)? {
                b'#' => whole_number(text, at + 1)
                    .map(|(number, end)| (self.segment.add_name(number), end)),
                b'$' => Some((Cell::UNSET, at + 1)),
                b'*' => Some((Cell::DERIVED, at + 1)),
                b'0'..=b'9' => number(text, at, false),
                b'-' => number(text, at + 1, true),
                b'\'' => self.plain_string(text, at + 1),
                b'.' => boolean(text, at),
                b'A'..=b'Z' => self.typed_value(text, at),
                b'(' if open < LEVELS && !matches!(text.get(at + 1)?, b')') => {
                    bottoms[open] = self.stack.len();
                    open += 1;
                    at += 1;
                    continue;
                }
                b' ' | b'\r' | b'\n' => {
                    at += 1;
                    continue;
                }
                _ => None,
            };
            let (mut cell, mut end) = match common {
                Some(read) => read,
                None => self.rare_value(text, at, depth + open)?,
            };
            loop {
                self.stack.push(cell);
                let (separator, place) = token(text, end)?;
                end = place + 1;
                match separator {
                    b',' => break,
                    b')' if open == 0 => return Some(end),
                    b')' => open -= 1,
                    _ => return None,
                }
                cell = self.close_list(bottoms[open % LEVELS]);
            }
            at = end;
        }
    }

    /// From after its opening apostrophe.
    #[inline(always)]
    fn plain_string(&self, text: &[u8], start: usize) -> Read<Cell> {
        let len = strings::plain_length(text.get(start..)?)?;
        let cell = Cell::range(Tag::SourceText, start - self.segment.base, len)?;
        Some((cell, start + len + 1))
    }

    /// `NAME(…)` around a number, a plain string or a boolean.
    #[inline(never)]
    fn typed_value(&mut self, text: &[u8], start: usize) -> Read<Cell> {
        let open = start + scan::name_length(text.get(start..)?)?;
        let (value, close) = match *text.get(open..open + 2)? {
            [b'(', b'0'..=b'9'] => number(text, open + 1, false)?,
            [b'(', b'\''] => self.plain_string(text, open + 2)?,
            [b'(', b'.'] => boolean(text, open + 1)?,
            _ => return None,
        };
        let ty = self.dictionary.type_of_keyword(&text[start..open])?;
        (*text.get(close)? == b')').then(|| (self.segment.add_typed(Ok(ty), value), close + 1))
    }

    #[inline(never)]
    fn rare_value(&mut self, text: &[u8], start: usize, depth: usize) -> Read<Cell> {
        let mut cursor = Cursor::new(text, start);
        let last_string = self.last_string.clone();
        let cell = self.value(&mut cursor, depth).ok();
        self.last_string = last_string;
        cell.filter(|_| cursor.notes.is_empty())
            .map(|cell| (cell, cursor.position))
    }
}
