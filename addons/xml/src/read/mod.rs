//! Translates XML to Part 21 text, without building a tree. The runtime's parser then makes the model.
//!
//! `front` reads the root and the header. `body` feeds the rest to a `Translator`, whose handlers are in `sections`,
//! `opening` and `closing`. `chunks` translates parts of a large file on other threads.

mod body;
mod chunks;
mod closing;
mod document;
mod front;
mod holder;
mod late;
mod names;
mod namespaces;
mod notes;
mod numbers;
mod opening;
mod output;
mod records;
mod scalars;
mod sections;
mod tag;
mod translator;

pub use document::Document;
