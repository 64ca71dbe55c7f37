//! What lies around Part 21 text in a file: UTF-16, a zip archive or gzip.
//!
//! The content decides how a file is unwrapped, never its name: a `part.stpZ` is a zip archive from one
//! exporter and gzip from the next. The [`Container`] remembers what was found, so that saving wraps
//! the text alike and keeps the attachments of an archive.

mod file;
mod formats;
mod kinds;
mod names;
#[cfg(feature = "zip")]
mod packed;
#[cfg(not(feature = "zip"))]
#[path = "not_packed.rs"]
mod packed;
mod signs;

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::sync::Arc;

use express_text::Unicode;
pub(crate) use file::{load, load_from};
pub(crate) use kinds::not_part_21;
use names::Packing;
pub(crate) use names::names_model;
pub use names::unpacked_name;

use crate::error::{Error, ErrorKind, Result};
use crate::write::replace_file;

/// How a file held its text, so that saving can hold it alike.
#[derive(Clone, Default)]
pub struct Container {
    pub(crate) utf16: Option<Utf16>,
    /// The whole file, since the others in an archive must outlive a save.
    packed: Option<(Packing, Arc<Vec<u8>>)>,
    /// Of the file's name.
    extension: Option<String>,
}

#[derive(Clone, Copy)]
pub(crate) struct Utf16 {
    form: Unicode,
    /// The file was cut inside a character: the bytes of it that are there.
    stub: ([u8; 3], usize),
}

/// Gives the text in a file as bytes in which ASCII is ASCII.
pub(crate) fn unwrap(mut bytes: Vec<u8>) -> Result<(Vec<u8>, Container)> {
    let mut container = Container::default();
    if let Some(packing) = Packing::of_content(&bytes) {
        let text = unpack(packing, &bytes)?;
        container.packed = Some((packing, Arc::new(std::mem::replace(&mut bytes, text))));
    }
    let Some(form @ (Unicode::Utf16Le | Unicode::Utf16Be)) = Unicode::detect(&bytes) else {
        return Ok((bytes, container));
    };
    let (text, utf16) = Utf16::decode(&bytes, form)?;
    container.utf16 = Some(utf16);
    Ok((text.into_bytes(), container))
}

/// Whether a file begins as a model does, plain or packed, whatever its name.
pub(crate) fn looks_like_model(path: &Path) -> io::Result<bool> {
    let mut file = File::open(path)?;
    let mut magic = [0; 4];
    file.read_exact(&mut magic)?;
    file.rewind()?;
    Ok(match Packing::of_content(&magic) {
        Some(packing) => packed::holds_model(packing, file),
        None => signs::starts_model(file),
    })
}

fn unpack(packing: Packing, bytes: &[u8]) -> Result<Vec<u8>> {
    match packing {
        Packing::Zip => packed::unzip(bytes),
        Packing::Gzip => packed::gunzip(bytes),
    }
}

impl Container {
    /// Notes the name of the file, so that one with the same extension is packed alike.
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

    /// The other members and the comment of the archive, in words, if a file at `path` has no room for them.
    pub fn left_behind(&self, path: &Path) -> Option<String> {
        match &self.packed {
            Some((Packing::Zip, original)) if self.packing_for(path) != Some(Packing::Zip) => {
                packed::attachments(original)
            }
            _ => None,
        }
    }

    /// Replaces the file at `path` with what `write` gives, packed as its name says. `schema` is that of a
    /// Part 21 model, and `None` for any other text.
    ///
    /// # Errors
    /// If `write` fails, or the file cannot be written.
    pub fn save(
        &self,
        path: &Path,
        schema: Option<&str>,
        write: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        let save = || {
            let Some(packing) = self.packing_for(path) else {
                return replace_file(path, write);
            };
            let mut text = Vec::new();
            write(&mut text)?;
            let bytes = self.pack(packing, &names::member_name(path, schema), &text)?;
            replace_file(path, |out| Ok(out.write_all(&bytes)?))
        };
        save().map_err(|error| error.in_file(path))
    }

    fn pack(&self, packing: Packing, member: &str, text: &[u8]) -> Result<Vec<u8>> {
        let original = self
            .packed
            .as_ref()
            .filter(|(other, _)| *other == packing)
            .map(|(_, bytes)| &bytes[..]);
        match (packing, original) {
            (_, Some(original)) if unpack(packing, original)? == text => Ok(original.to_vec()),
            (Packing::Zip, _) => packed::zip(original, member, text),
            (Packing::Gzip, _) => packed::gzip(text),
        }
    }
}

impl Utf16 {
    /// Keeps the byte order mark and a cut character, so that saving gives the same bytes.
    fn decode(bytes: &[u8], form: Unicode) -> Result<(String, Self)> {
        let unit = match form {
            Unicode::Utf16Be => u16::from_be_bytes,
            _ => u16::from_le_bytes,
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
                form,
                stub: (stub, rest.len()),
            },
        ))
    }

    pub fn encode(self, text: &[u8]) -> Vec<u8> {
        let mut bytes = self.form.encode(&String::from_utf8_lossy(text));
        bytes.extend(&self.stub.0[..self.stub.1]);
        bytes
    }
}
