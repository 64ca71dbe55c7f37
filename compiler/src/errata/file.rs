//! Reads a file of errata. It has the tokens and remarks of EXPRESS.

use crate::diagnostic::{Code, Report};
use crate::source::Span;
use crate::syntax::{Symbols, Token, lex};

/// The format that this release writes, and the latest that it reads.
const VERSION: &str = "1";

#[derive(Debug)]
pub struct Erratum {
    pub schemas: Vec<String>,
    pub reason: String,
    pub places: Vec<Place>,
    /// Its file serves many editions, so it is no news if it does not apply.
    pub(super) is_quiet: bool,
    pub(super) span: Span,
}

#[derive(Debug)]
pub struct Place {
    pub declaration: String,
    /// The label of a rule, or an attribute.
    pub member: Option<String>,
    pub(super) changes: Vec<Change>,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Change {
    pub written: Vec<Token>,
    pub meant: Meant,
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum Meant {
    /// The fault is only recorded, since it condemns no model.
    Nothing,
    Words(Vec<Token>),
    Bounds(i64, Option<i64>),
    Explicit,
}

type Parsed<T> = Result<T, Box<Report>>;

/// For the project's own documentation. `None` if the text has a fault.
pub fn parse(text: &str) -> Option<Vec<Erratum>> {
    read(text, 0, &mut Symbols::new()).ok()
}

pub(super) fn read(text: &str, file: u32, symbols: &mut Symbols) -> Parsed<Vec<Erratum>> {
    let tokens = lex(text, file, symbols).tokens;
    let end = text.trim_end().len() as u32;
    let mut reader = Reader {
        text,
        tokens: &tokens,
        end: Span {
            file,
            start: end,
            end,
        },
    };
    reader.expect("ERRATA")?;
    if !reader.eat(VERSION) {
        let wanted = format!("version {VERSION} of the format; a later one needs a later expressc");
        return Err(reader.refusal(&wanted));
    }
    let is_quiet = reader.eat("QUIET");
    reader.expect(";")?;
    let mut errata = Vec::new();
    while !reader.tokens.is_empty() {
        errata.push(reader.erratum(is_quiet)?);
    }
    Ok(errata)
}

struct Reader<'t> {
    text: &'t str,
    tokens: &'t [Token],
    end: Span,
}

impl<'t> Reader<'t> {
    fn span(&self) -> Span {
        self.tokens.first().map_or(self.end, |token| token.span)
    }

    fn peek(&self) -> &'t str {
        &self.text[self.span().range()]
    }

    fn refusal(&self, wanted: &str) -> Box<Report> {
        let message = format!("expected {wanted}");
        Box::new(Report::new(Code::InvalidErratum, self.span(), message))
    }

    fn eat(&mut self, word: &str) -> bool {
        self.peek().eq_ignore_ascii_case(word) && self.tokens.split_off_first().is_some()
    }

    fn expect(&mut self, word: &str) -> Parsed<()> {
        match self.eat(word) {
            true => Ok(()),
            false => Err(self.refusal(&format!("`{word}`"))),
        }
    }

    fn take(&mut self, terminals: &[&str], wanted: &str) -> Parsed<&'t str> {
        let text = self.peek();
        match self.tokens {
            [first, rest @ ..] if terminals.contains(&first.terminal) => self.tokens = rest,
            _ => return Err(self.refusal(wanted)),
        }
        Ok(text)
    }

    fn erratum(&mut self, is_quiet: bool) -> Parsed<Erratum> {
        let span = self.span();
        self.expect("ERRATUM")?;
        self.expect("FOR")?;
        let mut schemas = Vec::new();
        while schemas.is_empty() || self.eat(",") {
            schemas.push(self.take(&["name"], "the name of a schema")?.to_owned());
        }
        self.expect(";")?;
        self.expect("BECAUSE")?;
        let quoted = self.take(&["string"], "the reason, in apostrophes")?;
        let words: Vec<_> = quoted[1..quoted.len() - 1].split_whitespace().collect();
        self.expect(";")?;
        let mut places = Vec::new();
        while places.is_empty() || self.peek().eq_ignore_ascii_case("IN") {
            places.push(self.place()?);
        }
        self.expect("END_ERRATUM")?;
        self.expect(";")?;
        Ok(Erratum {
            schemas,
            reason: words.join(" ").replace("''", "'"),
            places,
            is_quiet,
            span,
        })
    }

    fn place(&mut self) -> Parsed<Place> {
        self.expect("IN")?;
        let mut span = self.span();
        let declaration = self
            .take(&["name"], "the name of a declaration")?
            .to_owned();
        let mut member = None;
        if self.eat(".") {
            span = span.to(self.span());
            let wanted = "the label of a rule, or an attribute";
            member = Some(self.take(&["name", "integer"], wanted)?.to_owned());
        }
        self.expect(";")?;
        let mut changes = Vec::new();
        while changes.is_empty() || self.peek().eq_ignore_ascii_case("WRITTEN") {
            changes.push(self.change()?);
        }
        Ok(Place {
            declaration,
            member,
            changes,
            span,
        })
    }

    fn change(&mut self) -> Parsed<Change> {
        self.expect("WRITTEN")?;
        let written = self.words()?;
        let span = written[0].span.to(written[written.len() - 1].span);
        let meant = if !self.eat("MEANT") {
            Meant::Nothing
        } else if self.tokens.get(1).is_some_and(|next| next.terminal == "[") && self.eat("BOUNDS")
        {
            self.bounds()?
        } else if self.tokens.get(1).is_some_and(|next| next.terminal == ";")
            && self.eat("EXPLICIT")
        {
            self.expect(";")?;
            Meant::Explicit
        } else {
            Meant::Words(self.words()?)
        };
        Ok(Change {
            written,
            meant,
            span,
        })
    }

    fn bounds(&mut self) -> Parsed<Meant> {
        self.expect("[")?;
        let low = self.number()?;
        self.expect(":")?;
        let high = if self.eat("?") {
            None
        } else {
            Some(self.number()?)
        };
        self.expect("]")?;
        self.expect(";")?;
        Ok(Meant::Bounds(low, high))
    }

    fn number(&mut self) -> Parsed<i64> {
        let number = self
            .peek()
            .parse()
            .map_err(|_| self.refusal("a whole number"))?;
        self.tokens.split_off_first();
        Ok(number)
    }

    /// One token or more, up to a `;`, which no expression has.
    fn words(&mut self) -> Parsed<Vec<Token>> {
        match self.tokens.iter().position(|token| token.terminal == ";") {
            Some(length @ 1..) => {
                let words = self.tokens[..length].to_vec();
                self.tokens = &self.tokens[length + 1..];
                Ok(words)
            }
            _ => Err(self.refusal("words of EXPRESS, and then `;`")),
        }
    }
}
