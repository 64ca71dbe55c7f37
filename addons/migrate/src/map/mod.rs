//! Maps: their text, and what it means for two schemas.

mod check;
mod faults;
mod names;
mod parse;
mod rules;
mod syntax;
mod tokens;

use std::path::Path;

use crate::error::{Error, Result};
use crate::renames::Renames;
pub(crate) use rules::{Action, Rules, Source, Statement};

/// The decisions for one step from a schema to another.
#[derive(Clone, Debug)]
pub struct Map {
    file: String,
    text: String,
    syntax: syntax::File,
}

impl Map {
    /// Reads a file. It is checked against the schemas when a migration takes it.
    ///
    /// # Errors
    /// If it cannot be read, or has a syntax error.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        let bytes = std::fs::read(path).map_err(|error| Error::new(format!("{name}: {error}")))?;
        Self::from_text(
            name,
            String::from_utf8(bytes)
                .map_err(|_| Error::in_map(format!("{}: a map must be UTF-8", path.display())))?,
        )
    }

    /// Reads text. Messages call it `file_name`.
    ///
    /// # Errors
    /// If it has a syntax error.
    pub fn from_text(file_name: impl Into<String>, text: impl Into<String>) -> Result<Self> {
        let (file, text) = (file_name.into(), text.into());
        let syntax =
            parse::file(&text).map_err(|fault| faults::render(&file, &text, vec![fault]))?;
        Ok(Self { file, text, syntax })
    }

    /// The names of the schemas that it leads from and to.
    pub fn schemas(&self) -> (&str, &str) {
        (
            &self.text[self.syntax.from.clone()],
            &self.text[self.syntax.to.clone()],
        )
    }

    /// Adds its rules after those that are there, which they then override.
    pub(crate) fn add_to(&self, rules: &mut Rules, renames: &Renames) -> Result<()> {
        check::add(&self.text, &self.syntax, renames, rules)
            .map_err(|found| faults::render(&self.file, &self.text, found))
    }
}
