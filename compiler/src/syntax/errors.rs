//! Words a syntax error in terms of the tokens that a person sees.

use super::grammar::Stuck;
use super::lexer::{self, Token};
use crate::diagnostic::{Code, Report, did_you_mean};
use crate::source::Span;

#[rustfmt::skip]
const OPERATORS: &[&str] = &[
    "**", "*", "/", "DIV", "MOD", "AND", "||", "+", "-", "OR", "XOR", "=", "<>", "<", "<=", ">",
    ">=", ":=:", ":<>:", "IN", "LIKE", ".", "\\", "[", "(",
];

/// Sets of tokens that have a name: a token that shows the set is expected, the name, the set.
#[rustfmt::skip]
const PHRASES: &[(&str, &str, &[&str])] = &[
    ("QUERY", "an expression", &["QUERY", "NOT", "-", "+", "[", "{"]),
    ("integer", "an expression", &[
        "name", "builtin", "integer", "real", "string", "binary", "TRUE", "FALSE", "UNKNOWN",
        "SELF", "?", "PI", "CONST_E", "(",
    ]),
    ("RETURN", "a statement", &[
        "name", "ALIAS", "BEGIN", "CASE", "ESCAPE", "IF", "INSERT", "REMOVE", "REPEAT", "RETURN",
        "SKIP", ";",
    ]),
    ("BOOLEAN", "a type", &[
        "name", "AGGREGATE", "ARRAY", "BAG", "BINARY", "BOOLEAN", "GENERIC", "GENERIC_ENTITY",
        "INTEGER", "LIST", "LOGICAL", "NUMBER", "REAL", "SET", "STRING",
    ]),
    ("ENTITY", "a declaration", &[
        "CONSTANT", "ENTITY", "FUNCTION", "PROCEDURE", "RULE", "SUBTYPE_CONSTRAINT", "TYPE", "USE",
        "REFERENCE", "SCHEMA", "END_SCHEMA",
    ]),
    ("**", "an operator", OPERATORS),
    ("DIV", "an operator", OPERATORS),
];

/// `tokens` run from the start of the unit to the end of the file.
pub fn explain(stuck: &Stuck, tokens: &[Token], text: &str) -> Report {
    let expected = expectation(&stuck.expected);
    let previous = stuck.at.checked_sub(1).map(|at| &tokens[at]);
    let Some(found) = tokens.get(stuck.at) else {
        let span = previous.map(|token| token.span).unwrap_or_default();
        return Report::new(
            Code::Syntax,
            span,
            format!("expected {expected}, but the text ends here"),
        );
    };
    // A word that a stray character cuts short is not at fault itself.
    let touching = tokens.get(stuck.at + 1).filter(|next| {
        next.span.start == found.span.end && next.terminal == lexer::STRAY_CHARACTER
    });
    if let Some(report) = lexical_fault(found, text).or_else(|| lexical_fault(touching?, text)) {
        return report;
    }
    let expects = |terminal: &str| stuck.expected.iter().any(|expected| expected == terminal);
    let spelling = |token: &Token| &text[token.span.range()];
    let shown = match found.terminal {
        "string" => "a string".to_owned(),
        _ => format!("`{:.60}`", spelling(found)),
    };
    let mut report = Report::new(
        Code::Syntax,
        found.span,
        format!("expected {expected}, found {shown}"),
    );
    if let Some(previous) = previous {
        if expects(";")
            && !expects("RETURN")
            && text[previous.span.to(found.span).range()].contains(['\n', '\r'])
        {
            report = report.label(previous.span, "a `;` may be missing after this");
        }
        if previous.terminal == "string" && spelling(previous).contains(['\n', '\r']) {
            report = report.label(
                previous.span,
                "this string runs past its line; is a quote missing?",
            );
        }
    }
    if matches!(found.terminal, ";" | ")" | "]" | "THEN") || found.terminal.starts_with("END") {
        let mut awaited = BRACKETS.iter().filter(|(_, closer)| expects(closer));
        if let Some(opener) = awaited.find_map(|pair| unclosed(&tokens[..stuck.at], pair)) {
            report = report.label(opener.span, "this is still open");
        }
    }
    let next = tokens.get(stuck.at + 1).map_or("", |token| token.terminal);
    let is_word = spelling(found).starts_with(|c: char| c.is_ascii_alphabetic());
    let is_reserved = is_word && found.terminal != "name" && !found.terminal.starts_with("END");
    if is_reserved
        && expects("name")
        && matches!(next, ":" | "," | ";" | "=" | ")" | "SUBTYPE" | ":=")
    {
        return report.help(format!(
            "{shown} is a reserved word, so it cannot be a name"
        ));
    }
    let keywords = stuck.expected.iter().map(String::as_str);
    let keywords =
        keywords.filter(|terminal| terminal.starts_with(|c: char| c.is_ascii_uppercase()));
    match (previous, found.terminal) {
        (_, "name") if let Some(keyword) = did_you_mean(spelling(found), keywords) => {
            report.suggest(Some(keyword))
        }
        (Some(previous), _)
            if previous.terminal == "name"
                && let Some(keyword) = misspelt_keyword(spelling(previous)) =>
        {
            report
                .label(previous.span, "this is read as a name")
                .suggest_at(previous.span, Some(keyword))
        }
        (Some(previous), "=") if previous.terminal == "=" => report.help("equality is written `=`"),
        (_, "=") if expects(":=") => report.help("assignment is written `:=`"),
        (_, "=" | "<>" | "<" | "<=" | ">" | ">=" | "IN") if expects("DIV") => {
            report.help("comparisons do not chain: put each in parentheses")
        }
        _ => report,
    }
}

#[rustfmt::skip]
const BRACKETS: [(&str, &str); 8] = [
    ("(", ")"), ("[", "]"), ("{", "}"), ("IF", "END_IF"), ("CASE", "END_CASE"),
    ("REPEAT", "END_REPEAT"), ("ALIAS", "END_ALIAS"), ("BEGIN", "END"),
];

fn unclosed<'a>(tokens: &'a [Token], (opener, closer): &(&str, &str)) -> Option<&'a Token> {
    let mut depth = 0;
    tokens.iter().rfind(|token| {
        depth += i32::from(token.terminal == *closer) - i32::from(token.terminal == *opener);
        depth < 0
    })
}

/// For words that stand where a name could too, so that the error shows one token later.
pub fn misspelt_keyword(word: &str) -> Option<&'static str> {
    #[rustfmt::skip]
    const KEYWORDS: [&str; 18] = [
        "END_ENTITY", "END_TYPE", "END_FUNCTION", "END_RULE", "END_LOCAL", "END_CONSTANT", "DERIVE",
        "INVERSE", "UNIQUE", "WHERE", "OPTIONAL", "LOCAL", "REPEAT", "ENUMERATION", "SELECT",
        "EXTENSIBLE", "ARRAY", "LIST",
    ];
    did_you_mean(word, KEYWORDS)
}

pub fn lexical_fault(token: &Token, text: &str) -> Option<Report> {
    let opening = |length| Span {
        end: token.span.start + length,
        ..token.span
    };
    Some(match token.terminal {
        lexer::OPEN_REMARK => Report::new(Code::Syntax, opening(2), "this remark is never closed")
            .help("remarks nest, so each `(*` inside it needs a `*)` of its own"),
        lexer::OPEN_STRING => Report::new(Code::Syntax, token.span, "this string is never closed")
            .help("a quote inside a string is written twice: 'it''s'"),
        lexer::STRAY_CHARACTER => {
            let c = text[token.span.range()].chars().next()?;
            let message = format!(
                "{} cannot stand outside a string or remark",
                lexer::describe(c)
            );
            let report = Report::new(Code::InvalidCharacter, token.span, message);
            match c {
                '‘' | '’' | '“' | '”' | '`' | '´' => {
                    report.help("strings are written between plain quotes: 'text'")
                }
                '–' | '—' | '−' => {
                    report.help("write a plain `-`, or `--` to begin a remark")
                }
                '!' => report.help("write `<>` for inequality and `NOT` for negation"),
                '&' => report.help("write `AND`"),
                '_' => report.help("a name begins with a letter"),
                '\0' | '\u{fffd}' => report.help("the file is damaged, or is not text"),
                _ if c.is_alphabetic() => {
                    report.help("names are made of the letters A to Z, digits and `_`")
                }
                _ => report,
            }
        }
        _ => return None,
    })
}

fn expectation(terminals: &[String]) -> String {
    let mut left: Vec<&str> = terminals.iter().map(String::as_str).collect();
    let mut phrases = Vec::new();
    for (sign, phrase, members) in PHRASES {
        if left.contains(sign) {
            left.retain(|terminal| !members.contains(terminal));
            phrases.push((*phrase).to_owned());
        }
    }
    phrases.dedup();
    let mut choices: Vec<String> = left
        .into_iter()
        .map(|terminal| match terminal {
            "name" | "string" => format!("a {terminal}"),
            _ => format!("`{terminal}`"),
        })
        .chain(phrases)
        .collect();
    match choices.pop() {
        None => "nothing more".to_owned(),
        Some(only) if choices.is_empty() => only,
        Some(last) => format!("{} or {last}", choices.join(", ")),
    }
}
