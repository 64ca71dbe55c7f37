//! One step from a schema to the next: each instance's fate, its values, and the new text.

mod convert;
mod edits;
mod fates;
mod fold;
mod fold_report;
mod output;
mod plan;
mod rewrite;
mod run;
mod sources;
mod untouched;
mod write;

pub(crate) use edits::apply;
pub(crate) use plan::Step;
pub(crate) use write::{Written, highest_number};
