//! Why a schema could not be loaded or compiled.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::{Diagnostic, Severity};

/// A failure to read or write a file, a wrong setting, or faults in a schema.
///
/// `Debug` prints as `Display` does, with source excerpts, so `?` in a build script's `main` is
/// enough.
///
/// ```
/// let text = "SCHEMA s; ENTITY e; size : lenght; END_ENTITY; END_SCHEMA;";
/// let error = express_compiler::Config::new().load_text("s.exp", text).unwrap_err();
/// assert_eq!(error.diagnostics()[0].code(), "unknown-type");
/// assert!(error.to_string().contains("s.exp:1:28"));
/// ```
pub struct Error(Kind);

enum Kind {
    Io(PathBuf, io::Error),
    Message(String),
    Faults(Vec<Diagnostic>),
}

impl Error {
    pub(crate) fn io(path: impl AsRef<Path>, error: io::Error) -> Self {
        Self(Kind::Io(path.as_ref().to_owned(), error))
    }

    /// For the compiler and express-schemas only.
    #[doc(hidden)]
    pub fn message(message: impl Into<String>) -> Self {
        Self(Kind::Message(message.into()))
    }

    /// For the compiler and the evaluator only.
    #[doc(hidden)]
    pub fn faults(diagnostics: Vec<Diagnostic>) -> Self {
        Self(Kind::Faults(diagnostics))
    }

    /// The errors in the schemas' text, with any warnings. Empty if the cause lies elsewhere, as
    /// with a file that cannot be read.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &self.0 {
            Kind::Faults(diagnostics) => diagnostics,
            Kind::Io(..) | Kind::Message(_) => &[],
        }
    }

    /// The system's error, if a file could not be read or written.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.0 {
            Kind::Io(_, error) => Some(error),
            Kind::Message(_) | Kind::Faults(_) => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_SHOWN: usize = 50;
        match &self.0 {
            Kind::Io(path, error) => write!(f, "{}: {error}", path.display()),
            Kind::Message(message) => f.write_str(message),
            Kind::Faults(diagnostics) => {
                let errors = || {
                    diagnostics
                        .iter()
                        .filter(|diagnostic| diagnostic.severity() == Severity::Error)
                };
                match errors().count() {
                    1 => write!(f, "the schema has an error")?,
                    count @ ..=MOST_SHOWN => write!(f, "the schema has {count} errors")?,
                    count => write!(
                        f,
                        "the schema has {count} errors, of which these are the first"
                    )?,
                }
                errors()
                    .take(MOST_SHOWN)
                    .try_for_each(|error| write!(f, "\n\n{error}"))
            }
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
