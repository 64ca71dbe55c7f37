//! The result of a comparison.

use std::fmt;

/// What [`compare`](crate::compare) found. It borrows nothing from the models.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Comparison {
    pub(super) changes: Vec<ElementChange>,
    pub(super) unchanged: usize,
    pub(super) warnings: Vec<String>,
}

impl Comparison {
    /// The removed, then the added, then the changed elements, each in the order of their keys.
    pub fn changes(&self) -> &[ElementChange] {
        &self.changes
    }

    /// The number of elements that are the same in both models.
    pub fn unchanged(&self) -> usize {
        self.unchanged
    }

    /// What makes the result less certain, such as a key that a model repeats.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// What became of an element. It prints as `removed`, `added` or `changed`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ElementAction {
    /// Only the old model has it.
    Removed,
    /// Only the new model has it.
    Added,
    /// Both have it, and they differ.
    Changed,
}

impl fmt::Display for ElementAction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Removed => "removed",
            Self::Added => "added",
            Self::Changed => "changed",
        })
    }
}

/// One element that is not the same in both models.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ElementChange {
    pub(super) action: ElementAction,
    pub(super) key: String,
    pub(super) entity: String,
    pub(super) name: Option<String>,
    pub(super) numbers: [Option<u64>; 2],
    pub(super) differences: Vec<Difference>,
}

impl ElementChange {
    /// Whether it was removed, added or changed.
    pub fn action(&self) -> ElementAction {
        self.action
    }

    /// Its GlobalId or other UNIQUE key. An instance without one has its number here, as `#12`.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// Its entity, in the new model unless it was removed.
    pub fn entity(&self) -> &str {
        &self.entity
    }

    /// Its Name, in the new model unless it was removed.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its instance numbers in the old and in the new model.
    pub fn numbers(&self) -> [Option<u64>; 2] {
        self.numbers
    }

    /// In what it has changed.
    pub fn differences(&self) -> &[Difference] {
        &self.differences
    }
}

/// One thing that differs in an element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub(super) what: String,
    pub(super) values: [Option<String>; 2],
}

impl Difference {
    /// An attribute, `Set.Property`, or one of `entity`, `type`, `material`, `container`, `whole`, `groups`,
    /// `classification`, `placement`, `shape` and `openings`.
    pub fn what(&self) -> &str {
        &self.what
    }

    /// The old and the new value, as text for people. One that is unset or absent is `None`.
    pub fn values(&self) -> [Option<&str>; 2] {
        self.values.each_ref().map(Option::as_deref)
    }
}
