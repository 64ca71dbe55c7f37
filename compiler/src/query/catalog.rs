//! Which schemas the files on disk declare and interface, found without parsing them.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::load::files;
use crate::parallel;
use crate::syntax::{self, Outline};

/// It changes when the file does.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Clone, Default)]
pub struct Catalog {
    /// By real path, the earlier folders first.
    files: Vec<(PathBuf, Stamp, Outline)>,
}

impl Catalog {
    /// Lists the files as `-I` would for `include_dirs`, the `.exp` files at any depth in `trees`, and
    /// those directly in `folders`. Only the changed ones are read.
    pub fn update(
        &mut self,
        include_dirs: &[PathBuf],
        trees: &[PathBuf],
        folders: &BTreeSet<PathBuf>,
    ) {
        let in_folder = |folder: &PathBuf| files::entries(folder).unwrap_or_default();
        let included = include_dirs.iter().flat_map(in_folder);
        let nearby = folders
            .iter()
            .chain(trees)
            .flat_map(in_folder)
            .filter(|path| files::is_express(path));
        let below = files::below(&[include_dirs, trees].concat());
        let mut seen = FxHashSet::default();
        let paths = included
            .chain(nearby)
            .chain(below)
            .filter(|path| path.is_file());
        let paths: Vec<_> = paths
            .map(|path| real(&path))
            .filter(|path| seen.insert(path.clone()))
            .collect();

        let known: FxHashMap<_, _> = self
            .files
            .drain(..)
            .map(|(path, stamp, outline)| ((path, stamp), outline))
            .collect();
        self.files = parallel::map(&paths, |path| {
            let stamp = fs::metadata(path)
                .ok()
                .and_then(|file| Some((file.modified().ok()?, file.len())));
            let outline = known
                .get(&(path.clone(), stamp))
                .cloned()
                .unwrap_or_else(|| {
                    // A folder may hold anything, so what cannot be read there is no schema.
                    syntax::outline(&files::read(path).ok().flatten().unwrap_or_default())
                });
            (path.clone(), stamp, outline)
        });
    }

    pub fn outlines(&self) -> impl Iterator<Item = (&PathBuf, &Outline)> {
        self.files.iter().map(|(path, _, outline)| (path, outline))
    }
}

/// One path for a file, however it is reached. The file need not exist.
pub fn real(path: &Path) -> PathBuf {
    let in_real_folder = || {
        Some(
            fs::canonicalize(path.parent()?)
                .ok()?
                .join(path.file_name()?),
        )
    };
    fs::canonicalize(path)
        .ok()
        .or_else(in_real_folder)
        .unwrap_or_else(|| path.to_owned())
}
