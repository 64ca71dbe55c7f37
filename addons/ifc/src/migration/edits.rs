//! The result of a pass.

use std::collections::BTreeMap;

/// The records that a [`Pass`](super::Pass) changes, adds and removes. A record is the Part 21 text between `#1=` and
/// `;`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Edits {
    /// The new records of existing instances, by instance number. `None` removes the instance.
    pub changed: BTreeMap<u64, Option<String>>,
    /// New instances with their numbers, in ascending order.
    pub added: Vec<(u64, String)>,
    /// The entries for the report, each with the numbers of the instances that it applies to.
    pub notes: BTreeMap<Note, Vec<u64>>,
    /// The reason, if the pass could not run.
    pub warning: Option<String>,
}

/// One entry for a migration's report.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Note {
    /// Whether something was converted, supplied or lost.
    pub effect: Effect,
    /// An entity, `Entity.Attribute`, a set or `Set.Property`.
    pub subject: String,
    /// What was done, in words.
    pub message: String,
}

/// What happened to a value or an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Effect {
    /// An instance is lost.
    Dropped,
    /// A value is lost.
    Unset,
    /// An instance is new.
    Created,
    /// A missing value was filled in.
    Filled,
    /// It has another name or form, and nothing is lost.
    Converted,
}

impl Edits {
    pub(super) fn skipped(reason: String) -> Self {
        Self {
            warning: Some(reason),
            ..Self::default()
        }
    }
}
