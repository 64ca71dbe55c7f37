//! What each piece of a file is, for colouring it.

use std::ops::Range;
use std::path::Path;

use super::answers::Kind;
use super::lines::Position;
use super::workspace::Workspace;
use crate::syntax::{Symbols, lex};

impl Workspace {
    /// Semantic tokens: the remarks, literals, reserved words and known names of a file, in order. None spans two
    /// lines.
    pub fn highlights(&mut self, path: impl AsRef<Path>) -> Vec<(Range<Position>, Kind)> {
        let index = self.index(path.as_ref());
        let (text, lines) = (index.texts.text(0), index.texts.lines(0));
        let lexed = lex(text, 0, &mut Symbols::new());
        let tokens = lexed.tokens.iter().filter_map(|token| {
            let kind = match token.terminal {
                "name" => index.entries[index.meanings(token.span).first()?].kind,
                "builtin" => Kind::Function,
                "string" => Kind::String,
                "integer" | "real" | "binary" => Kind::Number,
                word if word.starts_with(|c: char| c.is_ascii_uppercase()) => Kind::Keyword,
                _ => return None,
            };
            Some((token.span, kind))
        });
        let mut pieces: Vec<_> = tokens
            .chain(lexed.remarks.iter().map(|span| (*span, Kind::Remark)))
            .collect();
        pieces.sort_by_key(|(span, _)| *span);
        let mut highlights = Vec::with_capacity(pieces.len());
        for (span, kind) in pieces {
            let mut start = span.start as usize;
            for line in text[span.range()].split(['\n', '\r']) {
                if !line.is_empty() {
                    highlights.push((lines.range(text, start..start + line.len()), kind));
                }
                start += line.len() + 1;
            }
        }
        highlights
    }
}
