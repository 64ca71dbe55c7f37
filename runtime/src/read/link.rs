//! Joins parsed chunks into a store: numbers become indexes, and the inverse index is built.

use hashbrown::HashSet;

use super::body;
use super::chunk::Chunk;
use super::cursor::Note;
use super::document::Document;
use super::narrowed;
use super::preamble::Preamble;
use super::sections::{Marker, MarkerKind, referenced_names};
use crate::error::{Error, ErrorKind, Result};
use crate::finding::Code;
use crate::parallel;
use crate::schema::Dictionary;
use crate::store::shapes::{REMOVED, UNREAD};
use crate::store::{Cell, InverseIndex, Names, Record, Segment, Store, Tag};
use crate::text::shortened;

pub(crate) fn read(
    dictionary: &'static Dictionary,
    text: Vec<u8>,
    preamble: Preamble,
) -> Result<(Store, Document)> {
    let chunks = body::parse(dictionary, preamble.dialect(), &text, preamble.end)?;
    let mut store = Store::new(dictionary, text);
    store.code_page = preamble.code_page;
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
    let mut is_foreign = false;
    for mut chunk in chunks {
        leave_other_schemas_unread(&mut chunk, &mut is_foreign, &document.preamble, dictionary);
        append(&mut store, &mut document, chunk)?;
    }
    read_references(&mut store, &mut document);
    narrowed::make_integers(&mut store, &mut document.notes);
    document.dangling = resolve(&mut store);
    store.inverses =
        InverseIndex::build(store.records.len(), &store).ok_or_else(|| too_large("references"))?;
    document.check_structure(&mut store);
    Ok((store, document))
}

fn too_large(what: &str) -> Error {
    Error::new(
        ErrorKind::Limit,
        format!("the file has 2^32 {what} or more, which is the limit"),
    )
}

/// One finding stands for a whole DATA section of another schema. `is_foreign` says whether the
/// chunk begins within one, and then whether it ends so.
fn leave_other_schemas_unread(
    chunk: &mut Chunk,
    is_foreign: &mut bool,
    preamble: &Preamble,
    dictionary: &Dictionary,
) {
    let (mut start, mut foreign, mut findings) = (is_foreign.then_some(0), Vec::new(), Vec::new());
    for marker in chunk
        .markers
        .iter()
        .filter(|marker| marker.kind != MarkerKind::Junk)
    {
        foreign.extend(start.take().map(|start| start..marker.before_record));
        if let MarkerKind::Data(Some(schema)) = &marker.kind
            && preamble.header.means_another_schema(schema, dictionary)
        {
            start = Some(marker.before_record);
            let message = format!(
                "this DATA section is of the schema {}, not of {}; it is kept, but not read",
                shortened(schema),
                dictionary.name
            );
            findings.push(Note::new(Code::UnknownEntity, marker.range.start, message));
        }
    }
    *is_foreign = start.is_some();
    foreign.extend(start.map(|start| start..chunk.records.len() as u32));
    for index in foreign.iter().cloned().flatten() {
        chunk.records[index as usize].shape = UNREAD;
    }
    let is_within = |index: u32| {
        foreign
            .get(foreign.partition_point(|range| range.end <= index))
            .is_some_and(|range| range.contains(&index))
    };
    chunk
        .notes
        .retain(|note| !note.record.is_some_and(is_within));
    chunk.notes.append(&mut findings);
}

/// Learns what REFERENCE sections define.
fn read_references(store: &mut Store, document: &mut Document) {
    for marker in document
        .markers
        .iter()
        .filter(|marker| marker.kind == MarkerKind::Foreign)
    {
        for name in referenced_names(&store.source, &marker.range, &mut document.notes) {
            let number = name
                .strip_prefix('#')
                .and_then(|digits| digits.parse().ok());
            let is_taken = number.is_some_and(|number| store.names.get(number).is_some());
            number
                .into_iter()
                .for_each(|number| store.names.reserve(number));
            if is_taken || !store.references.insert(name.clone()) {
                let message = format!(
                    "the REFERENCE section defines {name}, which the file defines once more"
                );
                document
                    .notes
                    .push(Note::new(Code::DuplicateId, marker.range.start, message));
            }
        }
    }
}

fn append(store: &mut Store, document: &mut Document, chunk: Chunk) -> Result<()> {
    let first = store.records.len() as u32;
    let segment = u16::try_from(store.segments.len()).map_err(|_| too_large("parts"))?;
    store.segments.push(chunk.segment);
    store.has_externals |= chunk.has_externals;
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
    let (names, references) = (&store.names, &store.references);
    let missing = parallel::map(store.segments.iter_mut(), |segment| {
        resolve_segment(segment, names, references)
    });
    // A new record must not take a number that a dangling reference would then mean.
    missing
        .iter()
        .flatten()
        .for_each(|&number| store.names.reserve(number));
    if missing.iter().all(Vec::is_empty) && !store.has_externals {
        return Vec::new();
    }
    let dangles = |&index: &u32| {
        let (record, (segment, cells), mut found) =
            (store.record(index), store.parameters(index), false);
        if record.is_instance()
            && (store.has_externals || !missing[usize::from(record.segment)].is_empty())
        {
            let mut visit = |leaf: Cell| found |= store.dangles(segment, leaf);
            cells
                .iter()
                .for_each(|&cell| segment.for_each_leaf(cell, &mut visit));
        }
        found
    };
    (0..store.records.len() as u32).filter(dangles).collect()
}

/// Gives the numbers that neither a record nor a REFERENCE section has.
fn resolve_segment(segment: &mut Segment, names: &Names, references: &HashSet<String>) -> Vec<u64> {
    let mut missing = Vec::new();
    for place in 0..segment.cells.len() {
        let cell = segment.cells[place];
        let number = match cell.tag() {
            Tag::Name => cell.payload(),
            Tag::WideName => segment.wide[cell.position()],
            _ => continue,
        };
        match names.get(number) {
            Some(index) => segment.cells[place] = Cell::reference(index),
            None => match references.get(&format!("#{number}")) {
                Some(name) => segment.cells[place] = segment.add_external(name),
                None => missing.push(number),
            },
        }
    }
    missing
}
