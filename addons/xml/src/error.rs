//! The error type.

use std::path::Path;
use std::{fmt, io};

/// A `Result` with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a file cannot be read or written.
pub struct Error {
    file: Option<String>,
    line: Option<u64>,
    message: String,
    is_io: bool,
}

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self {
            file: None,
            line: None,
            message: message.to_string(),
            is_io: false,
        }
    }

    pub(crate) fn at(line: impl Into<u64>, message: impl fmt::Display) -> Self {
        Self {
            line: Some(line.into()),
            ..Self::new(message)
        }
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self {
            file: Some(path.display().to_string()),
            ..self
        }
    }

    /// The line in the XML, from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// What is wrong, without the file and line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether it is an I/O error, and not an error in the file's content.
    pub fn is_io(&self) -> bool {
        self.is_io
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self {
            is_io: true,
            ..Self::new(error)
        }
    }
}

impl From<express_text::Error> for Error {
    fn from(error: express_text::Error) -> Self {
        Self {
            line: error.line().map(u64::from),
            ..Self::new(error.message())
        }
    }
}

impl From<express_runtime::Error> for Error {
    fn from(error: express_runtime::Error) -> Self {
        Self {
            is_io: error.io_error().is_some(),
            ..Self::new(error)
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.file
            .iter()
            .try_for_each(|file| write!(f, "{file}: "))?;
        self.line
            .iter()
            .try_for_each(|line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)
    }
}

impl fmt::Debug for Error {
    // This is what `main` prints.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl std::error::Error for Error {}
