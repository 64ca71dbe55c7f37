//! Opening and saving files as models are, for crates that read and write other formats.

use std::io::Write;
use std::path::Path;

use crate::container::{self, Container};
use crate::error::Result;
use crate::model::Source;
use crate::write::replace_file;

/// What a file holds, inside any zip, gzip or UTF-16.
#[derive(Debug)]
#[allow(
    clippy::large_enum_variant,
    reason = "it is matched at once, and never stored"
)]
pub enum Content {
    /// A model, of which the header has been read.
    Part21(Source),
    /// Text that begins with `<`.
    Markup(Vec<u8>),
}

/// Unpacks the bytes of a file.
///
/// # Errors
/// If they are damaged, or neither Part 21 nor markup.
pub fn unpack(bytes: Vec<u8>) -> Result<Content> {
    let (text, container) = container::unwrap(bytes)?;
    match text
        .strip_prefix("\u{feff}".as_bytes())
        .unwrap_or(&text)
        .trim_ascii_start()
    {
        [b'<', next, ..] if *next != b'<' => Ok(Content::Markup(text)),
        _ => Source::from_text(text, container).map(Content::Part21),
    }
}

/// Replaces a file whole or not at all, as `Model::save` does; packed, if its name ends in `zip` or `.gz`.
///
/// # Errors
/// If `write` fails, or the file cannot be written.
pub fn save(path: impl AsRef<Path>, write: impl Fn(&mut dyn Write) -> Result<()>) -> Result<()> {
    let path = path.as_ref();
    let text = || {
        let mut text = Vec::new();
        write(&mut text).map(|()| text)
    };
    replace_file(path, |out| {
        match Container::default().pack(path, "", text)? {
            Some(packed) => Ok(out.write_all(&packed)?),
            None => write(out),
        }
    })
    .map_err(|error| error.in_file(path))
}
