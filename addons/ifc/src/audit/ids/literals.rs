//! The values that a `simpleValue` or an enumeration allows, indexed so that a lookup does not scan them.

use std::fmt;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::nearest::Nearest;
use super::temporal::{Temporal, TemporalType};
use crate::wording::{SHOWN, quoted};

const NEAREST_SHOWN: usize = 3;

/// A value of the model that can be compared. Numbers are in SI units.
#[derive(Clone, Copy, Debug)]
pub(super) enum Scalar<'a> {
    Text(&'a str),
    Boolean(bool),
    Integer(i64),
    Real(f64),
}

/// The IDS's texts, each read as every type that a model's value may have.
#[derive(Clone, Debug, Default)]
pub(super) struct Literals {
    /// In the order of the file.
    pub texts: Vec<String>,
    pub booleans: FxHashSet<bool>,
    pub integers: FxHashSet<i64>,
    /// Sorted.
    pub reals: Vec<f64>,
    exact: FxHashSet<String>,
    temporals: FxHashSet<Temporal>,
    base: Option<TemporalType>,
    /// In lower case, and trimmed. Only the explanation of a failure needs them.
    loosened: OnceLock<[FxHashSet<String>; 2]>,
    nearest: OnceLock<Nearest>,
}

pub(super) fn real(text: &str) -> Option<f64> {
    let number = text.trim().parse().ok();
    number.filter(|real: &f64| real.is_finite())
}

fn boolean(text: &str) -> Option<bool> {
    match text {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

impl Literals {
    pub fn new(texts: Vec<String>, base: Option<TemporalType>) -> Self {
        let bare = || texts.iter().map(|text| text.trim());
        let mut reals: Vec<_> = bare().filter_map(real).collect();
        reals.sort_by(f64::total_cmp);
        Self {
            booleans: bare().filter_map(boolean).collect(),
            integers: bare().filter_map(|text| text.parse().ok()).collect(),
            reals,
            exact: texts.iter().cloned().collect(),
            temporals: bare().filter_map(|text| base?.parse(text)).collect(),
            base,
            loosened: OnceLock::new(),
            nearest: OnceLock::new(),
            texts,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.texts.is_empty()
    }

    pub fn contains(&self, value: Scalar) -> bool {
        match value {
            Scalar::Text(text) => self.contains_text(text),
            Scalar::Boolean(truth) => self.booleans.contains(&truth),
            Scalar::Integer(integer) => self.integers.contains(&integer),
            Scalar::Real(real) => self.contains_real(real),
        }
    }

    fn contains_text(&self, text: &str) -> bool {
        let is_written = match &self.texts[..] {
            [only] => only == text,
            _ => self.exact.contains(text),
        };
        let temporal = || self.base?.parse(text);
        is_written || temporal().is_some_and(|value| self.temporals.contains(&value))
    }

    fn contains_real(&self, real: f64) -> bool {
        // The official cases that pass lie exactly on the tolerance, which rounding would put on either side.
        let is_near =
            |wanted: &f64| (real - wanted).abs() <= (wanted.abs() * 1e-6 + 1e-6) * (1.0 + 1e-9);
        let above = self.reals.partition_point(|&wanted| wanted < real);
        let mut neighbours = self.reals[above.saturating_sub(1)..].iter().take(2);
        neighbours.any(is_near)
    }

    /// Whether a message has room for only some of them.
    pub fn are_many(&self) -> bool {
        self.texts.len() > SHOWN
    }

    /// For a value that is none of many: a few that are, the nearest first.
    pub fn nearest(&self, value: Scalar) -> Option<String> {
        if !self.are_many() || self.contains(value) {
            return None;
        }
        let nearest = match value {
            Scalar::Text(text) => {
                let found = self
                    .nearest
                    .get_or_init(|| Nearest::new(&self.texts))
                    .to(text);
                let found = found.into_iter().take(NEAREST_SHOWN);
                found.map(|at| quoted(&self.texts[at])).collect()
            }
            Scalar::Integer(whole) => self.nearest_numbers(whole as f64),
            Scalar::Real(real) => self.nearest_numbers(real),
            Scalar::Boolean(_) => Vec::new(),
        };
        (!nearest.is_empty()).then(|| format!("nearest allowed: {}", nearest.join(", ")))
    }

    fn nearest_numbers(&self, real: f64) -> Vec<String> {
        let above = self.reals.partition_point(|&wanted| wanted < real);
        let around = &self.reals[above.saturating_sub(NEAREST_SHOWN)..];
        let mut around = Vec::from_iter(around.iter().take(2 * NEAREST_SHOWN));
        around.sort_by(|a, b| (*a - real).abs().total_cmp(&(*b - real).abs()));
        around.truncate(NEAREST_SHOWN);
        around.into_iter().map(f64::to_string).collect()
    }

    fn loosened(&self) -> &[FxHashSet<String>; 2] {
        let all = |loosen: fn(&str) -> String| self.texts.iter().map(|text| loosen(text)).collect();
        self.loosened
            .get_or_init(|| [all(str::to_lowercase), all(|text| text.trim().to_owned())])
    }

    pub fn differs_only_in_case(&self, text: &str) -> bool {
        !self.contains_text(text) && self.loosened()[0].contains(&text.to_lowercase())
    }

    pub fn differs_only_in_blanks(&self, text: &str) -> bool {
        !self.contains_text(text) && self.loosened()[1].contains(text.trim())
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
