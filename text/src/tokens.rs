//! The EXPRESS lexer, for schemas, errata and migration maps. It never fails: invalid input becomes a token of an error
//! kind.

use std::ops::Range;

/// The kind of a [`Token`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A name or a reserved word.
    Word,
    /// `12`
    Integer,
    /// `1.5E3`
    Real,
    /// `%0101`
    Binary,
    /// `'text'` or `"00000041"`
    String,
    /// An operator or a punctuation mark, with its spelling.
    Punctuation(&'static str),
    /// `(* … *)` or `-- …`
    Remark,
    /// White space beyond ASCII, such as a no-break space.
    UnicodeSpace,
    /// A string without its closing quote, up to the end of its line.
    UnterminatedString,
    /// A remark without its end, up to the end of the text.
    UnterminatedRemark,
    /// A character that EXPRESS does not have.
    InvalidCharacter,
}

/// A token of EXPRESS text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'t> {
    /// Its kind.
    pub kind: Kind,
    /// Its source text, with any delimiters.
    pub text: &'t str,
    /// Its offset in bytes.
    pub start: usize,
}

impl Token<'_> {
    /// Its byte range in the text.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

/// An iterator over the tokens of a text. It skips ASCII white space, and the byte order marks and DOS end-of-file
/// marks that are left when files are concatenated.
#[derive(Clone, Debug)]
pub struct Tokens<'t> {
    text: &'t str,
    position: usize,
}

impl<'t> Tokens<'t> {
    /// Starts at the beginning of `text`.
    pub fn new(text: &'t str) -> Self {
        Self { text, position: 0 }
    }
}

impl<'t> Iterator for Tokens<'t> {
    type Item = Token<'t>;

    #[inline]
    fn next(&mut self) -> Option<Token<'t>> {
        let bytes = self.text.as_bytes();
        let mut start = self.position;
        let (kind, length) = loop {
            match *bytes.get(start)? {
                b' ' | b'\t' | b'\n' | b'\r' | b'\x0c' | b'\x1a' => start += 1,
                0xef if self.text[start..].starts_with('\u{feff}') => start += 3,
                b'a'..=b'z' | b'A'..=b'Z' => {
                    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
                    break (Kind::Word, run(&bytes[start..], is_word));
                }
                _ => break other(&self.text[start..]),
            }
        };
        self.position = start + length;
        let text = &self.text[start..self.position];
        Some(Token { kind, text, start })
    }
}

/// What `text` starts with, if not a word or plain white space, and its length.
#[inline]
fn other(text: &str) -> (Kind, usize) {
    let bytes = text.as_bytes();
    match bytes {
        [b'-', b'-', ..] => (Kind::Remark, line_length(bytes)),
        [b'(', b'*', ..] => match embedded_remark(bytes) {
            Some(length) => (Kind::Remark, length),
            None => (Kind::UnterminatedRemark, bytes.len()),
        },
        [b'0'..=b'9', ..] => number(bytes),
        [b'%', b'0' | b'1', ..] => {
            let digits = run(&bytes[1..], |byte| byte.is_ascii_digit());
            (Kind::Binary, 1 + digits)
        }
        [b'\'', ..] => simple_string(text),
        [b'"', rest @ ..] => match run(rest, |byte| !matches!(byte, b'"' | b'\n' | b'\r')) {
            length if rest.get(length) == Some(&b'"') => (Kind::String, length + 2),
            length => (Kind::UnterminatedString, length + 1),
        },
        _ => match (punctuation(bytes), text.chars().next().unwrap_or_default()) {
            (Some(spelling), _) => (Kind::Punctuation(spelling), spelling.len()),
            (None, c) if c.is_whitespace() || c == '\u{200b}' => (Kind::UnicodeSpace, c.len_utf8()),
            (None, c) => (Kind::InvalidCharacter, c.len_utf8()),
        },
    }
}

#[inline]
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

fn number(bytes: &[u8]) -> (Kind, usize) {
    let digits = |from: usize| from + run(&bytes[from..], |byte| byte.is_ascii_digit());
    let whole = digits(0);
    if bytes.get(whole) != Some(&b'.') {
        return (Kind::Integer, whole);
    }
    let fraction = digits(whole + 1);
    match bytes[fraction..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            (Kind::Real, digits(fraction + 2))
        }
        _ => (Kind::Real, fraction),
    }
}

/// Embedded remarks nest. `None` if it never closes.
fn embedded_remark(bytes: &[u8]) -> Option<usize> {
    let mut depth = 1;
    let mut at = 2;
    while depth > 0 {
        let star = at + memchr::memchr(b'*', &bytes[at..])?;
        if star > at && bytes[star - 1] == b'(' {
            depth += 1;
            at = star + 1;
        } else if bytes.get(star + 1) == Some(&b')') {
            depth -= 1;
            at = star + 2;
        } else {
            at = star + 1;
        }
    }
    Some(at)
}

/// A string may span lines. One that swallows the end of a declaration has lost its quote, and
/// stops at the end of its line so that the rest of the file is still read the right way round.
fn simple_string(text: &str) -> (Kind, usize) {
    let bytes = text.as_bytes();
    let mut at = 1;
    while let Some(quote) = memchr::memchr(b'\'', &bytes[at..]) {
        at += quote + 1;
        if bytes.get(at) == Some(&b'\'') {
            at += 1;
        } else if ends_a_declaration(&text[line_length(&bytes[..at])..at]) {
            break;
        } else {
            return (Kind::String, at);
        }
    }
    (Kind::UnterminatedString, line_length(bytes))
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
