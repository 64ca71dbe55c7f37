//! Copies elements from one model into another. Extracting, appending and merging differ only in the instances that
//! they start from.
//!
//! `twins` and `duplicates` find what the target already has, `selection` walks from the chosen elements to everything
//! that belongs to them, and `copy` writes that into the target.

mod copy;
mod duplicates;
mod jobs;
mod selection;
mod twins;

pub use jobs::Appended;
pub(super) use jobs::{append, merge};
