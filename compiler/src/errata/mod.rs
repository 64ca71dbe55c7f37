//! Errata: what the authors of a schema meant, where its text says something else.
//!
//! A published schema cannot be changed, yet one typo in a rule may make every file invalid. An erratum quotes the
//! faulty text and gives its correction:
//!
//! ```text
//! ERRATA 1;
//! ERRATUM FOR fences;
//!   BECAUSE 'A post may be exactly one metre high.';
//!   IN post.tall;
//!     WRITTEN height > 1.0;
//!     MEANT   height >= 1.0;
//! END_ERRATUM;
//! ```
//!
//! The schema stays as it is written. Each expression that contains such a quotation gets a corrected copy, its *twin*,
//! which is checked in the same scope. The validator evaluates the twins only on a violation, to tell whether the model
//! or the schema is at fault.

mod file;
mod locate;
mod places;

pub use file::{Erratum, parse};
pub(crate) use locate::{Corrections, Twin};
