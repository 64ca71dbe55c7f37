//! Why prose could not be read.

use std::fmt;
use std::path::{Path, PathBuf};

/// A `Result` with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A file or folder that cannot be read, or whose content is not valid.
pub struct Error {
    path: PathBuf,
    line: Option<u32>,
    message: String,
}

impl Error {
    pub(crate) fn new(
        path: &Path,
        line: impl Into<Option<u32>>,
        message: impl fmt::Display,
    ) -> Self {
        Self {
            path: path.to_owned(),
            line: line.into(),
            message: message.to_string(),
        }
    }

    pub(crate) fn in_text(path: &Path, error: &express_text::Error) -> Self {
        Self::new(path, error.line(), error.message())
    }

    /// The file or folder that is at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line in that file, from 1.
    pub fn line(&self) -> Option<u32> {
        self.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        write!(f, "{}{line}: {}", self.path.display(), self.message)
    }
}

/// As `Display`, since that is what `main` prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
