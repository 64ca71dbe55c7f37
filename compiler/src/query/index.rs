//! Every name in some files, with what it means.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use super::answers::{Kind, Location, Symbol};
use super::entries::{self, Entry};
use super::files::{Broken, Files, Loaded};
use super::lines::{Lines, Position};
use super::loose_words;
use crate::diagnostic::Code;
use crate::load;
use crate::resolve::{Notes, Program, tags};
use crate::source::{Sources, Span};
use crate::syntax::{Symbols, lex};

/// The sources, with the means to show places in them. The file that was asked about is the first.
pub struct Texts {
    pub sources: Sources,
    pub paths: Vec<PathBuf>,
    lines: Vec<OnceCell<Lines>>,
}

impl Texts {
    pub fn new(sources: Sources, paths: Vec<PathBuf>) -> Self {
        let lines = paths.iter().map(|_| OnceCell::new()).collect();
        Self {
            sources,
            paths,
            lines,
        }
    }

    pub fn text(&self, file: u32) -> &str {
        &self.sources.files[file as usize].text
    }

    pub fn lines(&self, file: u32) -> &Lines {
        self.lines[file as usize].get_or_init(|| Lines::new(self.text(file)))
    }

    pub fn location(&self, span: Span) -> Location {
        Location {
            path: self.paths[span.file as usize].clone(),
            range: self
                .lines(span.file)
                .range(self.text(span.file), span.range()),
        }
    }
}

pub struct Index {
    pub texts: Texts,
    /// By their names.
    pub entries: BTreeMap<Span, Entry>,
    /// Names and their meanings, in order. A definition mentions itself.
    pub mentions: Vec<(Span, Span)>,
    /// Names and strings in broken declarations, of which the meaning is not known.
    pub unexplained: Vec<Span>,
    /// How many names clash or are ambiguous.
    pub clashes: usize,
    /// What could stand at the cursor, if one was given and the checker came to it.
    pub offers: Option<Vec<(Span, Span)>>,
    /// The question was cancelled while this was made.
    pub is_partial: bool,
}

impl Index {
    /// `cursor` is an offset in the first file.
    pub fn new(files: &mut Files, paths: &[PathBuf], cursor: Option<u32>) -> Self {
        let cancelled = files.cancelled.clone();
        files.with_loaded(
            paths,
            Broken::Repaired,
            |Loaded {
                 library,
                 roots,
                 paths,
             }| {
                let mut index = Self {
                    texts: Texts::new(library.sources.clone(), paths.clone()),
                    entries: BTreeMap::new(),
                    mentions: Vec::new(),
                    unexplained: Vec::new(),
                    clashes: library
                        .reports
                        .iter()
                        .filter(|report| report.code == Code::DuplicateName)
                        .count(),
                    offers: None,
                    is_partial: false,
                };
                let remarks: Vec<Vec<Span>> = (0..)
                    .zip(&library.sources.files)
                    .map(|(file, source)| tagged_remarks(&source.text, file))
                    .collect();
                for &root in roots {
                    if cancelled.load(Ordering::Relaxed) {
                        index.is_partial = true;
                        break;
                    }
                    let cursor = cursor.map(|start| Span {
                        file: 0,
                        start,
                        end: start,
                    });
                    let notes = Notes {
                        cursor,
                        ..Notes::default()
                    };
                    load::inspect(library, root, Some(notes), |program| {
                        index.add(program, &remarks)
                    });
                }
                index.mentions.retain(|(name, meaning)| {
                    name.start < name.end && index.entries.contains_key(meaning)
                });
                index
            },
        )
    }

    fn add(&mut self, mut program: Program<'_>, remarks: &[Vec<Span>]) {
        let Notes {
            mut mentions,
            inner_variables,
            offers,
            ..
        } = program.notes.take().unwrap_or_default().into_inner();
        let definitions = program.definitions();
        for definition in &definitions {
            self.entries
                .entry(definition.name)
                .or_insert_with(|| entries::describe(&program, definition));
            mentions.push((definition.name, definition.name));
        }
        for (name, ty) in inner_variables {
            self.entries
                .insert(name, Entry::new(name, Kind::Variable, format!(" : {ty}")));
            mentions.push((name, name));
        }
        let mut files: Vec<u32> = program
            .schemas
            .iter()
            .map(|schema| schema.syntax.span.file)
            .collect();
        files.sort_unstable();
        files.dedup();
        let remarks: Vec<Span> = files
            .iter()
            .flat_map(|file| &remarks[*file as usize])
            .copied()
            .collect();
        mentions.extend(tags::mentions(&program, &definitions, &remarks));
        self.unexplained
            .extend(loose_words::guess(&program, &mut mentions));
        self.mentions.extend(mentions);
        self.mentions.sort();
        self.mentions.dedup();
        self.offers = self.offers.take().or(offers);
        let reports = program.take_reports().into_iter();
        self.clashes += reports
            .filter(|report| matches!(report.code, Code::DuplicateName | Code::AmbiguousAttribute))
            .count();
    }

    /// The name at or just before a place in the first file.
    pub fn name_at(&self, position: Position) -> Option<Span> {
        let offset = self.texts.lines(0).offset(self.texts.text(0), position) as u32;
        let after = self
            .mentions
            .partition_point(|(name, _)| (name.file, name.start) <= (0, offset));
        let (name, _) = self.mentions[..after].last()?;
        (offset <= name.end).then_some(*name)
    }

    /// The name of a redeclared attribute means the one that it redeclares, and itself only after that.
    pub fn meanings(&self, name: Span) -> Vec<Span> {
        let first = self.mentions.partition_point(|(other, _)| *other < name);
        let own = self.mentions[first..]
            .iter()
            .take_while(|(other, _)| *other == name);
        let mut meanings: Vec<Span> = own.map(|(_, meaning)| *meaning).collect();
        meanings.sort_by_key(|meaning| *meaning == name);
        meanings
    }

    /// The names that mean what this one may, or a redeclaration of that; in order.
    pub fn namesakes(&self, name: Span) -> Vec<Span> {
        let root = |meaning: &Span| self.entries[meaning].root;
        let roots: Vec<Span> = self.meanings(name).iter().map(root).collect();
        let alike = self
            .mentions
            .iter()
            .filter(|(_, meaning)| roots.contains(&root(meaning)));
        let mut names: Vec<Span> = alike.map(|(name, _)| *name).collect();
        names.dedup();
        names
    }

    /// Without the quotes and `+` that may cut it in a string.
    pub fn spelling(&self, name: Span) -> String {
        let text = self.texts.sources.text(name).chars();
        text.filter(|c| c.is_ascii_alphanumeric() || *c == '_')
            .collect()
    }

    pub fn symbol(&self, name: Span) -> Symbol {
        let entry = &self.entries[&name];
        Symbol {
            name: self.spelling(name),
            kind: entry.kind,
            detail: entry.detail().to_owned(),
            location: self.texts.location(name),
            extent: self.texts.location(entry.extent).range,
            children: Vec::new(),
        }
    }
}

/// Most files have none, and need not be read again.
fn tagged_remarks(text: &str, file: u32) -> Vec<Span> {
    match text.contains("(*\"") || text.contains("--\"") {
        true => lex(text, file, &mut Symbols::new()).remarks,
        false => Vec::new(),
    }
}
