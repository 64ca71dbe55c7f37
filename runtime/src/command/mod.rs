//! What `expressc validate` and the validator of a generated crate share, so that they print alike.
//!
//! A [`Batch`] turns the arguments into models. Each gives a [`FileOutcome`], which prints as text or as a
//! line of JSON: for `WHERE tall : height > 1.0;` in `post`, a finding whose rule is `post.tall`.

#![allow(missing_docs)]

mod batch;
mod json;
mod outcome;
mod text;
mod validator;

pub use batch::Batch;
pub use outcome::{FileOutcome, bytes_of, count_verdicts, load, with_encoding};
pub use text::{Palette, TextStyle};
pub use validator::main;
