//! From a store to Part 21 text.
//!
//! ```text
//! ENTITY tree; species : STRING; height : REAL; END_ENTITY;
//!
//! #1 = TREE('oak', /* by eye */ 12.50);    as it was read
//! #1 = TREE('ash', /* by eye */ 12.50);    preserved, after `species` was set
//! #1=TREE('ash',12.5);                     normalised
//! ```
//!
//! The preserved form copies the source and splices in what edits have changed, so that a text diff shows
//! only those. The normalised form spells every record afresh. Either replaces a file atomically.

mod atomic;
mod normalised;
mod preserved;
mod record;
mod temporary;
pub(crate) mod tokens;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use atomic::replace_file;
pub(crate) use normalised::write_normalised;
pub(crate) use preserved::write_preserved;
pub(crate) use record::record;

use crate::header::Header;
use crate::read::Document;
use crate::store::Store;

/// For each record of the source that an edit touched, the slots that it replaced.
pub(crate) type Touched = BTreeMap<u32, BTreeSet<u32>>;

/// All that goes into a file.
#[derive(Clone, Copy)]
pub(crate) struct Content<'m> {
    pub store: &'m Store,
    pub document: &'m Document,
    pub header: &'m Header,
    pub touched: &'m Touched,
}
