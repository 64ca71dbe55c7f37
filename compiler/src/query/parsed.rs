//! Keeps a file's syntax trees from one edit to the next, since parsing is most of the front end's work.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::load::Library;
use crate::source::{SourceFile, Span};
use crate::syntax::ast::{Declaration, DeclarationKind};
use crate::syntax::{Shift, Symbols};

/// The trees need their table of words, to which each keystroke may add one. So it is begun afresh now and then.
const MOST_REUSES: usize = 200;

pub struct Parsed {
    source: Arc<SourceFile>,
    /// By where they start.
    declarations: FxHashMap<u32, Declaration>,
    pub symbols: Symbols,
    pub reuses: usize,
}

impl Parsed {
    /// Of the library's first file.
    pub fn new(library: Library<'_>, reuses: usize) -> Option<Self> {
        let own = library
            .files
            .first()
            .filter(|_| reuses < MOST_REUSES)?
            .schemas
            .len();
        let sound = library.schemas.into_iter().take(own).flat_map(|entry| {
            let broken = entry.syntax.broken;
            entry
                .syntax
                .declarations
                .into_iter()
                .filter(move |declaration| {
                    let is_salvaged = broken
                        [..broken.partition_point(|unit| unit.start <= declaration.span.start)]
                        .last()
                        .is_some_and(|unit| unit.contains(declaration.span));
                    // A constant is only a part of a unit.
                    !is_salvaged && !matches!(declaration.kind, DeclarationKind::Constant(_))
                })
        });
        Some(Self {
            source: Arc::clone(&library.sources.files[0]),
            declarations: sound
                .map(|declaration| (declaration.span.start, declaration))
                .collect(),
            symbols: library.symbols,
            reuses,
        })
    }

    /// The tree of a unit of `text`, if the same words stood as far from the start or from the end.
    pub fn take(&mut self, text: &str, unit: Span) -> Option<Declaration> {
        let growth = (text.len() as u32).wrapping_sub(self.source.text.len() as u32);
        let by = [0, growth].into_iter().find(|by| {
            let old = self.declarations.get(&unit.start.wrapping_sub(*by));
            old.is_some_and(|old| self.source.text[old.span.range()] == text[unit.range()])
        })?;
        let mut declaration = self.declarations.remove(&unit.start.wrapping_sub(by))?;
        if by != 0 {
            declaration.shift(by);
        }
        Some(declaration)
    }
}
