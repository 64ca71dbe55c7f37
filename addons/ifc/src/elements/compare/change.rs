//! The result of a comparison.

use std::fmt;

/// The result of [`compare`](crate::compare). It does not borrow the models.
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

    /// Reasons to doubt the result, such as a duplicate GlobalId.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// The kind of a change. It prints as `removed`, `added` or `changed`.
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

/// An element that was removed, added or changed.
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

    /// Its instance number in the old model, unless it was added.
    pub fn old_number(&self) -> Option<u64> {
        self.numbers[0]
    }

    /// Its instance number in the new model, unless it was removed.
    pub fn new_number(&self) -> Option<u64> {
        self.numbers[1]
    }

    /// The differences of a changed element; empty for one that was removed or added.
    pub fn differences(&self) -> &[Difference] {
        &self.differences
    }
}

/// An attribute, property or other aspect in which the two versions of an element differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub(super) what: String,
    pub(super) values: [Option<String>; 2],
}

impl Difference {
    /// An attribute, `Set.Property`, or one of `entity`, `type`, `material`, `container`, `whole`, `groups`,
    /// `classification`, `placement`, `shape`, `openings` and `georeferencing`.
    pub fn what(&self) -> &str {
        &self.what
    }

    /// The value in the old model, as text for display. `None` if it is unset or absent there.
    pub fn old_value(&self) -> Option<&str> {
        self.values[0].as_deref()
    }

    /// The value in the new model, as text for display. `None` if it is unset or absent there.
    pub fn new_value(&self) -> Option<&str> {
        self.values[1].as_deref()
    }
}
