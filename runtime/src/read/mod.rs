//! From Part 21 text to a store.
//!
//! A Part 21 file holds instances of a schema's entities. Each record has a number, the entity's name,
//! and the values of its attributes in the order in which the schema declares them:
//!
//! ```text
//! ENTITY tree; species : STRING; parent : OPTIONAL tree; END_ENTITY;
//!
//! #1=TREE('oak',$);
//! #2=TREE('oak',#1);
//! ```
//!
//! The header is read first, since it names the schema. The rest is cut into chunks, which are
//! parsed at once and then linked: `#1` becomes the index of its record. Nothing here asks whether a
//! value fits its attribute, and what cannot be parsed is kept as text.

mod body;
mod chunk;
mod cursor;
mod document;
mod fast;
mod header_entities;
mod known_names;
mod link;
mod long_list;
mod narrowed;
mod number;
mod preamble;
mod record;
mod record_text;
mod recover;
mod scan;
mod sections;
mod stream;
mod strings;

pub(crate) use cursor::Note;
pub(crate) use document::Document;
pub(crate) use link::{Indexing, read, read_streamed};
pub(crate) use preamble::{HeaderStatement, Preamble};
pub(crate) use record_text::RecordText;
pub(crate) use sections::MarkerKind;
