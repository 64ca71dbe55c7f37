//! The evaluator of the `expressc` command, as a library for the project's own tests and benchmarks.
//! It is not covered by the compatibility promise.

#![doc(hidden)]

mod evaluator;

pub use evaluator::Evaluator;
