//! The error type.

use std::fmt;

use express_compiler::Diagnostic;

/// A `Result` with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// An error in preparing or running a migration. Errors in a map are printed with their lines.
pub struct Error {
    message: String,
    is_in_map: bool,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self {
            message: cause.to_string(),
            is_in_map: false,
            diagnostics: Vec::new(),
        }
    }

    pub(crate) fn in_map(message: String) -> Self {
        Self {
            is_in_map: true,
            ..Self::new(message)
        }
    }

    pub(crate) fn with_diagnostics(diagnostics: Vec<Diagnostic>) -> Self {
        let texts: Vec<_> = diagnostics.iter().map(ToString::to_string).collect();
        Self {
            diagnostics,
            ..Self::in_map(texts.join("\n\n"))
        }
    }

    /// The errors in a map's text, each with its code and position; at most 100. Empty if no map is the cause.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether the cause is an error in a map's text.
    pub fn is_in_map(&self) -> bool {
        self.is_in_map
    }
}

impl From<express_runtime::Error> for Error {
    fn from(error: express_runtime::Error) -> Self {
        Self::new(error)
    }
}

impl From<express_evaluator::Error> for Error {
    fn from(error: express_evaluator::Error) -> Self {
        Self::new(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
