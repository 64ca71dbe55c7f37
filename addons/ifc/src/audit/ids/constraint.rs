//! A constraint on a name or a value: a `simpleValue`, or an `xs:restriction`.

use std::cmp::Ordering;
use std::fmt;

use super::literals::{Literals, Scalar, real};
use super::pattern::Pattern;
use super::temporal::{Temporal, TemporalType};
use crate::wording::{quoted, some_of};

#[derive(Clone, Copy, Debug)]
pub(super) enum Limit {
    Number(f64),
    Temporal(TemporalType, Temporal),
}

impl Limit {
    /// `None` if the text is no value of the base; without a base, no number.
    pub fn parse(text: &str, base: Option<TemporalType>) -> Option<Self> {
        match base {
            Some(base) => Some(Self::Temporal(base, base.parse(text)?)),
            None => real(text).map(Self::Number),
        }
    }

    /// Where the value lies, seen from this limit.
    fn place_of(self, value: Scalar) -> Option<Ordering> {
        match (self, value) {
            (Self::Number(limit), Scalar::Integer(whole)) => (whole as f64).partial_cmp(&limit),
            (Self::Number(limit), Scalar::Real(real)) => real.partial_cmp(&limit),
            (Self::Number(limit), Scalar::Text(text)) => real(text)?.partial_cmp(&limit),
            (Self::Temporal(base, limit), Scalar::Text(text)) => base.parse(text)?.compare(limit),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Bound {
    /// The limit as it is written.
    pub text: String,
    pub limit: Limit,
    /// Where a value must lie.
    pub side: Ordering,
    pub is_inclusive: bool,
}

impl Bound {
    pub fn admits(&self, value: Scalar) -> bool {
        let place = self.limit.place_of(value);
        place.is_some_and(|place| place == self.side || (place.is_eq() && self.is_inclusive))
    }

    /// Why a value cannot be compared with a date, a time or a duration.
    fn surprise(&self, text: &str) -> Option<String> {
        let Limit::Temporal(base, limit) = self.limit else {
            return None;
        };
        let cause = match base.parse(text) {
            None => return Some(format!("it is {}", base.refusal())),
            Some(value) if value.compare(limit).is_some() => return None,
            Some(Temporal::Duration(_)) => "months differ in length",
            Some(_) => "only one of them has a time zone",
        };
        Some(format!(
            "it cannot be compared with {}, since {cause}",
            self.text
        ))
    }
}

/// Any of the literals and any of the patterns, where there are some; and all bounds.
#[derive(Clone, Debug, Default)]
pub(super) struct Constraint {
    pub literals: Literals,
    pub patterns: Vec<Pattern>,
    pub bounds: Vec<Bound>,
    pub shortest: Option<usize>,
    pub longest: Option<usize>,
}

impl Constraint {
    pub fn exactly(text: &str) -> Self {
        Self {
            literals: Literals::new(vec![text.to_owned()], None),
            ..Self::default()
        }
    }

    pub fn admits(&self, value: Scalar) -> bool {
        if !(self.literals.is_empty() || self.literals.contains(value)) {
            return false;
        }
        let fits_as_text = match value {
            Scalar::Text(text) => self.matches_a_pattern(text) && self.admits_length(text),
            _ => !self.is_for_text(),
        };
        fits_as_text && self.is_in_range(value)
    }

    pub fn admits_text(&self, text: &str) -> bool {
        self.admits(Scalar::Text(text))
    }

    pub fn is_in_range(&self, value: Scalar) -> bool {
        self.bounds.iter().all(|bound| bound.admits(value))
    }

    /// Whether it has a pattern or a length, which only text can meet.
    pub fn is_for_text(&self) -> bool {
        !self.patterns.is_empty() || self.shortest.or(self.longest).is_some()
    }

    fn matches_a_pattern(&self, text: &str) -> bool {
        self.patterns.is_empty() || self.patterns.iter().any(|pattern| pattern.matches(text))
    }

    fn admits_length(&self, text: &str) -> bool {
        let length = || text.chars().count();
        self.shortest.is_none_or(|least| length() >= least)
            && self.longest.is_none_or(|most| length() <= most)
    }

    /// Why a value that is refused may have been expected to pass.
    pub fn surprise(&self, value: Scalar) -> Option<String> {
        let Scalar::Text(text) = value else {
            return (!self.patterns.is_empty()).then(|| "a pattern matches only text".to_owned());
        };
        let missed = if self.matches_a_pattern(text) {
            &[][..]
        } else {
            &self.patterns
        };
        let loosened = || missed.iter().filter_map(Pattern::loosened);
        let words = if self.literals.differs_only_in_case(text)
            || loosened().any(|pattern| pattern.any_case.matches(text))
        {
            "letter case matters"
        } else if self.literals.differs_only_in_blanks(text) {
            "blanks at either end matter"
        } else if loosened().any(|pattern| pattern.anywhere.matches(text)) {
            "a pattern must match the whole text, and ^ and $ are plain characters in it"
        } else {
            return self.bounds.iter().find_map(|bound| bound.surprise(text));
        };
        Some(words.to_owned())
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.side.is_gt() { ">" } else { "<" };
        let equal = if self.is_inclusive { "=" } else { "" };
        write!(f, "{sign}{equal} {}", self.text)
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = Vec::new();
        let texts = some_of(self.literals.texts.iter().map(|text| quoted(text)));
        match self.literals.texts.len() {
            0 => {}
            1 => parts.push(texts),
            _ => parts.push(format!("one of {texts}")),
        }
        if !self.patterns.is_empty() {
            let patterns = some_of(self.patterns.iter().map(|pattern| quoted(&pattern.text)));
            parts.push(format!("matching {patterns}"));
        }
        parts.extend(self.bounds.iter().map(Bound::to_string));
        for (end, length) in [("least", self.shortest), ("most", self.longest)] {
            parts.extend(length.map(|length| format!("of at {end} {length} characters")));
        }
        if parts.is_empty() {
            return f.write_str("anything");
        }
        f.write_str(&parts.join(" and "))
    }
}
