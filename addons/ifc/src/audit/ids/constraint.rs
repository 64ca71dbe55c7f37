//! What a name or a value must be: a `simpleValue`, or an `xs:restriction`.

use std::cmp::Ordering;
use std::fmt;
use std::sync::OnceLock;

use regex::Regex;

use super::pattern::Pattern;
use crate::wording::{quoted, some_of};

/// A value of the model that can be compared. Numbers are in SI units.
#[derive(Clone, Copy, Debug)]
pub(super) enum Scalar<'a> {
    Text(&'a str),
    Boolean(bool),
    Integer(i64),
    Real(f64),
}

/// The IDS's text, which is read as whatever the model's value is.
#[derive(Clone, Debug)]
pub(super) struct Literal {
    pub text: String,
    pub integer: Option<i64>,
    pub real: Option<f64>,
    pub boolean: Option<bool>,
}

impl Literal {
    pub fn new(text: &str) -> Self {
        let bare = text.trim();
        let boolean = match bare {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        };
        Self {
            text: text.to_owned(),
            integer: bare.parse().ok(),
            real: bare.parse().ok().filter(|real: &f64| real.is_finite()),
            boolean,
        }
    }

    fn equals(&self, value: Scalar) -> bool {
        // The official cases that pass lie exactly on the bound, which rounding would put on either side.
        let is_near = |real: f64, wanted: f64| {
            (real - wanted).abs() <= (wanted.abs() * 1e-6 + 1e-6) * (1.0 + 1e-9)
        };
        match value {
            Scalar::Text(text) => self.text == text,
            Scalar::Boolean(truth) => self.boolean == Some(truth),
            Scalar::Integer(integer) => self.integer == Some(integer),
            Scalar::Real(real) => self.real.is_some_and(|wanted| is_near(real, wanted)),
        }
    }

    /// How `value` lies to this bound. Dates and times in ISO 8601 sort as their text does.
    fn place_of(&self, value: Scalar) -> Option<Ordering> {
        match (value, self.real) {
            (Scalar::Integer(integer), Some(bound)) => (integer as f64).partial_cmp(&bound),
            (Scalar::Real(real), Some(bound)) => real.partial_cmp(&bound),
            (Scalar::Text(text), Some(bound)) => {
                text.trim().parse::<f64>().ok()?.partial_cmp(&bound)
            }
            (Scalar::Text(text), None) => Some(text.cmp(self.text.trim())),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Bound {
    pub limit: Literal,
    /// Where a value must lie.
    pub side: Ordering,
    pub is_inclusive: bool,
}

/// Any of the literals and any of the patterns, where there are some; and all bounds.
#[derive(Clone, Debug, Default)]
pub(super) struct Constraint {
    pub literals: Vec<Literal>,
    pub patterns: Vec<Pattern>,
    pub bounds: Vec<Bound>,
    pub shortest: Option<usize>,
    pub longest: Option<usize>,
    /// Only a failure needs them.
    pub loosened: OnceLock<Vec<[Regex; 2]>>,
}

impl Constraint {
    pub fn admits(&self, value: Scalar) -> bool {
        let text = if let Scalar::Text(text) = value {
            Some(text)
        } else {
            None
        };
        let length = || text.map(|text| text.chars().count());
        let is_within = |bound: &Bound| {
            bound
                .limit
                .place_of(value)
                .is_some_and(|place| place == bound.side || (place.is_eq() && bound.is_inclusive))
        };
        (self.literals.is_empty() || self.literals.iter().any(|literal| literal.equals(value)))
            && (self.patterns.is_empty()
                || text
                    .is_some_and(|text| self.patterns.iter().any(|pattern| pattern.matches(text))))
            && self.bounds.iter().all(is_within)
            && self
                .shortest
                .is_none_or(|least| length().is_some_and(|length| length >= least))
            && self
                .longest
                .is_none_or(|most| length().is_some_and(|length| length <= most))
    }

    pub fn admits_text(&self, text: &str) -> bool {
        self.admits(Scalar::Text(text))
    }

    /// Why a value that is refused may have been expected to pass.
    pub fn surprise(&self, value: Scalar) -> Option<&'static str> {
        let Scalar::Text(text) = value else {
            return (!self.patterns.is_empty()).then_some("a pattern matches only text");
        };
        let loosened = self
            .loosened
            .get_or_init(|| self.patterns.iter().filter_map(Pattern::loosened).collect());
        let has_literal = |is_alike: &dyn Fn(&str) -> bool| {
            self.literals
                .iter()
                .any(|literal| literal.text != text && is_alike(&literal.text))
        };
        let same_letters =
            |other: &str| other.len() == text.len() && other.to_lowercase() == text.to_lowercase();
        let loosely = |way: usize| {
            loosened.iter().any(|both| both[way].is_match(text))
                && !self.patterns.iter().any(|pattern| pattern.matches(text))
        };
        if has_literal(&same_letters) || loosely(0) {
            Some("letter case matters")
        } else if has_literal(&|other| other.trim() == text.trim()) {
            Some("blanks at either end matter")
        } else if loosely(1) {
            Some("a pattern must match the whole text, and ^ and $ are plain characters in it")
        } else {
            None
        }
    }
}

impl fmt::Display for Scalar<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(&quoted(text)),
            Self::Boolean(truth) => truth.fmt(f),
            Self::Integer(integer) => integer.fmt(f),
            Self::Real(real) => real.fmt(f),
        }
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let literals = match &self.literals[..] {
            [] => None,
            [only] => Some(quoted(&only.text)),
            several => Some(format!(
                "one of {}",
                some_of(several.iter().map(|literal| quoted(&literal.text)))
            )),
        };
        let patterns = (!self.patterns.is_empty()).then(|| {
            format!(
                "matching {}",
                some_of(self.patterns.iter().map(|pattern| quoted(&pattern.text)))
            )
        });
        let bounds = self.bounds.iter().map(|bound| {
            format!(
                "{}{} {}",
                if bound.side.is_gt() { ">" } else { "<" },
                if bound.is_inclusive { "=" } else { "" },
                bound.limit.text
            )
        });
        let lengths = [("least", self.shortest), ("most", self.longest)]
            .into_iter()
            .filter_map(|(end, length)| Some(format!("of at {end} {} characters", length?)));
        let parts: Vec<_> = literals
            .into_iter()
            .chain(patterns)
            .chain(bounds)
            .chain(lengths)
            .collect();
        f.write_str(&if parts.is_empty() {
            "anything".to_owned()
        } else {
            parts.join(" and ")
        })
    }
}
