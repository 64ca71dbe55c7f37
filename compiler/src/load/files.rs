//! Reads schema files, and finds which schemas the include folders hold.

use std::collections::VecDeque;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Error, limits, parallel, syntax};

pub type Index = FxHashMap<String, Vec<PathBuf>>;

/// `None` if the file is too large.
pub fn read(path: &Path) -> std::io::Result<Option<String>> {
    let file = fs::File::open(path)?;
    let most = limits::FILE_SIZE as u64 + 1;
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(most) as usize + 1);
    file.take(most).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= limits::FILE_SIZE).then(|| express_text::decode_lossy(bytes)))
}

/// The files directly in the folders that declare each upper-case name: by folder, `.exp` files first,
/// then by name.
pub fn index(folders: &[PathBuf]) -> Result<Index, Error> {
    let mut files = Vec::new();
    for folder in folders {
        let mut paths = entries(folder).map_err(|error| Error::io(folder, error))?;
        paths.retain(|path| path.is_file());
        paths.sort_by_key(|path| !is_express(path));
        files.append(&mut paths);
    }
    Ok(by_name(declarations(files)))
}

/// As [`index`] for the `.exp` files in subfolders, the nearest first. ISO's library has a folder for each
/// module, and also files that repeat many modules; those come last.
pub fn index_below(folders: &[PathBuf]) -> Index {
    let mut declared = declarations(below(folders));
    declared.sort_by_key(|(_, names)| names.len() > 1);
    by_name(declared)
}

/// The `.exp` files in the subfolders, the nearest first.
pub fn below(folders: &[PathBuf]) -> Vec<PathBuf> {
    let (mut files, mut seen) = (Vec::new(), FxHashSet::default());
    for folder in folders {
        let mut pending = VecDeque::from([folder.clone()]);
        while let Some(next) = pending.pop_front() {
            // Links may form a cycle, and cargo marks its `target` as a cache.
            if !fs::canonicalize(&next).is_ok_and(|real| seen.insert(real))
                || next.join("CACHEDIR.TAG").exists()
            {
                continue;
            }
            for path in entries(&next).unwrap_or_default() {
                let is_hidden = path
                    .file_name()
                    .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
                if path.is_dir() && !is_hidden {
                    pending.push_back(path);
                } else if next != *folder && is_express(&path) && path.is_file() {
                    files.push(path);
                }
            }
        }
    }
    files
}

pub fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder)?
        .flatten()
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    Ok(paths)
}

pub fn is_express(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("exp"))
}

fn declarations(files: Vec<PathBuf>) -> Vec<(PathBuf, Vec<String>)> {
    // A folder may hold anything, so what cannot be read there is no schema.
    let names = parallel::map(&files, |path| {
        syntax::outline(&read(path).ok().flatten().unwrap_or_default()).declared
    });
    files.into_iter().zip(names).collect()
}

fn by_name(declared: Vec<(PathBuf, Vec<String>)>) -> Index {
    let mut index = Index::default();
    for (path, names) in declared {
        names
            .into_iter()
            .for_each(|name| index.entry(name).or_default().push(path.clone()));
    }
    index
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
