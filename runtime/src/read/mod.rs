//! From Part 21 text to a store.
//!
//! The header is read first, since it names the schema. The rest is cut into chunks, which are
//! parsed at once and then linked.

mod body;
mod chunk;
mod cursor;
mod document;
mod link;
mod number;
mod preamble;
mod record;
mod recover;
mod strings;

pub(crate) use cursor::Note;
pub(crate) use document::{Document, MarkerKind};
pub(crate) use link::read;
pub(crate) use preamble::Preamble;
pub(crate) use record::RecordText;
