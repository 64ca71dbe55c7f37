//! Cuts text into tokens and remarks.

use super::symbols::{Symbol, Symbols};
use crate::diagnostic::{Code, Report};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// Its spelling in the grammar, or one of the faults below, which no rule accepts.
    pub terminal: &'static str,
    /// Meaningful for words only.
    pub symbol: Symbol,
    pub span: Span,
}

#[cfg(feature = "format")]
impl Token {
    /// As it is written, but a reserved word in upper case.
    pub fn canonical<'a>(&self, text: &'a str) -> &'a str {
        let written = &text[self.span.range()];
        let is_word = written.starts_with(|c: char| c.is_ascii_alphabetic());
        self.symbol
            .reserved_word()
            .filter(|_| is_word)
            .unwrap_or(written)
    }
}

pub const STRAY_CHARACTER: &str = "stray";
pub const OPEN_STRING: &str = "open-string";
pub const OPEN_REMARK: &str = "open-remark";

pub struct Lexed {
    pub tokens: Vec<Token>,
    /// With their delimiters.
    pub remarks: Vec<Span>,
    pub warnings: Vec<Report>,
}

pub fn lex(text: &str, file: u32, symbols: &mut Symbols) -> Lexed {
    let mut lexed = Lexed {
        tokens: Vec::with_capacity(text.len() / 6),
        remarks: Vec::new(),
        warnings: Vec::new(),
    };
    let mut odd_space = None;
    let mut start = 0;
    while let Some(first) = text.as_bytes().get(start) {
        if first.is_ascii_whitespace() {
            start += 1;
            continue;
        }
        let rest = &text[start..];
        let mut symbol = Symbol::default();
        let (piece, length) = if first.is_ascii_alphabetic() {
            let length = run(rest.as_bytes(), |byte| {
                byte.is_ascii_alphanumeric() || byte == b'_'
            });
            symbol = symbols.intern(&rest[..length]);
            (Piece::Token(symbol.terminal()), length)
        } else {
            piece(rest)
        };
        let span = Span {
            file,
            start: start as u32,
            end: (start + length) as u32,
        };
        match piece {
            Piece::Token(terminal) => {
                if terminal == "string" && !rest[..length].is_ascii() {
                    lexed.warnings.push(non_ascii_string(&rest[..length], span));
                }
                lexed.tokens.push(Token {
                    terminal,
                    symbol,
                    span,
                });
            }
            Piece::Remark => lexed.remarks.push(span),
            Piece::OddSpace(c) => _ = odd_space.get_or_insert((c, span)),
            Piece::Mark => {}
        }
        start += length;
    }
    lexed.warnings.extend(odd_space.map(|(c, span)| {
        let message = format!(
            "{} is read as a space, here and wherever else it stands",
            describe(c)
        );
        Report::new(Code::NonStandardCharacter, span, message)
            .help("text copied from a web page has these; other tools need plain spaces")
    }));
    lexed
}

/// A character for a message, where it may be invisible.
pub fn describe(c: char) -> String {
    let number = format!("U+{:04X}", u32::from(c));
    match c {
        '\u{a0}' | '\u{202f}' => format!("a no-break space ({number})"),
        _ if c.is_ascii_graphic() => format!("`{c}`"),
        _ if c.escape_debug().len() > 1 || c.is_whitespace() => format!("the character {number}"),
        _ => format!("`{c}` ({number})"),
    }
}

enum Piece {
    Token(&'static str),
    Remark,
    OddSpace(char),
    /// Left by joining files: a byte-order mark, or the end-of-file mark of DOS.
    Mark,
}

/// What `text` starts with, if not a word or plain white space, and its length.
fn piece(text: &str) -> (Piece, usize) {
    let bytes = text.as_bytes();
    let (terminal, length) = match bytes {
        [b'-', b'-', ..] => return (Piece::Remark, line_length(bytes)),
        [b'(', b'*', ..] => match embedded_remark(bytes) {
            Some(length) => return (Piece::Remark, length),
            None => (OPEN_REMARK, bytes.len()),
        },
        [b'0'..=b'9', ..] => number(bytes),
        [b'%', b'0' | b'1', ..] => ("binary", 1 + run(&bytes[1..], |byte| byte.is_ascii_digit())),
        [b'\'', ..] => simple_string(text),
        [b'"', rest @ ..] => match run(rest, |byte| !matches!(byte, b'"' | b'\n' | b'\r')) {
            length if rest.get(length) == Some(&b'"') => ("string", length + 2),
            length => (OPEN_STRING, length + 1),
        },
        _ => match (punctuation(bytes), text.chars().next().unwrap_or_default()) {
            (Some(terminal), _) => (terminal, terminal.len()),
            (None, c @ ('\u{feff}' | '\u{1a}')) => return (Piece::Mark, c.len_utf8()),
            (None, c) if c.is_whitespace() || c == '\u{200b}' => {
                return (Piece::OddSpace(c), c.len_utf8());
            }
            (None, c) => (STRAY_CHARACTER, c.len_utf8()),
        },
    };
    (Piece::Token(terminal), length)
}

fn punctuation(bytes: &[u8]) -> Option<&'static str> {
    const SINGLES: &str = ";,():.[]\\=<>+-*/|?{}";
    Some(match bytes {
        [b':', b'<', b'>', b':', ..] => ":<>:",
        [b':', b'=', b':', ..] => ":=:",
        [b':', b'=', ..] => ":=",
        [b'<', b'=', ..] => "<=",
        [b'<', b'>', ..] => "<>",
        [b'<', b'*', ..] => "<*",
        [b'>', b'=', ..] => ">=",
        [b'*', b'*', ..] => "**",
        [b'|', b'|', ..] => "||",
        _ => {
            let at = SINGLES.bytes().position(|single| single == bytes[0])?;
            &SINGLES[at..=at]
        }
    })
}

fn run(bytes: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    bytes
        .iter()
        .position(|&byte| !belongs(byte))
        .unwrap_or(bytes.len())
}

fn line_length(bytes: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())
}

fn number(bytes: &[u8]) -> (&'static str, usize) {
    let digits = |from: usize| from + run(&bytes[from..], |byte| byte.is_ascii_digit());
    let whole = digits(0);
    if bytes.get(whole) != Some(&b'.') {
        return ("integer", whole);
    }
    let fraction = digits(whole + 1);
    match bytes[fraction..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            ("real", digits(fraction + 2))
        }
        _ => ("real", fraction),
    }
}

/// Embedded remarks nest. `None` if it never closes.
fn embedded_remark(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        let star = at + memchr::memchr(b'*', &bytes[at..])?;
        if star > at && bytes[star - 1] == b'(' {
            (depth, at) = (depth + 1, star + 1);
        } else if bytes.get(star + 1) == Some(&b')') {
            (depth, at) = (depth - 1, star + 2);
        } else {
            at = star + 1;
        }
    }
    Some(at)
}

/// A string may span lines. One that swallows the end of a declaration has lost its quote, and
/// stops at the end of its line so that the rest of the file is still read the right way round.
fn simple_string(text: &str) -> (&'static str, usize) {
    let bytes = text.as_bytes();
    let mut at = 1;
    while let Some(quote) = memchr::memchr(b'\'', &bytes[at..]) {
        at += quote + 1;
        if bytes.get(at) == Some(&b'\'') {
            at += 1;
        } else if ends_a_declaration(&text[line_length(&bytes[..at])..at]) {
            break;
        } else {
            return ("string", at);
        }
    }
    (OPEN_STRING, line_length(bytes))
}

fn ends_a_declaration(text: &str) -> bool {
    let text = text.to_ascii_uppercase();
    let ends = [
        "END_ENTITY;",
        "END_TYPE;",
        "END_FUNCTION;",
        "END_RULE;",
        "END_PROCEDURE;",
        "END_CONSTANT;",
    ];
    !text.is_empty() && ends.iter().any(|end| text.contains(end))
}

fn non_ascii_string(literal: &str, span: Span) -> Report {
    let c = literal.chars().find(|c| !c.is_ascii()).unwrap_or_default();
    let message = format!(
        "this string holds {}, whose reading depends on the file's encoding",
        describe(c)
    );
    Report::new(Code::NonStandardCharacter, span, message).help(format!(
        "the standard writes it as the encoded string \"{:08X}\"",
        u32::from(c)
    ))
}
