//! A model with the information about its origin that saving needs.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};

use express_runtime::__private::command::Container;
use express_runtime::{Finding, Model, Severity};

use crate::loss::Loss;

/// An opened model, with what saving must know: its input files, the archive that it came from, and any data that was
/// lost in reading or migrating it.
///
/// It dereferences to [`Model`], for reading and editing. Write it with [`save`](crate::save()); `Model::save` writes
/// Part 21 whatever the extension, and does not guard against loss.
pub struct ModelFile {
    pub(crate) model: Model,
    pub(crate) path: PathBuf,
    pub(crate) origin: Origin,
    pub(crate) container: Container,
    /// Beside `path` and the files of its schema.
    pub(crate) inputs: Vec<PathBuf>,
    /// What its file has and it has not.
    pub(crate) losses: Vec<Loss>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// Made by a program, or opened from a file that it may replace.
    Opened,
    /// Opened only to be checked.
    ReadOnly,
    /// Migrated from a file, which it may not replace.
    Migrated,
}

impl ModelFile {
    /// The path that it was opened from, as the caller gave it.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Takes the model out.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// Warnings about errors in the model's schema that were tolerated.
    pub fn warnings(&self) -> Vec<String> {
        express_evaluator::__private::notices(self.schema()).to_vec()
    }

    /// The [`read_findings`](Model::read_findings) that are errors. If there are any, the model lacks part of its file.
    pub fn read_errors(&self) -> Vec<Finding> {
        let mut findings = self.read_findings();
        findings.retain(|finding| finding.severity() == Severity::Error);
        findings
    }
}

/// Wraps a model that a program has built, or opened with generated code.
impl<S> From<Model<S>> for ModelFile {
    fn from(model: Model<S>) -> Self {
        Self {
            container: express_runtime::__private::command::container_of(&model),
            model: model.into_dynamic(),
            path: PathBuf::new(),
            origin: Origin::Opened,
            inputs: Vec::new(),
            losses: Vec::new(),
        }
    }
}

impl Deref for ModelFile {
    type Target = Model;

    fn deref(&self) -> &Model {
        &self.model
    }
}

impl DerefMut for ModelFile {
    fn deref_mut(&mut self) -> &mut Model {
        &mut self.model
    }
}

impl fmt::Debug for ModelFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ModelFile")
            .field("path", &self.path)
            .field("model", &self.model)
            .finish_non_exhaustive()
    }
}
