//! Guesses at the names that error recovery skipped, from their scopes alone.

use std::collections::BTreeSet;

use crate::resolve::{Program, domains};
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::syntax::{Symbols, lex};

/// Adds their mentions. Returns the names and strings in broken declarations that are still unexplained.
pub fn guess(program: &Program<'_>, mentions: &mut Vec<(Span, Span)>) -> Vec<Span> {
    let broken = program
        .schemas
        .iter()
        .flat_map(|schema| &schema.syntax.broken);
    let mut broken = broken.peekable();
    if broken.peek().is_none() {
        return Vec::new();
    }
    let known: BTreeSet<Span> = mentions.iter().map(|(name, _)| *name).collect();
    let (mut unexplained, mut scratch) = (Vec::new(), Symbols::new());
    for unit in broken {
        let tokens = lex(program.sources.text(*unit), unit.file, &mut scratch).tokens;
        for (position, token) in tokens.iter().enumerate() {
            let (start, end) = (unit.start + token.span.start, unit.start + token.span.end);
            let span = Span {
                start,
                end,
                ..*unit
            };
            let first_inside = known.range(Span { end: start, ..span }..).next();
            let text = program.sources.text(span);
            if first_inside.is_some_and(|name| span.contains(*name))
                || !(token.terminal == "name" || text.starts_with('\''))
            {
                continue;
            }
            let is_qualified = tokens[..position]
                .last()
                .is_some_and(|before| before.terminal == ".");
            let symbol = program
                .symbols
                .get(text)
                .filter(|_| token.terminal == "name");
            match symbol.and_then(|symbol| meaning(program, Name { symbol, span }, is_qualified)) {
                Some(meaning) => mentions.push((span, meaning)),
                None => unexplained.push(span),
            }
        }
    }
    unexplained
}

fn meaning(program: &Program<'_>, name: Name, is_qualified: bool) -> Option<Span> {
    let ir = &program.ir;
    let items = program.items.get(&name.symbol).into_iter().flatten();
    let mut members: Vec<Span> = items
        .filter_map(|(id, position)| program.item_spans(*id).nth(*position))
        .collect();
    if is_qualified {
        let attributes = program
            .attributes_named
            .get(&name.symbol)
            .into_iter()
            .flatten();
        members.extend(attributes.map(|id| program.attribute_name(ir[*id].root).span));
    } else {
        let entity = ir
            .entity_ids()
            .find(|id| ir[*id].origin.span.contains(name.span));
        let attribute = entity.and_then(|id| program.attributes_of(id, name.symbol).pop());
        let scope = program
            .scopes
            .iter()
            .rposition(|scope| scope.span.contains(name.span))?;
        let declared = || program.find(scope, name.symbol, |target| program.meaning(target));
        if let Some(found) = attribute
            .map(|id| program.attribute_name(id).span)
            .or_else(declared)
        {
            return Some(found);
        }
    }
    match domains::without_repeats(members)[..] {
        [only] => Some(only),
        _ => None,
    }
}
