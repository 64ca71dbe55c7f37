//! The error type.

use std::fmt;

/// An error in decoding or parsing a file's content. It has no file name, which the caller adds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(crate) line: Option<u32>,
    pub(crate) message: String,
}

impl Error {
    pub(crate) fn at(line: u32, message: impl fmt::Display) -> Self {
        Self {
            line: Some(line),
            message: message.to_string(),
        }
    }

    /// The line, from 1. `None` if the whole file is at fault.
    pub fn line(&self) -> Option<u32> {
        self.line
    }

    /// What is wrong, without the line.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}
