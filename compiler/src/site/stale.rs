//! Finds the files that an earlier site left, and that the new one does not have.

use std::fs::{self, DirEntry};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::figures::{self, ASSETS};
use super::folder::{HEAD, written_as};

/// `current` has the paths of the new site. Links are never followed.
pub fn find(folder: &Path, current: &FxHashSet<&str>) -> io::Result<Vec<PathBuf>> {
    let mut stale = Vec::new();
    for entry in entries(folder)? {
        let name = entry.file_name().display().to_string();
        let candidates = match entry.file_type()?.is_dir() {
            // A version's folder shares the assets above it. One with its own is another site.
            true if entry.path().join(ASSETS).exists() => continue,
            true => entries(&entry.path())?
                .into_iter()
                .map(|inner| (format!("{name}/{}", inner.file_name().display()), inner))
                .collect(),
            false => vec![(name, entry)],
        };
        for (path, entry) in candidates {
            if !current.contains(&*path)
                && entry.file_type()?.is_file()
                && is_ours(&path, &entry.path())
            {
                stale.push(entry.path());
            }
        }
    }
    stale.sort();
    Ok(stale)
}

/// None if it is absent or closed to us, since then we have not written there.
fn entries(folder: &Path) -> io::Result<Vec<DirEntry>> {
    match fs::read_dir(folder) {
        Ok(entries) => entries.collect(),
        Err(_) => Ok(Vec::new()),
    }
}

fn is_ours(relative: &str, path: &Path) -> bool {
    let (folder, name) = relative.rsplit_once('/').unwrap_or(("", relative));
    if folder == ASSETS && name.starts_with("figure-") {
        return fs::read(path)
            .is_ok_and(|bytes| figures::file_name(&bytes).is_some_and(|own| own == name));
    }
    let mut head = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(HEAD as u64).read_to_end(&mut head));
    read.is_ok() && written_as(&head) == Some(relative.as_bytes())
}
