//! Decompression and atomic saving, as for Part 21 files, for crates that read and write other formats.

use std::io::Write;
use std::path::Path;

use crate::container::{self, Container};
use crate::error::Result;
use crate::model::Source;

/// A file's content, after it is unzipped and decoded from UTF-16 where that is needed.
#[derive(Debug)]
#[allow(
    clippy::large_enum_variant,
    reason = "it is matched at once, and never stored"
)]
pub enum Content {
    /// A Part 21 file whose header has been parsed.
    Part21(Source),
    /// XML or other markup: text that begins with `<`.
    Markup(Vec<u8>),
}

/// Decompresses and decodes the bytes of a file, and detects its format.
///
/// # Errors
/// If they are damaged, or neither Part 21 nor markup.
pub fn unpack(bytes: Vec<u8>) -> Result<Content> {
    unpack_with_container(bytes).map(|(content, _)| content)
}

pub(crate) fn unpack_with_container(bytes: Vec<u8>) -> Result<(Content, Container)> {
    let (text, container) = container::unwrap(bytes)?;
    let start = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text);
    let content = match start.trim_ascii_start() {
        [b'<', next, ..] if *next != b'<' => Content::Markup(text),
        _ => Content::Part21(Source::from_text(text, container.clone())?),
    };
    Ok((content, container))
}

/// Replaces a file atomically, as `Model::save` does. It is compressed if its name ends in `zip` or `.gz`.
///
/// # Errors
/// If `write` fails, or the file cannot be written.
pub fn save(path: impl AsRef<Path>, write: impl Fn(&mut dyn Write) -> Result<()>) -> Result<()> {
    Container::default().save(path.as_ref(), None, write)
}
