//! Stands in for `packed.rs` when the `zip` feature is off.

use std::fs::File;

use super::names::Packing;
use crate::error::{Error, ErrorKind, Result};

pub(super) fn unzip(_: &[u8]) -> Result<Vec<u8>> {
    Err(needs_feature())
}

pub(super) fn zip(_: Option<&[u8]>, _: &str, _: &[u8]) -> Result<Vec<u8>> {
    Err(needs_feature())
}

pub(super) fn gunzip(_: &[u8]) -> Result<Vec<u8>> {
    Err(needs_feature())
}

pub(super) fn gzip(_: &[u8]) -> Result<Vec<u8>> {
    Err(needs_feature())
}

pub(super) fn attachments(_: &[u8]) -> Option<String> {
    None
}

pub(super) fn holds_model(_: Packing, _: File) -> bool {
    false
}

fn needs_feature() -> Error {
    Error::new(
        ErrorKind::Format,
        "a zip archive such as .ifczip, or gzip, needs the `zip` feature of express-runtime",
    )
}
