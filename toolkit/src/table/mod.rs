//! A schedule: a row for each instance of an entity.

mod column;
mod schedule;

pub use schedule::Table;
