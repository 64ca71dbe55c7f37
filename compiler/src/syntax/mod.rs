//! From text to syntax trees.
//!
//! ```text
//! TYPE label = STRING; END_TYPE;
//! entity Tree; name : label; end_entity;  -- keywords and names have no letter case
//! ```
//!
//! Each declaration ends with a keyword of its own, so the text can be cut at them before it is parsed. A syntax
//! error then costs one declaration, and the rest are parsed at once.
//!
//! The lexer makes tokens, `split` groups them into units such as one declaration, and the pest
//! grammar parses each unit on its own.

pub mod ast;
mod build;
#[cfg(feature = "format")]
pub mod concrete;
mod errors;
mod grammar;
mod lexer;
mod recovery;
mod remarks;
mod schemas;
pub mod settings;
#[cfg(feature = "query")]
mod shift;
mod split;
mod symbols;

use build::{Builder, Unit};
use grammar::{Pairs, Phrase, Rule, required};
pub use lexer::{Token, lex};
pub use remarks::{Enclosing, Remarks};
use schemas::Broken;
#[cfg(feature = "query")]
pub use shift::Shift;
pub use symbols::{BUILTINS, Symbol, Symbols};
#[cfg(feature = "format")]
pub use {build::binary_operator, lexer::Lexed};

use crate::diagnostic::{Code, Report};
use crate::source::Span;
use crate::{limits, parallel};

#[derive(Debug, Default)]
pub struct File {
    pub schemas: Vec<ast::Schema>,
    pub remarks: Remarks,
}

/// Below this many tokens, starting threads costs more than it saves.
const TOKENS_WORTH_THREADS: usize = 4000;

/// Gives the tree of the declaration at a place in a text, if it has one from an earlier run.
pub type Known<'a> = &'a mut dyn FnMut(&str, Span) -> Option<ast::Declaration>;

pub fn parse_file(
    text: &str,
    file: u32,
    symbols: &mut Symbols,
    known: Known<'_>,
) -> (File, Vec<Report>) {
    let lexed = lexer::lex(text, file, symbols);
    let tokens = &lexed.tokens;
    let ranges = split::units(tokens);
    let parse_unit = |range: &std::ops::Range<usize>| {
        parse(
            Rule::unit,
            &tokens[range.start..],
            range.len(),
            text,
            |builder, pairs| builder.unit(pairs),
        )
    };
    let span =
        |range: &std::ops::Range<usize>| tokens[range.start].span.to(tokens[range.end - 1].span);
    let reused: Vec<_> = ranges
        .iter()
        .map(|range| known(text, span(range)))
        .collect();
    let new = ranges
        .iter()
        .zip(&reused)
        .filter(|(_, tree)| tree.is_none());
    let new: Vec<_> = new.map(|(range, _)| range.clone()).collect();
    let mut parsed = match new.iter().map(|range| range.len()).sum::<usize>() {
        ..TOKENS_WORTH_THREADS => new.iter().map(parse_unit).collect(),
        _ => parallel::map(&new, parse_unit),
    }
    .into_iter();
    let units = reused.into_iter().map_while(|tree| match tree {
        Some(tree) => Some(Ok((Unit::Declarations(vec![tree]), Vec::new()))),
        None => parsed.next(),
    });
    let mut budget = recovery::BUDGET;
    let units = ranges.into_iter().zip(units).map(|(range, unit)| {
        let tokens = &tokens[range];
        let unit = match unit {
            Ok((unit, faults)) if faults.is_empty() => Ok(unit),
            Ok((unit, reports)) => Err(Broken {
                salvage: within_limits(unit, &reports),
                reports,
            }),
            Err(first) => Err(recover(*first, tokens, text, &mut budget)),
        };
        (tokens, unit)
    });
    let (schemas, mut reports) = schemas::assemble(units, text, file);
    reports.extend(lexed.warnings);
    let remarks = Remarks::new(lexed.remarks, text, &schemas, symbols);
    (File { schemas, remarks }, reports)
}

fn recover(first: Report, tokens: &[Token], text: &str, budget: &mut usize) -> Broken {
    let mut broken = Broken {
        reports: vec![first],
        salvage: None,
    };
    if broken.reports[0].code == Code::Limit {
        return broken;
    }
    let recovered = recovery::recover(tokens, text, budget);
    broken.reports.extend(recovered.reports);
    let build = |tokens: Vec<Token>| {
        parse(Rule::unit, &tokens, tokens.len(), text, |builder, pairs| {
            builder.unit(pairs)
        })
        .ok()
    };
    broken.salvage = recovered
        .tokens
        .and_then(build)
        .and_then(|(unit, faults)| within_limits(unit, &faults));
    broken
}

/// The later passes recurse over a tree, and trust the limits.
fn within_limits(unit: Unit, faults: &[Report]) -> Option<Unit> {
    faults
        .iter()
        .all(|fault| fault.code != Code::Limit)
        .then_some(unit)
}

pub fn parse_expression(
    text: &str,
    file: u32,
    symbols: &mut Symbols,
) -> Result<ast::Expr, Box<Report>> {
    let tokens = lexer::lex(text, file, symbols).tokens;
    if tokens.is_empty() {
        let span = Span {
            file,
            start: 0,
            end: 0,
        };
        return Err(Box::new(Report::new(
            Code::Syntax,
            span,
            "expected an expression",
        )));
    }
    let (expression, faults) = parse(
        Rule::lone_expression,
        &tokens,
        tokens.len(),
        text,
        |builder, mut pairs| builder.expression(required(&mut pairs)),
    )?;
    let first = faults.into_iter().next();
    first.map_or(Ok(expression), |fault| Err(Box::new(fault)))
}

/// The names of schemas in a text, in upper case.
#[derive(Clone, Default)]
pub struct Outline {
    pub declared: Vec<String>,
    #[cfg(feature = "query")]
    pub interfaced: Vec<String>,
}

/// It does not parse the text.
pub fn outline(text: &str) -> Outline {
    let tokens = lexer::lex(text, 0, &mut Symbols::new()).tokens;
    let names_after = |keyword| {
        let pairs = tokens
            .windows(2)
            .filter(|pair| pair[0].terminal == keyword && pair[1].terminal == "name");
        pairs
            .map(|pair| text[pair[1].span.range()].to_ascii_uppercase())
            .collect()
    };
    Outline {
        declared: names_after("SCHEMA"),
        #[cfg(feature = "query")]
        interfaced: names_after("FROM"),
    }
}

/// Parses the first `length` of `tokens`. An error may point at the one after them.
/// With the tree come the faults of its literals.
fn parse<T>(
    rule: Rule,
    tokens: &[Token],
    length: usize,
    text: &str,
    build: impl FnOnce(&mut Builder<'_>, Pairs<'_>) -> T,
) -> Result<(T, Vec<Report>), Box<Report>> {
    if let Some(token) = split::too_deep(&tokens[..length], limits::NESTING) {
        let message = format!(
            "brackets and statements nest more than {} deep here",
            limits::NESTING
        );
        let help = "close what is left open, or move the inner part into a function";
        return Err(Box::new(
            Report::new(Code::Limit, token.span, message).help(help),
        ));
    }
    let phrase = Phrase::new(&tokens[..length]);
    let pairs = phrase
        .parse(rule)
        .map_err(|stuck| errors::explain(&stuck, tokens, text))?;
    Ok(Builder::run(&phrase, text, |builder| build(builder, pairs)))
}
