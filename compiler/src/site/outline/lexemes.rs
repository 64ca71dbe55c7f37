//! EXPRESS text as the lexer cuts it, with its remarks and spaces put back.

use std::cell::RefCell;

use crate::syntax::{Symbols, lex};

thread_local! {
    /// Filling a table with the keywords costs more than cutting a typical rule.
    static SYMBOLS: RefCell<Symbols> = RefCell::new(Symbols::new());
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Space,
    Remark,
    Name,
    Keyword,
    Literal,
    Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme<'a> {
    pub text: &'a str,
    pub class: Class,
}

impl Lexeme<'_> {
    pub fn is_significant(&self) -> bool {
        !matches!(self.class, Class::Space | Class::Remark)
    }
}

/// A `Space`, which may be empty, stands before each other lexeme.
pub fn lexemes(text: &str) -> Vec<Lexeme<'_>> {
    let lexed = SYMBOLS.with_borrow_mut(|symbols| lex(text, 0, symbols));
    let tokens = lexed.tokens.iter().map(|t| (t.span, class(t.terminal)));
    let remarks = lexed.remarks.iter().map(|&span| (span, Class::Remark));
    let mut spans: Vec<_> = tokens.chain(remarks).collect();
    spans.sort_by_key(|&(span, _)| span);
    let mut lexemes = Vec::with_capacity(2 * spans.len());
    let mut end = 0;
    for (span, class) in spans {
        let pieces = [
            (end..span.start as usize, Class::Space),
            (span.range(), class),
        ];
        lexemes.extend(pieces.map(|(range, class)| Lexeme {
            text: &text[range],
            class,
        }));
        end = span.end as usize;
    }
    lexemes
}

fn class(terminal: &str) -> Class {
    match terminal {
        "name" => Class::Name,
        "integer" | "real" | "string" | "binary" => Class::Literal,
        "builtin" => Class::Keyword,
        _ if terminal.starts_with(|c: char| c.is_ascii_uppercase()) => Class::Keyword,
        _ => Class::Symbol,
    }
}
