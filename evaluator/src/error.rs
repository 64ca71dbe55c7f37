//! The one error type.

use std::fmt;
use std::path::{Path, PathBuf};

use express_compiler::Diagnostic;
use express_schemas::NotFound;

/// The result of what can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a model, a schema or an expression cannot be used. The runtime's errors convert to it.
///
/// `Debug` prints as `Display` does, so `?` in `main` is enough.
pub struct Error {
    cause: Box<Cause>,
    /// The model that was being opened, if the cause does not name it.
    model: Option<PathBuf>,
}

pub(crate) enum Cause {
    Model(express_runtime::Error),
    Schema(express_compiler::Error),
    Expression(express_compiler::Error),
    Rules(express_compiler::Error),
    NotFound(NotFound),
    Other(String),
}

impl Error {
    pub(crate) fn new(cause: Cause) -> Self {
        Self {
            cause: Box::new(cause),
            model: None,
        }
    }

    pub(crate) fn opening(self, model: &Path) -> Self {
        Self {
            model: Some(model.to_owned()),
            ..self
        }
    }

    /// The faults in the text of a schema, of errata, of a rule file or of an expression; else empty.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &*self.cause {
            Cause::Schema(error) | Cause::Expression(error) | Cause::Rules(error) => {
                error.diagnostics()
            }
            _ => &[],
        }
    }

    /// The error of the lookup, if the schema is not found.
    pub fn not_found(&self) -> Option<&NotFound> {
        match &*self.cause {
            Cause::NotFound(error) => Some(error),
            _ => None,
        }
    }

    /// The runtime's error, if the cause lies in the model or its file.
    pub fn model_error(&self) -> Option<&express_runtime::Error> {
        match &*self.cause {
            Cause::Model(error) => Some(error),
            _ => None,
        }
    }
}

impl From<express_runtime::Error> for Error {
    fn from(error: express_runtime::Error) -> Self {
        Self::new(Cause::Model(error))
    }
}

impl From<express_compiler::Error> for Error {
    fn from(error: express_compiler::Error) -> Self {
        Self::new(Cause::Schema(error))
    }
}

impl From<NotFound> for Error {
    fn from(error: NotFound) -> Self {
        Self::new(Cause::NotFound(error))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(model) = &self.model {
            write!(f, "{}: ", model.display())?;
        }
        match &*self.cause {
            Cause::Model(error) => error.fmt(f),
            Cause::Expression(error) | Cause::Rules(error) if !error.diagnostics().is_empty() => {
                f.write_str(match *self.cause {
                    Cause::Rules(_) => "the rule file cannot be compiled",
                    _ => "the expression cannot be compiled",
                })?;
                let faults = error.diagnostics().iter();
                let mut faults =
                    faults.filter(|fault| fault.severity() == express_compiler::Severity::Error);
                faults.try_for_each(|fault| write!(f, "\n\n{fault}"))
            }
            Cause::Schema(error) | Cause::Expression(error) | Cause::Rules(error) => error.fmt(f),
            Cause::NotFound(error) => error.fmt(f),
            Cause::Other(message) => f.write_str(message),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
