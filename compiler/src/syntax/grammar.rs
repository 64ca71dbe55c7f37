//! Runs the pest grammar over tokens, and leads from its pairs back to them.

use std::sync::{Mutex, PoisonError};

use pest::Parser as _;

use super::ast::Name;
use super::lexer::Token;
use crate::source::Span;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/express.pest"]
struct Grammar;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;
pub type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;

/// Tokens, spelled as the grammar reads them.
pub struct Phrase<'a> {
    pub tokens: &'a [Token],
    spelling: String,
    /// For each byte of `spelling` and its end, the position of the token.
    token_at: Vec<u32>,
}

/// Where parsing could go no further.
pub struct Stuck {
    /// The position of the token; one past the last if they ran out.
    pub at: usize,
    pub expected: Vec<String>,
}

impl<'a> Phrase<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        let length: usize = tokens.iter().map(|token| token.terminal.len() + 1).sum();
        let mut spelling = String::with_capacity(length);
        let mut token_at = vec![tokens.len() as u32; length + 1];
        for (position, token) in tokens.iter().enumerate() {
            token_at[spelling.len()] = position as u32;
            spelling.push_str(token.terminal);
            spelling.push(' ');
        }
        Self {
            tokens,
            spelling,
            token_at,
        }
    }

    pub fn parse(&self, rule: Rule) -> Result<Pairs<'_>, Stuck> {
        Grammar::parse(rule, &self.spelling).map_err(|_| self.explain(rule))
    }

    /// Parses again with pest's record of attempts, which is slow and has one global switch.
    fn explain(&self, rule: Rule) -> Stuck {
        static SWITCH: Mutex<()> = Mutex::new(());
        let _held = SWITCH.lock().unwrap_or_else(PoisonError::into_inner);
        pest::set_error_detail(true);
        let error = Grammar::parse(rule, &self.spelling).err();
        pest::set_error_detail(false);
        let attempts = error.and_then(|error| error.parse_attempts());
        attempts.map_or(
            Stuck {
                at: 0,
                expected: Vec::new(),
            },
            |attempts| {
                let expected = attempts.expected_tokens().into_iter();
                Stuck {
                    at: self.token_at[attempts.max_position] as usize,
                    expected: expected
                        .map(|token| token.to_string().trim_end().to_owned())
                        .collect(),
                }
            },
        )
    }

    /// The positions of the pair's tokens.
    pub fn positions(&self, pair: &Pair<'_>) -> std::ops::Range<usize> {
        let span = pair.as_span();
        self.token_at[span.start()] as usize..self.token_at[span.end()] as usize
    }

    pub fn tokens_of(&self, pair: &Pair<'_>) -> &'a [Token] {
        &self.tokens[self.positions(pair)]
    }

    pub fn before(&self, pair: &Pair<'_>) -> &'a Token {
        &self.tokens[self.positions(pair).start - 1]
    }

    pub fn span(&self, pair: &Pair<'_>) -> Span {
        let tokens = self.tokens_of(pair);
        tokens[0].span.to(tokens[tokens.len() - 1].span)
    }

    /// The pair's first token as a name.
    pub fn name(&self, pair: &Pair<'_>) -> Name {
        self.tokens_of(pair)[0].name()
    }

    pub fn names(&self, pair: Pair<'_>) -> Vec<Name> {
        pair.into_inner().map(|id| self.name(&id)).collect()
    }
}

impl Token {
    pub fn name(&self) -> Name {
        Name {
            symbol: self.symbol,
            span: self.span,
        }
    }
}

/// The next child, where the grammar always has one.
pub fn required<'a>(pairs: &mut Pairs<'a>) -> Pair<'a> {
    pairs.next().expect("the grammar requires this part")
}
