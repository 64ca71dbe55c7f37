//! Expands files and folders into a list of models.

use std::fmt;
use std::path::{Path, PathBuf};

use express_runtime::__private::command::{Batch, Entry};

use crate::error::{Error, Outcome, Result};

/// A list of model files, for [`Toolkit::validate_all`](crate::Toolkit::validate_all) and other jobs on several models.
pub struct Models {
    entries: Vec<Entry>,
    batch: Batch,
}

impl Models {
    /// Lists these files, and searches these folders recursively for files with a model's extension, compressed or not.
    /// A folder that cannot be read or has no model stays in the list, and gets a report with that error.
    pub fn find(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        let paths = Vec::from_iter(paths.into_iter().map(Into::into));
        let mut batch = Batch::default();
        let entries = batch.models(&paths);
        Self { entries, batch }
    }

    /// The paths, in the order of their reports.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.entries
            .iter()
            .map(|(Ok(path) | Err((path, _)))| path.as_path())
    }

    /// A message for each file in a folder that looks like a model but was skipped, with the reason.
    pub fn skipped(&self) -> &[String] {
        self.batch.skipped()
    }

    /// The closing summary for these outcomes: the skipped files, and how many models were valid. `None` unless a
    /// folder was given.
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
