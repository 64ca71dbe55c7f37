//! Renames, and refuses to where any name would come to mean something else.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::answers::{Edit, Location};
use super::catalog::real;
use super::files::Document;
use super::index::Index;
use super::lines::Position;
use super::workspace::Workspace;
use crate::Error;
use crate::source::Span;
use crate::syntax::{Symbols, lex};

/// In the order of the text.
type Changes = Vec<(Span, String)>;

impl Workspace {
    /// The name at this position, if it is one that a schema declares.
    pub fn name_at(&mut self, path: impl AsRef<Path>, position: Position) -> Option<Location> {
        let index = self.index(path.as_ref());
        Some(index.texts.location(index.name_at(position)?))
    }

    /// The edits that rename the symbol at this position, wherever [`references`](Self::references) finds it with this
    /// spelling. So an alias from `AS` or `RENAMED` is renamed separately from the original name.
    ///
    /// # Errors
    /// If `new` is not a valid name or is already in use, or if a reference is ambiguous.
    pub fn rename(
        &mut self,
        path: impl AsRef<Path>,
        position: Position,
        new: &str,
    ) -> Result<Vec<Edit>, Error> {
        match lex(new, 0, &mut Symbols::new()).tokens[..] {
            [word] if word.span.range().len() == new.len() && word.terminal == "name" => {}
            [word]
                if word.canonical(new).eq_ignore_ascii_case(new)
                    && new.starts_with(|c: char| c.is_ascii_alphabetic()) =>
            {
                return Err(Error::message(format!("`{new}` is a reserved word")));
            }
            _ => {
                return Err(Error::message(
                    "a name is a letter from A to Z, then such letters, digits and `_`",
                ));
            }
        }
        let paths = self.reach(path.as_ref(), position);
        let index = Index::new(&mut self.files, &paths, None);
        let name = index
            .name_at(position)
            .ok_or_else(|| Error::message("there is nothing to rename here"))?;
        let changes = changes(&index, name, new)?;
        let mut edited = changes
            .iter()
            .map(|(span, _)| &index.texts.paths[span.file as usize]);
        if let Some(path) = edited.find(|path| self.files.published(path).is_some()) {
            return Err(Error::message(format!(
                "it is declared in {}, which is outside the workspace",
                path.display()
            )));
        }
        let tried = self.try_out(&index, &paths, &changes, new);
        if self.files.is_cancelled() {
            return Err(Error::message("the rename is cancelled"));
        }
        tried?;
        let edit = |(span, text)| Edit {
            location: index.texts.location(span),
            text,
        };
        Ok(changes.into_iter().map(edit).collect())
    }

    /// Compiles the changed text, in which every name must mean what it did.
    fn try_out(
        &self,
        before: &Index,
        paths: &[PathBuf],
        changes: &Changes,
        new: &str,
    ) -> Result<(), Error> {
        let mut files = self.files.copy();
        // For the end of each change, how far the text after it moves.
        let mut shifts = BTreeMap::new();
        for changes in changes.chunk_by(|a, b| a.0.file == b.0.file) {
            let file = changes[0].0.file;
            let (old, path) = (before.texts.text(file), &before.texts.paths[file as usize]);
            let (mut text, mut done) = (String::new(), 0);
            for (span, replacement) in changes {
                text.extend([&old[done..span.start as usize], replacement]);
                done = span.end as usize;
                shifts.insert((file, span.end), text.len() as i64 - done as i64);
            }
            files
                .open
                .insert(real(path), Document::new(path.clone(), text + &old[done..]));
        }
        let after = Index::new(&mut files, paths, None);
        let moved = |span: Span| {
            let offset = |at: u32| {
                let shift = shifts.range((span.file, 0)..=(span.file, at)).next_back();
                (i64::from(at) + shift.map_or(0, |(_, shift)| *shift)) as u32
            };
            Span {
                start: offset(span.start),
                end: offset(span.end),
                ..span
            }
        };
        if after.clashes > before.clashes || after.texts.paths != before.texts.paths {
            return Err(Error::message(format!("the name `{new}` is taken")));
        }
        let has_changed = |name: &Span| {
            !before
                .meanings(*name)
                .into_iter()
                .map(moved)
                .eq(after.meanings(moved(*name)))
        };
        match before
            .mentions
            .iter()
            .map(|(name, _)| *name)
            .find(has_changed)
        {
            Some(name) => Err(Error::message(format!(
                "the name at {} would come to mean something else",
                place(before, name)
            ))),
            None => Ok(()),
        }
    }
}

fn changes(index: &Index, name: Span, new: &str) -> Result<Changes, Error> {
    let old = index.spelling(name);
    let has_old = |span: &&Span| {
        let mut words = index.texts.sources.text(**span).split(['.', '\'']);
        words.any(|word| word.eq_ignore_ascii_case(&old))
    };
    if let Some(word) = index.unexplained.iter().find(has_old) {
        return Err(Error::message(format!(
            "a syntax error hides what `{old}` means at {}; mend that first",
            place(index, *word)
        )));
    }
    let mut changes = Vec::new();
    for mention in index
        .namesakes(name)
        .into_iter()
        .filter(|mention| index.spelling(*mention).eq_ignore_ascii_case(&old))
    {
        let entries = index
            .meanings(mention)
            .into_iter()
            .map(|meaning| &index.entries[&meaning]);
        let entries: Vec<_> = entries.collect();
        if let Some(other) = entries.iter().find(|entry| entry.root != entries[0].root) {
            let [one, other] = [entries[0], other].map(|entry| {
                entry
                    .parent
                    .map_or("", |owner| index.texts.sources.text(owner))
            });
            return Err(Error::message(format!(
                "`{old}` at {} may be that of `{one}` or of `{other}`; qualify it there first",
                place(index, mention)
            )));
        }
        changes.push((mention, new.to_owned()));
    }
    for changes in changes.chunk_by_mut(|a, b| a.0.file == b.0.file) {
        let file = changes[0].0.file;
        let tokens = lex(index.texts.text(file), file, &mut Symbols::new()).tokens;
        for (span, text) in changes {
            let token =
                tokens[..tokens.partition_point(|token| token.span.start <= span.start)].last();
            // TYPEOF gives upper case.
            if token.is_some_and(|token| token.terminal == "string" && span.start < token.span.end)
            {
                text.make_ascii_uppercase();
            }
        }
    }
    Ok(changes)
}

fn place(index: &Index, span: Span) -> String {
    let Location { path, range } = index.texts.location(span);
    format!("{}:{}", path.display(), range.start.line() + 1)
}
