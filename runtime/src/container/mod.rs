//! What lies around Part 21 text in a file: UTF-16, a zip archive or gzip.
//!
//! The content decides how a file is unwrapped, never its name: a `part.stpZ` is a zip archive from one
//! exporter and gzip from the next. The [`Container`] remembers what was found, so that saving wraps
//! the text alike and keeps the attachments of an archive.

mod file;
mod kinds;
mod names;
#[cfg(feature = "zip")]
mod packed;
#[cfg(not(feature = "zip"))]
#[path = "not_packed.rs"]
mod packed;

use std::borrow::Cow;
use std::path::Path;

pub(crate) use file::load;
pub(crate) use kinds::not_part_21;
use names::Packing;
pub(crate) use names::names_model;

use crate::error::{Error, ErrorKind, Result};

/// How a file held its text, so that saving can hold it alike.
#[derive(Clone, Default)]
pub(crate) struct Container {
    pub utf16: Option<Utf16>,
    /// The whole file, since the others in an archive must outlive a save.
    packed: Option<(Packing, Vec<u8>)>,
    /// Of the file's name.
    extension: Option<String>,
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
    if let Some(packing) = Packing::of_content(&bytes) {
        let text = unpack(packing, &bytes)?;
        container.packed = Some((packing, std::mem::replace(&mut bytes, text)));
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

fn unpack(packing: Packing, bytes: &[u8]) -> Result<Vec<u8>> {
    match packing {
        Packing::Zip => packed::unzip(bytes),
        Packing::Gzip => packed::gunzip(bytes),
    }
}

impl Container {
    pub fn came_from(&mut self, path: &Path) {
        self.extension = Some(names::extension(path));
    }

    /// A file with the original's extension is packed as that was; any other as its name says.
    fn packing_for(&self, path: &Path) -> Option<Packing> {
        let (extension, original) = (
            names::extension(path),
            self.packed.as_ref().map(|(packing, _)| *packing),
        );
        let alike = original.filter(|_| self.extension.as_ref() == Some(&extension));
        alike.or(Packing::of_extension(&extension, original))
    }

    /// The content of a packed file at `path`; `None` if that is to be plain.
    pub fn pack(
        &self,
        path: &Path,
        schema: &str,
        text: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<Option<Vec<u8>>> {
        let Some(packing) = self.packing_for(path) else {
            return Ok(None);
        };
        let original = self
            .packed
            .as_ref()
            .filter(|(other, _)| *other == packing)
            .map(|(_, bytes)| &bytes[..]);
        let text = text()?;
        Ok(Some(match (packing, original) {
            (_, Some(original)) if unpack(packing, original)? == text => original.to_vec(),
            (Packing::Zip, _) => packed::zip(original, &names::member_name(path, schema), &text)?,
            (Packing::Gzip, _) => packed::gzip(&text)?,
        }))
    }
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
