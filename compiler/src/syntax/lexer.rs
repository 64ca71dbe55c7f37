//! Gives the lexer's tokens their symbols and their names in the grammar.

use express_text::tokens::{Kind, Tokens};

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
    for token in Tokens::new(text) {
        let span = Span {
            file,
            start: token.start as u32,
            end: token.range().end as u32,
        };
        let mut symbol = Symbol::default();
        let terminal = match token.kind {
            Kind::Word => {
                symbol = symbols.intern(token.text);
                symbol.terminal()
            }
            Kind::Punctuation(spelling) => spelling,
            Kind::Integer => "integer",
            Kind::Real => "real",
            Kind::Binary => "binary",
            Kind::String => {
                if !token.text.is_ascii() {
                    lexed.warnings.push(non_ascii_string(token.text, span));
                }
                "string"
            }
            Kind::Remark => {
                lexed.remarks.push(span);
                continue;
            }
            Kind::UnicodeSpace => {
                odd_space = odd_space.or(token.text.chars().next().map(|c| (c, span)));
                continue;
            }
            Kind::UnterminatedString => OPEN_STRING,
            Kind::UnterminatedRemark => OPEN_REMARK,
            _ => STRAY_CHARACTER,
        };
        lexed.tokens.push(Token {
            terminal,
            symbol,
            span,
        });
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
