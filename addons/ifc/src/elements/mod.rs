//! Whole elements: creating, copying, removing and comparing them.
//!
//! An element consists of many instances. It refers to some, such as its placement and shape. Others refer to it or to
//! its parts: relationships, styled items and layer assignments. This module calls those *links*, and all operations
//! look them up in the one table in `kinds`. A schema other than IFC has no links, so there the operations follow only
//! references, required inverses and UNIQUE keys.

mod api;
mod author;
mod compare;
mod conversion;
mod digest;
mod instance_map;
mod kinds;
mod measures;
mod placement;
mod remove;
mod sweep;
mod transaction;
mod transfer;

pub use api::IfcElements;
pub use author::LengthUnit;
pub use compare::{Comparison, Difference, ElementAction, ElementChange, compare};
pub use placement::Placement;
pub use transfer::Appended;
