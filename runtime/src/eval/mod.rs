//! The values, operators and built-ins of EXPRESS, each implemented once.
//!
//! ```text
//! WHERE tall : parent.height > 1.0;
//! ```
//!
//! If `parent` is unset it is `?`, the *indeterminate* value. So is its height, and the comparison is neither TRUE
//! nor FALSE but UNKNOWN, which does not break a rule. A [`Datum`] is any such value.
//!
//! Generated rules and the closures of an image both call the methods of [`Context`], and those of `typed`.
//! Operators never fail: a value that makes no sense gives `?`, and a limit is remembered in the
//! context, which then stops all loops and calls.

mod aggregates;
mod ancestry;
mod arithmetic;
mod assign;
mod attributes;
mod by_value;
mod compare;
mod construct;
mod context;
mod control;
mod datum;
mod derived;
mod fault;
mod format;
mod global;
mod identity;
mod join;
mod memo;
mod references;
mod sets;
mod shared;
mod sieve;
mod strings;
mod trace;
mod typed;
mod types;
mod walks;

pub use assign::Step;
pub(crate) use context::{Clause, Exception, Host, evaluate};
pub use context::{Context, Program};
pub use datum::Datum;
pub(crate) use datum::{Items, Owner};
pub(crate) use fault::Fault;
pub(crate) use shared::Shared;
pub use typed::{Element, Item, List, Listed, Number, Object, Text, Truth, Typed};
pub use typed::{conjunction, disjunction};
