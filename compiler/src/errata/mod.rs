//! Errata: what the authors of a schema meant, where its text says something else.
//!
//! A published schema cannot be mended, yet one slip in a rule may condemn every file. An erratum
//! quotes the slip and gives the words that were meant:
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
//! The schema stays as it is written. Each expression that holds such a quotation gets a twin with
//! the words that were meant, which is checked in the same scope. The validator tries the twins
//! only on a violation, to tell whether the model or the schema is at fault.

mod file;
mod locate;
mod places;

pub use file::{Erratum, parse};
pub(crate) use locate::{Corrections, Twin};
