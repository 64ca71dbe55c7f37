//! Carries elements from one model into another. Extracting, appending and merging differ only in where they start.
//!
//! `twins` finds what the target has already, `selection` walks from the chosen elements to all that belongs to them, and
//! `copy` writes that into the target.

mod copy;
mod jobs;
mod selection;
mod twins;

pub use jobs::Appended;
pub(super) use jobs::{append, merge};
