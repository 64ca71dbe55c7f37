//! Creates a project, its objects, their shapes and their relationships.

mod links;
mod objects;
mod project;
mod shapes;

pub use project::LengthUnit;
