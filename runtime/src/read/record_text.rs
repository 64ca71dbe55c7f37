//! Finds the text of a record again.

use std::ops::Range;

use super::cursor::Cursor;
use super::record::{Outcome, Parser};
use super::strings::Dialect;
use crate::store::Store;

/// Where the parts of a record stand in the source. Only saving needs this, for few records, so
/// it is found by parsing the record again.
pub(crate) struct RecordText {
    pub range: Range<usize>,
    /// `None` if the record is broken, or has line breaks inside its tokens.
    pub parameters: Option<Vec<Range<usize>>>,
}

impl RecordText {
    /// `None` for a record that was inserted.
    pub fn find(store: &Store, index: u32) -> Option<Self> {
        let offset = store.offset(index)?;
        // Without this end, each of many comments that never end would be followed to the last byte.
        let source =
            store.source[..store.offset(index + 1).unwrap_or(store.source.len())].trim_ascii_end();
        let mut parser = Parser::new(
            store.dictionary,
            Dialect {
                code_page: store.code_page,
                ..Dialect::default()
            },
            offset,
        );
        parser.spans = Some(Vec::new());
        let mut cursor = Cursor::new(source, offset);
        let _ = cursor.wrapped_instance_number();
        let start = cursor.position;
        let outcome = parser.record(&mut cursor).map_or_else(
            |e| parser.recover(&mut cursor, start, e),
            |()| Outcome::Read,
        );
        Some(Self {
            range: offset..cursor.position,
            parameters: parser.spans.filter(|_| matches!(outcome, Outcome::Read)),
        })
    }
}
