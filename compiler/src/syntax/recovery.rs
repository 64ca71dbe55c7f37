//! Goes on after a syntax error, to find the others in the same declaration.
//!
//! ```text
//! ENTITY post; height REAL; WHERE (height > ; END_ENTITY;
//!                     ^ `:` is put in       ^ `?` and `)` are put in
//! ```
//!
//! A few repairs are tried on the tokens, and the one after which the parser gets furthest is kept. That
//! keeps one fault from showing as several. The repaired tokens also give an editor a tree to work with.

use std::ops::Range;

use super::errors::{explain, misspelt_keyword};
use super::grammar::{Phrase, Rule, Stuck};
use super::lexer::{self, Token};
use super::split;
use super::symbols::Symbol;
use crate::diagnostic::{Report, did_you_mean};
use crate::limits;
use crate::source::Span;

/// How many tokens may be parsed again in one file, which keeps the work linear in its size.
pub const BUDGET: usize = 1_000_000;
/// What starting a parse costs, in tokens.
const OVERHEAD: usize = 100;

/// Of the tokens that the parser expects, the first of these leads soonest to the end of the unit.
#[rustfmt::skip]
const WAY_OUT: &[&str] = &[
    "END_IF", "END_REPEAT", "END_CASE", "END_ALIAS", "END", "END_LOCAL", "END_CONSTANT", "END_ENTITY",
    "END_TYPE", "END_FUNCTION", "END_PROCEDURE", "END_RULE", "END_SUBTYPE_CONSTRAINT", "WHERE", ")",
    "]", "}", ";", "THEN", "OF", "?", "GENERIC", ":=", ":", "|", "TO", "FOR", "FROM", "<", "<*", "=",
    "name", ".", "\\", "(",
];
const LONGEST_INSERTION: usize = 24;

/// Without one of these, every clause of its section would be an error.
#[rustfmt::skip]
const SECTIONS: &[&[&str]] = &[
    &["WHERE"], &["DERIVE"], &["INVERSE"], &["UNIQUE"], &["LOCAL"], &["END_LOCAL", ";"], &["CASE"],
    &["END_CASE", ";"], &["CONSTANT"], &["TYPE"], &["ENTITY"],
];

pub struct Recovered {
    /// The errors after the first.
    pub reports: Vec<Report>,
    /// Tokens that parse, if any were found. Those that were put in have empty spans.
    pub tokens: Option<Vec<Token>>,
}

struct Repair {
    removed: Range<usize>,
    inserted: Vec<&'static str>,
}

pub fn recover(unit: &[Token], text: &str, budget: &mut usize) -> Recovered {
    let mut recovery = Recovery {
        tokens: unit.to_vec(),
        text,
        budget,
    };
    // After a lost quote, code is read as strings and strings as code.
    let is_legible = !unit.iter().any(|token| {
        token.terminal == lexer::OPEN_STRING
            || (token.terminal == "string" && text[token.span.range()].contains(['\n', '\r']))
    });
    let mut reports = Vec::new();
    let mut outcome = attempt(unit, recovery.budget);
    while let Some(Err(stuck)) = &outcome {
        let Some((tokens, resumed, next)) = recovery.best_repair(stuck) else {
            break;
        };
        if let Err(next) = &next
            && is_legible
            && is_independent(next, &tokens, resumed)
        {
            reports.push(explain(next, &tokens, text));
        }
        (recovery.tokens, outcome) = (tokens, Some(next));
    }
    Recovered {
        reports,
        tokens: matches!(outcome, Some(Ok(()))).then_some(recovery.tokens),
    }
}

/// `None` once the budget is spent, or if repairs have left too much open.
fn attempt(tokens: &[Token], budget: &mut usize) -> Option<Result<(), Stuck>> {
    *budget = budget.checked_sub(tokens.len() + OVERHEAD)?;
    let is_shallow = split::too_deep(tokens, limits::NESTING).is_none();
    is_shallow.then(|| Phrase::new(tokens).parse(Rule::unit).map(drop))
}

/// An error in the clause of the last repair, or one in how blocks nest, may be that repair's doing.
fn is_independent(stuck: &Stuck, tokens: &[Token], resumed: usize) -> bool {
    let Some(found) = tokens.get(stuck.at) else {
        return false;
    };
    let since = &tokens[resumed.min(stuck.at)..stuck.at];
    let is_between_clauses = since.last().is_some_and(|last| ends_clause(last.terminal));
    since.iter().any(|token| ends_clause(token.terminal))
        && !(is_between_clauses && divides_blocks(found.terminal))
        && !stuck.expected.is_empty()
}

fn ends_clause(terminal: &str) -> bool {
    matches!(terminal, ";" | "THEN")
}

fn divides_blocks(terminal: &str) -> bool {
    terminal.starts_with("END")
        || matches!(
            terminal,
            "ELSE" | "OTHERWISE" | "BEGIN" | "LOCAL" | "DERIVE" | "INVERSE" | "WHERE"
        )
}

struct Recovery<'a> {
    tokens: Vec<Token>,
    text: &'a str,
    budget: &'a mut usize,
}

impl Recovery<'_> {
    /// The repaired tokens, the position after the repair, and how parsing them ends.
    fn best_repair(&mut self, stuck: &Stuck) -> Option<(Vec<Token>, usize, Result<(), Stuck>)> {
        let (mut best, mut least_left) = (None, self.tokens.len() - stuck.at);
        for repair in self.repairs(stuck) {
            let tokens = self.repaired(&repair);
            let resumed = repair.removed.start + repair.inserted.len();
            match attempt(&tokens, self.budget)? {
                Ok(()) => return Some((tokens, resumed, Ok(()))),
                Err(next) if next.at >= resumed && tokens.len() - next.at < least_left => {
                    least_left = tokens.len() - next.at;
                    best = Some((tokens, resumed, Err(next)));
                }
                Err(_) => {}
            }
        }
        best
    }

    /// Those that keep the most come first.
    fn repairs(&mut self, stuck: &Stuck) -> Vec<Repair> {
        let (at, count) = (stuck.at, self.tokens.len());
        let is_edge = |token: &Token| ends_clause(token.terminal) || divides_blocks(token.terminal);
        let start = self.tokens[..at].iter().rposition(is_edge);
        let start = start.map_or(0, |edge| edge + 1);
        let end = self.tokens[at..].iter().position(is_edge);
        let end = end.map_or(count, |edge| at + edge);
        let repair = |removed, inserted: &[&'static str]| Repair {
            removed,
            inserted: inserted.to_vec(),
        };

        let mut repairs = Vec::new();
        for place in at.saturating_sub(1)..count.min(at + 1) {
            let keyword = self.keyword_meant(place, stuck);
            repairs.extend(keyword.map(|keyword| repair(place..place + 1, &[keyword])));
        }
        let way_out = self.way_out(at, stuck);
        let mut resumptions = vec![at, at + 1, end, end + 1];
        resumptions.sort_unstable();
        resumptions.dedup();
        for resumption in resumptions.into_iter().filter(|place| *place <= count) {
            let steps = match self.tokens.get(resumption) {
                Some(token) => way_out.iter().position(|(expected, _)| {
                    expected.iter().any(|terminal| terminal == token.terminal)
                }),
                None => Some(way_out.len()),
            };
            repairs.extend(steps.map(|steps| Repair {
                removed: at..resumption,
                inserted: way_out[..steps].iter().map(|(_, next)| *next).collect(),
            }));
        }
        for punctuation in [",", "(", "[", ":"] {
            if stuck
                .expected
                .iter()
                .any(|terminal| terminal == punctuation)
            {
                repairs.push(repair(at..at, &[punctuation]));
            }
        }
        if start > 0 {
            repairs.extend(SECTIONS.iter().map(|words| repair(start..start, words)));
            if start < at {
                repairs.extend(SECTIONS.iter().map(|words| repair(start..start + 1, words)));
            }
            // The `;` after a parameter list that is left open is read as one between parameters.
            repairs.push(repair(start - 1..start - 1, &[")"]));
            repairs.push(repair(start..count.min(end + 1), &[]));
        }
        repairs
    }

    fn keyword_meant(&self, place: usize, stuck: &Stuck) -> Option<&'static str> {
        let token = Some(&self.tokens[place]).filter(|token| token.terminal == "name")?;
        let word = &self.text[token.span.range()];
        if place < stuck.at {
            return misspelt_keyword(word);
        }
        let is_expected = |keyword: &&str| stuck.expected.iter().any(|other| other == keyword);
        did_you_mean(word, Symbol::keywords().filter(is_expected))
    }

    /// Tokens that would end the unit after its first `length`, each with what else could stand there.
    fn way_out(&mut self, length: usize, stuck: &Stuck) -> Vec<(Vec<String>, &'static str)> {
        let mut tokens = self.tokens[..length].to_vec();
        let (mut steps, mut expected) = (Vec::new(), stuck.expected.clone());
        while steps.len() < LONGEST_INSERTION
            && let Some(&next) = WAY_OUT
                .iter()
                .find(|next| expected.iter().any(|terminal| terminal == *next))
        {
            tokens.push(self.invented(next, length));
            steps.push((expected, next));
            expected = match attempt(&tokens, self.budget) {
                Some(Err(stuck)) if stuck.at == tokens.len() => stuck.expected,
                _ => break,
            };
        }
        steps
    }

    fn repaired(&self, Repair { removed, inserted }: &Repair) -> Vec<Token> {
        let mut tokens = self.tokens.clone();
        let invented = inserted
            .iter()
            .map(|terminal| self.invented(terminal, removed.start));
        tokens.splice(removed.clone(), invented);
        tokens
    }

    fn invented(&self, terminal: &'static str, place: usize) -> Token {
        let first = self.tokens[0].span;
        let offset = self.tokens[..place]
            .last()
            .map_or(first.start, |before| before.span.end);
        Token {
            terminal,
            symbol: Symbol::default(),
            span: Span {
                start: offset,
                end: offset,
                ..first
            },
        }
    }
}
