//! The one error type, and which exit status each failure has.

use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use express_evaluator::Diagnostic;
use express_runtime::ErrorKind;

use crate::text::{counted, printable};

/// A `Result` with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// How a job ended, which is the command's exit status. A worse outcome compares as greater, so `max` combines several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcome {
    /// Everything was checked, with no error and no loss. There may be warnings.
    Clean,
    /// A model, a schema or a requirement has an error, or a rule could not be evaluated.
    FaultyInput,
    /// The job could not run: a file cannot be read, a schema is not found, or an option is wrong.
    CouldNotRun,
}

impl Outcome {
    /// The command's exit status: 0, 1 or 2.
    pub fn exit_code(self) -> u8 {
        self as u8
    }
}

/// An error that stopped a job. `Debug` prints as `Display` does, so `?` in `main` is enough.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    outcome: Outcome,
    file: Option<String>,
    line: Option<u64>,
    message: String,
    cause: Cause,
}

#[derive(Clone)]
enum Cause {
    Other,
    Cancelled,
    /// A model's file is not a model from this line on.
    Malformed(Option<u64>),
    Schema(Arc<[Diagnostic]>),
    Rules(Arc<[Diagnostic]>),
    /// Text of several lines.
    Listed(String),
}

impl Error {
    fn new(outcome: Outcome, cause: Cause, message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            outcome,
            file: None,
            line: None,
            message: message.to_string(),
            cause,
        }))
    }

    pub(crate) fn faulty(message: impl fmt::Display) -> Self {
        Self::new(Outcome::FaultyInput, Cause::Other, message)
    }

    pub(crate) fn could_not_run(message: impl fmt::Display) -> Self {
        Self::new(Outcome::CouldNotRun, Cause::Other, message)
    }

    pub(crate) fn with_details(mut self, details: String) -> Self {
        self.0.cause = Cause::Listed(details);
        self
    }

    pub(crate) fn with_message(mut self, message: impl fmt::Display) -> Self {
        self.0.message = message.to_string();
        self
    }

    /// Says that its diagnostics, if it has any, are about a rule file.
    pub(crate) fn of_rule_file(mut self) -> Self {
        if let Cause::Schema(diagnostics) = &self.0.cause {
            let diagnostics = diagnostics.clone();
            self.0.message = format!(
                "not checked, since a rule file has {}",
                counted(diagnostics.len(), "error")
            );
            self.0.cause = Cause::Rules(diagnostics);
        }
        self
    }

    /// Whether the [diagnostics](Self::diagnostics) are about a rule file, and not about a schema.
    pub fn is_in_rule_file(&self) -> bool {
        matches!(self.0.cause, Cause::Rules(_))
    }

    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.file = Some(path.display().to_string());
        self
    }

    /// The line and the message of the `syntax` finding that this is in a validation.
    pub(crate) fn as_finding(&self) -> Option<(Option<u64>, &str)> {
        match self.0.cause {
            Cause::Malformed(line) => Some((line, &self.0.message)),
            _ => None,
        }
    }

    /// The exit status for this error: [`Outcome::FaultyInput`] or [`Outcome::CouldNotRun`].
    pub fn outcome(&self) -> Outcome {
        self.0.outcome
    }

    /// Whether the job's [`Cancellation`](crate::Cancellation) stopped it.
    pub fn is_cancelled(&self) -> bool {
        matches!(self.0.cause, Cause::Cancelled)
    }

    /// The path of the model that was being opened or checked.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// What is wrong, without the [file](Self::file) and the [details](Self::details).
    pub fn message(&self) -> String {
        let line = self.0.line.map(|line| format!("line {line}: "));
        line.unwrap_or_default() + &self.0.message
    }

    /// The errors in the text of a schema or a rule file, if those are the cause.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &self.0.cause {
            Cause::Schema(diagnostics) | Cause::Rules(diagnostics) => diagnostics,
            _ => &[],
        }
    }

    /// Further lines: the errors in a migration map, or the list of what would be lost.
    pub fn details(&self) -> Option<&str> {
        match &self.0.cause {
            Cause::Listed(details) => Some(details),
            _ => None,
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::could_not_run(error)
    }
}

impl From<express_runtime::Error> for Error {
    fn from(error: express_runtime::Error) -> Self {
        let (outcome, cause) = match error.kind() {
            ErrorKind::Cancelled => (Outcome::CouldNotRun, Cause::Cancelled),
            ErrorKind::Io | ErrorKind::UnknownName => (Outcome::CouldNotRun, Cause::Other),
            ErrorKind::Format | ErrorKind::Limit => {
                (Outcome::FaultyInput, Cause::Malformed(Some(1)))
            }
            _ => (Outcome::FaultyInput, Cause::Other),
        };
        Self::new(outcome, cause, error)
    }
}

impl From<express_evaluator::Error> for Error {
    fn from(error: express_evaluator::Error) -> Self {
        let all = error.diagnostics().iter();
        let errors: Arc<[_]> = all
            .filter(|diagnostic| diagnostic.severity() == express_compiler::Severity::Error)
            .cloned()
            .collect();
        if errors.is_empty() {
            return Self::could_not_run(error);
        }
        let message = format!("the schema has {}", counted(errors.len(), "error"));
        Self::new(Outcome::FaultyInput, Cause::Schema(errors), message)
    }
}

impl From<express_xml::Error> for Error {
    fn from(error: express_xml::Error) -> Self {
        if error.is_io() {
            Self::could_not_run(error)
        } else {
            Self::faulty(error)
        }
    }
}

/// A model's XML cannot be read.
pub(crate) fn malformed_xml(error: express_xml::Error) -> Error {
    let cause = Cause::Malformed(error.line());
    let mut malformed = Error::new(Outcome::FaultyInput, cause, error.message());
    malformed.0.line = error.line();
    malformed
}

impl From<express_ifc::Error> for Error {
    fn from(error: express_ifc::Error) -> Self {
        if error.is_cancelled() {
            Self::new(Outcome::CouldNotRun, Cause::Cancelled, error)
        } else if error.is_io() || error.file().is_none() {
            Self::could_not_run(error)
        } else {
            Self::faulty(error)
        }
    }
}

impl From<express_migrate::Error> for Error {
    fn from(error: express_migrate::Error) -> Self {
        if error.is_in_map() {
            Self::faulty("a map cannot be used").with_details(error.to_string())
        } else {
            Self::could_not_run(error)
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = self.file() {
            write!(f, "{}: ", printable(file))?;
        }
        f.write_str(&printable(&self.message()))?;
        if let Some(details) = self.details() {
            write!(f, "\n{}", printable(details))?;
        }
        let mut diagnostics = self.diagnostics().iter();
        diagnostics.try_for_each(|diagnostic| write!(f, "\n\n{diagnostic}"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
