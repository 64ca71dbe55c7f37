//! Cuts a file's tokens into units that parse on their own: a declaration, an interface clause,
//! or a schema's head or end. That lets threads share the work and confines a syntax error.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexer::Token;

pub fn units(tokens: &[Token]) -> Vec<Range<usize>> {
    let mut units = Vec::new();
    let mut start = 0;
    let algorithm_ends = algorithm_ends(tokens);
    while start < tokens.len() {
        let known = algorithm_ends.get(&start).copied();
        let end = known.unwrap_or_else(|| unit_end(tokens, start));
        units.push(start..end);
        start = end;
    }
    units
}

/// The end of each algorithm that has one, by its start. Whatever is wrong between them, it is one unit.
fn algorithm_ends(tokens: &[Token]) -> FxHashMap<usize, usize> {
    let (mut ends, mut open) = (FxHashMap::default(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        match token.terminal {
            "FUNCTION" | "PROCEDURE" if matches!(terminal(tokens, at + 1), "name" | "(") => {
                open.push(at)
            }
            "RULE" if starts_unit(tokens, at) => open = vec![at],
            "SCHEMA" | "END_SCHEMA" if starts_unit(tokens, at) => open.clear(),
            "END_FUNCTION" | "END_PROCEDURE" | "END_RULE" => {
                let end = at + 1 + usize::from(terminal(tokens, at + 1) == ";");
                ends.extend(open.pop().map(|start| (start, end)));
            }
            _ => {}
        }
    }
    ends
}

/// The first token that nests deeper than `limit`. The parser recurses no deeper than this count.
pub fn too_deep(tokens: &[Token], limit: usize) -> Option<&Token> {
    let mut depth = 0_usize;
    tokens.iter().find(|token| {
        match token.terminal {
            "(" | "[" | "{" | "IF" | "CASE" | "REPEAT" | "BEGIN" | "ALIAS" | "FUNCTION"
            | "PROCEDURE" => depth += 1,
            ")" | "]" | "}" | "END_IF" | "END_CASE" | "END_REPEAT" | "END" | "END_ALIAS"
            | "END_FUNCTION" | "END_PROCEDURE" => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > limit
    })
}

fn terminal(tokens: &[Token], at: usize) -> &'static str {
    tokens.get(at).map_or("", |token| token.terminal)
}

/// Looks at the next token too, since a keyword may have been misused as a name.
fn starts_unit(tokens: &[Token], at: usize) -> bool {
    match terminal(tokens, at) {
        "ENTITY" | "TYPE" | "FUNCTION" | "PROCEDURE" | "RULE" | "SUBTYPE_CONSTRAINT"
        | "CONSTANT" | "SCHEMA" => terminal(tokens, at + 1) == "name",
        "USE" | "REFERENCE" => terminal(tokens, at + 1) == "FROM",
        other => other == "END_SCHEMA",
    }
}

fn is_algorithm(keyword: &str) -> bool {
    matches!(keyword, "FUNCTION" | "PROCEDURE" | "RULE")
}

/// The wrong END_ keyword closes a unit too, unless it may belong to something nested in it.
fn closes(word: &str, opener: &str) -> bool {
    match word.strip_prefix("END_") {
        Some("ENTITY" | "TYPE" | "CONSTANT" | "SUBTYPE_CONSTRAINT") => !is_algorithm(opener),
        Some(keyword) => is_algorithm(keyword),
        None => false,
    }
}

fn unit_end(tokens: &[Token], start: usize) -> usize {
    let mut open = vec![tokens[start].terminal];
    // Declarations nest only right after an algorithm's head or another nested declaration.
    let mut nesting_place = None;
    let mut in_head = is_algorithm(open[0]);
    let mut parentheses = 0_i32;
    let mut at = start + 1;
    while let (Some(token), Some(&innermost)) = (tokens.get(at), open.last()) {
        let word = token.terminal;
        if starts_unit(tokens, at) {
            let is_global = matches!(word, "RULE" | "SCHEMA" | "END_SCHEMA" | "USE" | "REFERENCE");
            if is_global
                || (nesting_place != Some(at) && !(word == "CONSTANT" && is_algorithm(innermost)))
            {
                return at;
            }
            open.push(word);
            (in_head, parentheses) = (is_algorithm(word), 0);
        } else if closes(word, innermost) {
            open.pop();
            at += usize::from(terminal(tokens, at + 1) == ";");
            (in_head, nesting_place) = (false, Some(at + 1));
        } else if word == ";" && matches!(innermost, "SCHEMA" | "END_SCHEMA" | "USE" | "REFERENCE")
        {
            return at + 1;
        } else if in_head {
            match word {
                "(" => parentheses += 1,
                ")" => parentheses -= 1,
                ";" if parentheses <= 0 => (in_head, nesting_place) = (false, Some(at + 1)),
                _ => {}
            }
        }
        at += 1;
    }
    at
}
