//! The limits and cycles that end an evaluation.

use std::fmt;

use crate::schema::{AttributeId, CodeId};

/// Why an evaluation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Steps,
    CallDepth,
    Stack,
    Size,
    Overflow,
    Cancelled,
    /// Typed code has met a value that it was not made for. Nobody sees this: the untyped code runs next.
    Misfit,
    /// The derived attribute or constant that needs its own value.
    Cycle(&'static str),
    Schema(&'static str),
    /// A host function has no result. The state of the global rule has the reason.
    Host,
    /// Not a fault yet: this derived attribute is to be worked out first, from a shallow stack.
    Deferred(u32, AttributeId, CodeId),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps => {
                f.write_str("it takes more steps than the limit, so a loop may never end")
            }
            Self::CallDepth | Self::Stack | Self::Deferred(..) => {
                f.write_str("its calls nest deeper than the limit, so the model may have a cycle")
            }
            Self::Size => {
                f.write_str("it makes a value that is longer or nests deeper than the limit")
            }
            Self::Overflow => f.write_str("an integer does not fit in 64 bits"),
            Self::Misfit => f.write_str("a value is not of the kind that its code expects"),
            Self::Cancelled => f.write_str("the work was cancelled"),
            Self::Cycle(name) => write!(f, "{name} depends on itself, through a cycle"),
            Self::Host => f.write_str("a host function is missing or has no result"),
            Self::Schema(reason) => write!(f, "the schema has a fault here: {reason}"),
        }
    }
}
