//! Whole elements: creating, copying, removing and comparing them.
//!
//! An element is spread over many instances. Some it refers to, such as its placement and shape. Others refer to it or
//! to those: relationships, styled items, layers. `kinds` tells these *links* from the rest, and the operations follow
//! that one table. On a schema without IFC's names there are no links, which leaves references, required inverses and
//! UNIQUE keys.

mod api;
mod author;
mod compare;
mod conversion;
mod digest;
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
