//! What may be typed at a place.
//!
//! A made-up word is put there and the text is checked again. Whichever lookup meets the word says what
//! it would have accepted, so `item.` gets the attributes of the type that the checker has found for `item`.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::answers::{Completion, Kind};
use super::catalog::real;
use super::files::Document;
use super::index::Index;
use super::lines::{Lines, Position};
use super::workspace::Workspace;
use crate::source::Span;
use crate::syntax::{self, BUILTINS, Symbols, lex};

/// With it, what has been typed so far is a name and no reserved word.
const MADE_UP: &str = "zq_zq";

impl Workspace {
    /// Code completion: the words that fit this position in an open file, the likeliest first. They are not
    /// filtered by what has been typed of the word.
    pub fn completions(&mut self, path: impl AsRef<Path>, position: Position) -> Vec<Completion> {
        let key = real(path.as_ref());
        let Some(original) = self.files.open.get(&key).cloned() else {
            return Vec::new();
        };
        let mut text = original.text.clone();
        let offset = Lines::new(&text).offset(&text, position);
        text.insert_str(offset, MADE_UP);
        let cursor = offset as u32 + 1;
        let tokens = lex(&text, 0, &mut Symbols::new()).tokens;
        let at = tokens.partition_point(|token| token.span.end <= cursor);
        let terminal = |back: usize| {
            at.checked_sub(back)
                .and_then(|at| tokens.get(at))
                .map_or("", |token| token.terminal)
        };
        let is_in_token = tokens
            .get(at)
            .is_some_and(|token| token.span.start < cursor);
        if !is_in_token
            || !matches!(terminal(0), "name" | "string")
            || matches!(terminal(1), "integer" | "real")
                && tokens[at - 1].span.end == tokens[at].span.start
        {
            return Vec::new();
        }
        if terminal(1) == "FROM" {
            return self
                .files
                .schema_names()
                .iter()
                .map(|name| word(name, Kind::Schema))
                .collect();
        }

        self.files
            .open
            .insert(key.clone(), Document::new(original.path.clone(), text));
        let index = Index::new(&mut self.files, std::slice::from_ref(&key), Some(cursor));
        self.files.open.insert(key, original);
        let (is_in_string, is_qualified) =
            (terminal(0) == "string", matches!(terminal(1), "." | "\\"));
        let is_free = !is_in_string && !is_qualified;
        let offers = match &index.offers {
            Some(offers) => offers.clone(),
            None if is_free => names_around(&index, cursor),
            None => Vec::new(),
        };
        let mut completions = Vec::new();
        for (spelling, meaning) in offers {
            let mut name = index.spelling(spelling);
            if let Some(entry) = index
                .entries
                .get(&meaning)
                .filter(|_| !name.is_empty() && !name.contains(MADE_UP))
            {
                if is_in_string {
                    name.make_ascii_uppercase();
                }
                completions.push(Completion {
                    name,
                    kind: entry.kind,
                    detail: entry.detail().to_owned(),
                });
            }
        }
        if is_free {
            completions.extend(BUILTINS.iter().map(|(name, _)| word(name, Kind::Function)));
            completions
                .extend(syntax::Symbol::keywords().map(|keyword| word(keyword, Kind::Keyword)));
        }
        let mut seen = FxHashSet::default();
        completions.retain(|completion| seen.insert(completion.name.to_ascii_uppercase()));
        completions
    }
}

fn word(name: &str, kind: Kind) -> Completion {
    Completion {
        name: name.to_owned(),
        kind,
        detail: String::new(),
    }
}

/// Where the checker does not come: what the declarations around the cursor declare, the innermost first.
fn names_around(index: &Index, cursor: u32) -> Vec<(Span, Span)> {
    let place = Span {
        file: 0,
        start: cursor,
        end: cursor,
    };
    let mut names: Vec<&Span> = Vec::new();
    for (owner, entry) in index
        .entries
        .iter()
        .rev()
        .filter(|(_, entry)| entry.extent.contains(place))
    {
        names.extend(entry.attributes.iter().flatten());
        let own = index
            .entries
            .iter()
            .filter(|(_, inner)| inner.parent == Some(*owner) && inner.kind != Kind::Rule);
        names.extend(own.map(|(name, _)| name));
    }
    names.into_iter().map(|name| (*name, *name)).collect()
}
