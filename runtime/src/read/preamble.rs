//! The start of a file, up to the end of its header section.

use std::ops::Range;

use encoding_rs::Encoding;

use super::cursor::{Cursor, Note, begins_with_keyword};
use super::header_entities::Statement;
use super::recover::{begins_data_statement, end_of_broken};
use super::strings::Dialect;
use crate::container::not_part_21;
use crate::error::Result;
use crate::finding::Code;
use crate::header::{Header, HeaderEntity};

const MOST_ENDS_TRIED: usize = 32;

#[derive(Clone, Default)]
pub(crate) struct Preamble {
    /// Of bytes that are not escaped, if the user has named one.
    pub code_page: Option<&'static Encoding>,
    pub header: Header,
    pub statements: Vec<HeaderStatement>,
    /// Where a missing header entity belongs, if there is a header section.
    pub header_end: Option<usize>,
    /// Where the rest of the file begins.
    pub end: usize,
    pub notes: Vec<Note>,
}

#[derive(Clone)]
pub(crate) struct HeaderStatement {
    pub entity: Option<HeaderEntity>,
    pub range: Range<usize>,
    /// The fields of the header hold all that it says.
    pub is_understood: bool,
}

impl Preamble {
    pub fn read(text: &[u8], code_page: Option<&'static Encoding>) -> Result<Self> {
        let mut cursor = Cursor::new(
            text,
            if text.starts_with(b"\xef\xbb\xbf") {
                3
            } else {
                0
            },
        );
        // A byte order mark says that it is UTF-8.
        let mut preamble = Self {
            code_page: code_page.filter(|_| cursor.position == 0),
            ..Self::default()
        };
        let has_magic = cursor.eat_keyword("ISO-10303-21");
        let has_first_line = has_magic && cursor.eat(b';');
        if cursor.eat_keyword("HEADER") {
            cursor.eat(b';');
            preamble.read_entities(&mut cursor);
        } else if !has_magic {
            return Err(not_part_21(text));
        } else if begins_header_entity(cursor.rest()) {
            preamble.complain(cursor.position, "`HEADER;` is missing".to_owned());
            preamble.read_entities(&mut cursor);
        }
        if !has_first_line {
            preamble.complain(0, "the file does not begin with `ISO-10303-21;`".to_owned());
        }
        for entity in HeaderEntity::ALL {
            if !cursor.is_at_end() && preamble.statement(entity).is_none() {
                preamble.complain(
                    cursor.position,
                    format!("the header has no {}", entity.keyword()),
                );
            }
        }
        preamble.notes.append(&mut cursor.notes);
        preamble.end = cursor.position;
        Ok(preamble)
    }

    pub fn statement(&self, entity: HeaderEntity) -> Option<&HeaderStatement> {
        self.statements
            .iter()
            .find(|statement| statement.entity == Some(entity))
    }

    pub(super) fn dialect(&self) -> Dialect {
        Dialect {
            allows_utf8: self.header.implementation_level.starts_with('4'),
            code_page: self.code_page,
            ..Dialect::default()
        }
    }

    fn complain(&mut self, offset: usize, message: String) {
        self.notes.push(Note::new(Code::Header, offset, message));
    }

    fn read_entities(&mut self, cursor: &mut Cursor) {
        let mut unseen = HeaderEntity::ALL.to_vec();
        loop {
            cursor.next_token();
            let start = cursor.position;
            self.header_end = Some(start);
            if cursor.is_at_end() || cursor.eat_keyword("ENDSEC") {
                cursor.eat(b';');
                return;
            }
            if begins_with_keyword(cursor.rest(), "DATA") || begins_data_statement(cursor.rest()) {
                return self.complain(start, "the header is not closed by `ENDSEC;`".to_owned());
            }
            let entity = unseen
                .extract_if(.., |entity| {
                    begins_with_keyword(cursor.rest(), entity.keyword())
                })
                .next();
            self.notes.append(&mut cursor.notes);
            self.check_order(entity, start);
            let is_understood = self.read_entity(cursor, entity);
            self.statements.push(HeaderStatement {
                entity,
                range: start..cursor.position,
                is_understood,
            });
        }
    }

    fn check_order(&mut self, entity: Option<HeaderEntity>, offset: usize) {
        let previous = self
            .statements
            .last()
            .and_then(|statement| statement.entity);
        if let Some((entity, previous)) = entity
            .zip(previous)
            .filter(|(entity, previous)| entity < previous)
        {
            self.complain(
                offset,
                format!(
                    "{} must come before {}",
                    entity.keyword(),
                    previous.keyword()
                ),
            );
        }
    }

    fn read_entity(&mut self, cursor: &mut Cursor, entity: Option<HeaderEntity>) -> bool {
        let (start, dialect) = (cursor.position, self.dialect());
        let parsed = Statement::parse(cursor, dialect, start).or_else(|fault| {
            let begins_statement = |text: &[u8]| {
                begins_header_entity(text)
                    || begins_with_keyword(text, "DATA")
                    || begins_data_statement(text)
            };
            let end = end_of_broken(cursor, start, begins_statement);
            cursor.notes.clear();
            // Further entities may follow on the way to that end, so each `;` is tried.
            let mut ends = memchr::memchr_iter(b';', &cursor.text[start..end])
                .map(|at| start + at + 1)
                .take(MOST_ENDS_TRIED);
            let mended = ends.find_map(|end| {
                Some((
                    end,
                    Statement::mend(&cursor.text[start..end], dialect, start, entity)?,
                ))
            });
            cursor.position = mended.as_ref().map_or(end, |(end, _)| *end);
            mended.map(|(_, statement)| statement).ok_or(fault)
        });
        let mut statement = match parsed {
            Ok(statement) => statement,
            Err(fault) => {
                let part = entity.map_or("part of the header", HeaderEntity::keyword);
                self.complain(start, format!("{part} is not read: {fault}"));
                return false;
            }
        };
        let is_understood = match entity {
            Some(entity) => statement.fill(&mut self.header, entity),
            None => {
                statement.check_further();
                false
            }
        };
        self.notes.append(&mut statement.notes);
        is_understood
    }
}

fn begins_header_entity(text: &[u8]) -> bool {
    HeaderEntity::ALL
        .iter()
        .any(|entity| begins_with_keyword(text, entity.keyword()))
}
