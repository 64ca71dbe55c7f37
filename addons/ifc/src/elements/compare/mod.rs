//! Lists the elements that differ in two models.

mod change;
mod matching;
mod properties;
mod side;
mod tolerance;

pub use change::{Comparison, Difference, ElementAction, ElementChange};
pub use matching::compare;
pub(super) use side::Side;
