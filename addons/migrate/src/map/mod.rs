//! Maps: `parse` reads their text into `syntax`, and `check` resolves that against two schemas into `rules`.

mod check;
mod expressions;
mod faults;
mod names;
mod parse;
mod rules;
mod syntax;
mod targets;

use std::io::Read;
use std::path::Path;

use express_compiler::SourceText;

use crate::error::{Error, Result};
use crate::renames::Renames;
pub(crate) use rules::{Action, Rules, Source, Statement};

const MOST_BYTES: usize = 4 << 20;

/// A migration map (a `.map` file): the rules for migrating from one schema to another, where comparing the schemas
/// does not decide.
#[derive(Clone, Debug)]
pub struct Map {
    source: SourceText,
    syntax: syntax::File,
}

impl Map {
    /// Reads a file in UTF-8 or UTF-16. The names in it are checked against the schemas later, by
    /// [`Migration::new`](crate::Migration::new).
    ///
    /// # Errors
    /// If it cannot be read, is larger than 4 MiB, or has a syntax error.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::new(format!("{name}: {error}")))?;
        check_size(&name, bytes.len())?;
        let text = express_text::decode(bytes)
            .map_err(|error| Error::in_map(format!("{name}: {error}")))?;
        Self::from_text(name, text)
    }

    /// Reads text. Messages call it `file_name`.
    ///
    /// # Errors
    /// If it is larger than 4 MiB, or has a syntax error.
    pub fn from_text(file_name: impl Into<String>, text: impl Into<String>) -> Result<Self> {
        let name = file_name.into();
        let text = text.into();
        check_size(&name, text.len())?;
        let source = SourceText::new(name, text);
        let syntax = parse::file(source.as_str())
            .map_err(|fault| faults::into_error(&source, vec![fault]))?;
        Ok(Self { source, syntax })
    }

    /// The names of its source and target schemas.
    pub fn schemas(&self) -> (&str, &str) {
        let text = self.source.as_str();
        (
            &text[self.syntax.from.clone()],
            &text[self.syntax.to.clone()],
        )
    }

    /// What the blocks for this entity make of it, each with whether that holds only for some instances or uses.
    pub(crate) fn successors(&self, entity: &str) -> Vec<(&str, bool)> {
        let text = |span: &faults::Span| &self.source.as_str()[span.clone()];
        let is_it = |name| text(name).eq_ignore_ascii_case(entity);
        let blocks = self
            .syntax
            .blocks
            .iter()
            .filter(|(names, _)| names.iter().any(is_it));
        let statements = blocks.flat_map(|(_, statements)| statements);
        let found = statements.filter_map(|statement| match &statement.action {
            syntax::Action::Becomes(name) | syntax::Action::BecomesVaguer(name) => {
                Some((text(name), statement.condition.is_some()))
            }
            syntax::Action::Folds(name, _) => Some((text(name), true)),
            _ => None,
        });
        found.collect()
    }

    /// Adds its rules after those that are there, which they then override.
    pub(crate) fn add_to(&self, rules: &mut Rules, renames: &Renames) -> Result<()> {
        check::add(self.source.as_str(), &self.syntax, renames, rules)
            .map_err(|found| faults::into_error(&self.source, found))
    }
}

fn check_size(name: &str, size: usize) -> Result<()> {
    if size > MOST_BYTES {
        let message = format!(
            "{name}: the map is larger than {} MiB, which is the limit",
            MOST_BYTES >> 20
        );
        return Err(Error::in_map(message));
    }
    Ok(())
}
