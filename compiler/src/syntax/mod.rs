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
mod errors;
mod grammar;
mod lexer;
mod remarks;
mod schemas;
mod split;
mod symbols;

use build::Builder;
use grammar::{Pairs, Phrase, Rule, required};
pub use lexer::{Token, lex};
pub use remarks::{Enclosing, Remarks};
pub use symbols::{BUILTINS, Symbol, Symbols};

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

pub fn parse_file(text: &str, file: u32, symbols: &mut Symbols) -> (File, Vec<Report>) {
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
    let units = if tokens.len() < TOKENS_WORTH_THREADS {
        ranges.iter().map(parse_unit).collect()
    } else {
        parallel::map(&ranges, parse_unit)
    };
    let units = ranges.into_iter().map(|range| &tokens[range]).zip(units);
    let (schemas, mut reports) = schemas::assemble(units, text, file);
    reports.extend(lexed.warnings);
    let remarks = Remarks::new(lexed.remarks, text, symbols);
    (File { schemas, remarks }, reports)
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
    parse(
        Rule::lone_expression,
        &tokens,
        tokens.len(),
        text,
        |builder, mut pairs| builder.expression(required(&mut pairs)),
    )
}

/// The names of the schemas in a text, in upper case, found without parsing it.
pub fn schema_names(text: &str) -> Vec<String> {
    let tokens = lexer::lex(text, 0, &mut Symbols::new()).tokens;
    let heads = tokens
        .windows(2)
        .filter(|pair| pair[0].terminal == "SCHEMA" && pair[1].terminal == "name");
    heads
        .map(|pair| text[pair[1].span.range()].to_ascii_uppercase())
        .collect()
}

/// Parses the first `length` of `tokens`. An error may point at the one after them.
fn parse<T>(
    rule: Rule,
    tokens: &[Token],
    length: usize,
    text: &str,
    build: impl FnOnce(&mut Builder<'_>, Pairs<'_>) -> T,
) -> Result<T, Box<Report>> {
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
    Builder::run(&phrase, text, |builder| build(builder, pairs))
}
