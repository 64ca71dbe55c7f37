//! Reads the compiler's plan of a schema from its *image*, and runs the code in it.
//!
//! An image is text: the declarations, and then a body for each rule, derived attribute and function. A generated
//! module has it as a string, and the evaluator gets it from the compiler or from a cache.
//!
//! A body becomes a tree of closures when it is first run, in one of two ways:
//!
//! - *Untyped*, every value is a `Datum`, and every node one operator of `eval`. This is the definition of what a rule
//!   means.
//! - *Typed*, instances and numbers are unboxed, and the plan's shortcuts for shapes are taken. A generated module
//!   has the same code as Rust functions, which are used instead.
//!
//! Typed code is tried first. If it meets a value that it was not made for, the untyped code runs from the start.

mod conditions;
mod frame;
mod program;
mod statements;
mod supplement;
mod tables;
mod values;
mod words;

pub(crate) use program::Image;
pub use program::Native;
pub use supplement::Supplement;
pub use words::Damaged;
