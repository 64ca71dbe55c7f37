//! The start of a file, up to the end of its header section.

use std::ops::Range;
use std::sync::LazyLock;

use super::cursor::{Cursor, Note, begins_with_keyword};
use super::record::Parser;
use super::recover::{begins_data_statement, end_of_broken};
use super::strings::Dialect;
use crate::container::not_part_21;
use crate::error::Result;
use crate::finding::Code;
use crate::header::{Header, HeaderEntity, HeaderField};
use crate::schema::{Dictionary, Tables};
use crate::store::{Cell, Parameter, Segment};

/// The header is read before the schema is known.
static NO_SCHEMA: LazyLock<Dictionary> = LazyLock::new(|| {
    Dictionary::new(&Tables {
        name: "",
        entities: &[],
        attributes: &[],
        types: &[],
        aggregates: &[],
        symbols: &[],
        global_rules: &[],
    })
});

#[derive(Default)]
pub(crate) struct Preamble {
    pub header: Header,
    pub statements: Vec<HeaderStatement>,
    /// Where a missing header entity belongs, if there is a header section.
    pub header_end: Option<usize>,
    /// Where the rest of the file begins.
    pub end: usize,
    pub notes: Vec<Note>,
}

pub(crate) struct HeaderStatement {
    pub entity: Option<HeaderEntity>,
    pub range: Range<usize>,
    /// The fields of the header hold all that it says.
    pub is_understood: bool,
}

impl Preamble {
    pub fn read(text: &[u8]) -> Result<Self> {
        let mut cursor = Cursor::new(
            text,
            if text.starts_with(b"\xef\xbb\xbf") {
                3
            } else {
                0
            },
        );
        let mut preamble = Self::default();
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
            let is_understood = self.read_entity(cursor, entity);
            self.statements.push(HeaderStatement {
                entity,
                range: start..cursor.position,
                is_understood,
            });
            self.notes.extend(
                cursor
                    .notes
                    .drain(..)
                    .map(|note| Note { slot: None, ..note }),
            );
        }
    }

    fn read_entity(&mut self, cursor: &mut Cursor, entity: Option<HeaderEntity>) -> bool {
        let start = cursor.position;
        let mut parser = Parser::new(&NO_SCHEMA, self.dialect(), start);
        if let Err(stumble) = parser
            .part(cursor)
            .and_then(|()| cursor.expect(b';', "`;`"))
        {
            self.complain(
                start,
                format!(
                    "part of the header is kept, but not read: {}",
                    cursor.explain(stumble)
                ),
            );
            let begins_statement = |text: &[u8]| {
                begins_header_entity(text)
                    || begins_with_keyword(text, "DATA")
                    || begins_data_statement(text)
            };
            cursor.position = end_of_broken(cursor, start, begins_statement);
            cursor.notes.clear();
            return false;
        }
        let Some(entity) = entity else { return false };
        let fields = self.header.fields(entity);
        let mut is_standard = fields.len() == parser.stack.len();
        for (field, &cell) in fields.into_iter().zip(&parser.stack) {
            is_standard &= fill(field, &parser.segment, cursor.text, cell);
        }
        if !is_standard {
            self.complain(
                start,
                format!(
                    "{} does not have the strings and lists that Part 21 gives it",
                    entity.keyword()
                ),
            );
        }
        is_standard
    }
}

fn begins_header_entity(text: &[u8]) -> bool {
    HeaderEntity::ALL
        .iter()
        .any(|entity| begins_with_keyword(text, entity.keyword()))
}

/// Takes the strings of a value, and says whether it has the standard form.
fn fill(field: HeaderField, segment: &Segment, source: &[u8], cell: Cell) -> bool {
    let (mut strings, mut only_strings) = (Vec::new(), true);
    segment.for_each_leaf(cell, &mut |leaf| match segment.decode(source, leaf) {
        Parameter::Text(text) => strings.push(text.to_owned()),
        _ => only_strings = false,
    });
    let is_list = matches!(segment.decode(source, cell), Parameter::List(_));
    match field {
        HeaderField::One(text) => {
            *text = strings.join(", ");
            only_strings && !is_list
        }
        HeaderField::Many(texts) => {
            *texts = strings;
            only_strings && is_list
        }
    }
}
