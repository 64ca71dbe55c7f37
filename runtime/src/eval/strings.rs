//! Strings and binaries.

use super::context::Context;
use super::datum::Datum;
use crate::logical::Logical;

/// So many bytes of text count as one step.
const BYTES_PER_STEP: usize = 32;

/// One element of a LIKE pattern.
#[derive(Clone, Copy)]
enum Wildcard {
    /// One character of a class, or with `false` one outside it.
    One(fn(char) -> bool, bool),
    Literal(char, bool),
    /// `*`
    Any,
    /// `&`
    Rest,
    /// `$`
    Word,
}

impl<'m> Context<'m> {
    /// The characters of a string or the digits of a binary.
    fn characters<'d>(&self, value: &'d Datum<'m>) -> Option<&'d str> {
        let text = if let Datum::Binary(digits, _) = value {
            digits
        } else {
            value.as_text()?
        };
        self.spend(text.len() / BYTES_PER_STEP).then_some(text)
    }

    fn of_same_kind(&self, model: &Datum<'m>, text: &str) -> Datum<'m> {
        match model {
            _ if !self.allows(text.len() / BYTES_PER_STEP, 0) => Datum::Indeterminate,
            Datum::Binary(..) => Datum::binary(text),
            _ => Datum::owned_text(text),
        }
    }

    pub(super) fn concatenation(&self, left: &Datum<'m>, right: &Datum<'m>) -> Option<Datum<'m>> {
        let joined = [self.characters(left)?, self.characters(right)?].concat();
        let are_alike = left.as_text().is_some() == right.as_text().is_some();
        are_alike.then(|| self.of_same_kind(left, &joined))
    }

    /// LENGTH and BLENGTH.
    pub fn length(&self, value: &Datum<'m>) -> Datum<'m> {
        self.characters(value).map_or(Datum::Indeterminate, |text| {
            Datum::count(text.chars().count())
        })
    }

    /// `base[low:high]`
    pub fn slice(&self, base: &Datum<'m>, low: &Datum<'m>, high: &Datum<'m>) -> Datum<'m> {
        let part = self
            .characters(base)
            .and_then(|text| text.get(byte_range(text, low, high)?));
        part.map_or(Datum::Indeterminate, |part| self.of_same_kind(base, part))
    }

    /// `base` with `base[low:high]` replaced.
    pub(super) fn spliced(
        &self,
        base: &Datum<'m>,
        low: &Datum<'m>,
        high: &Datum<'m>,
        part: &Datum<'m>,
    ) -> Option<Datum<'m>> {
        let mut text = self.characters(base)?.to_owned();
        text.replace_range(byte_range(&text, low, high)?, self.characters(part)?);
        Some(self.of_same_kind(base, &text))
    }

    /// `VALUE`: the number that a string spells.
    pub fn value(&self, text: &Datum<'m>) -> Datum<'m> {
        let Some(text) = text.as_text().map(str::trim) else {
            return Datum::Indeterminate;
        };
        let begins_with_digit = text
            .strip_prefix(['+', '-'])
            .unwrap_or(text)
            .starts_with(|c: char| c.is_ascii_digit());
        let number = text
            .parse()
            .map(Datum::integer)
            .or_else(|_| text.parse().map(Datum::real));
        number
            .ok()
            .filter(|_| begins_with_digit)
            .unwrap_or_default()
    }

    /// `text LIKE pattern`, in time that is the product of their lengths at worst.
    pub fn like(&self, text: &Datum<'m>, pattern: &Datum<'m>) -> Logical {
        let Some((text, pattern)) = text.as_text().zip(pattern.as_text()) else {
            return Logical::Unknown;
        };
        let text: Vec<char> = text.chars().collect();
        // `reached[n]`: the pattern so far can match the first `n` characters.
        let mut reached = vec![false; text.len() + 1];
        reached[0] = true;
        for wildcard in
            wildcards(pattern).take_while(|_| self.spend(1 + text.len() / BYTES_PER_STEP))
        {
            // Whether an earlier position leads here.
            let mut carried = false;
            for (position, reached) in reached.iter_mut().enumerate() {
                let (was_reached, next) = (*reached, text.get(position).copied());
                let is_open = carried || was_reached;
                (*reached, carried) = match wildcard {
                    Wildcard::One(is_in, wanted) => (
                        carried,
                        was_reached && next.is_some_and(|c| is_in(c) == wanted),
                    ),
                    Wildcard::Literal(literal, wanted) => (
                        carried,
                        was_reached && next.is_some_and(|c| (c == literal) == wanted),
                    ),
                    Wildcard::Any => (is_open, is_open),
                    Wildcard::Rest => (is_open && next.is_none(), is_open),
                    Wildcard::Word => (
                        is_open && next.is_none_or(|c| c == ' '),
                        is_open && next != Some(' '),
                    ),
                };
            }
        }
        reached[text.len()].into()
    }
}

fn byte_range(text: &str, low: &Datum, high: &Datum) -> Option<std::ops::Range<usize>> {
    let (skipped, last) = (
        usize::try_from(low.as_integer()?).ok()?.checked_sub(1)?,
        usize::try_from(high.as_integer()?).ok()?,
    );
    let mut boundaries = text
        .char_indices()
        .map(|(start, _)| start)
        .chain([text.len()]);
    Some(boundaries.nth(skipped)?..boundaries.nth(last.checked_sub(skipped + 1)?)?)
}

fn wildcards(pattern: &str) -> impl Iterator<Item = Wildcard> {
    let mut characters = pattern.chars().peekable();
    std::iter::from_fn(move || {
        let wanted = characters.next_if_eq(&'!').is_none();
        Some(match characters.next().unwrap_or('!') {
            '!' if wanted => return None,
            '!' => Wildcard::Literal('!', true),
            '@' => Wildcard::One(char::is_alphabetic, wanted),
            '^' => Wildcard::One(char::is_uppercase, wanted),
            '#' => Wildcard::One(|c| c.is_ascii_digit(), wanted),
            '?' => Wildcard::One(|_| true, wanted),
            '*' => Wildcard::Any,
            '&' => Wildcard::Rest,
            '$' => Wildcard::Word,
            '\\' => Wildcard::Literal(characters.next().unwrap_or('\\'), wanted),
            literal => Wildcard::Literal(literal, wanted),
        })
    })
}
