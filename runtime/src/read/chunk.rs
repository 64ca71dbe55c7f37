//! A run of statements after the header: records, and the words that open and close sections.

use hashbrown::HashMap;

use super::cursor::{Cursor, Note, Stumble, ascii, begins_with_keyword};
use super::fast::{FastRecord, token};
use super::known_names::KnownNames;
use super::record::{Outcome, Parser};
use super::recover::{begins_data_statement, end_of_broken, mentioned_numbers};
use super::sections::{Marker, MarkerKind, skip_foreign_section};
use super::strings::Dialect;
use crate::error::{Error, ErrorKind, Result};
use crate::finding::Code;
use crate::job;
use crate::schema::{Dictionary, EntityId, Named, ShapeKey, ShapeRef};
use crate::store::shapes::{self, ShapeId, UNREAD};
use crate::store::{Cell, Parameter, Record, Segment};
use crate::text::{counted, shortened};

/// Few chunks have more.
const USUAL_SHAPES: usize = 56;

/// Records' indexes and shapes are numbered within the chunk until it is linked.
#[derive(Default)]
pub(super) struct Chunk {
    pub segment: Segment,
    pub records: Vec<Record>,
    /// Those after `UNREAD`.
    pub shapes: Vec<ShapeRef>,
    pub notes: Vec<Note>,
    pub markers: Vec<Marker>,
    pub end: usize,
    pub has_externals: bool,
    /// One that several threads have read.
    has_long_list: bool,
}

impl Chunk {
    pub fn is_last(&self) -> bool {
        self.markers
            .last()
            .is_some_and(|marker| marker.kind == MarkerKind::EndOfFile)
    }

    pub fn shrunk(mut self) -> Self {
        // An allocator may shrink by copying. What a long list has left over was never touched.
        if !self.has_long_list {
            self.segment.cells.shrink_to_fit();
        }
        self
    }

    /// For a chunk that was parsed from a text of its own, which now stands so far into the source.
    pub fn move_by(&mut self, distance: usize) {
        self.segment.base += distance;
        self.end += distance;
        self.notes
            .iter_mut()
            .for_each(|note| note.offset += distance);
        for marker in &mut self.markers {
            marker.range = marker.range.start + distance..marker.range.end + distance;
        }
    }

    pub fn ends_in_foreign_section(&self) -> bool {
        self.markers.last().is_some_and(|marker| {
            marker.kind == MarkerKind::Foreign && marker.range.end == self.end
        })
    }
}

pub(super) struct ChunkParser<'c, 't> {
    dictionary: &'static Dictionary,
    cursor: &'c mut Cursor<'t>,
    parser: Parser<'static>,
    chunk: Chunk,
    /// Only those in upper case, of which there is nothing to report.
    names: KnownNames<'t>,
    shape_ids: HashMap<ShapeKey, ShapeId>,
}

impl<'c, 't> ChunkParser<'c, 't> {
    pub fn new(
        dictionary: &'static Dictionary,
        dialect: Dialect,
        cursor: &'c mut Cursor<'t>,
    ) -> Self {
        let mut parser = Parser::new(dictionary, dialect, cursor.position);
        parser.is_fast = true;
        Self {
            dictionary,
            cursor,
            parser,
            chunk: Chunk::default(),
            names: KnownNames::with_capacity(USUAL_SHAPES),
            shape_ids: HashMap::with_capacity(USUAL_SHAPES),
        }
    }

    /// Lets a long list take all threads.
    pub fn spreading(mut self, may_spread: bool) -> Self {
        self.parser.may_spread = may_spread;
        self
    }

    /// Parses into these empty vectors, whose pages are in memory already.
    pub fn reusing(mut self, cells: Vec<Cell>, records: Vec<Record>) -> Self {
        self.chunk.records = records;
        self.parser.segment.cells = cells;
        self
    }

    /// Reads the statements that begin before `limit`. A guess gives up at the first syntax error,
    /// which may only mean that it began or ends in the wrong place.
    pub fn run(mut self, limit: usize, is_guess: bool) -> Result<Option<Chunk>> {
        let expected = limit - self.cursor.position;
        self.chunk.records.reserve((expected / 32).min(1 << 16));
        self.parser
            .segment
            .cells
            .reserve((expected / 6).min(1 << 20));
        while !self.chunk.is_last() {
            self.read_fast(limit);
            let first = self.cursor.next_token();
            let start = self.cursor.position;
            if start >= limit {
                break;
            }
            let number = (first == b'#').then(|| self.cursor.wrapped_instance_number());
            if let Some(Ok(number)) = number {
                let after_number = self.cursor.position;
                let outcome = match self.parser.record(self.cursor) {
                    Ok(()) => Outcome::Read,
                    Err(_) if is_guess => return Ok(None),
                    Err(stumble) => {
                        job::check()?;
                        self.parser.recover(self.cursor, after_number, stumble)
                    }
                };
                self.add_record(number, start, outcome)?;
                continue;
            }
            let kind = match number.map_or_else(
                || self.structure(),
                |failed| failed.map(|_| MarkerKind::Junk),
            ) {
                Ok(kind) => kind,
                Err(_) if is_guess => return Ok(None),
                Err(stumble) => self.skip_junk(start, stumble),
            };
            let before_record = self.chunk.records.len() as u32;
            self.chunk.markers.push(Marker {
                kind,
                range: start..self.cursor.position,
                before_record,
            });
            self.chunk.notes.append(&mut self.cursor.notes);
        }
        self.chunk.notes.append(&mut self.cursor.notes);
        self.chunk.has_long_list = self.parser.likely_end > 0;
        Ok(Some(Chunk {
            has_externals: self.parser.has_externals,
            segment: self.parser.segment,
            end: self.cursor.position,
            ..self.chunk
        }))
    }

    /// Reads records that begin before `limit`, for as long as the fast path takes them.
    #[inline(never)]
    fn read_fast(&mut self, limit: usize) {
        if !self.parser.is_fast {
            return;
        }
        let text = self.cursor.text;
        let mut position = self.cursor.position;
        while let Some((b'#', start)) = token(text, position)
            && start < limit
        {
            let read = self.parser.fast_record(text, start, &mut self.names);
            let Some(FastRecord { number, shape, end }) = read else {
                break;
            };
            let segment = &mut self.parser.segment;
            let offset = start - segment.base;
            let Some(record) = Record::new(segment, number, offset, shape, &self.parser.stack)
            else {
                break;
            };
            self.chunk.records.push(record);
            position = end;
        }
        self.cursor.position = position;
    }

    #[inline(always)]
    fn add_record(&mut self, number: u64, start: usize, outcome: Outcome) -> Result<()> {
        let known = match &outcome {
            Outcome::Read if !self.parser.is_complex => self
                .names
                .get(&self.cursor.text[self.parser.parts[0].0.clone()]),
            _ => None,
        };
        let shape = match known {
            Some(shape) => shape,
            None => self.find_shape(start, outcome)?,
        };
        let (segment, parameters) = (&mut self.parser.segment, &self.parser.stack);
        let Some(record) = Record::new(segment, number, start - segment.base, shape, parameters)
        else {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("#{number} has more than 2^32 values, which is the limit"),
            ));
        };
        if !self.cursor.notes.is_empty() {
            let record = Some(self.chunk.records.len() as u32);
            self.chunk.notes.extend(
                self.cursor
                    .notes
                    .drain(..)
                    .map(|note| Note { record, ..note }),
            );
        }
        self.chunk.records.push(record);
        Ok(())
    }

    #[inline(never)]
    fn find_shape(&mut self, start: usize, outcome: Outcome) -> Result<ShapeId> {
        let source = self.cursor.text;
        let text = match &outcome {
            Outcome::Read => source,
            Outcome::Unwrapped(copy) => copy,
            Outcome::Broken { offset, message } => {
                let numbers = mentioned_numbers(&source[start..self.cursor.position]);
                self.parser.stack = numbers
                    .map(|number| self.parser.segment.add_name(number))
                    .collect();
                return Ok(self.leave_unread(Note::new(Code::Syntax, *offset, message.clone())));
            }
        };
        let mut parts = Vec::new();
        for (name, _) in &self.parser.parts {
            let name = &text[name.clone()];
            self.cursor.check_case(name);
            let Some(entity) = self.dictionary.find_entity(name) else {
                let message = format!(
                    "{} is not an entity of {}",
                    shortened(ascii(name)),
                    self.dictionary.name
                );
                return Ok(self.leave_unread(Note::new(Code::UnknownEntity, start, message)));
            };
            parts.push(entity);
        }
        if self.parser.is_complex {
            return self.complex_shape(start, parts);
        }
        let shape = self.intern(ShapeKey::Simple(parts[0]))?;
        if matches!(outcome, Outcome::Read) {
            let name = &source[self.parser.parts[0].0.clone()];
            if !name.iter().any(u8::is_ascii_lowercase) {
                self.names.insert(name, shape);
            }
        }
        Ok(shape)
    }

    fn complex_shape(&mut self, start: usize, parts: Vec<EntityId>) -> Result<ShapeId> {
        let dictionary = self.dictionary;
        if !parts.is_sorted_by_key(|&id| dictionary.keyword(Named::Entity(id))) {
            self.cursor.note(
                Code::Notation,
                "the parts of a complex instance are not in alphabetical order",
            );
        }
        let shape = self.intern(ShapeKey::Complex(parts.as_slice().into()))?;
        let sizes = &self.chunk.shapes[usize::from(shape - UNREAD - 1)].part_sizes;
        let mut part_start = 0;
        for ((&(_, part_end), &wanted), entity) in self.parser.parts.iter().zip(sizes).zip(parts) {
            let found = part_end - std::mem::replace(&mut part_start, part_end);
            if found != wanted {
                let (name, found) = (dictionary[entity].name, counted(found, "value"));
                let message = format!("the part {name} has {found}, but declares {wanted}");
                return Ok(self.leave_unread(Note::new(Code::AttributeCount, start, message)));
            }
        }
        Ok(shape)
    }

    fn intern(&mut self, key: ShapeKey) -> Result<ShapeId> {
        if let Some(&id) = self.shape_ids.get(&key) {
            return Ok(id);
        }
        self.chunk.shapes.push(self.dictionary.shape(&key));
        let id = ShapeId::try_from(usize::from(UNREAD) + self.chunk.shapes.len())
            .map_err(|_| shapes::too_many())?;
        self.shape_ids.insert(key, id);
        Ok(id)
    }

    fn leave_unread(&mut self, why: Note) -> ShapeId {
        self.cursor.notes = vec![why];
        UNREAD
    }

    /// A statement that is no record.
    fn structure(&mut self) -> Result<MarkerKind, Stumble> {
        let cursor = &mut *self.cursor;
        let kind = if cursor.eat_keyword("ENDSEC") {
            MarkerKind::EndOfSection
        } else if cursor.eat_keyword("END-ISO-10303-21") {
            MarkerKind::EndOfFile
        } else if cursor.eat_keyword("DATA") {
            let end = cursor.position;
            let mut parser = Parser::new(self.dictionary, self.parser.dialect, end);
            if cursor.next_token() == b'(' {
                parser.parameters(cursor)?;
            } else {
                cursor.position = end;
            }
            let schemas = parser
                .stack
                .get(1)
                .map(|&list| parser.segment.children(list));
            MarkerKind::Data(schemas.and_then(|schemas| {
                match parser.segment.decode(cursor.text, *schemas.first()?) {
                    Parameter::Text(schema) => Some(schema.to_owned()),
                    _ => None,
                }
            }))
        } else if cursor.peek() == b';' {
            cursor.note(Code::Notation, "a `;` ends nothing");
            MarkerKind::Junk
        } else {
            return skip_foreign_section(cursor);
        };
        let end = cursor.position;
        if !cursor.eat(b';') {
            cursor.position = end;
            cursor.note(Code::Notation, "a `;` is missing");
        }
        Ok(kind)
    }

    fn skip_junk(&mut self, start: usize, stumble: Stumble) -> MarkerKind {
        let note = Note::new(Code::Syntax, start, self.cursor.explain(stumble));
        let begins_statement =
            |text: &[u8]| begins_data_statement(text) || begins_with_keyword(text, "DATA");
        self.cursor.position = end_of_broken(self.cursor, start, begins_statement);
        self.cursor.notes = vec![note];
        MarkerKind::Junk
    }
}
