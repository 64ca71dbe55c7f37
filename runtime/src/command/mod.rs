//! What `expressc validate` and the validator of a generated crate share, so that they print alike.

#![allow(missing_docs)]

mod json;
mod outcome;
mod text;
mod validator;

pub use outcome::{FileOutcome, count_verdicts, load, show};
pub use text::{Palette, TextStyle};
pub use validator::main;
