//! Reads schema files, and finds which schemas the include folders hold.

use std::collections::VecDeque;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Error, limits, parallel, syntax};

/// The files that declare each upper-case name.
pub type Index = FxHashMap<String, Vec<Declarer>>;

#[derive(Clone)]
pub struct Declarer {
    pub path: PathBuf,
    /// It has other schemas too. ISO's library has such files beside the modules' own.
    pub is_concatenation: bool,
}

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

/// As [`index`] for the `.exp` files in subfolders, the nearest first.
pub fn index_below(folders: &[PathBuf]) -> Index {
    by_name(declarations(below(folders)))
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
                if path.is_dir() && !is_hidden(&path) {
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

pub fn is_hidden(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    name.as_encoded_bytes().starts_with(b".")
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

pub fn by_name(declared: Vec<(PathBuf, Vec<String>)>) -> Index {
    let mut index = Index::default();
    for (path, names) in declared {
        let is_concatenation = names.len() > 1;
        for name in names {
            index.entry(name).or_default().push(Declarer {
                path: path.clone(),
                is_concatenation,
            });
        }
    }
    index
}

/// The [`nearest`] file that has the schema alone, or else the nearest concatenation.
pub fn choose<'a>(declarers: &'a [Declarer], asker: Option<&Path>) -> Option<&'a Path> {
    let has_own = declarers.iter().any(|one| !one.is_concatenation);
    let best = declarers
        .iter()
        .filter(|one| one.is_concatenation != has_own);
    let paths = Vec::from_iter(best.map(|one| one.path.as_path()));
    nearest(&paths, asker, |path| Some(path)).copied()
}

fn folder(path: Option<&Path>) -> Option<PathBuf> {
    Some(fs::canonicalize(path?).ok()?.parent()?.to_owned())
}

pub fn is_beside(path: &Path, other: Option<&Path>) -> bool {
    folder(other).is_some_and(|wanted| folder(Some(path)) == Some(wanted))
}

/// The first candidate in the same folder as `file`, else the first. That keeps versions of a
/// group of schemas apart when each has a folder of its own.
pub fn nearest<'a, T>(
    candidates: &'a [T],
    file: Option<&Path>,
    path_of: impl Fn(&'a T) -> Option<&'a Path>,
) -> Option<&'a T> {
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
