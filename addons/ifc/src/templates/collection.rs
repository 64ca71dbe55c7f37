//! A collection of templates, and how it is loaded.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use express_runtime::Schema;

use super::template::SetTemplate;
use super::{library, psd};
use crate::error::{Error, Result};
use crate::wording::{quoted, suggestion};
use crate::xml;

/// A collection of property set and quantity set templates, by name.
#[derive(Clone, Debug, Default)]
pub struct Templates {
    pub(super) sets: BTreeMap<String, SetTemplate>,
    warnings: Vec<Error>,
    pub(super) paths: Vec<PathBuf>,
}

impl Templates {
    /// Reads a PSD or QTO file, a Part 21 library, or a folder with `.xml` and `.ifc` files at any depth. A faulty file
    /// in a folder is skipped with a [warning](Self::warnings).
    ///
    /// # Errors
    /// If the path cannot be read, or holds no template.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut templates = Self {
            paths: vec![path.to_owned()],
            ..Self::default()
        };
        if path.is_dir() {
            templates.add_folder(path)?;
        } else {
            templates.add_file(path)?;
        }
        templates.unless_empty(&path.display().to_string())
    }

    /// Reads the content of one file. Messages call it `file_name`.
    ///
    /// # Errors
    /// If it holds no template.
    pub fn from_bytes(file_name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let mut templates = Self::default();
        templates.add(file_name, bytes.into())?;
        templates.unless_empty(file_name)
    }

    /// Loads the official templates for the schema of this name, from `EXPRESS_SCHEMA_PATH` or from where
    /// `expressc fetch` put them. IFC4X1 and IFC4X2 get those of IFC4, and the bundled schemas have their own.
    ///
    /// # Errors
    /// If the schema has none, or they are not installed. The message says how to get them.
    pub fn for_schema(name: &str) -> Result<Self> {
        if name.to_ascii_uppercase().starts_with("COLUMNS_") {
            return Self::from_bytes("templates.ifc", express_schemas::bundled_templates());
        }
        Self::open(Self::official_path(name)?)
    }

    pub(super) fn official_path(name: &str) -> Result<PathBuf> {
        let library = match name.to_ascii_uppercase().as_str() {
            name if name.starts_with("IFC2X") => "IFC2X3-psets",
            name if name.starts_with("IFC4X3") => "IFC4X3_ADD2-psets",
            name if name.starts_with("IFC4") => "IFC4-psets",
            _ => {
                return Err(Error::new(format!(
                    "no property set templates are catalogued for {name}; give their path"
                )));
            }
        };
        let path = express_schemas::official(library).and_then(|library| library.locate());
        path.ok_or_else(|| {
            let missing = format!("the property set templates of {name} are not installed");
            Error::new(format!("{missing}; `expressc fetch {library}` gets them"))
        })
    }

    fn unless_empty(self, source: &str) -> Result<Self> {
        match (self.sets.is_empty(), self.warnings.first()) {
            (false, _) => Ok(self),
            (true, None) => Err(Error::at(source, None, "it holds no property set template")),
            (true, Some(cause)) => Err(cause.clone()),
        }
    }

    fn add_folder(&mut self, folder: &Path) -> Result<()> {
        let entries = folder
            .read_dir()
            .and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let mut entries = entries.map_err(|error| Error::io(folder, error))?;
        entries.sort_by_key(std::fs::DirEntry::file_name);
        for entry in entries
            .iter()
            .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        {
            let path = entry.path();
            let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
            // A link to a folder is not followed, since it may lead back here.
            let outcome = if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.add_folder(&path)
            } else if (extension == "xml" || extension == "ifc") && path.is_file() {
                self.add_file(&path)
            } else {
                Ok(())
            };
            self.warnings.extend(outcome.err());
        }
        Ok(())
    }

    fn add_file(&mut self, path: &Path) -> Result<()> {
        self.add(&path.display().to_string(), xml::load(path)?)
    }

    fn add(&mut self, file: &str, bytes: Vec<u8>) -> Result<()> {
        let is_xml = bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<')
            || file.to_ascii_lowercase().ends_with(".xml");
        let sets = if is_xml {
            psd::read(file, &bytes, &mut self.warnings)?
        } else {
            library::read(file, bytes, &mut self.warnings)?
        };
        for set in sets {
            if let Some(earlier) = self.sets.insert(set.name.clone(), set) {
                self.warnings.push(Error::at(
                    file,
                    None,
                    format!(
                        "{} is defined once more; this definition holds",
                        quoted(&earlier.name)
                    ),
                ));
            }
        }
        Ok(())
    }

    /// Merges in `others`, which win where both have a set.
    #[must_use]
    pub fn with(mut self, mut others: Self) -> Self {
        self.sets.append(&mut others.sets);
        self.warnings.append(&mut others.warnings);
        self.paths.append(&mut others.paths);
        self
    }

    /// Keeps only the sets of these names. A name that ends in `*` matches a prefix.
    ///
    /// # Errors
    /// If a name matches no set.
    pub fn only(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let names: Vec<_> = names.into_iter().collect();
        let matches = |pattern: &str, name: &str| {
            pattern
                .strip_suffix('*')
                .map_or(pattern == name, |start| name.starts_with(start))
        };
        if let Some(idle) = names
            .iter()
            .map(AsRef::as_ref)
            .find(|pattern| !self.sets.keys().any(|name| matches(pattern, name)))
        {
            return Err(Error::new(format!(
                "there is no template {}{}",
                quoted(idle),
                suggestion(idle, self.iter().map(SetTemplate::name))
            )));
        }
        self.sets
            .retain(|name, _| names.iter().any(|pattern| matches(pattern.as_ref(), name)));
        Ok(self)
    }

    /// The set of exactly this name.
    pub fn get(&self, name: &str) -> Option<&SetTemplate> {
        self.sets.get(name)
    }

    /// All sets, by name.
    pub fn iter(&self) -> impl Iterator<Item = &SetTemplate> {
        self.sets.values()
    }

    /// The sets that apply to an entity, each with the predefined types [that it is limited
    /// to](SetTemplate::applies_to).
    pub fn for_entity(
        &self,
        schema: &'static Schema,
        entity: &str,
    ) -> Vec<(&SetTemplate, Vec<&str>)> {
        self.iter()
            .filter_map(|set| Some((set, set.applies_to(schema, entity)?)))
            .collect()
    }

    /// A warning for each file or property that was skipped in reading, with the file's name.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }
}
