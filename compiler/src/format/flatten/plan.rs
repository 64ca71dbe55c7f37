//! What is known before any text is changed: what stays, what each name means, and where the remarks are.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::DeclarationId;
use crate::long_form::select_and_name;
use crate::resolve::definitions::{Definition, Subject};
use crate::resolve::{Program, tags};
use crate::source::Span;
use crate::syntax::{Lexed, Symbols, Token, lex};

pub struct Plan<'a> {
    /// Its declarations have the names of the long form.
    pub program: Program<'a>,
    /// By their names, and in the order of the text.
    pub definitions: BTreeMap<Span, Definition>,
    pub mentions: FxHashMap<Span, Span>,
    pub inner_variables: Vec<Span>,
    selected: Option<FxHashSet<DeclarationId>>,
    files: FxHashMap<u32, Lexed>,
}

impl<'a> Plan<'a> {
    pub fn new(mut program: Program<'a>) -> Self {
        let selected = select_and_name(&mut program, &[]);
        let definitions = program.definitions();
        let notes = program.notes.take().unwrap_or_default().into_inner();
        let mut mentions = notes.mentions;
        let (mut files, mut symbols) = (FxHashMap::default(), Symbols::new());
        for file in program.schemas.iter().map(|schema| schema.syntax.span.file) {
            let text = &program.sources.files[file as usize].text;
            files
                .entry(file)
                .or_insert_with(|| lex(text, file, &mut symbols));
        }
        let remarks: Vec<Span> = files
            .values()
            .flat_map(|lexed| &lexed.remarks)
            .copied()
            .collect();
        mentions.extend(tags::mentions(&program, &definitions, &remarks));
        mentions.extend(definitions.iter().map(|one| (one.name, one.name)));
        Self {
            definitions: definitions.into_iter().map(|one| (one.name, one)).collect(),
            mentions: mentions.into_iter().collect(),
            inner_variables: notes
                .inner_variables
                .into_iter()
                .map(|(name, _)| name)
                .collect(),
            program,
            selected,
            files,
        }
    }

    pub fn keeps(&self, id: DeclarationId) -> bool {
        self.selected
            .as_ref()
            .is_none_or(|selected| selected.contains(&id))
    }

    pub fn subject_of(&self, name: Span) -> Option<Subject> {
        Some(self.definitions.get(self.mentions.get(&name)?)?.subject)
    }

    /// Whether the name means a declaration that is left out.
    pub fn is_dropped(&self, name: Span) -> bool {
        match self.subject_of(name) {
            Some(Subject::Declaration(id)) => !self.keeps(id),
            // `SUBTYPE_CONSTRAINT name FOR entity` goes with its entity.
            Some(Subject::SubtypeConstraint) => {
                self.is_dropped(self.tokens(self.definitions[&self.mentions[&name]].extent)[3].span)
            }
            _ => false,
        }
    }

    pub fn tokens(&self, span: Span) -> &[Token] {
        let tokens = &self.files[&span.file].tokens;
        let position = |offset| tokens.partition_point(|token| token.span.start < offset);
        &tokens[position(span.start)..position(span.end)]
    }

    pub fn remarks(&self, span: Span) -> &[Span] {
        let remarks = &self.files[&span.file].remarks;
        let position = |offset| remarks.partition_point(|remark| remark.start < offset);
        &remarks[position(span.start)..position(span.end)]
    }

    /// With the remarks just above it and the one beside it, which describe it unless they have tags.
    pub fn with_remarks(&self, span: Span) -> Span {
        self.with_remark_beside(self.with_remarks_above(span))
    }

    pub fn with_remarks_above(&self, mut span: Span) -> Span {
        let text = &self.program.sources.files[span.file as usize].text;
        let mut start = span.start;
        for remark in self
            .remarks(Span {
                start: 0,
                end: span.start,
                ..span
            })
            .iter()
            .rev()
        {
            let gap = &text[remark.end as usize..start as usize];
            let line_ends = gap.matches('\n').count().max(gap.matches('\r').count());
            if !gap.trim_start().is_empty() || line_ends > 1 || self.has_tag(*remark) {
                break;
            }
            start = remark.start;
            let before = text[..start as usize].trim_end_matches([' ', '\t']);
            if before.is_empty() || before.ends_with(['\n', '\r']) {
                span.start = start;
            }
        }
        span
    }

    pub fn with_remark_beside(&self, span: Span) -> Span {
        let text = &self.program.sources.files[span.file as usize].text;
        let is_beside = |remark: &&Span| {
            let mut gap = text[span.end as usize..remark.start as usize].bytes();
            gap.all(|byte| matches!(byte, b' ' | b'\t' | b',')) && !self.has_tag(**remark)
        };
        let later = self.remarks(Span {
            start: span.end,
            end: u32::MAX,
            ..span
        });
        later
            .first()
            .filter(is_beside)
            .map_or(span, |remark| span.to(*remark))
    }

    fn has_tag(&self, remark: Span) -> bool {
        tags::tag_of(self.program.sources, remark).is_some()
    }
}
