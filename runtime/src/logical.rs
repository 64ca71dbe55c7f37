//! Three-valued logic.

use std::fmt;
use std::ops::Not;

/// An EXPRESS LOGICAL. Only `False` violates a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "UPPERCASE"))]
pub enum Logical {
    /// `.F.`
    False,
    /// `.U.`; also what a comparison with an unset value gives.
    Unknown,
    /// `.T.`
    True,
}

impl Logical {
    /// Whether this is `True`.
    #[inline]
    pub fn is_true(self) -> bool {
        self == Self::True
    }

    /// Whether this is `False`.
    #[inline]
    pub fn is_false(self) -> bool {
        self == Self::False
    }

    /// AND. `other` is not evaluated after `False`.
    #[inline]
    #[must_use]
    pub fn and(self, other: impl FnOnce() -> Self) -> Self {
        if self.is_false() {
            self
        } else {
            self.min(other())
        }
    }

    /// OR. `other` is not evaluated after `True`.
    #[inline]
    #[must_use]
    pub fn or(self, other: impl FnOnce() -> Self) -> Self {
        if self.is_true() {
            self
        } else {
            self.max(other())
        }
    }

    /// XOR.
    #[must_use]
    pub fn xor(self, other: Self) -> Self {
        if self == Self::Unknown || other == Self::Unknown {
            Self::Unknown
        } else {
            (self != other).into()
        }
    }
}

impl Not for Logical {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Unknown => Self::Unknown,
            Self::True => Self::False,
        }
    }
}

impl From<bool> for Logical {
    #[inline]
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl fmt::Display for Logical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::False => "FALSE",
            Self::Unknown => "UNKNOWN",
            Self::True => "TRUE",
        })
    }
}
