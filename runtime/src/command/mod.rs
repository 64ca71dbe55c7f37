//! What the toolkit and the validator of a generated crate share, so that they print alike.
//!
//! A [`Batch`] turns the arguments into models. Each gives a [`FileOutcome`], which prints as text or as a
//! line of JSON: for `WHERE tall : height > 1.0;` in `post`, a finding whose rule is `post.tall`.

#![allow(missing_docs)]

mod batch;
mod input;
mod json;
mod outcome;
mod text;
mod validator;

pub use batch::{Batch, Entry};
pub use input::{as_job, count_verdicts, header_of, load, only_to_validate, with_encoding};
pub use outcome::FileOutcome;
pub use text::{Palette, Remarks, TextStyle};
pub use validator::{main, main_with};

pub use crate::container::{Container, unpacked_name};
pub use crate::model::{Unread, UnreadKind, container_of, unread_parts};
