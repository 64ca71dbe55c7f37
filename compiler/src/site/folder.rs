//! Writes a site into a folder that may hold the user's own files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The start of the comment at the top of every file. The file's path follows, so that a copy under another name is
/// known to be the user's.
const MARK: &str = "Written by `expressc doc` as ";
/// Earlier releases named no path. Such a file may be replaced, but is never removed.
const EARLIER_MARK: &str = "Written by `expressc doc`, which replaces this file.";
/// How far into a file the mark may end.
pub const HEAD: usize = 512;

pub struct File {
    pub path: String,
    pub text: String,
}

impl File {
    /// Puts the mark at the top of `text`, but after a page's doctype.
    pub fn marked(path: String, text: &str) -> Self {
        let mark = format!("{MARK}{path}, which it replaces or removes.");
        let text = match path.rsplit('.').next() {
            Some("html") => text.replacen('\n', &format!("\n<!-- {mark} -->\n"), 1),
            Some("svg") => format!("<!-- {mark} -->\n{text}"),
            _ => format!("/* {mark} */\n{text}"),
        };
        Self { path, text }
    }
}

/// Writes each path's bytes, and removes `stale` first: where letter case is ignored, one of those may be in the way.
pub fn write<'f>(
    folder: &Path,
    files: impl Iterator<Item = (&'f str, &'f [u8])>,
    stale: &[PathBuf],
) -> io::Result<()> {
    let mut outdated: Vec<(PathBuf, &[u8])> = Vec::new();
    let mut current = Vec::new();
    for (relative, bytes) in files {
        let path = folder.join(relative);
        match is_outdated(&path, relative, bytes).map_err(|error| at(&path, &error))? {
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

/// The path under which a file was written, if it has the mark.
pub fn written_as(bytes: &[u8]) -> Option<&[u8]> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let rest = &head[memchr::memmem::find(head, MARK.as_bytes())? + MARK.len()..];
    Some(&rest[..memchr::memchr(b',', rest)?])
}

fn may_be_replaced(bytes: &[u8], relative: &str) -> bool {
    match written_as(bytes) {
        // Where letter case is ignored, `Post.html` is found when `post.html` is sought.
        Some(path) => path.eq_ignore_ascii_case(relative.as_bytes()),
        None => {
            memchr::memmem::find(&bytes[..bytes.len().min(HEAD)], EARLIER_MARK.as_bytes()).is_some()
        }
    }
}

/// Fails if what lies at `path` is not ours.
fn is_outdated(path: &Path, relative: &str, new: &[u8]) -> io::Result<bool> {
    let metadata = match fs::symlink_metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(true),
        other => other?,
    };
    if metadata.is_file() {
        let bytes = fs::read(path)?;
        // A figure has no mark. An interrupted run may leave the start of a file, and replacing that loses nothing.
        if may_be_replaced(&bytes, relative) || new.starts_with(&bytes) {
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
