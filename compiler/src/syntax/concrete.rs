//! A tree that keeps every token, for the tools that rewrite text.

use std::ops::Range;

pub use super::grammar::Rule;
use super::grammar::{Pairs, Phrase};
use super::lexer::Token;
pub use super::split::units;
use crate::limits;

pub struct Node {
    /// `None` for a token.
    pub rule: Option<Rule>,
    /// Positions among the file's tokens.
    pub tokens: Range<usize>,
    pub parts: Vec<Node>,
}

/// The parts of one of the [`units`], or `None` if it has a syntax error.
pub fn parse(tokens: &[Token], unit: Range<usize>) -> Option<Vec<Node>> {
    let own = &tokens[unit.clone()];
    if super::split::too_deep(own, limits::NESTING).is_some() {
        return None;
    }
    let phrase = Phrase::new(own);
    let pairs = phrase.parse(Rule::unit).ok()?;
    Some(parts(&phrase, pairs, unit.start, unit))
}

fn parts(phrase: &Phrase<'_>, pairs: Pairs<'_>, first: usize, whole: Range<usize>) -> Vec<Node> {
    let token = |at| Node {
        rule: None,
        tokens: at..at + 1,
        parts: Vec::new(),
    };
    let (mut found, mut next) = (Vec::new(), whole.start);
    for pair in pairs {
        let (rule, positions) = (pair.as_rule(), phrase.positions(&pair));
        let tokens = first + positions.start..first + positions.end;
        found.extend((next..tokens.start).map(token));
        next = tokens.end;
        let inner = parts(phrase, pair.into_inner(), first, tokens.clone());
        match rule {
            // These are rules only for the sake of the other tree's builder.
            Rule::EOI
            | Rule::id
            | Rule::head_end
            | Rule::branch
            | Rule::rule_label
            | Rule::abstract_marker
            | Rule::based_on => found.extend(inner),
            _ => found.push(Node {
                rule: Some(rule),
                tokens,
                parts: inner,
            }),
        }
    }
    found.extend((next..whole.end).map(token));
    found
}
