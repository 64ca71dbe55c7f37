//! Generated files, and putting them on disk.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use crate::{Config, Error, Schema, rust};

/// The Rust for one or more schemas. Each has `name.rs`, which is the module, and the files that it includes from
/// the folder `name`. `name` is the schema's name in lower case, with a `_` after one that Windows reserves, such as `aux`.
///
/// ```
/// let text = "SCHEMA Shapes; ENTITY circle; radius : REAL; END_ENTITY; END_SCHEMA;";
/// let generated = express_compiler::Config::new().load_text("shapes.exp", text)?.generate();
/// assert!(generated.files().any(|(_, rust)| rust.contains("pub struct Circle")));
/// # Ok::<(), express_compiler::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Generated {
    files: Vec<(PathBuf, String)>,
}

impl Schema {
    /// Generates Rust, in memory. The same schema always gives the same text.
    pub fn generate(&self) -> Generated {
        Generated::new(rust::generate(&self.ir, &self.wishes))
    }
}

impl Config {
    /// Generates the module of each schema, in memory, and then the [common](Self::common) module if one is asked for.
    ///
    /// # Errors
    /// If two modules would have the same name, or the common module's name is not a Rust identifier, or it has fewer
    /// than two schemas.
    pub fn generate(&self, schemas: &[Schema]) -> Result<Generated, Error> {
        let versions: Vec<_> = schemas.iter().map(Schema::ir).collect();
        if let Some(complaint) = self.wishes.complaint_of_modules(&versions) {
            return Err(Error::message(complaint));
        }
        let name = self.wishes.common.as_ref();
        let common = name.map(|name| rust::generate_common(name, &versions, &self.wishes));
        let mut files = Vec::new();
        for (place, schema) in schemas.iter().enumerate() {
            let mut wishes = schema.wishes.clone();
            if let (Some(only), Some(common)) = (&mut wishes.only, &common) {
                only.extend_from_slice(&common.only[place]);
            }
            files.extend(rust::generate(&schema.ir, &wishes));
        }
        files.extend(common.into_iter().flat_map(|common| common.files));
        Ok(Generated::new(files))
    }
}

impl Generated {
    fn new(files: Vec<(String, String)>) -> Self {
        Self {
            files: files
                .into_iter()
                .map(|(path, text)| (path.into(), text))
                .collect(),
        }
    }

    /// Each file's relative path and its text, the module first.
    pub fn files(&self) -> impl Iterator<Item = (&Path, &str)> {
        self.files
            .iter()
            .map(|(path, text)| (path.as_path(), text.as_str()))
    }

    /// The files below `dir` that are missing or differ.
    pub fn stale_files(&self, dir: impl AsRef<Path>) -> Vec<PathBuf> {
        self.stale(dir.as_ref()).map(|(path, _)| path).collect()
    }

    fn stale(&self, dir: &Path) -> impl Iterator<Item = (PathBuf, &str)> {
        // Git may have checked the files out with other line ends.
        let is_current = |path: &Path, text: &str| {
            fs::read_to_string(path).is_ok_and(|old| old.lines().eq(text.lines()))
        };
        self.files()
            .map(move |(path, text)| (dir.join(path), text))
            .filter(move |(path, text)| !is_current(path, text))
    }

    /// Writes the files that are missing or differ, so that cargo rebuilds nothing needlessly.
    ///
    /// # Errors
    /// If a file cannot be written, or one that was not generated is in the way.
    pub fn write_to(&self, dir: impl AsRef<Path>) -> Result<(), Error> {
        let stale: Vec<_> = self.stale(dir.as_ref()).collect();
        if let Some((path, _)) = stale.iter().find(|(path, _)| is_users_own(path)) {
            return Err(Error::message(format!(
                "{} was not generated, so it is not replaced; move it or choose another folder",
                path.display()
            )));
        }
        stale.iter().try_for_each(|(path, text)| {
            path.parent()
                .map_or(Ok(()), fs::create_dir_all)
                .and_then(|()| fs::write(path, text))
                .map_err(|error| Error::io(path, error))
        })
    }
}

impl fmt::Debug for Generated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.files().map(|(path, _)| path))
            .finish()
    }
}

/// Whether there is a file here that was not generated.
fn is_users_own(path: &Path) -> bool {
    first_line(path).is_some_and(|line| !line.contains(rust::MARKER))
}

fn first_line(path: &Path) -> Option<String> {
    Some(
        String::from_utf8_lossy(&fs::read(path).ok()?)
            .lines()
            .next()?
            .to_owned(),
    )
}

/// For `expressc generate --crate` only; not covered by the compatibility promise.
#[allow(missing_docs)]
pub mod whole_crate {
    use std::path::{Path, PathBuf};

    use super::{Generated, first_line, is_users_own};
    use crate::{Schema, rust};

    pub fn is_keyword(name: &str) -> bool {
        rust::is_keyword(name)
    }

    /// What was generated into the crate in `dir` for a schema or under a name that it no longer has.
    pub fn orphans(generated: &Generated, dir: &Path) -> Vec<PathBuf> {
        let entries = |dir: PathBuf| {
            dir.read_dir()
                .into_iter()
                .flatten()
                .flatten()
                .map(|entry| entry.path())
        };
        let modules =
            entries(dir.join(rust::MODULES)).flat_map(|path| entries(path.clone()).chain([path]));
        let is_orphan = |path: &PathBuf| {
            first_line(path).is_some_and(|line| line.contains(rust::MARKER))
                && generated.files().all(|(own, _)| dir.join(own) != *path)
        };
        let mut orphans: Vec<_> = modules
            .chain(entries(dir.join("src/bin")))
            .filter(is_orphan)
            .collect();
        orphans.sort();
        orphans
    }

    /// One file, whose first line has the marker.
    pub fn single_file(path: PathBuf, text: String) -> Generated {
        Generated {
            files: vec![(path, text)],
        }
    }

    /// What a crate has besides the modules of its schemas.
    #[derive(Clone, Copy)]
    pub struct Extras<'a> {
        pub common: Option<&'a str>,
        /// The stem and the text of each further module.
        pub sets: &'a [(String, String)],
        /// A crate, and its function that gives the validator its host functions.
        pub functions: Option<[&'a str; 2]>,
    }

    /// The files of a crate in `dir`; and apart from them, those that the user has made their own.
    /// `manifest` is not called if Cargo.toml is among these.
    pub fn generate<E>(
        name: &str,
        schemas: &[Schema],
        modules: Generated,
        Extras {
            common,
            sets,
            functions,
        }: Extras<'_>,
        dir: &Path,
        manifest: impl FnOnce(&str) -> Result<String, E>,
    ) -> Result<(Generated, Vec<PathBuf>), E> {
        let manifest = if is_users_own(&dir.join("Cargo.toml")) {
            String::new()
        } else {
            manifest(rust::MARKER)?
        };
        let roots = rust::crate_root(
            name,
            &schemas.iter().map(Schema::ir).collect::<Vec<_>>(),
            common,
            sets,
            functions,
        );
        let frame = [("Cargo.toml".to_owned(), manifest)]
            .into_iter()
            .chain(roots)
            .map(|(path, text)| (PathBuf::from(path), text));
        let (kept, mut files): (Vec<_>, Vec<_>) =
            frame.partition(|(path, _)| is_users_own(&dir.join(path)));
        let further = sets
            .iter()
            .map(|(stem, text)| (PathBuf::from(format!("{stem}.rs")), text.clone()));
        let modules = modules.files.into_iter().chain(further);
        files.extend(modules.map(|(path, text)| (Path::new(rust::MODULES).join(path), text)));
        Ok((
            Generated { files },
            kept.into_iter().map(|(path, _)| path).collect(),
        ))
    }
}
