//! Replacements in the text of several files.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::source::{Sources, Span};

pub struct Edits<'a> {
    sources: &'a Sources,
    /// By file, start and end, so that an edit comes before those inside it.
    replacements: BTreeMap<(u32, u32, Reverse<u32>), String>,
}

impl<'a> Edits<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Self {
            sources,
            replacements: BTreeMap::new(),
        }
    }

    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.replacements
            .insert((span.file, span.start, Reverse(span.end)), text.into());
    }

    pub fn remove(&mut self, span: Span) {
        self.replace(span, " ");
    }

    /// The text of `span` after the edits in it. Of two that overlap, the earlier counts.
    pub fn apply(&self, span: Span) -> String {
        let text = &self.sources.files[span.file as usize].text;
        let key = |offset| (span.file, offset, Reverse(u32::MAX));
        let (mut out, mut done) = (String::new(), span.start);
        for (&(_, start, Reverse(end)), replacement) in
            self.replacements.range(key(span.start)..key(span.end))
        {
            if start >= done && end <= span.end {
                out += &text[done as usize..start as usize];
                out += replacement;
                done = end;
            }
        }
        out + &text[done as usize..span.end as usize]
    }
}
