//! Formats a whole text, one declaration at a time.

use std::ops::Range;

use pretty::Arena;

use super::gaps::{Gap, Printer, WIDTH};
use crate::parallel;
use crate::syntax::{Lexed, Symbols, concrete, lex};

const BYTE_ORDER_MARK: &str = "\u{feff}";
/// DOS ends a file with it.
const END_MARK: &str = "\u{1a}";

pub fn format(original: &str) -> String {
    let text = original.replace("\r\n", "\n").replace('\r', "\n");
    let lexed = lex(&text, 0, &mut Symbols::new());
    let mut formatted = lay_out(&text, &lexed);
    // Where a quote is missing, where its string ends depends on the layout.
    if !pieces(&text, &lexed).eq(pieces(&formatted, &lex(&formatted, 0, &mut Symbols::new()))) {
        return original.to_owned();
    }
    if text.starts_with(BYTE_ORDER_MARK) {
        formatted.insert_str(0, BYTE_ORDER_MARK);
    }
    if text.trim_end().ends_with(END_MARK) && !formatted.trim_end().ends_with(END_MARK) {
        formatted.push_str(END_MARK);
    }
    formatted.replace('\n', line_end(original))
}

/// The one that most lines have.
fn line_end(text: &str) -> &'static str {
    let pairs = text.matches("\r\n").count();
    let alone = |end| text.matches(end).count() - pairs;
    let counts = [(alone('\r'), "\r"), (pairs, "\r\n"), (alone('\n'), "\n")];
    let most = counts.into_iter().max_by_key(|(count, _)| *count);
    most.map_or("\n", |(_, end)| end)
}

/// The tokens and then the remarks, without what formatting may change.
fn pieces<'a>(text: &'a str, lexed: &'a Lexed) -> impl Iterator<Item = &'a str> {
    let tokens = lexed.tokens.iter().map(|token| token.canonical(text));
    let remarks = lexed.remarks.iter().map(|span| &text[span.range()]);
    tokens.chain(remarks).map(str::trim_ascii_end)
}

fn lay_out(text: &str, lexed: &Lexed) -> String {
    let units = concrete::units(&lexed.tokens);
    let bodies = parallel::map(&units, |unit| {
        let parts = concrete::parse(&lexed.tokens, unit.clone())?;
        let arena = Arena::new();
        let doc = Printer::new(&arena, text, lexed).unit(&parts);
        Some(outdented(doc.pretty(WIDTH).to_string()))
    });
    let arena = Arena::new();
    let printer = Printer::new(&arena, text, lexed);
    let gap = |at, gap| printer.gap(at, gap).pretty(WIDTH).to_string();
    let is_interface =
        |unit: &Range<usize>| matches!(lexed.tokens[unit.start].terminal, "USE" | "REFERENCE");
    let start_of = |token: usize| lexed.tokens[token].span.start as usize;
    let end_of = |unit: &Range<usize>| lexed.tokens[unit.end - 1].span.end as usize;

    let mut out = String::with_capacity(text.len());
    for (position, (unit, body)) in units.iter().zip(&bodies).enumerate() {
        let previous = position
            .checked_sub(1)
            .map(|before| (&units[before], &bodies[before]));
        match (previous, body) {
            // One fault may have cut a declaration in two.
            (Some((before, None)), None) => out += &text[end_of(before)..start_of(unit.start)],
            (Some((before, _)), _) if is_interface(before) && is_interface(unit) => {
                out += &gap(unit.start, Gap::Line)
            }
            _ => out += &gap(unit.start, Gap::BlankLine),
        }
        match body {
            Some(body) => out += body,
            None => {
                if !matches!(previous, Some((_, None))) {
                    out += indentation(&text[..start_of(unit.start)]);
                }
                out += &text[start_of(unit.start)..end_of(unit)];
            }
        }
    }
    let is_open_remark = lexed
        .tokens
        .last()
        .is_some_and(|last| text[last.span.range()].starts_with("(*"));
    if !is_open_remark {
        out += &gap(lexed.tokens.len(), Gap::BlankLine);
        out.truncate(out.trim_end_matches('\n').len());
        if !out.is_empty() {
            out.push('\n');
        }
    }
    out
}

/// A line that cannot be broken further, such as one long string, gives up indentation if it then fits.
fn outdented(code: String) -> String {
    if code.lines().all(|line| line.len() <= WIDTH) {
        return code;
    }
    let tokens = lex(&code, 0, &mut Symbols::new()).tokens;
    let (mut out, mut done) = (String::new(), 0);
    for line in tokens.chunk_by(|a, b| !code[a.span.to(b.span).range()].contains('\n')) {
        let content = line[0].span.to(line[line.len() - 1].span).range();
        let indent = indentation(&code[..content.start]).len();
        let width = code[content.clone()].chars().count();
        if width <= WIDTH && indent + width > WIDTH {
            out += &code[done..content.start - (indent + width - WIDTH)];
            done = content.start;
        }
    }
    out + &code[done..]
}

/// The white space at the end of `before`, if nothing else stands on that line.
fn indentation(before: &str) -> &str {
    let code = before.trim_end_matches([' ', '\t']);
    match code.is_empty() || code.ends_with('\n') {
        true => &before[code.len()..],
        false => "",
    }
}
