//! The type `Report`.

use std::fmt;
use std::path::Path;

use express_ifc::audit::Status;
use express_runtime::{Finding, Schema};

use super::change::Change;
use super::check::Check;
use super::validation::Validation;
use crate::error::{Error, Outcome};
use crate::loss::Loss;
use crate::model_file::ModelFile;

/// The result of validating, auditing or migrating one model.
///
/// It borrows nothing from the model, so it can be kept or sent to another thread. It serialises as the JSON of
/// `expressc`; [`write_text`](Self::write_text) and [`Reports`](crate::Reports) give the other formats.
#[derive(Clone)]
#[must_use]
pub struct Report {
    pub(super) file: String,
    pub(super) schema: Option<&'static Schema>,
    pub(crate) body: Body,
    pub(crate) checks: Vec<Check>,
    /// No pattern has left findings out of the checks.
    pub(crate) is_validated_whole: bool,
    pub(super) baseline: Option<BaselineCounts>,
    error: Option<Error>,
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone)]
pub(crate) enum Body {
    Validation(Validation),
    Audit {
        /// Why the audit has not seen all of the model.
        unread: Option<String>,
    },
    Migration(Migration),
}

/// The numbers of new, known and fixed faults, compared with a [`Baseline`](crate::Baseline).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct BaselineCounts {
    /// Faults that only the report has.
    pub new: usize,
    /// Faults that both have.
    pub known: usize,
    /// Faults that only the baseline has.
    pub fixed: usize,
}

impl fmt::Display for BaselineCounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { new, known, fixed } = self;
        write!(f, "{new} new, {known} known, {fixed} fixed")
    }
}

#[derive(Clone)]
pub(crate) struct Migration {
    pub to: &'static str,
    pub changes: Vec<Change>,
    /// In the new model.
    pub errors: usize,
    pub is_written: bool,
}

impl Report {
    pub(crate) fn new(file: &Path, body: Body) -> Self {
        Self {
            file: file.display().to_string(),
            schema: None,
            body,
            checks: Vec::new(),
            is_validated_whole: false,
            baseline: None,
            error: None,
            warnings: Vec::new(),
        }
    }

    pub(crate) fn of_model(model: &ModelFile, body: Body) -> Self {
        Self {
            schema: Some(model.schema()),
            warnings: model.warnings(),
            ..Self::new(model.path(), body)
        }
    }

    pub(crate) fn failed(self, error: Error) -> Self {
        Self {
            error: Some(error),
            ..self
        }
    }

    /// `losses` are those of the file's form, and replace those of an earlier save.
    pub(crate) fn note_saving(&mut self, losses: &[Loss], error: Option<&Error>) {
        self.error = error.cloned();
        if let Body::Migration(migration) = &mut self.body {
            migration.is_written = error.is_none();
            migration.changes.retain(|change| !change.is_of_saving);
            migration.changes.extend(losses.iter().map(|loss| Change {
                is_of_saving: true,
                ..Change::of_loss(loss, migration.to)
            }));
        }
    }

    /// The model's path, as the caller gave it.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The schema that the model was read under. `None` if it could not be read.
    pub fn schema(&self) -> Option<&'static Schema> {
        self.schema
    }

    /// The command's exit status for this report. A migration with losses is [`FaultyInput`](Outcome::FaultyInput)
    /// until it has been saved with loss allowed.
    pub fn outcome(&self) -> Outcome {
        let is_faulty = match &self.body {
            Body::Migration(migration) => {
                !migration.is_written
                    && migration
                        .changes
                        .iter()
                        .any(|change| change.kind().is_loss())
            }
            _ => self
                .checks
                .iter()
                .any(|check| check.status() == Status::Fail && !check.is_known()),
        };
        match &self.error {
            Some(error) => error.outcome(),
            None if is_faulty => Outcome::FaultyInput,
            None => Outcome::Clean,
        }
    }

    /// The error, if the model could not be checked or the migrated model could not be saved.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// What the command prints on standard error: tolerated faults of the schema or of templates, and the errors of a
    /// migrated model.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The findings of a validation, in the order of the file.
    pub fn findings(&self) -> &[Finding] {
        match &self.body {
            Body::Validation(validation) => validation
                .outcome
                .report()
                .map_or(&[], |report| report.findings()),
            _ => &[],
        }
    }

    /// The checks of an audit. A validation has one for each rule or kind of fault among its findings.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// The counts of new, known and fixed faults, if a [`Baseline`](crate::Baseline) was applied.
    pub fn baseline(&self) -> Option<BaselineCounts> {
        self.baseline
    }

    /// The changes of a migration, step by step.
    pub fn changes(&self) -> &[Change] {
        match &self.body {
            Body::Migration(migration) => &migration.changes,
            _ => &[],
        }
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("file", &self.file)
            .field("outcome", &self.outcome())
            .field("error", &self.error)
            .field("warnings", &self.warnings)
            .field("findings", &self.findings())
            .field("checks", &self.checks())
            .field("changes", &self.changes())
            .finish()
    }
}
