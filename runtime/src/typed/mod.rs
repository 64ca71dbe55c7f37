//! What the generated types are built on.
//!
//! ```text
//! ENTITY tree; species : OPTIONAL STRING; parents : SET OF tree; END_ENTITY;
//! ```
//!
//! The generated `Tree` has the fields `Option<String>` and `Vec<Id<Tree>>`. Each such type is a `Codec`, which
//! says how a stored value is viewed (`Option<&str>`, `Vec<TreeRef>`) and how it is encoded for an edit. So a
//! generated accessor is one call, and a model holds no generated struct.

mod access;
mod binding;
mod codec;
mod complex;
mod entity;
mod extended;
mod fields;
mod macros;
mod model;
mod record;
#[cfg(feature = "serde")]
mod serde_support;
pub(crate) mod support;

pub use complex::Complex;
pub use entity::{Entity, GeneratedSchema};
pub use extended::ExtendedModel;
