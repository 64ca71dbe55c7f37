//! From the text of XML to Part 21 values.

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
        Class::Enumeration
            if bare.starts_with(|c: char| c.is_ascii_alphabetic())
                && bare
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') =>
        {
            out.extend(
                ['.']
                    .into_iter()
                    .chain(bare.chars().map(|c| c.to_ascii_uppercase()))
                    .chain(['.']),
            );
            true
        }
        Class::Binary if bare.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            let bits: Vec<_> = bare
                .chars()
                .filter_map(|digit| digit.to_digit(16))
                .flat_map(|digit| [8, 4, 2, 1].map(|bit| digit & bit != 0))
                .collect();
            part_21::value(
                out,
                &Value::Binary(
                    bits[..bits.len().saturating_sub(extra_bits)]
                        .iter()
                        .copied()
                        .collect(),
                ),
            );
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

/// Part 21 values with commas between them.
#[derive(Default)]
pub(super) struct Values {
    pub text: String,
    starts: Vec<usize>,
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
        self.depth = 0;
    }

    /// Gives the text to append the value to.
    pub fn next(&mut self) -> &mut String {
        self.text.extend((!self.starts.is_empty()).then_some(','));
        self.starts.push(self.text.len());
        &mut self.text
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
        let widths: Option<Vec<usize>> = (1..=missing)
            .map(|level| sizes.get(level).copied().or(fixed_size(kind.levels[level])))
            .collect();
        // For each inner level, the number of values in one of its lists.
        let spans = widths.and_then(|widths| {
            (0..missing)
                .map(|level| {
                    widths[level..]
                        .iter()
                        .try_fold(1usize, |span, &width| span.checked_mul(width))
                })
                .collect::<Option<Vec<_>>>()
        });
        let spans = spans.filter(|spans| spans[0] > 0).unwrap_or_else(|| {
notes.error(Code::Bounds, || "a list of lists is flattened, and has no arraySize to tell its rows apart; it is read as one row".to_owned());
vec![self.len(); missing]
});
        out.push('(');
        for (place, &start) in self.starts.iter().enumerate() {
            let boundaries = |place: usize| {
                spans
                    .iter()
                    .filter(|&&span| place.is_multiple_of(span) || place == self.len())
                    .count()
            };
            out.extend(
                (place > 0)
                    .then_some(',')
                    .into_iter()
                    .chain(std::iter::repeat_n('(', boundaries(place))),
            );
            *out += &self.text[start
                ..self
                    .starts
                    .get(place + 1)
                    .map_or(self.text.len(), |next| next - 1)];
            out.extend(std::iter::repeat_n(')', boundaries(place + 1)));
        }
        out.push(')');
    }
}
