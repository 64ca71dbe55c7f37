//! Errors and warnings about a schema's text.
//!
//! ```text
//! ENTITY post; height : RAEL; END_ENTITY;
//!                       ^^^^ unknown-type
//! ```
//!
//! A pass makes a `Report`: a code, a span and words. It goes on afterwards, so that one run finds every
//! independent fault. The `Config` then gives each report its severity, and it becomes a [`Diagnostic`] with
//! a line, a column and an excerpt.

mod code;
mod place;
mod render;
mod report;
mod source_text;

use std::fmt;

pub(crate) use code::Code;
pub use express_text::did_you_mean;
pub(crate) use place::Locator;
use place::Place;
#[cfg(feature = "query")]
pub(crate) use place::line_starts;
pub(crate) use report::Report;
pub use source_text::SourceText;

/// The severity of a [`Diagnostic`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The schema is wrong, or has a warning that was denied.
    Error,
    /// The schema can be used, but probably does not say what its author meant.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// An error or warning about a schema, with its position. `Display` prints the message with a source excerpt.
#[derive(Clone)]
pub struct Diagnostic {
    severity: Severity,
    code: &'static str,
    is_error_by_default: bool,
    message: String,
    help: Option<String>,
    place: Place,
    labels: Vec<(Place, String)>,
}

impl Diagnostic {
    pub(crate) fn new(report: Report, severity: Severity, locator: &mut Locator<'_>) -> Self {
        let labels = report.labels.into_iter();
        Self {
            severity,
            code: report.code.name(),
            is_error_by_default: report.code.severity() == Severity::Error,
            message: report.message,
            help: report.help,
            labels: labels
                .map(|(span, text)| (locator.place(span), text))
                .collect(),
            place: locator.place(report.span),
        }
    }

    /// Sets the hint on how to fix it.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    /// The same as an error. For our own tools only.
    #[doc(hidden)]
    #[must_use]
    pub fn into_error(self) -> Self {
        Self {
            severity: Severity::Error,
            ..self
        }
    }

    /// Error or warning, after settings such as [`Config::deny`](crate::Config::deny) are applied.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The stable name of this kind of fault, such as `unknown-attribute`.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// What is wrong, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// A hint on how to fix it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The file's path or name, as it was given.
    pub fn file(&self) -> &str {
        &self.place.file.name
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.place.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.place.column
    }

    /// Whether this warning of loading is an error for `check`. For our own tools only.
    #[doc(hidden)]
    pub fn is_tolerated_error(&self) -> bool {
        self.severity == Severity::Warning && self.is_error_by_default
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            severity, message, ..
        } = self;
        write!(f, "{}:{}:{}: ", self.file(), self.line(), self.column())?;
        write!(f, "{severity}[{}]: {message}", self.code())
    }
}
