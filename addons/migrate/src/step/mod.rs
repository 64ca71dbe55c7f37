//! One step from a schema to the next: each instance's fate, its values, and the new text.

mod convert;
mod fold;
mod output;
mod plan;
mod rewrite;
mod run;
mod sources;

pub(crate) use plan::Step;
