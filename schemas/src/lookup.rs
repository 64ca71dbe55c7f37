//! From a schema's name to its text.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::declared_names::declared_names;
use crate::{NotFound, bundled, editions};

/// Where a schema is: exactly one of [`path`](Self::path) and
/// [`bundled_text`](Self::bundled_text) is `Some`.
#[derive(Clone, Debug)]
pub struct Found {
    name: String,
    place: Place,
}

#[derive(Clone, Debug)]
enum Place {
    File(PathBuf),
    Bundled(&'static str),
}

impl Found {
    /// The name that matched, as the file's stem or the schema spells it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file, unless the schema is bundled.
    pub fn path(&self) -> Option<&Path> {
        match &self.place {
            Place::File(path) => Some(path),
            Place::Bundled(_) => None,
        }
    }

    /// The EXPRESS source, if the schema is bundled.
    pub fn bundled_text(&self) -> Option<&'static str> {
        match self.place {
            Place::File(_) => None,
            Place::Bundled(text) => Some(text),
        }
    }
}

/// Looks a schema up in each folder of `EXPRESS_SCHEMA_PATH`, then in [`cache_dir`], then among
/// the [`bundled`] ones.
///
/// In a folder, the stem of an `.exp` file matches first, then a name that such a file declares.
/// Letter case is ignored, as is the `{ 1 0 10303 … }` that `FILE_SCHEMA` may add. `name` is only
/// compared, never opened as a path, so it may come from an untrusted model.
///
/// ```
/// assert!(express_schemas::find("Columns_4").is_ok());
/// assert!(express_schemas::find("../COLUMNS_4").is_err());
/// ```
pub fn find(name: &str) -> Result<Found, NotFound> {
    find_in(name, &folders())
}

impl crate::Official {
    /// The first file [of its name](Self::file_name) in the folders of `EXPRESS_SCHEMA_PATH` and in the cache.
    pub fn locate(&self) -> Option<PathBuf> {
        folders()
            .into_iter()
            .map(|folder| folder.join(self.file_name()))
            .find(|path| path.is_file())
    }
}

pub(crate) fn folders() -> Vec<PathBuf> {
    let search_path = env::var_os("EXPRESS_SCHEMA_PATH").unwrap_or_default();
    let folders = env::split_paths(&search_path).filter(|folder| !folder.as_os_str().is_empty());
    folders.chain(cache_dir()).collect()
}

/// The folder for downloaded schemas: `EXPRESS_CACHE_DIR`, else `expressc` in the user's cache
/// folder. `None` if the user has no home.
///
/// ```
/// if let Some(folder) = express_schemas::cache_dir() {
///     println!("downloads go to {}", folder.display());
/// }
/// ```
pub fn cache_dir() -> Option<PathBuf> {
    match env::var_os("EXPRESS_CACHE_DIR") {
        Some(folder) if !folder.is_empty() => Some(folder.into()),
        _ => Some(dirs::cache_dir()?.join("expressc")),
    }
}

pub(crate) fn find_in(name: &str, folders: &[PathBuf]) -> Result<Found, NotFound> {
    let name = name.split_once('{').map_or(name, |(name, _)| name).trim();
    // `AP214E3.exp` declares AUTOMOTIVE_DESIGN; knowing that spares reading the files before it.
    let catalogued = match editions(name).collect::<Vec<_>>()[..] {
        [only] => only.name(),
        _ => name,
    };
    let mut known = Vec::new();
    for candidate in folders.iter().flat_map(|f| in_folder(f)).chain(built_in()) {
        if [name, catalogued]
            .iter()
            .any(|name| candidate.name.eq_ignore_ascii_case(name))
        {
            return Ok(candidate);
        }
        known.push(candidate.name);
    }
    Err(NotFound::new(name, known, folders.to_vec()))
}

pub(crate) fn in_folder(folder: &Path) -> impl Iterator<Item = Found> + use<> {
    by_stem(folder).chain(by_declaration(folder))
}

fn schema_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<_> = entries
        .map(|entry| entry.path())
        .filter(|path| {
            let extension = path.extension().unwrap_or_default();
            extension.eq_ignore_ascii_case("exp") && path.is_file()
        })
        .collect();
    files.sort();
    files
}

pub(crate) fn by_stem(folder: &Path) -> impl Iterator<Item = Found> + use<> {
    schema_files(folder).into_iter().filter_map(|path| {
        let name = path.file_stem()?.to_str()?.to_owned();
        Some(Found {
            name,
            place: Place::File(path),
        })
    })
}

/// Lazy, so that a match by stem opens no file.
fn by_declaration(folder: &Path) -> impl Iterator<Item = Found> + use<> {
    schema_files(folder).into_iter().flat_map(|path| {
        let names = declared_names(fs::read(&path).unwrap_or_default());
        names.into_iter().map(move |name| Found {
            name,
            place: Place::File(path.clone()),
        })
    })
}

fn built_in() -> impl Iterator<Item = Found> {
    bundled().iter().map(|schema| Found {
        name: schema.name().to_owned(),
        place: Place::Bundled(schema.text()),
    })
}

#[cfg(test)]
mod tests {
    use tempfile::TempDir;

    use super::*;

    /// A folder of files, each with the schema that it declares.
    fn folder(files: &[(&str, &str)]) -> TempDir {
        let folder = TempDir::new().unwrap();
        for (file, schema) in files {
            let text = format!("SCHEMA {schema}; END_SCHEMA;");
            fs::write(folder.path().join(file), text).unwrap();
        }
        folder
    }

    fn look_up(name: &str, folders: &[&TempDir]) -> Result<Found, NotFound> {
        find_in(
            name,
            &Vec::from_iter(folders.iter().map(|f| f.path().into())),
        )
    }

    #[test]
    fn a_stem_wins_over_a_declaration_and_an_earlier_folder_over_both() {
        let first = folder(&[("a.exp", "doors"), ("Doors.EXP", "x"), ("b.exp", "Walls")]);
        let second = folder(&[("walls.exp", "walls"), ("columns_4.exp", "mine")]);
        let path = |name| {
            look_up(name, &[&first, &second])
                .unwrap()
                .path()
                .map(Path::to_owned)
        };
        assert_eq!(path("DOORS"), Some(first.path().join("Doors.EXP")));
        assert_eq!(path("walls"), Some(first.path().join("b.exp")));
        assert_eq!(path("COLUMNS_4"), Some(second.path().join("columns_4.exp")));
        assert_eq!(path("COLUMNS_4X2"), None);
    }

    #[test]
    fn an_object_identifier_is_no_part_of_the_name() {
        let folder = folder(&[("AP214E3.exp", "automotive_design")]);
        let found = look_up("AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }", &[&folder]);
        assert_eq!(
            found.unwrap().path(),
            Some(&*folder.path().join("AP214E3.exp"))
        );
    }

    #[test]
    fn a_name_is_never_a_path() {
        let outer = folder(&[("outside.exp", "outside")]);
        let inner = TempDir::new_in(&outer).unwrap();
        let absolute = outer.path().join("outside");
        for name in [
            "../outside",
            "../outside.exp",
            absolute.to_str().unwrap(),
            "",
        ] {
            assert!(look_up(name, &[&inner]).is_err(), "{name}");
        }
    }

    #[test]
    fn a_near_miss_is_not_guessed() {
        let folder = folder(&[("IFC4X3_ADD2.exp", "IFC4X3_ADD2")]);
        let message = look_up("IFC4X3_ADD3", &[&folder]).unwrap_err().to_string();
        assert!(
            message.contains("the nearest is IFC4X3_ADD2\n"),
            "{message}"
        );
        assert!(message.contains("known: COLUMNS_2X3, COLUMNS_4, COLUMNS_4X2, IFC4X3_ADD2\n"));
        assert!(message.contains("`expressc fetch NAME` gets: IFC2X3, IFC4, IFC4X1, IFC4X2, "));
        for (name, nearest) in [
            ("IFC2X2_FINAL", Some("IFC2X3")),
            ("ifc4x3", Some("IFC4X3_ADD2")),
            ("AUTOMOTIV_DESIGN_CC9", Some("AP214E3")),
            ("COLUMN_4X2", Some("COLUMNS_4X2")),
            ("STRUCTURAL_FRAME_SCHEMA", None),
        ] {
            assert_eq!(
                look_up(name, &[&folder]).unwrap_err().nearest(),
                nearest,
                "{name}"
            );
        }
    }

    #[test]
    fn a_catalogued_name_comes_with_its_command() {
        let message = look_up("ifc4", &[]).unwrap_err().to_string();
        assert!(message.contains("`expressc fetch IFC4`"), "{message}");
    }

    #[test]
    fn a_name_in_a_message_is_short_and_plain() {
        let name = format!("\u{1b}[2J\n{}", "x".repeat(10_000));
        let message = look_up(&name, &[]).unwrap_err().to_string();
        assert!(message.len() < 1000 && !message.contains('\u{1b}'));
    }
}
