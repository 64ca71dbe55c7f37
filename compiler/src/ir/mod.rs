//! The intermediate representation: one schema, linked with all that it interfaces.
//!
//! ```text
//! ENTITY plant; name : STRING; END_ENTITY;
//! ENTITY tree SUBTYPE OF (plant); height : REAL; END_ENTITY;
//! ```
//!
//! A file writes a tree with the values of its supertypes first, as `TREE('oak',12.)`. That order, here `name`
//! and `height`, is the entity's *layout*.
//!
//! Every name is an id and every entity has its flattened layout. Names are spelled as declared,
//! or as the root schema renames them with `AS`. The graphs of supertypes, of underlying types
//! and of `BASED_ON` have no cycles, and no tree is deeper than the front end's nesting limit, so
//! back ends may recurse over trees.

mod code;
mod declarations;
mod ids;
mod text;
mod types;
pub mod walk;

pub use crate::source::{SourceFile, Sources, Span};
pub use code::*;
pub use declarations::*;
pub use ids::*;
pub use types::*;
