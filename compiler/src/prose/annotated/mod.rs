//! Annotated EXPRESS, in which ISO keeps the text of a standard in the schema's tagged remarks, as AsciiDoc:
//!
//! ```text
//! (*"shapes.circle" A **circle** is a kind of <<express:shapes.curve,curve>>. *)
//! (*"shapes.circle.__note" It is closed. *)
//! (*"shapes.circle.wr:WR1" The radius shall be positive. *)
//! ```
//!
//! This reads the part of AsciiDoc that such remarks use. Whatever else they hold stays as it was written.

mod blocks;
mod characters;
mod inline;
mod tag;
mod text;

pub(crate) use tag::{Tag, is_informal_label};

/// The targets of a remark's references, such as `<<express:shapes.curve,curve>>`.
#[cfg(feature = "format")]
pub(crate) fn references(remark: &str) -> impl Iterator<Item = Tag<'_>> {
    let starts = remark.split("<<express:").skip(1);
    starts.filter_map(|rest| Tag::parse(rest[..rest.find([',', '>'])?].trim()))
}
