//! What the runtime knows of a schema: the compiler's tables, and what it works out from them.

mod combination;
mod dictionary;
pub(crate) mod extras;
mod shape;
pub(crate) mod tables;
mod type_text;

pub(crate) use dictionary::Dictionary;
pub(crate) use extras::{Excuse, Extras};
pub(crate) use shape::{Member, Shape, ShapeKey, ShapeRef, Slot};
pub(crate) use tables::*;
