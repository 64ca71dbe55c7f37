//! Zip archives such as `.ifczip`, and gzip.

use std::fmt::Display;
use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek, Write};

use flate2::Compression;
use flate2::bufread::GzDecoder;
use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::names::{self, GZIP, Packing, has_model_extension, names_xml};
use super::signs::starts_model;
use crate::error::{Error, ErrorKind, Result};
use crate::job;
use crate::text::{counted, listed};

/// Models deflate to a fifth or a tenth of their size, and the most repetitive to a fiftieth.
const MAX_EXPANSION: u64 = 200;
const ALWAYS_ALLOWED: u64 = 16 << 20;
const BYTES_BETWEEN_POLLS: u64 = 4 << 20;

type Zip<'b> = ZipArchive<Cursor<&'b [u8]>>;
type Packer = ZipWriter<Cursor<Vec<u8>>>;

fn most_text(packed: usize) -> u64 {
    (packed as u64 * MAX_EXPANSION).max(ALWAYS_ALLOWED)
}

/// Packs no tighter than reading allows: a text that repeats itself gets a weaker level, or none.
fn within_limit(text: &[u8], pack: impl Fn(Compression) -> Result<Vec<u8>>) -> Result<Vec<u8>> {
    for level in [Compression::default(), Compression::fast()] {
        let bytes = pack(level)?;
        if text.len() as u64 <= most_text(bytes.len()) {
            return Ok(bytes);
        }
    }
    pack(Compression::none())
}

/// Appends what `packed` bytes expand to.
fn expand(reader: impl Read, packed: usize, text: &mut Vec<u8>) -> Result<()> {
    let limit = most_text(packed);
    let mut reader = reader.take(limit + 1 - text.len() as u64);
    while (reader.by_ref().take(BYTES_BETWEEN_POLLS).read_to_end(text)).map_err(damaged)? > 0 {
        job::check()?;
    }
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
    within_limit(text, |level| {
        let mut encoder = GzEncoder::new(Vec::new(), level);
        encoder.write_all(text)?;
        Ok(encoder.finish()?)
    })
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

/// An archive with `text` as its model: `original` with its comment and other members, or a new one in which
/// it has `name`.
pub(super) fn zip(original: Option<&[u8]>, name: &str, text: &[u8]) -> Result<Vec<u8>> {
    within_limit(text, |level| {
        let options = SimpleFileOptions::default().large_file(text.len() >= u32::MAX as usize);
        let options = match level.level() {
            0 => options.compression_method(CompressionMethod::Stored),
            level => options.compression_level(Some(level.into())),
        };
        let add_model = |packed: &mut Packer, name: &str| {
            packed.start_file(name, options).map_err(damaged)?;
            Ok(packed.write_all(text)?)
        };
        match original {
            Some(original) => repack(original, name, add_model),
            None => {
                let mut packed = Packer::new(Cursor::new(Vec::new()));
                add_model(&mut packed, name)?;
                Ok(packed.finish().map_err(damaged)?.into_inner())
            }
        }
    })
}

/// The model keeps its name, but takes the extension of `usual` if it changes between Part 21 and XML.
fn repack(
    original: &[u8],
    usual: &str,
    add_model: impl Fn(&mut Packer, &str) -> Result<()>,
) -> Result<Vec<u8>> {
    let mut zip = Zip::new(Cursor::new(original)).map_err(damaged)?;
    let model = find_model(&mut zip)?;
    let mut name = member_names(&zip)?.swap_remove(model);
    if names_xml(&name) || names_xml(usual) {
        let stem = name.rsplit_once('.').filter(|(_, end)| !end.contains('/'));
        let extension = usual.rsplit('.').next().unwrap_or_default();
        name = format!("{}.{extension}", stem.map_or(&*name, |(stem, _)| stem));
    }
    let mut packed = Packer::new(Cursor::new(Vec::new()));
    packed
        .set_raw_comment(zip.comment().into())
        .map_err(damaged)?;
    for index in 0..zip.len() {
        if index == model {
            add_model(&mut packed, &name)?;
        } else {
            let file = zip.by_index_raw(index).map_err(damaged)?;
            packed.raw_copy_file(file).map_err(damaged)?;
        }
    }
    let bytes = packed.finish().map_err(damaged)?.into_inner();
    let found = find_model(&mut Zip::new(Cursor::new(&bytes)).map_err(damaged)?);
    if found.ok() != Some(model) {
        let message = format!(
            "as {name}, the model could not be told from the archive's other models; write it without `zip`"
        );
        return Err(Error::new(ErrorKind::Format, message));
    }
    Ok(bytes)
}

/// What an archive holds beside its model, in words.
pub(super) fn attachments(bytes: &[u8]) -> Option<String> {
    let mut zip = Zip::new(Cursor::new(bytes)).ok()?;
    let model = find_model(&mut zip).ok()?;
    let mut names = member_names(&zip).ok()?;
    names.remove(model);
    names.retain(|name| is_content(name));
    let files = (!names.is_empty()).then(|| {
        let count = counted(names.len(), "other file");
        format!("{count} ({})", listed(names.iter(), names.len()))
    });
    let comment = (!zip.comment().is_empty()).then(|| "comment".to_owned());
    let parts = Vec::from_iter(files.into_iter().chain(comment));
    (!parts.is_empty()).then(|| format!("the archive's {}", parts.join(" and ")))
}

/// Reads only the archive's directory and the first bytes of members.
pub(super) fn holds_model(packing: Packing, file: File) -> bool {
    let file = BufReader::new(file);
    match packing {
        Packing::Gzip => starts_model(GzDecoder::new(file)),
        Packing::Zip => ZipArchive::new(file).is_ok_and(|mut zip| {
            let names = member_names(&zip).unwrap_or_default();
            (0..names.len()).any(|index| {
                is_content(&names[index])
                    && (has_model_extension(&names[index]) || member_is_model(&mut zip, index))
            })
        }),
    }
}

fn member_names(zip: &ZipArchive<impl Read + Seek>) -> Result<Vec<String>> {
    let names = zip
        .file_names()
        .map(|name| name.map(|name| name.replace('\\', "/")));
    names.collect::<Result<_, _>>().map_err(damaged)
}

/// Neither a folder, nor the metadata that macOS adds for each file.
fn is_content(name: &str) -> bool {
    let base = name.rsplit('/').next().unwrap_or_default();
    !base.is_empty()
        && !base.starts_with("._")
        && !name.to_ascii_lowercase().starts_with("__macosx/")
}

/// The root that Part 21 names; else the model that is nearest to the top, and of two there the one
/// whose format ranks first.
fn find_model(zip: &mut Zip) -> Result<usize> {
    let names = member_names(zip)?;
    let lower: Vec<String> = names.iter().map(|name| name.to_ascii_lowercase()).collect();
    let files = Vec::from_iter((0..names.len()).filter(|&index| is_content(&names[index])));
    let mut models = files.clone();
    models.retain(|&index| files.len() == 1 || has_model_extension(&lower[index]));
    if models.is_empty() {
        models = files;
        models.retain(|&index| member_is_model(zip, index));
    }
    let rank = |index: usize| {
        (
            lower[index] != "iso-10303.p21",
            lower[index].matches('/').count(),
            names::rank(&lower[index]),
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

fn member_is_model(zip: &mut ZipArchive<impl Read + Seek>, index: usize) -> bool {
    zip.by_index(index).is_ok_and(starts_model)
}

fn damaged(cause: impl Display) -> Error {
    Error::new(
        ErrorKind::Format,
        format!("the archive cannot be used: {cause}"),
    )
}
