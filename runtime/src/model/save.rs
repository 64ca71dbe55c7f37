//! Saving a model.

use std::io::Write;
use std::path::Path;

use super::core::Core;
use crate::error::{Error, ErrorKind, Result};
use crate::write::{Content, write_normalised, write_preserved};

/// How a model is written.
#[derive(Clone, Debug, Default)]
pub struct WriteOptions {
    is_normalised: bool,
}

impl WriteOptions {
    /// Preserves the original text byte for byte, except for the values that were edited.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes one record per line, in ASCII and standard spelling, without comments. Records that could not be read are
    /// still copied unchanged.
    #[must_use]
    pub fn normalised(self, is_normalised: bool) -> Self {
        Self { is_normalised }
    }
}

impl Core {
    pub fn write(&self, out: &mut dyn Write, options: &WriteOptions) -> Result<()> {
        if self.document.lacks_text {
            let message = "the model was opened without its text, so it cannot be saved; open it with `keep_text(true)`";
            return Err(Error::new(ErrorKind::Incomplete, message));
        }
        let content = Content {
            store: &self.store,
            document: &self.document,
            header: &self.header,
            touched: &self.touched,
        };
        match self.container.utf16 {
            _ if options.is_normalised => write_normalised(content, out)?,
            None => write_preserved(content, out)?,
            Some(utf16) => {
                let mut text = Vec::new();
                write_preserved(content, &mut text)?;
                out.write_all(&utf16.encode(&text))?;
            }
        }
        Ok(out.flush()?)
    }

    pub fn save(&self, path: &Path, options: &WriteOptions) -> Result<()> {
        let write = |out: &mut dyn Write| self.write(out, options);
        self.container.save(path, Some(self.schema.name()), write)
    }
}
