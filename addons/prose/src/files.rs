//! The files of a folder of prose. Nothing outside it is read, whatever links and paths say.

use std::io::Read;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::error::{Error, Result};

const MOST_TEXT_BYTES: u64 = 4 << 20;

#[derive(Debug)]
pub(crate) struct Files {
    /// Without links.
    root: PathBuf,
    /// In order, without hidden ones. A link to a folder is not followed, since it may lead back here.
    pub paths: Vec<PathBuf>,
}

impl Files {
    pub fn list(folder: &Path) -> Result<Self> {
        let root = folder
            .canonicalize()
            .map_err(|error| Error::new(folder, None, error))?;
        if !root.is_dir() {
            return Err(Error::new(
                folder,
                None,
                "this is a file; give the folder that holds the prose",
            ));
        }
        let entries = WalkDir::new(folder)
            .min_depth(1)
            .sort_by_file_name()
            .into_iter();
        let mut paths = Vec::new();
        for entry in
            entries.filter_entry(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        {
            let entry = entry.map_err(|error| {
                let cause = error
                    .io_error()
                    .map_or_else(|| error.to_string(), ToString::to_string);
                Error::new(error.path().unwrap_or(folder), None, cause)
            })?;
            paths.extend((!entry.file_type().is_dir()).then(|| entry.into_path()));
        }
        Ok(Self { root, paths })
    }

    /// An error says what is wrong with "it".
    pub fn bytes(&self, path: &Path, most: u64) -> Result<Vec<u8>, String> {
        let real = path
            .canonicalize()
            .map_err(|_| "it is not in the prose's folder")?;
        if !real.starts_with(&self.root) {
            return Err("it lies outside the prose's folder".to_owned());
        }
        // Opening a pipe would wait for ever.
        if !real.is_file() {
            return Err("it is no ordinary file".to_owned());
        }
        let mut bytes = Vec::new();
        let read =
            std::fs::File::open(real).and_then(|file| file.take(most + 1).read_to_end(&mut bytes));
        match read.map_err(|error| error.to_string())? as u64 > most {
            true => Err(format!(
                "it is larger than {} MiB, which is the limit",
                most >> 20
            )),
            false => Ok(bytes),
        }
    }

    /// With `\n` between lines.
    pub fn text(&self, path: &Path) -> Result<String> {
        let bytes = self
            .bytes(path, MOST_TEXT_BYTES)
            .map_err(|reason| Error::new(path, None, reason))?;
        let extension = path.extension().unwrap_or_default();
        let decoded = match extension.eq_ignore_ascii_case("xml") {
            true => express_text::xml::decode(bytes),
            false => express_text::decode(bytes),
        };
        let text = decoded.map_err(|error| Error::in_text(path, &error))?;
        // Old editors end a file with Ctrl+Z.
        let text = text
            .trim_start_matches('\u{feff}')
            .trim_end_matches(['\u{1a}', '\0']);
        Ok(text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n"))
    }
}

/// From 1.
pub(crate) fn line_at(text: &str, offset: usize) -> u32 {
    1 + text
        .bytes()
        .take(offset)
        .filter(|&byte| byte == b'\n')
        .count() as u32
}
