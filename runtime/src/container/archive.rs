//! Zip archives with one model, such as `.ifczip`.

use std::fmt::Display;
use std::io::{Cursor, Read, Write};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::error::{Error, ErrorKind, Result};
use crate::text::listed;

/// Models deflate to a fifth or a tenth of their size, and the most repetitive to a fiftieth.
const MAX_EXPANSION: u64 = 200;
const ALWAYS_ALLOWED: u64 = 16 << 20;

/// Kept whole, since the files beside the model must outlive a save.
pub(crate) struct Archive {
    bytes: Vec<u8>,
    model: usize,
}

impl Archive {
    pub fn open(bytes: Vec<u8>) -> Result<(Vec<u8>, Self)> {
        let model = find_model(&ZipArchive::new(Cursor::new(&bytes[..])).map_err(damaged)?)?;
        let archive = Self { bytes, model };
        Ok((archive.extract()?, archive))
    }

    fn zip(&self) -> Result<ZipArchive<Cursor<&[u8]>>> {
        ZipArchive::new(Cursor::new(&self.bytes[..])).map_err(damaged)
    }

    fn extract(&self) -> Result<Vec<u8>> {
        let limit = (self.bytes.len() as u64 * MAX_EXPANSION).max(ALWAYS_ALLOWED);
        let mut text = Vec::new();
        let mut zip = self.zip()?;
        zip.by_index(self.model)
            .map_err(damaged)?
            .take(limit + 1)
            .read_to_end(&mut text)
            .map_err(damaged)?;
        if text.len() as u64 > limit {
            let message = format!(
                "the archive expands to over {MAX_EXPANSION} times its size; unpack it if you trust it"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(text)
    }

    /// An archive with `text` as its model: `original` with all else that it holds, or a new one.
    pub fn pack(original: Option<&Self>, path: &Path, text: &[u8]) -> Result<Vec<u8>> {
        let mut packed = ZipWriter::new(Cursor::new(Vec::new()));
        let add_model = |packed: &mut ZipWriter<_>, name: &str| {
            let options = SimpleFileOptions::default().large_file(text.len() >= u32::MAX as usize);
            packed.start_file(name, options).map_err(damaged)?;
            packed.write_all(text).map_err(Error::from)
        };
        match original {
            Some(original) if original.extract()? == text => return Ok(original.bytes.clone()),
            Some(original) => {
                let mut zip = original.zip()?;
                for index in 0..zip.len() {
                    let file = zip.by_index_raw(index).map_err(damaged)?;
                    if index == original.model {
                        add_model(&mut packed, &file.name().map_err(damaged)?)?;
                    } else {
                        packed.raw_copy_file(file).map_err(damaged)?;
                    }
                }
            }
            None => add_model(&mut packed, &inner_name(path))?,
        }
        Ok(packed.finish().map_err(damaged)?.into_inner())
    }
}

/// `a.ifczip` and `a.ifc.zip` hold `a.ifc`.
fn inner_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let suffix = if name.to_ascii_lowercase().ends_with("zip") {
        3
    } else {
        1
    };
    name[..name.len() - suffix].trim_end_matches('.').to_owned()
}

fn find_model(zip: &ZipArchive<Cursor<&[u8]>>) -> Result<usize> {
    let names: Vec<_> = zip
        .file_names()
        .collect::<Result<_, _>>()
        .map_err(damaged)?;
    let is_model = |&index: &usize| {
        let name = names[index].to_ascii_lowercase();
        let extension = name.rsplit('.').next().unwrap_or_default();
        names.len() == 1
            || (["ifc", "stp", "step", "p21", "spf"].contains(&extension)
                && !name.starts_with("__macosx/"))
    };
    match (0..names.len()).filter(is_model).collect::<Vec<_>>()[..] {
        [model] => Ok(model),
        _ => {
            let held = listed(names.iter(), names.len());
            Err(Error::new(
                ErrorKind::Format,
                format!("the archive must hold exactly one model, but holds: {held}"),
            ))
        }
    }
}

fn damaged(cause: impl Display) -> Error {
    Error::new(
        ErrorKind::Format,
        format!("the zip archive cannot be used: {cause}"),
    )
}
