//! From XML to Part 21 text, in one pass and without a tree.

mod body;
mod closing;
mod document;
mod holder;
mod names;
mod notes;
mod numbers;
mod opening;
mod reader;
mod records;
mod scalars;
mod tag;

pub use document::Document;
