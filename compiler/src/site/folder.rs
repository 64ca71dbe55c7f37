//! Writes a site into a folder that may hold the user's own files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// Stands in a comment at the top of every file, and tells ours from the user's.
pub const MARK: &str = "Written by `expressc doc`, which replaces this file.";
/// How far into a file the mark may end.
pub const HEAD: usize = 128;

pub struct File {
    pub path: String,
    pub text: String,
}

/// Writes each path's bytes, and removes `stale` first: where letter case is ignored, one of those may be in the way.
pub fn write<'f>(
    folder: &Path,
    files: impl Iterator<Item = (&'f str, &'f [u8])>,
    stale: &[PathBuf],
) -> io::Result<()> {
    let mut outdated: Vec<(PathBuf, &[u8])> = Vec::new();
    let mut current = Vec::new();
    for (path, bytes) in files {
        let path = folder.join(path);
        match is_outdated(&path, bytes).map_err(|error| at(&path, &error))? {
            true => outdated.push((path, bytes)),
            false => current.push((path, bytes)),
        }
    }
    for path in stale {
        fs::remove_file(path).map_err(|error| at(path, &error))?;
        // This fails unless the folder of a version is now empty.
        _ = path
            .parent()
            .filter(|parent| *parent != folder)
            .map(fs::remove_dir);
    }
    outdated.extend(
        current
            .into_iter()
            .filter(|(path, _)| !stale.is_empty() && !path.exists()),
    );
    let folders: BTreeSet<_> = outdated.iter().filter_map(|(p, _)| p.parent()).collect();
    for folder in folders {
        fs::create_dir_all(folder).map_err(|error| at(folder, &error))?;
    }
    for (path, bytes) in &outdated {
        fs::write(path, bytes).map_err(|error| at(path, &error))?;
    }
    Ok(())
}

pub fn has_mark(bytes: &[u8]) -> bool {
    memchr::memmem::find(&bytes[..bytes.len().min(HEAD)], MARK.as_bytes()).is_some()
}

/// Fails if what lies at `path` is not ours.
fn is_outdated(path: &Path, new: &[u8]) -> io::Result<bool> {
    let metadata = match fs::symlink_metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(true),
        other => other?,
    };
    if metadata.is_file() {
        let bytes = fs::read(path)?;
        // A figure has no mark. An interrupted run may leave the start of a file, and replacing that loses nothing.
        if has_mark(&bytes) || new.starts_with(&bytes) {
            return Ok(bytes != new);
        }
    }
    let message = "it exists and is not part of an earlier site; move it, or choose another folder";
    Err(io::Error::new(io::ErrorKind::AlreadyExists, message))
}

fn at(path: &Path, error: &io::Error) -> io::Error {
    let message = format!("cannot write {}: {error}", path.display());
    io::Error::new(error.kind(), message)
}
