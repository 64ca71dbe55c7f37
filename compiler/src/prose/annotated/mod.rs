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
mod inline;
mod tag;

pub(crate) use tag::Tag;
