//! What lies around Part 21 text in a file: UTF-16, or a zip archive.

#[cfg(feature = "zip")]
mod archive;
#[cfg(not(feature = "zip"))]
#[path = "no_archive.rs"]
mod archive;
mod file;
mod kinds;

use std::borrow::Cow;
use std::path::Path;

pub(crate) use archive::Archive;
pub(crate) use file::load;
pub(crate) use kinds::not_part_21;

use crate::error::{Error, ErrorKind, Result};

/// How a file held its text, so that saving can hold it alike.
#[derive(Default)]
pub(crate) struct Container {
    pub utf16: Option<Utf16>,
    pub archive: Option<Archive>,
}

#[derive(Clone, Copy)]
pub(crate) struct Utf16 {
    big_endian: bool,
    /// The file was cut inside a character: the bytes of it that are there.
    stub: ([u8; 3], usize),
}

/// Gives the text in a file as bytes in which ASCII is ASCII.
pub(crate) fn unwrap(mut bytes: Vec<u8>) -> Result<(Vec<u8>, Container)> {
    let mut container = Container::default();
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
        let archive;
        (bytes, archive) = Archive::open(bytes)?;
        container.archive = Some(archive);
    }
    let big_endian = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] => return Ok((bytes, container)),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] => false,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => true,
        _ => return Ok((bytes, container)),
    };
    let (text, utf16) = Utf16::decode(&bytes, big_endian)?;
    container.utf16 = Some(utf16);
    Ok((text.into_bytes(), container))
}

/// Whether a file of this name is meant to be an archive, as `.ifczip` and `.stpZ` are.
pub(crate) fn names_archive(path: &Path) -> bool {
    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase();
    extension.ends_with("zip") || extension == "stpz"
}

impl Utf16 {
    fn decode(bytes: &[u8], big_endian: bool) -> Result<(String, Self)> {
        let unit = if big_endian {
            u16::from_be_bytes
        } else {
            u16::from_le_bytes
        };
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
        let rest = &bytes[text.encode_utf16().count() * 2..];
        let mut stub = [0; 3];
        let Some(room) = stub.get_mut(..rest.len()) else {
            let line = text.matches('\n').count() + 1;
            return Err(Error::new(
                ErrorKind::Format,
                format!("line {line}: this UTF-16 file has half a surrogate pair"),
            ));
        };
        room.copy_from_slice(rest);
        Ok((
            text,
            Self {
                big_endian,
                stub: (stub, rest.len()),
            },
        ))
    }

    pub fn encode(self, text: &[u8]) -> Vec<u8> {
        let pair = if self.big_endian {
            u16::to_be_bytes
        } else {
            u16::to_le_bytes
        };
        let text: Cow<str> = String::from_utf8_lossy(text);
        text.encode_utf16()
            .flat_map(pair)
            .chain(self.stub.0.into_iter().take(self.stub.1))
            .collect()
    }
}
