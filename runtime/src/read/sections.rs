//! The statements after the header that are no records, and the sections of the third edition.
//!
//! ```text
//! REFERENCE;
//! #5=<base.stp#start>;  @6=<base.stp#size>;
//! ENDSEC;
//! DATA('parts',('CATALOGUE'));
//! ```

use std::ops::Range;

use super::cursor::{Cursor, Note, Parsed, Stumble, begins_with_keyword, without_line_breaks};
use crate::finding::Code;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum MarkerKind {
    /// With the schema that it names, if any.
    Data(Option<String>),
    EndOfSection,
    EndOfFile,
    /// A whole section of another kind than DATA.
    Foreign,
    /// Text that is not understood.
    Junk,
}

/// A statement after the header that is no record.
#[derive(Clone)]
pub(crate) struct Marker {
    pub kind: MarkerKind,
    pub range: Range<usize>,
    pub before_record: u32,
}

/// ANCHOR and SIGNATURE are only kept; [`referenced_names`] reads REFERENCE.
pub(super) fn skip_foreign_section(cursor: &mut Cursor) -> Parsed<MarkerKind> {
    let mut unread = ["ANCHOR", "SIGNATURE"].into_iter();
    match unread.find(|name| begins_with_keyword(cursor.rest(), name)) {
        Some(name) => cursor.note(
            Code::Notation,
            format!("the {name} section is not supported, and is not read"),
        ),
        None if begins_with_keyword(cursor.rest(), "REFERENCE") => {}
        None => return Err(Stumble::Expected("a record such as `#1=NAME(…);`")),
    }
    loop {
        let closer = match cursor.next_token() {
            _ if cursor.is_at_end() => return Ok(MarkerKind::Foreign),
            b'\'' => b'\'',
            b'<' => b'>',
            _ if cursor.eat_keyword("ENDSEC") && cursor.eat(b';') => {
                return Ok(MarkerKind::Foreign);
            }
            _ => {
                cursor.position = (cursor.position + 1).min(cursor.text.len());
                continue;
            }
        };
        let len = memchr::memchr(closer, &cursor.rest()[1..]);
        cursor.position = len.map_or(cursor.text.len(), |len| cursor.position + len + 2);
    }
}

/// The `#5` and `@6` that a section defines, if it is a REFERENCE section.
pub(super) fn referenced_names(
    source: &[u8],
    section: &Range<usize>,
    notes: &mut Vec<Note>,
) -> Vec<String> {
    let text = without_line_breaks(&source[section.clone()]);
    let (mut cursor, mut names) = (Cursor::new(&text, 0), Vec::new());
    if !cursor.eat_keyword("REFERENCE") {
        return names;
    }
    cursor.eat(b';');
    while !cursor.eat_keyword("ENDSEC") && !cursor.is_at_end() {
        match reference(&mut cursor) {
            Ok(name) => names.push(name),
            Err(stumble) => {
                let message = format!("in the REFERENCE section: {}", cursor.explain(stumble));
                notes.push(Note::new(Code::Syntax, section.start, message));
                let len = memchr::memchr(b';', cursor.rest());
                cursor.position = len.map_or(text.len(), |len| cursor.position + len + 1);
            }
        }
    }
    names
}

/// `#5=<address>;`
fn reference(cursor: &mut Cursor) -> Parsed<String> {
    let mark @ (b'#' | b'@') = cursor.next_token() else {
        return Err(Stumble::Expected(
            "a reference such as `#1=<file.stp#name>;`",
        ));
    };
    let number = cursor.instance_number()?;
    cursor.expect(b'=', "`=`")?;
    cursor.expect(b'<', "an address in `<` and `>`")?;
    cursor.position +=
        memchr::memchr(b'>', cursor.rest()).ok_or(Stumble::Because("an address never ends"))? + 1;
    cursor.expect(b';', "`;`")?;
    Ok(format!("{}{number}", char::from(mark)))
}
