//! The models that a job is given, folders and all.

use std::fmt;
use std::path::{Path, PathBuf};

use express_runtime::__private::command::{Batch, Entry};

use crate::error::{Error, Outcome, Result};

/// Files and folders, as a list of models.
pub struct Models {
    entries: Vec<Entry>,
    batch: Batch,
}

impl Models {
    /// A folder stands for the files in it, at any depth, that have a model's extension, plain or packed. One that cannot
    /// be read or has no model stays in the list, and gets a report that says so.
    pub fn find(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        let paths = Vec::from_iter(paths.into_iter().map(Into::into));
        let mut batch = Batch::default();
        let entries = batch.models(&paths);
        Self { entries, batch }
    }

    /// One for each report, in their order.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.entries
            .iter()
            .map(|(Ok(path) | Err((path, _)))| path.as_path())
    }

    /// A line for each file in a folder that looks like a model and is not in the list, with the reason.
    pub fn skipped(&self) -> &[String] {
        self.batch.skipped()
    }

    /// If a folder was given: the skipped files, and how many models were valid.
    pub fn summary(&self, outcomes: impl IntoIterator<Item = Outcome>) -> Option<String> {
        let mut batch = self.batch.clone();
        for outcome in outcomes {
            batch.count(outcome.exit_code());
        }
        batch.has_folder().then(|| batch.to_string())
    }

    /// Each path, with an error if it is a folder that cannot be used.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&Path, Result<()>)> {
        self.entries.iter().map(|entry| match entry {
            Ok(path) => (path.as_path(), Ok(())),
            Err((path, reason)) => (path.as_path(), Err(Error::could_not_run(reason))),
        })
    }
}

impl fmt::Debug for Models {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.paths()).finish()
    }
}
