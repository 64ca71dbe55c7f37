//! Stands in for `archive.rs` when the `zip` feature is off.

use std::path::Path;

use crate::error::{Error, ErrorKind, Result};

pub(crate) enum Archive {}

impl Archive {
    pub fn open(_: Vec<u8>) -> Result<(Vec<u8>, Self)> {
        Err(needs_feature())
    }

    pub fn pack(_: Option<&Self>, _: &Path, _: &[u8]) -> Result<Vec<u8>> {
        Err(needs_feature())
    }
}

fn needs_feature() -> Error {
    Error::new(
        ErrorKind::Format,
        "a zip archive such as .ifczip needs the `zip` feature of express-runtime",
    )
}
