//! From what a model says in `FILE_SCHEMA` to the schema and edition that it means.

use std::fs;
use std::path::{Path, PathBuf};

use crate::catalog::by_alias;
use crate::digest::digest;
use crate::lookup::{by_stem, find_in, folders, in_folder};
use crate::{Found, NotFound, Official, editions};

/// A name, with the part and version in its object identifier if it has one.
pub type Declared<'a> = (&'a str, Option<[u32; 2]>);

/// The first of the names that is installed; failing that, the first that stands for an installed one.
pub fn find_declared(names: &[Declared<'_>]) -> Result<Found, NotFound> {
    find_declared_in(names, &folders())
}

/// Which catalogued schema a file is that declares this name: by its digest, or else by its stem.
pub fn identify(declared: &str, text: &[u8], path: Option<&Path>) -> Option<&'static Official> {
    let stem = path.and_then(Path::file_stem).unwrap_or_default();
    let is_stem = |schema: &&Official| stem.eq_ignore_ascii_case(schema.name);
    // With one edition the digest could say nothing else.
    if let [only] = editions(declared).collect::<Vec<_>>()[..]
        && is_stem(&only)
    {
        return Some(only);
    }
    editions(declared).next()?;
    let digest = digest(text);
    (editions(declared).find(|schema| schema.sha256 == digest))
        .or_else(|| editions(declared).find(is_stem))
}

impl Official {
    /// Finds a copy with the [right digest](Self::sha256), in the folders of `EXPRESS_SCHEMA_PATH` or in the cache. The
    /// file has the catalog's file name, or any name if it declares this schema.
    pub fn locate_verified(&self) -> Option<PathBuf> {
        let folders = folders();
        let by_name = folders.iter().map(|folder| folder.join(self.file_name()));
        let declaring = folders
            .iter()
            .flat_map(|folder| in_folder(folder))
            .filter(|found| found.name().eq_ignore_ascii_case(self.declared_name()))
            .filter_map(|found| found.path().map(Path::to_owned));
        by_name
            .chain(declaring)
            .find(|path| fs::read(path).is_ok_and(|bytes| digest(&bytes) == self.sha256))
    }
}

fn find_declared_in(names: &[Declared<'_>], folders: &[PathBuf]) -> Result<Found, NotFound> {
    let meant = names
        .iter()
        .filter_map(|(name, _)| Some((by_alias(name)?.declared_name(), None)));
    let mut failures = Vec::new();
    for (name, identifier) in names.iter().copied().chain(meant) {
        match find_edition(name, identifier, folders) {
            Ok(found) => return Ok(found),
            Err(failure) => failures.push(failure),
        }
    }
    // The one that says what to fetch is of most use.
    let failure = failures
        .into_iter()
        .min_by_key(|failure| failure.wanted.is_none());
    Err(failure.unwrap_or_else(|| NotFound::new("", Vec::new(), folders.to_vec())))
}

fn find_edition(
    name: &str,
    identifier: Option<[u32; 2]>,
    folders: &[PathBuf],
) -> Result<Found, NotFound> {
    let choices = by_preference(name, identifier);
    let [best, _, ..] = choices[..] else {
        return find_in(name, folders);
    };
    let stems = || folders.iter().flat_map(|folder| by_stem(folder));
    if identifier.is_some()
        && let Some(found) = stems().find(|found| found.name().eq_ignore_ascii_case(best.name))
    {
        return Ok(found);
    }
    let rank = |found: &Found| {
        let edition = found
            .path()
            .and_then(|path| identify(name, &fs::read(path).ok()?, Some(path)));
        let place = choices
            .iter()
            .position(|choice| edition.is_some_and(|edition| edition.name == choice.name));
        // A copy of the user's own comes last if the model asks for an edition, and else first.
        place.or(identifier.and(Some(choices.len())))
    };
    let at_hand = folders.iter().flat_map(|folder| in_folder(folder));
    match at_hand
        .filter(|found| found.name().eq_ignore_ascii_case(name))
        .min_by_key(rank)
    {
        Some(found) => Ok(found),
        None => find_in(name, folders).map_err(|mut failure| {
            failure.wanted = Some(best);
            failure
        }),
    }
}

/// The edition itself, then the later ones, which mostly only add to it, then the earlier; the
/// nearest first. Without an identifier, the newest first.
fn by_preference(name: &str, identifier: Option<[u32; 2]>) -> Vec<&'static Official> {
    let wanted = identifier.unwrap_or([u32::MAX; 2]);
    let (mut choices, earlier): (Vec<_>, Vec<_>) =
        editions(name).partition(|schema| schema.identifier >= Some(wanted));
    choices.extend(earlier.into_iter().rev());
    choices
}

#[cfg(test)]
mod tests {
    use super::*;

    const AP242: &str = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF";

    /// The stem of the file that is chosen among these, or the first line of the error.
    fn choose(files: &[(&str, &str)], names: &[Declared<'_>]) -> String {
        let folder = tempfile::tempdir().unwrap();
        for (stem, schema) in files {
            fs::write(
                folder.path().join(format!("{stem}.exp")),
                format!("SCHEMA {schema}; END_SCHEMA;"),
            )
            .unwrap();
        }
        match find_declared_in(names, &[folder.path().to_owned()]) {
            Ok(found) => found
                .path()
                .unwrap()
                .file_stem()
                .unwrap()
                .display()
                .to_string(),
            Err(error) => error.to_string().lines().next().unwrap().to_owned(),
        }
    }

    #[test]
    fn the_identifier_chooses_the_edition_or_the_nearest_later_one() {
        for (at_hand, version, chosen) in [
            ("AP242 AP242E2 AP242E4", Some(1), "AP242"),
            ("AP242 AP242E2 AP242E4", Some(3), "AP242E2"),
            ("AP242 AP242E2 AP242E4", Some(4), "AP242E4"),
            ("AP242 AP242E2 AP242E4", Some(5), "AP242E4"),
            ("AP242 AP242E2 AP242E4", Some(9), "AP242E4"),
            ("AP242 AP242E2 AP242E4", None, "AP242E4"),
            ("AP242E2 AP242E4", Some(1), "AP242E2"),
            ("AP242 AP242E4", Some(3), "AP242E4"),
            ("AP242 AP242E2", Some(5), "AP242E2"),
            ("a_copy AP242", Some(3), "AP242"),
            ("my_copy AP242", None, "my_copy"),
            ("my_copy", Some(3), "my_copy"),
            (
                "",
                Some(3),
                "AP242E2 is not here yet: `expressc fetch AP242E2` gets it",
            ),
        ] {
            let files = Vec::from_iter(at_hand.split_whitespace().map(|stem| (stem, AP242)));
            let names = [(AP242, version.map(|version| [442, version]))];
            assert_eq!(choose(&files, &names), chosen, "{at_hand}, {version:?}");
        }
    }

    #[test]
    fn every_name_is_tried_before_any_alias() {
        let files = [
            ("IFC4", "IFC4"),
            ("IFC4X3_ADD2", "IFC4X3_ADD2"),
            ("own", "IFC4X3_TC1"),
        ];
        for (names, chosen) in [
            ("IFC4X3", "IFC4X3_ADD2"),
            ("IFC4X3_TC1", "own"),
            ("EXTENSION IFC4X3 IFC4", "IFC4"),
            ("EXTENSION", "no schema is named `EXTENSION`"),
            (
                "EXTENSION automotive_design_cc2",
                "AP214E3 is not here yet: `expressc fetch AP214E3` gets it",
            ),
        ] {
            let names = Vec::from_iter(names.split(' ').map(|name| (name, None)));
            assert_eq!(choose(&files, &names), chosen);
        }
    }
}
