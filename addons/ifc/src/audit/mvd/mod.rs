//! mvdXML, in which a model view says how IFC is used.
//!
//! A *template* is a tree of attributes to follow from an instance, some of which have names. Each way through the
//! tree is a *row* of values for those names. A *concept* applies a template to the instances of its *root*, with
//! rules such as `Set='Pset_ColumnCommon' AND Property='FireRating'`, each of which is true if one row satisfies it.

mod compare;
mod concept;
mod grammar;
mod query;
mod read;
mod rows;
mod scope;
mod summary;
mod view;

use std::path::Path;

use express_runtime::Model;

use super::check::Check;
use super::workers;
use crate::error::{Error, Result};
use crate::wording::{quoted, some_of};
use crate::xml;
pub use view::Direction;

/// A file of model views.
#[derive(Clone, Debug)]
pub struct Mvd {
    file: view::File,
    choice: concept::Choice,
}

impl Mvd {
    /// Reads an mvdXML file of version 1.1, or one of its drafts. A rule that cannot be read gets a
    /// [warning](Self::warnings), and its concept is neither true nor false where that rule would decide.
    ///
    /// # Errors
    /// If the file cannot be read, or is no mvdXML.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_bytes(
            &path.as_ref().display().to_string(),
            xml::load(path.as_ref())?,
        )
    }

    /// Reads the content of a file. Messages call it `file_name`.
    ///
    /// # Errors
    /// If it is no mvdXML.
    pub fn from_bytes(file_name: &str, bytes: impl AsRef<[u8]>) -> Result<Self> {
        Ok(Self {
            file: read::file(file_name, &xml::parse(file_name, bytes.as_ref())?)?,
            choice: concept::Choice::default(),
        })
    }

    /// What could not be read, each with its line.
    pub fn warnings(&self) -> &[Error] {
        &self.file.warnings
    }

    /// Grades by the requirements of one exchange, given by name or uuid, and not by the strictest of all. That
    /// holds for an official view too.
    ///
    /// # Errors
    /// If the file has no such exchange.
    pub fn exchange(mut self, name: &str) -> Result<Self> {
        let all = &self.file.exchanges;
        let found = all
            .iter()
            .find(|(uuid, own)| uuid.eq_ignore_ascii_case(name) || own.eq_ignore_ascii_case(name));
        let known = || {
            if all.is_empty() {
                "none".to_owned()
            } else {
                some_of(all.iter().map(|(_, name)| quoted(name)))
            }
        };
        self.choice.exchange = Some(
            found
                .ok_or_else(|| {
                    Error::at(
                        &self.file.name,
                        None,
                        format!("there is no exchange {}; it has {}", quoted(name), known()),
                    )
                })?
                .0
                .clone(),
        );
        Ok(self)
    }

    /// Grades by the requirements for import alone, or for export.
    #[must_use]
    pub fn direction(mut self, direction: Direction) -> Self {
        self.choice.direction = Some(direction);
        self
    }

    /// Reports how many instances use each concept and each row of its table, and grades nothing. That is the
    /// default for the views of buildingSMART, which are documentation: their tables list alternatives.
    #[must_use]
    pub fn coverage(mut self) -> Self {
        self.choice.is_coverage = true;
        self
    }

    /// A check for each concept of each view.
    pub fn check<'m, S>(&self, model: &'m Model<S>) -> Vec<Check<'m>> {
        let population = |root: &view::Root| {
            model
                .instances_of(&root.entity)
                .map(Iterator::collect)
                .map_err(|error| error.to_string())
        };
        let roots = workers::map(
            &self.file.roots,
            || (),
            |(), root| concept::select(&self.file, root, population(root)),
        );
        workers::map(
            &self.file.concepts,
            || (),
            |(), one| concept::check(&self.file, one, &roots, &self.choice),
        )
    }
}
