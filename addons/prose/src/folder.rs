//! A whole folder of prose. Each file's name and place say what it is about, so the layouts can be mixed.

use std::collections::HashMap;
use std::path::Path;

use express_compiler::prose::{Entry, Prose};

use crate::error::{Error, Result};
use crate::files::{Files, line_at};
use crate::html::Reader;
use crate::ifc_doc;
use crate::page::Page;

/// IfcDoc's name for the Markdown in each thing's folder.
const DOCUMENTATION: &str = "Documentation.md";

/// Reads every `.md` file at any depth, and IfcDoc's `Doc….xml`.
///
/// Anything that is skipped, such as a missing figure, becomes a warning when a schema is loaded with the result.
///
/// # Errors
/// If the folder holds no prose, or if a file cannot be read, is not UTF-8 or UTF-16, or is not well-formed XML.
pub fn read(folder: impl AsRef<Path>) -> Result<Prose> {
    let folder = folder.as_ref();
    let (reader, files) = Reader::in_folder(folder)?;
    let mut reading = Reading {
        files: &files,
        reader,
        prose: Prose::new(),
        items: HashMap::new(),
    };
    let pages = files
        .paths
        .iter()
        .filter(|path| is_markdown(path) || is_ifc_doc(path));
    // Enumerations refer to their items, so those come first.
    let (items, others): (Vec<_>, Vec<_>) =
        pages.partition(|path| path.with_file_name("DocConstant.xml").exists());
    if items.is_empty() && others.is_empty() {
        return Err(Error::new(
            folder,
            None,
            "the folder holds no prose: no Name.md, and no Doc….xml of IfcDoc",
        ));
    }
    for path in items.into_iter().filter(|path| is_ifc_doc(path)) {
        reading.item(path)?;
    }
    for path in others {
        let entry = reading.file(path, |reading, text| match is_markdown(path) {
            true => Ok(reading.markdown(path, subject(path), text)),
            false => {
                let root = ifc_doc::parse(path, text)?;
                let file = path.display().to_string();
                let (name, kind) = of_folder(path);
                let entry = Entry::new(name).kind(kind).at(&file, 1);
                let shared = |id: &str| reading.items.get(id).cloned();
                Ok(ifc_doc::describe(
                    &root,
                    entry,
                    &file,
                    &mut reading.reader,
                    &shared,
                ))
            }
        })?;
        reading.prose.add(entry);
    }
    Ok(reading.prose.read_from(folder))
}

struct Reading<'f> {
    files: &'f Files,
    reader: Reader,
    prose: Prose,
    /// IfcDoc's items of enumerations, by their ids.
    items: HashMap<String, Entry>,
}

impl Reading<'_> {
    /// Gives `read` the file's text, and places the faults that it meets.
    fn file<T>(
        &mut self,
        path: &Path,
        read: impl FnOnce(&mut Self, &str) -> Result<T>,
    ) -> Result<T> {
        /// Each is sought in the whole text.
        const MOST_PLACED: usize = 100;
        let text = self.files.text(path)?;
        self.reader.page = Some(path.to_owned());
        let result = read(self, &text)?;
        for (number, (words, message)) in std::mem::take(&mut self.reader.faults)
            .into_iter()
            .enumerate()
        {
            let offset = (number < MOST_PLACED).then(|| text.find(&words)).flatten();
            self.prose.warn(
                path.display().to_string(),
                line_at(&text, offset.unwrap_or(0)),
                message,
            );
        }
        Ok(result)
    }

    fn markdown(&mut self, path: &Path, (name, kind): (String, &str), text: &str) -> Entry {
        Page {
            reader: &mut self.reader,
            file: path.display().to_string(),
        }
        .read(&name, kind, text)
    }

    fn item(&mut self, path: &Path) -> Result<()> {
        let root = self.file(path, |_, text| ifc_doc::parse(path, text))?;
        let item_name = ifc_doc::word(&root, "Name");
        let beside = path.with_file_name(DOCUMENTATION);
        let file = path.display().to_string();
        let entry = match beside.exists() {
            true => self.file(&beside, |reading, text| {
                Ok(reading.markdown(&beside, (item_name.to_owned(), ""), text))
            })?,
            false => Entry::new(item_name).at(&file, 1),
        };
        let entry = self.file(path, |reading, _| {
            Ok(ifc_doc::describe(
                &root,
                entry,
                &file,
                &mut reading.reader,
                &|_| None,
            ))
        })?;
        let id = match ifc_doc::word(&root, "id") {
            "" => name(path.parent()),
            id => id.to_owned(),
        };
        self.items.insert(id, entry);
        Ok(())
    }
}

fn name(path: Option<&Path>) -> String {
    path.and_then(Path::file_name)
        .unwrap_or_default()
        .display()
        .to_string()
}

fn is_markdown(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        extension.eq_ignore_ascii_case("md") || extension.eq_ignore_ascii_case("markdown")
    })
}

fn is_ifc_doc(path: &Path) -> bool {
    let name = name(Some(path));
    name.strip_prefix("Doc").is_some_and(|rest| {
        rest.starts_with(char::is_uppercase) && rest.to_ascii_lowercase().ends_with(".xml")
    })
}

/// What the things in a folder of this name are; empty for declarations.
fn kind_in(folder: Option<&Path>) -> Option<&'static str> {
    Some(match &*name(folder) {
        "Entities" | "Types" | "Functions" | "GlobalRules" => "",
        "PropertySets" => "property set",
        "QuantitySets" => "quantity set",
        "PropertyEnumerations" => "property enumeration",
        _ => return None,
    })
}

/// The name and the kind of what a file of Markdown describes.
fn subject(path: &Path) -> (String, &'static str) {
    let stem = path.file_stem().unwrap_or_default().display().to_string();
    let kind = kind_in(path.parent());
    match stem.eq_ignore_ascii_case("README")
        || (name(Some(path)) == DOCUMENTATION && kind.is_none())
    {
        true => of_folder(path),
        false => (stem, kind.unwrap_or_default()),
    }
}

/// The same for a file that describes what its folder is called after.
fn of_folder(path: &Path) -> (String, &'static str) {
    // The folder may have been given as `.`.
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    (
        name(folder.as_deref()),
        kind_in(folder.as_deref().and_then(Path::parent)).unwrap_or("chapter"),
    )
}
