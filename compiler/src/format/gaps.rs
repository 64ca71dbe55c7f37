//! Prints tokens, and the gaps between them with the remarks that stand there.

use pretty::{Arena, DocAllocator, DocBuilder};

use crate::source::Span;
use crate::syntax::Lexed;

pub const WIDTH: usize = 100;
pub const INDENT: isize = 2;

pub type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// What stands between two tokens, unless a remark asks for more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Tight,
    Space,
    /// A new line if its group does not fit on one, else nothing.
    TightOrLine,
    SpaceOrLine,
    Line,
    /// Before a word that ends a block. Remarks above it are indented with the block.
    ClosingLine,
    BlankLine,
}

pub struct Printer<'a> {
    pub arena: &'a Arena<'a>,
    text: &'a str,
    lexed: &'a Lexed,
}

impl<'a> Printer<'a> {
    pub fn new(arena: &'a Arena<'a>, text: &'a str, lexed: &'a Lexed) -> Self {
        Self { arena, text, lexed }
    }

    pub fn terminal(&self, at: usize) -> &'static str {
        self.lexed.tokens.get(at).map_or("", |token| token.terminal)
    }

    pub fn spelling(&self, at: usize) -> &'a str {
        self.lexed.tokens[at].canonical(self.text)
    }

    pub fn token(&self, at: usize) -> Doc<'a> {
        let spelling = self.spelling(at);
        self.measured(
            spelling,
            spelling.lines().next().unwrap_or_default().chars().count(),
        )
    }

    /// The gap before the token at this position; one past the last stands for the end of the text.
    pub fn gap(&self, at: usize, gap: Gap) -> Doc<'a> {
        let tokens = &self.lexed.tokens;
        let mut edge = at
            .checked_sub(1)
            .map_or(0, |before| tokens[before].span.end);
        let end = tokens
            .get(at)
            .map_or(self.text.len() as u32, |token| token.span.start);
        let remarks = self.remarks_between(edge, end);
        let breaks =
            |from: u32, to: u32| self.text[from as usize..to as usize].matches('\n').count();
        let is_hard = matches!(gap, Gap::Line | Gap::ClosingLine | Gap::BlankLine);

        let mut doc = self.arena.nil();
        let (mut is_beside, mut needs_line) = (at > 0, false);
        for (position, remark) in remarks.iter().enumerate() {
            let text = self.text[remark.range()].trim_ascii_end();
            let before = breaks(edge, remark.start);
            doc += match is_beside {
                true if before == 0 => self.arena.space(),
                true => self.lines(gap == Gap::BlankLine),
                false if at == 0 && position == 0 => self.arena.nil(),
                false if before == 0 => self.arena.space(),
                false => self.lines(before > 1),
            };
            is_beside &= before == 0;
            needs_line |= !is_beside || text.starts_with("--") || text.contains('\n');
            // Breaking the code would not bring a remark at the end of its line closer to it.
            let width = if is_hard || needs_line {
                0
            } else {
                text.chars().count()
            };
            doc += self.measured(text, width);
            edge = remark.end;
        }
        let closes = matches!(self.terminal(at), ")" | "]" | "}");
        let last = match gap {
            _ if at == 0 && remarks.is_empty() => self.arena.nil(),
            _ if !is_beside => self.lines(breaks(edge, end) > 1),
            Gap::BlankLine => self.lines(true),
            _ if is_hard || needs_line => self.lines(false),
            Gap::Tight
                if remarks.is_empty() || closes || matches!(self.terminal(at), "," | ";") =>
            {
                self.arena.nil()
            }
            Gap::Tight | Gap::Space => self.arena.space(),
            Gap::TightOrLine if remarks.is_empty() || closes => {
                self.lines(false).flat_alt(self.arena.nil())
            }
            _ => self.lines(false).flat_alt(self.arena.space()),
        };
        match gap {
            Gap::Tight | Gap::Space => (doc + last).nest(INDENT),
            _ if closes || gap == Gap::ClosingLine => doc.nest(INDENT) + last,
            _ => doc + last,
        }
    }

    /// Between the tokens at these positions.
    pub fn has_remark(&self, first: usize, last: usize) -> bool {
        let [start, end] = [first, last].map(|at| self.lexed.tokens[at].span.start);
        !self.remarks_between(start, end).is_empty()
    }

    fn remarks_between(&self, start: u32, end: u32) -> &'a [Span] {
        let remarks = &self.lexed.remarks;
        let position = |offset| remarks.partition_point(|remark| remark.start < offset);
        &remarks[position(start)..position(end)]
    }

    /// `pretty` indents a line as what follows the break is nested, so an empty text pins that down.
    fn lines(&self, with_blank: bool) -> Doc<'a> {
        let blank = if with_blank { "\n" } else { "" };
        self.measured(blank, 0) + self.arena.hardline() + self.measured("", 0)
    }

    fn measured(&self, text: &'a str, width: usize) -> Doc<'a> {
        let text = self.arena.alloc(pretty::Doc::BorrowedText(text));
        DocBuilder(self.arena, pretty::Doc::RenderLen(width, text).into())
    }
}
