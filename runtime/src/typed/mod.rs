//! What the generated types are built on.

mod codec;
mod complex;
mod entity;
mod fields;
mod macros;
mod model;
pub(crate) mod support;

pub use complex::Complex;
pub use entity::{Entity, GeneratedSchema};
