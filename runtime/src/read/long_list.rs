//! Reads one long list, such as the points of a mesh, on several threads.
//!
//! The text ahead is cut at commas that look like the list's own. As with chunks, a piece is taken only
//! if the one before it ends exactly there. From the first that is not, the list is read on as any other.

use std::ops::ControlFlow;

use super::cursor::Cursor;
use super::record::Parser;
use crate::job;
use crate::parallel;

const PIECE: usize = 128 << 10;

impl Parser<'_> {
    /// The cursor stands after a comma of the list, and is left after a later one.
    #[cold]
    pub(super) fn read_ahead(&mut self, cursor: &mut Cursor, depth: usize) {
        let start = cursor.position;
        if self.likely_end < start {
            self.likely_end =
                start + memchr::memchr(b';', cursor.rest()).unwrap_or(cursor.rest().len());
        }
        let text = &cursor.text[..self.likely_end.min(cursor.text.len())];
        let has_tuples = self.stack.last().is_some_and(|cell| cell.is_list());
        let cut = |piece: usize| {
            let from = start + piece * PIECE;
            let ahead = text.get(from..text.len().min(from + PIECE))?;
            let is_own =
                |&comma: &usize| !has_tuples || ahead[..comma].trim_ascii_end().ends_with(b")");
            memchr::memchr_iter(b',', ahead)
                .find(is_own)
                .map(|comma| from + comma + 1)
        };
        let (dictionary, dialect, base) = (self.dictionary, self.dialect, self.segment.base);
        let read = |piece: usize| {
            let (from, to) = (
                if piece == 0 { start } else { cut(piece)? },
                cut(piece + 1)?,
            );
            let mut cursor = Cursor::new(&text[..to], from);
            let mut parser = Parser::new(dictionary, dialect, base);
            parser.is_fast = true;
            parser.segment.cells.reserve(PIECE / 4);
            while !cursor.is_at_end() {
                let element = parser
                    .element(&mut cursor, depth)
                    .ok()
                    .filter(|_| cursor.eat(b','))?;
                parser.stack.push(element);
            }
            cursor.notes.is_empty().then_some((parser, to))
        };
        // Only what is filled takes memory, and without room each piece might move all before it.
        let _ = self.segment.cells.try_reserve((text.len() - start) / 3);
        let _ = self.stack.try_reserve((text.len() - start) / 12);
        parallel::pipe(0..(text.len() - start) / PIECE, read, |piece| {
            let end = piece.and_then(|(parser, end)| {
                self.segment
                    .absorb(&parser.segment, &parser.stack, &mut self.stack)
                    .map(|()| end)
            });
            cursor.position = end.unwrap_or(cursor.position);
            if end.is_some() && !job::is_cancelled() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
    }
}
