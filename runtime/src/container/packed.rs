//! Zip archives such as `.ifczip`, and gzip.

use std::fmt::Display;
use std::io::{Cursor, Read, Write};

use flate2::Compression;
use flate2::bufread::GzDecoder;
use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::names::{GZIP, has_model_extension};
use crate::error::{Error, ErrorKind, Result};
use crate::text::listed;

/// Models deflate to a fifth or a tenth of their size, and the most repetitive to a fiftieth.
const MAX_EXPANSION: u64 = 200;
const ALWAYS_ALLOWED: u64 = 16 << 20;

type Zip<'b> = ZipArchive<Cursor<&'b [u8]>>;

/// Appends what `packed` bytes expand to.
fn expand(reader: impl Read, packed: usize, text: &mut Vec<u8>) -> Result<()> {
    let limit = (packed as u64 * MAX_EXPANSION).max(ALWAYS_ALLOWED);
    reader
        .take(limit + 1 - text.len() as u64)
        .read_to_end(text)
        .map_err(damaged)?;
    if text.len() as u64 > limit {
        let message = format!(
            "the archive expands to over {MAX_EXPANSION} times its size; unpack it if you trust it"
        );
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok(())
}

/// All its members, one after the other.
pub(super) fn gunzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let (mut rest, mut text) = (bytes, Vec::new());
    while rest.starts_with(GZIP) {
        expand(GzDecoder::new(&mut rest), bytes.len(), &mut text)?;
    }
    // Tapes and some uploads pad files with zeros.
    if rest.iter().any(|&byte| byte != 0) {
        return Err(damaged("other data follows the end of the gzip stream"));
    }
    Ok(text)
}

pub(super) fn gzip(text: &[u8]) -> Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text)?;
    Ok(encoder.finish()?)
}

/// The model in an archive.
pub(super) fn unzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let (mut zip, mut text) = (Zip::new(Cursor::new(bytes)).map_err(damaged)?, Vec::new());
    let model = find_model(&mut zip)?;
    expand(
        zip.by_index(model).map_err(damaged)?,
        bytes.len(),
        &mut text,
    )?;
    Ok(text)
}

/// An archive with `text` as its model: `original` with all else that it holds, or a new one in which
/// it has `name`.
pub(super) fn zip(original: Option<&[u8]>, name: &str, text: &[u8]) -> Result<Vec<u8>> {
    let mut packed = ZipWriter::new(Cursor::new(Vec::new()));
    let add_model = |packed: &mut ZipWriter<_>, name: &str| {
        let options = SimpleFileOptions::default().large_file(text.len() >= u32::MAX as usize);
        packed.start_file(name, options).map_err(damaged)?;
        packed.write_all(text).map_err(Error::from)
    };
    match original {
        Some(original) => {
            let mut zip = Zip::new(Cursor::new(original)).map_err(damaged)?;
            let model = find_model(&mut zip)?;
            for index in 0..zip.len() {
                let file = zip.by_index_raw(index).map_err(damaged)?;
                if index == model {
                    add_model(&mut packed, &file.name().map_err(damaged)?)?;
                } else {
                    packed.raw_copy_file(file).map_err(damaged)?;
                }
            }
        }
        None => add_model(&mut packed, name)?,
    }
    Ok(packed.finish().map_err(damaged)?.into_inner())
}

/// The root that Part 21 names; else the model that is nearest to the top, and of two there the
/// building, to which a part may be attached.
fn find_model(zip: &mut Zip) -> Result<usize> {
    let names = zip
        .file_names()
        .map(|name| name.map(|name| name.replace('\\', "/")));
    let names: Vec<String> = names.collect::<Result<_, _>>().map_err(damaged)?;
    let lower: Vec<String> = names.iter().map(|name| name.to_ascii_lowercase()).collect();
    let is_file =
        |&index: &usize| !lower[index].ends_with('/') && !lower[index].starts_with("__macosx/");
    let files: Vec<usize> = (0..names.len()).filter(is_file).collect();
    let mut models = files.clone();
    models.retain(|&index| files.len() == 1 || has_model_extension(&lower[index]));
    if models.is_empty() {
        models = files
            .into_iter()
            .filter(|&index| begins_as_model(zip, index))
            .collect();
    }
    let rank = |index: usize| {
        (
            lower[index] != "iso-10303.p21",
            lower[index].matches('/').count(),
            !lower[index].ends_with(".ifc"),
        )
    };
    let best = models.iter().map(|&index| rank(index)).min();
    models.retain(|&index| Some(rank(index)) == best);
    match models[..] {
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

fn begins_as_model(zip: &mut Zip, index: usize) -> bool {
    let mut start = Vec::new();
    let is_read = zip
        .by_index(index)
        .is_ok_and(|file| file.take(64).read_to_end(&mut start).is_ok());
    is_read && memchr::memmem::find(&start, b"ISO-10303-21").is_some()
}

fn damaged(cause: impl Display) -> Error {
    Error::new(
        ErrorKind::Format,
        format!("the archive cannot be used: {cause}"),
    )
}
