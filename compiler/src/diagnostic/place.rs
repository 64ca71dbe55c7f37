//! Turns byte offsets into lines and columns.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::source::{SourceFile, Sources, Span};

#[derive(Clone)]
pub struct Place {
    pub file: Arc<SourceFile>,
    pub range: Range<usize>,
    pub line_start: usize,
    pub line: usize,
    pub column: usize,
}

pub struct Locator<'a> {
    sources: &'a Sources,
    line_starts: FxHashMap<u32, Vec<usize>>,
    /// The last place found and its column, so that a very long line is counted only once.
    previous: (Span, usize),
}

impl<'a> Locator<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Self {
            sources,
            line_starts: FxHashMap::default(),
            previous: (Span::default(), 1),
        }
    }

    pub(super) fn place(&mut self, span: Span) -> Place {
        let file = &self.sources.files[span.file as usize];
        let starts = self
            .line_starts
            .entry(span.file)
            .or_insert_with(|| line_starts(&file.text));
        let start = span.start as usize;
        let line = starts.partition_point(|&line_start| line_start <= start);
        let line_start = starts[line - 1];
        let (previous, previous_column) = self.previous;
        let (from, column) = match previous.start as usize {
            from if previous.file == span.file && (line_start..=start).contains(&from) => {
                (from, previous_column)
            }
            _ => (line_start, 1),
        };
        let column = column + file.text[from..start].chars().count();
        self.previous = (span, column);
        Place {
            file: Arc::clone(file),
            range: span.range(),
            line_start,
            line,
            column,
        }
    }
}

/// A line ends with LF, CRLF or a lone CR.
pub fn line_starts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let ends =
        memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
}
