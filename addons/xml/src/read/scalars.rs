//! Converts XML text to Part 21 values.

use express_runtime::{Code, Value};

use super::names::Kind;
use super::notes::{Notes, brief};
use crate::part_21;
use crate::types::{Class, fixed_size};

/// Appends one value, or `$` with an error. `extra_bits` are those at the end of a binary that only fill its last byte.
pub(super) fn scalar(
    out: &mut String,
    class: Class,
    text: &str,
    extra_bits: usize,
    notes: &mut Notes,
) {
    let bare = text.trim_ascii();
    let is_read = match class {
        Class::String => {
            part_21::string(out, text);
            true
        }
        Class::Integer | Class::Number if part_21::is_integer(bare) => {
            *out += bare;
            true
        }
        Class::Integer | Class::Number | Class::Real => {
            part_21::real(out, bare) || {
                let is_read = part_21::real(out, &bare.replacen(',', ".", 1));
                if is_read {
                    notes.deviation("a number has a decimal comma");
                }
                is_read
            }
        }
        Class::Boolean | Class::Logical => {
            let words = [
                ("true", ".T."),
                ("false", ".F."),
                ("1", ".T."),
                ("0", ".F."),
                ("unknown", ".U."),
            ];
            words
                .iter()
                .find(|(word, _)| word.eq_ignore_ascii_case(bare))
                .map(|(_, item)| *out += item)
                .is_some()
        }
        Class::Enumeration if is_item(bare) => {
            let start = out.len();
            out.extend([".", bare, "."]);
            out[start..].make_ascii_uppercase();
            true
        }
        Class::Binary if bare.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            let digits = bare.chars().filter_map(|digit| digit.to_digit(16));
            let bits = digits.flat_map(|digit| [8, 4, 2, 1].map(|bit| digit & bit != 0));
            let count = (4 * bare.len()).saturating_sub(extra_bits);
            part_21::value(out, &Value::Binary(bits.take(count).collect()));
            true
        }
        _ => false,
    };
    if is_read {
        return;
    }
    out.push('$');
    if bare.is_empty() {
        return notes.deviation("a value that is no text is empty; it is read as unset");
    }
    let wanted = match class {
        Class::Entity | Class::Select => "element of an entity or type".to_owned(),
        _ => format!("{class:?}").to_ascii_lowercase(),
    };
    notes.error(Code::Type, || {
        format!("`{}` is no {wanted}; it is read as unset", brief(bare))
    });
}

fn is_item(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Part 21 values with commas between them.
#[derive(Default)]
pub(super) struct Values {
    pub text: String,
    starts: Vec<usize>,
    /// The `pos` of each element that has one.
    pub positions: Vec<u64>,
    /// How many levels of lists the first has in itself.
    pub depth: usize,
}

impl Values {
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.starts.clear();
        self.positions.clear();
        self.depth = 0;
    }

    /// Gives the text to append the value to.
    pub fn next(&mut self) -> &mut String {
        if !self.starts.is_empty() {
            self.text.push(',');
        }
        self.starts.push(self.text.len());
        &mut self.text
    }

    fn get(&self, place: usize) -> &str {
        let end = self
            .starts
            .get(place + 1)
            .map_or(self.text.len(), |next| next - 1);
        &self.text[self.starts[place]..end]
    }

    /// If every value has a `pos`, that gives their order.
    pub fn sort_by_position(&mut self) {
        if self.positions.len() != self.len() || self.positions.is_sorted() {
            return;
        }
        let mut order: Vec<_> = (0..self.len()).collect();
        order.sort_by_key(|&place| self.positions[place]);
        let mut sorted = Self {
            depth: self.depth,
            ..Self::default()
        };
        for place in order {
            sorted.next().push_str(self.get(place));
        }
        *self = sorted;
    }

    /// Takes one value, or for an aggregate those between the blanks.
    pub fn add_text(&mut self, kind: &Kind, text: &str, extra_bits: usize, notes: &mut Notes) {
        if kind.levels.is_empty() {
            return scalar(self.next(), kind.class, text, extra_bits, notes);
        }
        text.split_ascii_whitespace()
            .for_each(|word| scalar(self.next(), kind.class, word, 0, notes));
    }

    /// Appends them as an aggregate of `kind`. If they are flattened, `sizes` may have the size of each level.
    pub fn write_list(&self, out: &mut String, kind: &Kind, sizes: &[usize], notes: &mut Notes) {
        let missing = kind.levels.len().saturating_sub(1 + self.depth);
        if missing == 0 || self.starts.is_empty() {
            return out.extend(["(", &self.text, ")"]);
        }
        let spans = row_spans(kind, sizes, missing).unwrap_or_else(|| {
            notes.error(Code::Bounds, || {
                "a flattened list of lists has no arraySize; it is read as one row".to_owned()
            });
            vec![self.len(); missing]
        });
        let rows_that_end_before = |place: usize| {
            let ends_here = |span: &&usize| place.is_multiple_of(**span) || place == self.len();
            spans.iter().filter(ends_here).count()
        };
        out.push('(');
        for place in 0..self.len() {
            if place > 0 {
                out.push(',');
            }
            out.extend(std::iter::repeat_n('(', rows_that_end_before(place)));
            out.push_str(self.get(place));
            out.extend(std::iter::repeat_n(')', rows_that_end_before(place + 1)));
        }
        out.push(')');
    }
}

/// For each of the `missing` inner levels of a flattened list, the number of values in one of its rows.
fn row_spans(kind: &Kind, sizes: &[usize], missing: usize) -> Option<Vec<usize>> {
    let mut span = 1usize;
    let spans = (1..=missing).rev().map(|level| {
        let width = sizes
            .get(level)
            .copied()
            .or(fixed_size(kind.levels[level]))?;
        span = span.checked_mul(width).filter(|&span| span > 0)?;
        Some(span)
    });
    spans.collect()
}
