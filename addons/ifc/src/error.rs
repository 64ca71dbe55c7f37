//! The error type.

use std::fmt;

/// The result type of this crate, and of the code that it generates.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// An error in a value, an edit or a file. Its message names the instance, or the file and line.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    place: Option<(String, Option<u32>)>,
    message: String,
    cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    Content,
    Io,
    Cancelled,
}

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self {
            place: None,
            message: message.to_string(),
            cause: Cause::Content,
        }
    }

    #[cfg(feature = "templates")]
    pub(crate) fn at(file: &str, line: impl Into<Option<u32>>, message: impl fmt::Display) -> Self {
        Self {
            place: Some((file.to_owned(), line.into())),
            ..Self::new(message)
        }
    }

    #[cfg(feature = "templates")]
    pub(crate) fn io(path: &std::path::Path, error: std::io::Error) -> Self {
        Self {
            cause: Cause::Io,
            ..Self::at(&path.display().to_string(), None, error)
        }
    }

    /// The file that is at fault.
    pub fn file(&self) -> Option<&str> {
        Some(&self.place.as_ref()?.0)
    }

    /// The line in that file, from 1.
    pub fn line(&self) -> Option<u32> {
        self.place.as_ref()?.1
    }

    /// Whether a file could not be opened, read or written.
    pub fn is_io(&self) -> bool {
        self.cause == Cause::Io
    }

    /// Whether a [`Cancellation`](express_runtime::Cancellation) stopped the call.
    pub fn is_cancelled(&self) -> bool {
        self.cause == Cause::Cancelled
    }
}

impl From<express_runtime::Error> for Error {
    fn from(error: express_runtime::Error) -> Self {
        Self {
            cause: match error.kind() {
                express_runtime::ErrorKind::Cancelled => Cause::Cancelled,
                _ if error.io_error().is_some() => Cause::Io,
                _ => Cause::Content,
            },
            ..Self::new(error)
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some((file, Some(line))) => write!(f, "{file}:{line}: {}", self.message),
            Some((file, None)) => write!(f, "{file}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

/// As `Display`, since that is what `main` prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
