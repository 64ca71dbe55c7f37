//! The one error type.

use std::path::Path;
use std::{fmt, io};

use crate::finding::Finding;
use crate::id::AnyId;
use crate::text::Printable;

/// A `Result` with this crate's [`Error`], which generated code uses too.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input is not a Part 21 file.
    Format,
    /// The file, or the other model, is of another schema.
    SchemaMismatch,
    /// Part of the file could not be read; see [`Error::findings`].
    Incomplete,
    /// The input exceeds a documented limit.
    Limit,
    /// A value in the model, or one given to it, does not fit its declaration.
    InvalidValue,
    /// A rule or derived attribute could not be evaluated: it hit a limit, a cycle or an error in the schema.
    NotEvaluated,
    /// The id's instance was removed, or belongs to another model.
    InvalidId,
    /// The instance is still in use; see [`Error::referrers`].
    Referenced,
    /// The schema has no entity or attribute of that name.
    UnknownName,
    /// The call's [`Cancellation`](crate::Cancellation) stopped it.
    Cancelled,
}

/// Why an operation failed. Its message names the file and line, or the instance and attribute.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    message: String,
    findings: Vec<Finding>,
    referrers: Vec<AnyId>,
    io: Option<io::Error>,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            kind,
            message,
            findings: vec![],
            referrers: vec![],
            io: None,
        }))
    }

    pub(crate) fn with_findings(mut self, findings: Vec<Finding>) -> Self {
        self.0.findings = findings;
        self
    }

    pub(crate) fn with_referrers(mut self, referrers: Vec<AnyId>) -> Self {
        self.0.referrers = referrers;
        self
    }

    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.message = format!("{place}: {}", self.0.message);
        self
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        self.at(path.display())
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// For [`ErrorKind::Incomplete`], the errors and warnings from reading the file.
    pub fn findings(&self) -> &[Finding] {
        &self.0.findings
    }

    /// For [`ErrorKind::Referenced`], the instances that refer to the one to be removed.
    pub fn referrers(&self) -> &[AnyId] {
        &self.0.referrers
    }

    /// For [`ErrorKind::Io`], the underlying I/O error.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_ref()
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, cause.to_string());
        error.0.io = Some(cause);
        error
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Printable(&self.0.message))
    }
}

// A `main` that returns the error prints this form, so it is the message too.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
