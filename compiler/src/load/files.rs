//! Reads schema files, and finds which schemas the include folders hold.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::encoding;
use crate::{Error, limits, syntax};

pub type Index = FxHashMap<String, Vec<PathBuf>>;

/// `None` if the file is too large.
pub fn read(path: &Path) -> std::io::Result<Option<String>> {
    let file = fs::File::open(path)?;
    let most = limits::FILE_SIZE as u64 + 1;
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(most) as usize + 1);
    file.take(most).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= limits::FILE_SIZE).then(|| encoding::decode(bytes)))
}

/// The files that declare each upper-case name: by folder, `.exp` files first, then by name.
pub fn index(folders: &[PathBuf]) -> Result<Index, Error> {
    let mut index = Index::default();
    for folder in folders {
        let entries = fs::read_dir(folder).map_err(|error| Error::io(folder, error))?;
        let mut paths: Vec<PathBuf> = entries
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.is_file())
            .collect();
        let is_express = |path: &Path| {
            path.extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("exp"))
        };
        paths.sort_by_cached_key(|path| (!is_express(path), path.clone()));
        for path in paths {
            // A folder may hold anything, so what cannot be read there is no schema.
            let text = read(&path).ok().flatten().unwrap_or_default();
            for name in syntax::schema_names(&text) {
                index.entry(name).or_default().push(path.clone());
            }
        }
    }
    Ok(index)
}

/// The first candidate in the same folder as `file`, else the first. That keeps versions of a
/// group of schemas apart when each has a folder of its own.
pub fn nearest<'a, T>(
    candidates: &'a [T],
    file: Option<&Path>,
    path_of: impl Fn(&'a T) -> Option<&'a Path>,
) -> Option<&'a T> {
    let folder = |path: Option<&Path>| Some(fs::canonicalize(path?).ok()?.parent()?.to_owned());
    let beside = || {
        let wanted = folder(file)?;
        candidates
            .iter()
            .find(|candidate| folder(path_of(candidate)).as_ref() == Some(&wanted))
    };
    (candidates.len() > 1)
        .then(beside)
        .flatten()
        .or(candidates.first())
}
