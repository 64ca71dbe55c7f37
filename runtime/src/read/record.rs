//! The syntax of one record and its values.

use std::ops::Range;

use super::cursor::{Cursor, Parsed, Stumble, ascii, without_line_breaks};
use super::recover::{begins_data_statement, end_of_broken};
use super::strings::{self, Dialect};
use crate::binary::Binary;
use crate::finding::Code;
use crate::job;
use crate::schema::Dictionary;
use crate::store::{Cell, MAX_NESTING, Segment, Tag};

/// A list of so many elements may go on for long.
const LONG: usize = 1 << 15;

/// Parses values into a segment.
pub(super) struct Parser<'d> {
    pub dictionary: &'d Dictionary,
    pub dialect: Dialect,
    pub segment: Segment,
    /// The parameters of the record, and above them the elements of the open lists.
    pub stack: Vec<Cell>,
    /// The names in the record, each with the count of parameters up to the end of its part.
    pub parts: Vec<(Range<usize>, usize)>,
    pub is_complex: bool,
    /// Some value so far is a constant, or one of another file.
    pub has_externals: bool,
    /// A long list may be read on several threads.
    pub may_spread: bool,
    /// The fast path is tried first. A syntax error ends that, since each later one would cost it a long search.
    pub is_fast: bool,
    /// Of the last record that had a long list.
    pub likely_end: usize,
    /// Where each parameter stands, if that is wanted.
    pub spans: Option<Vec<Range<usize>>>,
    /// The text is the source itself, so plain strings can point into it.
    borrows: bool,
    pub last_string: Range<usize>,
    scratch: String,
}

/// How a record came out. In each case the cursor stands at its end.
pub(super) enum Outcome {
    Read,
    /// Read from this copy without line breaks, to which `parts` point.
    Unwrapped(Vec<u8>),
    Broken {
        offset: usize,
        message: String,
    },
}

impl<'d> Parser<'d> {
    pub fn new(dictionary: &'d Dictionary, dialect: Dialect, base: usize) -> Self {
        Self {
            dictionary,
            dialect,
            segment: Segment::at(base),
            stack: Vec::new(),
            parts: Vec::new(),
            is_complex: false,
            has_externals: false,
            may_spread: false,
            is_fast: false,
            likely_end: 0,
            spans: None,
            borrows: true,
            last_string: 0..0,
            scratch: String::new(),
        }
    }

    /// Reads what follows the number of a record.
    #[inline]
    pub fn record(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        self.stack.clear();
        self.parts.clear();
        self.spans.iter_mut().for_each(Vec::clear);
        cursor.slot = None;
        cursor.expect(b'=', "`=`")?;
        self.is_complex = cursor.eat(b'(');
        self.part(cursor)?;
        while self.is_complex && !cursor.eat(b')') {
            self.part(cursor)?;
        }
        cursor.expect(b';', "`;`")
    }

    /// After [`Self::record`] stumbled: tries the readings that some exporters need, else finds
    /// the end of the record. `start` is where `record` began.
    #[cold]
    pub fn recover(&mut self, cursor: &mut Cursor, start: usize, stumble: Stumble) -> Outcome {
        self.is_fast = false;
        let offset = cursor.position;
        let message = cursor.explain(stumble);
        let follows_string = self.last_string.start >= start
            && cursor.text[self.last_string.end..offset]
                .trim_ascii()
                .is_empty();
        let suspect = if follows_string {
            self.last_string.start
        } else {
            offset
        };
        let blank =
            cursor.text[start..suspect].len() - cursor.text[start..suspect].trim_ascii_end().len();
        let end = end_of_broken(cursor, suspect - blank, begins_data_statement);
        cursor.position = end;
        cursor.notes.clear();

        let mut retry = |parser: &mut Self, text: &[u8], from: usize| {
            let mut again = Cursor::new(text, from);
            let is_read = parser.record(&mut again).is_ok() && again.is_at_end();
            if is_read {
                again.notes.iter_mut().for_each(|note| note.offset = start);
                cursor.notes = again.notes;
            }
            is_read
        };
        let source = &cursor.text[..end];
        self.dialect.apostrophes_are_plain = true;
        let is_read = retry(self, source, start);
        self.dialect.apostrophes_are_plain = false;
        if is_read {
            return Outcome::Read;
        }
        let unwrapped = without_line_breaks(&source[start..]);
        self.borrows = false;
        let is_read = unwrapped.len() < end - start && retry(self, &unwrapped, 0);
        (self.borrows, self.last_string) = (true, 0..0);
        if is_read {
            Outcome::Unwrapped(unwrapped)
        } else {
            Outcome::Broken {
                offset: offset.min(end),
                message,
            }
        }
    }

    /// `NAME(…)`
    #[inline(always)]
    pub fn part(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        if !matches!(cursor.next_token(), b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'!') {
            return Err(Stumble::Expected("the name of an entity"));
        }
        let start = cursor.position;
        let name = start..start + cursor.word().len();
        self.parameters(cursor)?;
        self.parts.push((name, self.stack.len()));
        Ok(())
    }

    /// `(…)`
    #[inline(always)]
    pub fn parameters(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        cursor.expect(b'(', "`(`")?;
        if !cursor.eat(b')') {
            loop {
                cursor.next_token();
                cursor.slot = Some(self.stack.len() as u32);
                let start = cursor.position;
                let value = self.value(cursor, 0)?;
                self.stack.push(value);
                if let Some(spans) = &mut self.spans {
                    spans.push(start..cursor.position);
                }
                if !cursor.eat(b',') {
                    break;
                }
            }
            cursor.slot = None;
            cursor.expect(b')', "`,` or `)`")?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn value(&mut self, cursor: &mut Cursor, depth: usize) -> Parsed<Cell> {
        match cursor.next_token() {
            b'#' => match cursor.instance_number() {
                Ok(number) => Ok(self.segment.add_name(number)),
                Err(stumble) => self.external(cursor, '#').ok_or(stumble),
            },
            b'@' => {
                cursor.position += 1;
                self.external(cursor, '@')
                    .ok_or(Stumble::Expected("a number or a constant's name after `@`"))
            }
            b'0'..=b'9' | b'-' | b'+' => cursor.number(&mut self.segment),
            byte @ (b'$' | b'*') => {
                cursor.position += 1;
                Ok(if byte == b'$' {
                    Cell::UNSET
                } else {
                    Cell::DERIVED
                })
            }
            b'\'' => self.string(cursor),
            b'(' => self.list(cursor, depth + 1),
            b'.' => self.item(cursor),
            b'"' => self.binary(cursor),
            b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'!' => self.typed(cursor, depth + 1),
            _ => Err(Stumble::Expected("a value")),
        }
    }

    /// `#NAME`, `@NAME` or `@6`, from after the mark.
    #[cold]
    fn external(&mut self, cursor: &mut Cursor, mark: char) -> Option<Cell> {
        let (start, word) = (cursor.position, ascii(cursor.word()));
        let name = match word.parse::<u64>() {
            Ok(number) if mark == '@' => number.to_string(),
            _ if word.starts_with(|c: char| c.is_ascii_alphabetic())
                && cursor.text[start - 1] == mark as u8 =>
            {
                word.to_ascii_uppercase()
            }
            _ => {
                cursor.position = start;
                return None;
            }
        };
        cursor.check_case(word.as_bytes());
        self.has_externals = true;
        Some(self.segment.add_external(&format!("{mark}{name}")))
    }

    fn list(&mut self, cursor: &mut Cursor, depth: usize) -> Parsed<Cell> {
        within_limit(depth)?;
        cursor.position += 1;
        let (bottom, names) = (self.stack.len(), self.segment.name_count);
        if !cursor.eat(b')') {
            loop {
                let element = self.element(cursor, depth)?;
                self.stack.push(element);
                if !cursor.eat(b',') {
                    break;
                }
                if (self.stack.len() - bottom).is_multiple_of(LONG) {
                    self.pass_milestone(cursor, depth, bottom);
                }
            }
            cursor.expect(b')', "`,` or `)`")?;
        }
        let list = self.segment.add_list(&self.stack[bottom..]);
        if list.tag() == Tag::LongList && self.segment.name_count == names {
            self.segment.note_no_references(list);
        }
        self.stack.truncate(bottom);
        Ok(list)
    }

    /// After each `LONG` elements of a list, whose first is at `bottom` of the stack.
    #[cold]
    fn pass_milestone(&mut self, cursor: &mut Cursor, depth: usize, bottom: usize) {
        if job::is_cancelled() {
            // The record then ends in a syntax error that nobody sees.
            cursor.position = cursor.text.len();
        } else if self.stack.len() == bottom + LONG && self.may_spread && self.borrows {
            self.read_ahead(cursor, depth);
        }
    }

    fn typed(&mut self, cursor: &mut Cursor, depth: usize) -> Parsed<Cell> {
        within_limit(depth)?;
        let start = cursor.position;
        let name = cursor.word();
        if !cursor.eat(b'(') {
            cursor.position = start;
            return Err(Stumble::Expected("a value"));
        }
        cursor.check_case(name);
        let value = self.value(cursor, depth)?;
        cursor.expect(b')', "`)` after the one value of a type")?;
        Ok(self.segment.add_typed(
            self.dictionary.find_type(name).ok_or_else(|| ascii(name)),
            value,
        ))
    }

    fn item(&mut self, cursor: &mut Cursor) -> Parsed<Cell> {
        if cursor.rest().get(1).is_some_and(u8::is_ascii_digit) {
            return cursor.number(&mut self.segment);
        }
        cursor.position += 1;
        let name = cursor.word();
        if name.is_empty() || cursor.peek() != b'.' {
            return Err(Stumble::Expected("an enumeration item between two dots"));
        }
        cursor.position += 1;
        cursor.check_case(name);
        Ok(match self.dictionary.find_symbol(name) {
            Some(symbol) => Cell::new(Tag::Item, symbol.0.into()),
            None => self.segment.add_text(Tag::UnknownItem, ascii(name)),
        })
    }

    fn string(&mut self, cursor: &mut Cursor) -> Parsed<Cell> {
        let start = cursor.position;
        let plain = strings::plain_length(&cursor.text[start + 1..]).filter(|_| self.borrows);
        let borrowed =
            plain.and_then(|len| Cell::range(Tag::SourceText, start + 1 - self.segment.base, len));
        let cell = if let Some(cell) = borrowed {
            cursor.position += cell.as_range().len() + 2;
            cell
        } else {
            strings::decode(cursor, self.dialect, &mut self.scratch)?;
            self.segment.add_text(Tag::OwnedText, &self.scratch)
        };
        self.last_string = start..cursor.position;
        Ok(cell)
    }

    fn binary(&mut self, cursor: &mut Cursor) -> Parsed<Cell> {
        let rest = &cursor.rest()[1..];
        let len = rest
            .iter()
            .take_while(|byte| byte.is_ascii_hexdigit() || b"\r\n".contains(byte))
            .count();
        let digits: Vec<u8> = rest[..len]
            .iter()
            .copied()
            .filter(u8::is_ascii_hexdigit)
            .collect();
        let binary = Binary::parse(&digits).filter(|_| rest.get(len) == Some(&b'"'));
        let binary = binary.ok_or(Stumble::Expected(
            "a binary: a digit from 0 to 3 and hex digits, in double quotes",
        ))?;
        if digits.iter().any(u8::is_ascii_lowercase) {
            cursor.note(Code::Notation, "a binary has hex digits in lower case");
        }
        cursor.position += len + 2;
        Ok(self.segment.add_text(Tag::Binary, &binary.written()))
    }
}

#[inline]
fn within_limit(depth: usize) -> Parsed<()> {
    if depth > MAX_NESTING {
        Err(Stumble::Because(
            "values nest more than 64 deep, which is the limit",
        ))
    } else {
        Ok(())
    }
}
