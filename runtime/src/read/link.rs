//! Joins parsed chunks into a store: numbers become indexes, and the inverse index is built.

use super::body;
use super::chunk::Chunk;
use super::cursor::Note;
use super::document::{Document, Marker};
use super::preamble::Preamble;
use crate::error::{Error, ErrorKind, Result};
use crate::finding::Code;
use crate::parallel;
use crate::schema::Dictionary;
use crate::store::shapes::{REMOVED, UNREAD};
use crate::store::{Cell, InverseIndex, Names, Record, Segment, Store, Tag};

pub(crate) fn read(
    dictionary: &'static Dictionary,
    text: Vec<u8>,
    preamble: Preamble,
) -> Result<(Store, Document)> {
    let chunks = body::parse(dictionary, preamble.dialect(), &text, preamble.end)?;
    let mut store = Store::new(dictionary, text);
    let mut document = Document {
        preamble,
        ..Document::default()
    };

    let count: usize = chunks.iter().map(|chunk| chunk.records.len()).sum();
    if count >= u32::MAX as usize {
        return Err(too_large("records"));
    }
    let highest = chunks
        .iter()
        .filter_map(|chunk| chunk.records.last())
        .map(|record| record.number)
        .max();
    store.names = Names::with_capacity(count, highest.unwrap_or_default());
    store.records.reserve_exact(count);
    for chunk in chunks {
        append(&mut store, &mut document, chunk)?;
    }
    document.dangling = resolve(&mut store);
    store.inverses =
        InverseIndex::build(store.records.len(), &store).ok_or_else(|| too_large("references"))?;
    document.check_structure(&store);
    Ok((store, document))
}

fn too_large(what: &str) -> Error {
    Error::new(
        ErrorKind::Limit,
        format!("the file has 2^32 {what} or more, which is the limit"),
    )
}

fn append(store: &mut Store, document: &mut Document, chunk: Chunk) -> Result<()> {
    let first = store.records.len() as u32;
    let segment = u16::try_from(store.segments.len()).map_err(|_| too_large("parts"))?;
    store.segments.push(chunk.segment);
    let shapes = chunk.shapes.iter().map(|shape| store.shapes.intern(shape));
    let shapes = [Ok(REMOVED), Ok(UNREAD)]
        .into_iter()
        .chain(shapes)
        .collect::<Result<Vec<_>>>()?;
    let notes = chunk.notes.into_iter();
    document.notes.extend(notes.map(|note| Note {
        record: note.record.map(|index| first + index),
        ..note
    }));
    let markers = chunk.markers.into_iter();
    document.markers.extend(markers.map(|marker| Marker {
        before_record: first + marker.before_record,
        ..marker
    }));

    let mut repeats = Vec::new();
    for (index, record) in (first..).zip(chunk.records) {
        let mut shape = shapes[usize::from(record.shape)];
        if let Some(earlier) = store.names.claim(record.number, index) {
            repeats.extend((shape != UNREAD).then_some((index, earlier)));
            shape = UNREAD;
        }
        store.instance_count += usize::from(shape != UNREAD);
        store.shapes.records[usize::from(shape)].push(index);
        store.records.push(Record {
            segment,
            shape,
            ..record
        });
    }
    store.records_read = store.records.len();
    for (index, earlier) in repeats {
        let line = store.line(earlier).unwrap_or_default();
        let message = format!(
            "line {line} has this number already; references mean that record, and this one is not read"
        );
        let note = Note::new(
            Code::DuplicateId,
            store.offset(index).unwrap_or_default(),
            message,
        );
        document.notes.push(Note {
            record: Some(index),
            ..note
        });
    }
    Ok(())
}

/// Turns numbers into references, and gives the instances that are left with a dangling one.
fn resolve(store: &mut Store) -> Vec<u32> {
    let names = &store.names;
    let missing = parallel::map(store.segments.iter_mut(), |segment| {
        resolve_segment(segment, names)
    });
    // A new record must not take a number that a dangling reference would then mean.
    store.names.highest = missing
        .iter()
        .flatten()
        .copied()
        .fold(store.names.highest, u64::max);
    if missing.iter().all(Option::is_none) {
        return Vec::new();
    }
    let dangles = |&index: &u32| {
        let (record, (segment, cells), mut found) =
            (store.record(index), store.parameters(index), false);
        if record.is_instance() && missing[usize::from(record.segment)].is_some() {
            let mut visit = |leaf: Cell| found |= matches!(leaf.tag(), Tag::Name | Tag::WideName);
            cells
                .iter()
                .for_each(|&cell| segment.for_each_leaf(cell, &mut visit));
        }
        found
    };
    (0..store.records.len() as u32).filter(dangles).collect()
}

/// Gives the highest number that no record has.
fn resolve_segment(segment: &mut Segment, names: &Names) -> Option<u64> {
    let mut missing = None;
    for cell in &mut segment.cells {
        let number = match cell.tag() {
            Tag::Name => cell.payload(),
            Tag::WideName => segment.wide[cell.position()],
            _ => continue,
        };
        match names.get(number) {
            Some(index) => *cell = Cell::reference(index),
            None => missing = missing.max(Some(number)),
        }
    }
    missing
}
