//! Between byte offsets and the lines and columns of editors.

use std::cell::Cell;
use std::ops::Range;

use crate::diagnostic::line_starts;

/// A line and a column. Both numbers start at 0, and columns count UTF-16 code units, as editors do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    line: u32,
    column: u32,
}

impl Position {
    /// A position. One past the end of its line or of the text is clamped to that end.
    pub fn new(line: u32, column: u32) -> Self {
        Self { line, column }
    }

    /// From 0. A line ends with LF, CRLF or CR.
    pub fn line(self) -> u32 {
        self.line
    }

    /// From 0, in UTF-16 code units.
    pub fn column(self) -> u32 {
        self.column
    }
}

/// Each call takes the text that it was made from.
pub struct Lines {
    starts: Vec<usize>,
    /// The last offset asked for and its column, so that a very long line is counted only once.
    previous: Cell<(usize, u32)>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        Self {
            starts: line_starts(text),
            previous: Cell::default(),
        }
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let line = self.starts.partition_point(|start| *start <= offset) - 1;
        let start = self.starts[line];
        let units = |range: Range<usize>| text[range].encode_utf16().count() as u32;
        let column = match self.previous.get() {
            (previous, column) if (start..=offset).contains(&previous) => {
                column + units(previous..offset)
            }
            (previous, column)
                if previous > offset
                    && self
                        .starts
                        .get(line + 1)
                        .is_none_or(|next| previous < *next) =>
            {
                column - units(offset..previous)
            }
            _ => units(start..offset),
        };
        self.previous.set((offset, column));
        Position::new(line as u32, column)
    }

    pub fn range(&self, text: &str, range: Range<usize>) -> Range<Position> {
        self.position(text, range.start)..self.position(text, range.end)
    }

    /// A column in the middle of a character stands for its start.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else {
            return text.len();
        };
        let mut units = 0;
        let end = text[start..].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > position.column as usize || matches!(c, '\n' | '\r')
        });
        end.map_or(text.len(), |(offset, _)| start + offset)
    }
}
