//! The entries of a migration's report.

use std::fmt;

/// What happened to a value or an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// An instance is lost.
    Dropped,
    /// A value is lost.
    Unset,
    /// An instance is new.
    Created,
    /// A missing value was filled in.
    Filled,
    /// An entity or a value has another name or form, or an instance has become a value. Nothing is lost.
    Converted,
    /// The old model was valid, and these instances of the new one are not. The toolkit reports this, since a
    /// [`Migration`](crate::Migration) does not validate.
    Invalid,
}

impl Kind {
    /// Whether the change is a loss: of an instance, of a value, or of the model's validity.
    pub fn is_loss(self) -> bool {
        matches!(self, Self::Dropped | Self::Unset | Self::Invalid)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_ascii_lowercase())
    }
}

/// One entry of a migration's report, with all the instances that it applies to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Whether something was converted, filled in or lost.
    pub kind: Kind,
    /// An entity, or `Entity.Attribute`.
    pub subject: String,
    /// What was done, in words.
    pub message: String,
    /// The numbers of the instances, in ascending order.
    pub instances: Vec<u64>,
    /// The target schema of the migration step that made this change.
    pub step: &'static str,
}

/// A change of one instance: its kind, subject and message.
pub(crate) type Note = (Kind, String, String);
