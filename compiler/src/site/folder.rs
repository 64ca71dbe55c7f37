//! Writes a site into a folder that may hold the user's own files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// Stands in a comment at the top of every file, and tells ours from the user's.
pub const MARK: &str = "Written by `expressc doc`, which replaces this file.";
/// How far into a file the mark may end.
const HEAD: usize = 128;

pub struct File {
    pub path: String,
    pub text: String,
}

pub fn write(folder: &Path, files: &[File]) -> io::Result<()> {
    let mut outdated: Vec<(PathBuf, &str)> = Vec::new();
    for file in files {
        let path = folder.join(&file.path);
        if is_outdated(&path, &file.text).map_err(|error| at(&path, &error))? {
            outdated.push((path, &file.text));
        }
    }
    let folders: BTreeSet<_> = outdated.iter().filter_map(|(p, _)| p.parent()).collect();
    for folder in folders {
        fs::create_dir_all(folder).map_err(|error| at(folder, &error))?;
    }
    for (path, text) in &outdated {
        fs::write(path, text).map_err(|error| at(path, &error))?;
    }
    Ok(())
}

/// Fails if what lies at `path` is not ours.
fn is_outdated(path: &Path, text: &str) -> io::Result<bool> {
    let metadata = match fs::symlink_metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(true),
        other => other?,
    };
    if metadata.is_file() {
        let bytes = fs::read(path)?;
        let head = &bytes[..bytes.len().min(HEAD)];
        // An interrupted run may leave an empty file, and replacing one loses nothing.
        if bytes.is_empty() || memchr::memmem::find(head, MARK.as_bytes()).is_some() {
            return Ok(bytes != text.as_bytes());
        }
    }
    let message = "it exists and is not part of an earlier site; move it, or choose another folder";
    Err(io::Error::new(io::ErrorKind::AlreadyExists, message))
}

fn at(path: &Path, error: &io::Error) -> io::Error {
    let message = format!("cannot write {}: {error}", path.display());
    io::Error::new(error.kind(), message)
}
