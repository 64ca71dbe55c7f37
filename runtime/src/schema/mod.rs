//! What the runtime knows of a schema: the compiler's tables, and what it works out from them.
//!
//! ```text
//! ENTITY unit SUPERTYPE OF (ONEOF (length_unit, mass_unit) ANDOR si_unit); END_ENTITY;
//! ```
//!
//! EXPRESS lets one instance be of several entities at once: here a length unit that is also an SI unit, written
//! `(LENGTH_UNIT()SI_UNIT(…)UNIT())`. The slots, rules and legality of one such combination are its [`Shape`]. The
//! [`Dictionary`] finds declarations by name, and builds a shape when a model first uses it.

mod combination;
mod dictionary;
pub(crate) mod extras;
mod global_rule;
mod members;
mod shape;
pub(crate) mod tables;
mod type_tag;
mod type_text;

pub(crate) use dictionary::Dictionary;
pub(crate) use extras::{Excuse, Extras, Note};
pub(crate) use global_rule::{GlobalClause, GlobalRule};
pub(crate) use members::{Entry, Form, Member, Reading};
pub(crate) use shape::{Shape, ShapeKey, ShapeRef, Slot};
pub(crate) use tables::*;
pub(crate) use type_tag::TypeTag;
