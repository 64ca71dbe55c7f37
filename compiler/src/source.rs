//! Schema text, and places in it.

use std::ops::Range;
use std::sync::Arc;

/// A range of bytes in one of the [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn contains(self, inner: Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Self) -> Self {
        Self {
            end: last.end,
            ..self
        }
    }
}

/// One file, decoded.
#[derive(Debug)]
pub struct SourceFile {
    /// The path as the user gave it.
    pub name: String,
    pub text: String,
}

/// The files of one compilation.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    pub files: Vec<Arc<SourceFile>>,
}

impl Sources {
    /// Gives the number that spans in the file have.
    pub fn add(&mut self, name: String, text: String) -> u32 {
        self.files.push(Arc::new(SourceFile { name, text }));
        self.files.len() as u32 - 1
    }

    pub fn text(&self, span: Span) -> &str {
        &self.files[span.file as usize].text[span.range()]
    }
}
