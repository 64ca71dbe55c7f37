//! One entity of the header: its values, checked against the header's own schema.

use std::sync::LazyLock;

use super::cursor::{Cursor, Note, ascii, without_line_breaks};
use super::record::Parser;
use super::strings::Dialect;
use crate::finding::Code;
use crate::header::{Header, HeaderEntity, HeaderField};
use crate::schema::{Dictionary, Tables};
use crate::store::{Cell, Parameter};
use crate::text::{counted, shortened};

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

/// The entities that a header may have besides its three, and how many values each takes.
const OPTIONAL_ENTITIES: [(&str, usize); 4] = [
    ("FILE_POPULATION", 3),
    ("SCHEMA_POPULATION", 1),
    ("SECTION_CONTEXT", 2),
    ("SECTION_LANGUAGE", 2),
];

/// `NAME(…);`, parsed.
pub(super) struct Statement {
    text: Vec<u8>,
    parser: Parser<'static>,
    /// Where it begins in the file.
    offset: usize,
    pub notes: Vec<Note>,
}

impl Statement {
    /// Reads the statement at the cursor, or says what is wrong there.
    pub fn parse(cursor: &mut Cursor, dialect: Dialect, offset: usize) -> Result<Self, String> {
        let start = cursor.position;
        let mut parser = Parser::new(&NO_SCHEMA, dialect, start);
        let parsed = parser
            .part(cursor)
            .and_then(|()| cursor.expect(b';', "`;`"));
        let notes = std::mem::take(&mut cursor.notes);
        parsed.map_err(|stumble| cursor.explain(stumble))?;
        parser.segment.base = 0;
        parser.parts[0].0 = 0..parser.parts[0].0.len();
        let notes = notes
            .into_iter()
            .map(|note| Note { offset, ..note })
            .collect();
        Ok(Self {
            text: cursor.text[start..cursor.position].to_vec(),
            parser,
            offset,
            notes,
        })
    }

    /// Reads a statement that has line breaks inside its tokens, or apostrophes that are not doubled.
    pub fn mend(
        text: &[u8],
        dialect: Dialect,
        offset: usize,
        entity: Option<HeaderEntity>,
    ) -> Option<Self> {
        let whole = |text: &[u8]| {
            let mut cursor = Cursor::new(text, 0);
            Self::parse(&mut cursor, dialect, offset)
                .ok()
                .filter(|_| cursor.rest().trim_ascii().is_empty())
        };
        let unwrapped = without_line_breaks(text);
        whole(&unwrapped).or_else(|| {
            let (entity, (doubled, first_string)) = (entity?, with_apostrophes_doubled(&unwrapped));
            let mut statement = whole(&doubled)
                .filter(|statement| statement.parser.stack.len() == entity.field_names().len())?;
            let field = statement.field_of_string(entity, first_string?)?;
            statement.complain_of(
                entity,
                field,
                "has an apostrophe that is not doubled; read as part of its text",
            );
            Some(statement)
        })
    }

    /// The field that holds the string of this place among all in the statement.
    fn field_of_string(&self, entity: HeaderEntity, place: usize) -> Option<&'static str> {
        let fields = entity.field_names().iter().zip(&self.parser.stack);
        fields
            .flat_map(|(&name, &cell)| self.strings(cell).0.into_iter().map(move |_| name))
            .nth(place)
    }

    /// The strings in a value, and whether it holds nothing else but `$`.
    fn strings(&self, cell: Cell) -> (Vec<String>, bool) {
        let (segment, mut strings, mut is_all) = (&self.parser.segment, Vec::new(), true);
        segment.for_each_leaf(cell, &mut |leaf| match segment.decode(&self.text, leaf) {
            Parameter::Text(text) => strings.push(text.to_owned()),
            other => is_all &= matches!(other, Parameter::Unset),
        });
        (strings, is_all)
    }

    fn complain(&mut self, message: String) {
        self.notes
            .push(Note::new(Code::Header, self.offset, message));
    }

    fn complain_of(&mut self, entity: HeaderEntity, field: &'static str, words: &str) {
        let note = Note::new(
            Code::Header,
            self.offset,
            format!("{}.{field} {words}", entity.keyword()),
        );
        self.notes.push(Note {
            field: Some(field),
            ..note
        });
    }

    /// Fills the fields of `entity`, and says whether they then hold all that the statement says.
    pub fn fill(&mut self, header: &mut Header, entity: HeaderEntity) -> bool {
        let (cells, names) = (self.parser.stack.clone(), entity.field_names());
        for note in &mut self.notes {
            if let Some(name) = note.slot.take().and_then(|slot| names.get(slot as usize)) {
                note.message = format!("{}.{name}: {}", entity.keyword(), note.message).into();
                note.field = Some(name);
            }
        }
        let is_complete = cells.len() == names.len();
        if !is_complete {
            let (keyword, found) = (entity.keyword(), counted(cells.len(), "value"));
            self.complain(format!(
                "{keyword} has {found}, but takes {}: {}",
                names.len(),
                names.join(", ")
            ));
        }
        let mut holds_all = cells.len() <= names.len();
        for ((field, name), cell) in header.fields(entity).into_iter().zip(names).zip(cells) {
            let (strings, is_all) = self.strings(cell);
            holds_all &= is_all;
            let fault = self.fault(
                cell,
                &strings,
                matches!(field, HeaderField::Many(_)),
                entity,
            );
            // Each value that is out of its place would only repeat the count.
            if let Some(words) = fault.filter(|_| is_complete) {
                self.complain_of(entity, name, &words);
            }
            match field {
                HeaderField::One(text) => *text = strings.join(", "),
                HeaderField::Many(texts) => *texts = strings,
            }
        }
        holds_all
    }

    fn fault(
        &self,
        cell: Cell,
        strings: &[String],
        is_list: bool,
        entity: HeaderEntity,
    ) -> Option<String> {
        let decode = |cell| self.parser.segment.decode(&self.text, cell);
        let is_text = |&cell: &Cell| matches!(decode(cell), Parameter::Text(_));
        let wanted = if is_list {
            "a list of strings, such as ('')"
        } else {
            "a string, such as ''"
        };
        let width = if entity == HeaderEntity::Schema {
            1024
        } else {
            256
        };
        let longest = strings
            .iter()
            .map(|text| text.chars().count())
            .max()
            .unwrap_or(0);
        let mut seen = hashbrown::HashSet::new();
        Some(match decode(cell) {
            Parameter::Unset => format!("is unset, but must be {wanted}"),
            Parameter::List([]) if is_list => {
                "is an empty list, but must have at least 1 string, such as ('')".to_owned()
            }
            Parameter::List(elements) if !is_list || !elements.iter().all(is_text) => {
                format!("must be {wanted}")
            }
            _ if cell.is_list() != is_list || !(is_list || is_text(&cell)) => {
                format!("must be {wanted}")
            }
            _ if longest > width => {
                format!("has a string of {longest} characters, but may have at most {width}")
            }
            _ if entity == HeaderEntity::Schema => format!(
                "has '{}' more than once",
                shortened(strings.iter().find(|&name| !seen.insert(name))?)
            ),
            _ => return None,
        })
    }

    /// Checks a statement that is none of the first FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA.
    pub fn check_further(&mut self) {
        self.notes.iter_mut().for_each(|note| note.slot = None);
        let name = ascii(&self.text[self.parser.parts[0].0.clone()]).to_ascii_uppercase();
        let count = self.parser.stack.len();
        self.complain(
            match OPTIONAL_ENTITIES
                .iter()
                .find(|(keyword, _)| *keyword == name)
            {
                Some(&(_, wanted)) if wanted == count => return,
                Some((_, wanted)) => {
                    format!("{name} has {}, but takes {wanted}", counted(count, "value"))
                }
                None if name.starts_with('!') => return,
                None if HeaderEntity::ALL
                    .iter()
                    .any(|entity| entity.keyword() == name) =>
                {
                    format!("the header has a second {name}, which is not read")
                }
                None => format!(
                    "{} is no entity of the header; one of the file's own begins with `!`",
                    shortened(&name)
                ),
            },
        );
    }
}

/// Takes an apostrophe for the end of a string only before `,` or `)` and then something that can follow
/// there. Also gives the place of the first string that needed this.
fn with_apostrophes_doubled(text: &[u8]) -> (Vec<u8>, Option<usize>) {
    let (mut cursor, mut out) = (Cursor::new(text, 0), Vec::new());
    let (mut strings, mut first_mended) = (0, None);
    while cursor.next_token() != 0 {
        out.push(cursor.peek());
        cursor.position += 1;
        if out.last() != Some(&b'\'') {
            continue;
        }
        while let Some((&byte, rest)) = cursor.rest().split_first() {
            cursor.position += 1;
            out.push(byte);
            if byte == b'\'' && ends_string(rest) {
                break;
            } else if byte == b'\'' {
                out.push(byte);
                match rest.strip_prefix(b"'") {
                    Some(after) if !ends_string(after) => cursor.position += 1,
                    _ => first_mended = first_mended.or(Some(strings)),
                }
            }
        }
        strings += 1;
    }
    (out, first_mended)
}

fn ends_string(rest: &[u8]) -> bool {
    let mut cursor = Cursor::new(rest, 0);
    if cursor.eat(b',') {
        matches!(cursor.next_token(), b'\'' | b'(' | b'$')
    } else {
        cursor.eat(b')') && matches!(cursor.next_token(), b',' | b')' | b';')
    }
}
