//! Integers that are written as reals, because a redeclaration does not change how a value is written.
//!
//! ```text
//! ENTITY amount; size : NUMBER; END_ENTITY;
//! ENTITY tally SUBTYPE OF (amount); SELF\amount.size : INTEGER; END_ENTITY;
//! ```
//!
//! `TALLY(4.)` is right, and its size is the integer 4. It is stored so; the writer adds the point again.

use super::cursor::Note;
use crate::finding::Code;
use crate::schema::Type;
use crate::store::{Segment, Store, Tag};

pub(super) fn make_integers(store: &mut Store, notes: &mut Vec<Note>) {
    for (shape, records) in store.shapes.iter().zip(&store.shapes.records) {
        for (place, slot) in shape
            .slots
            .iter()
            .enumerate()
            .filter(|(_, slot)| slot.is_integer_written_as_real)
        {
            let needs_point =
                store.dictionary.innermost(store.dictionary[slot.root].ty) == Type::Real;
            for &index in records {
                let record = store.records[index as usize];
                let segment = &mut store.segments[usize::from(record.segment)];
                let lacks_point = record
                    .cells(segment)
                    .nth(place)
                    .is_some_and(|position| convert(segment, position));
                if lacks_point && needs_point {
                    let (offset, message) = (
                        segment.base + record.offset(),
                        "it is first declared a REAL, which is written with a point",
                    );
                    notes.push(Note {
                        record: Some(index),
                        slot: Some(place as u32),
                        ..Note::new(Code::Notation, offset, message)
                    });
                }
            }
        }
    }
}

/// Says whether the value had an integer already.
fn convert(segment: &mut Segment, position: usize) -> bool {
    let cell = segment.cells[position];
    match cell.tag() {
        Tag::Integer | Tag::WideInteger => true,
        Tag::Real => {
            segment.cells[position] = segment.add_whole(cell);
            false
        }
        Tag::List | Tag::LongList => {
            segment
                .positions(cell)
                .filter(|&inner| convert(segment, inner))
                .count()
                > 0
        }
        _ => false,
    }
}
