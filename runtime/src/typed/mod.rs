//! What the generated types are built on.

mod codec;
mod entity;
mod macros;
mod model;
pub(crate) mod support;

pub use entity::{Complex, Entity, GeneratedSchema};
