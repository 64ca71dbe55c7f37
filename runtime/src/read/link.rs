//! Joins parsed chunks into a store: numbers become indexes, and the inverse index is built.

use std::io::Read;

use super::body;
use super::chunk::Chunk;
use super::cursor::Note;
use super::document::Document;
use super::narrowed;
use super::preamble::Preamble;
use super::sections::{Marker, MarkerKind, referenced_names};
use super::stream;
use crate::error::{Error, ErrorKind, Result};
use crate::finding::Code;
use crate::job::{self, Job};
use crate::parallel;
use crate::schema::Dictionary;
use crate::store::shapes::{REMOVED, UNREAD};
use crate::store::{Cell, NameTable, Store, Tag};
use crate::text::shortened;

/// With fewer records, starting threads takes longer than the light passes that they would share.
const FEW_RECORDS: usize = 1 << 16;

/// Which references are indexed by their targets at once.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Indexing {
    #[default]
    All,
    /// Those that an INVERSE follows back, for a model that is dropped after one validation.
    Declared,
}

pub(crate) fn read(
    dictionary: &'static Dictionary,
    text: Vec<u8>,
    preamble: Preamble,
    indexing: Indexing,
) -> Result<(Store, Document)> {
    let dialect = preamble.dialect();
    let start = preamble.end;
    let mut linker = Linker::new(dictionary, preamble, text.len());
    let mut is_foreign = false;
    body::parse(dictionary, dialect, &text, start, |mut chunk| {
        let preamble = &linker.document.preamble;
        leave_other_schemas_unread(&mut chunk, &mut is_foreign, preamble, dictionary);
        linker.append(&mut chunk)
    })?;
    linker.finish(text, indexing)
}

/// As [`read`], from a file of `len` bytes that stands after `header`, and without keeping all its text. `None` if the
/// file must be read whole.
pub(crate) fn read_streamed(
    dictionary: &'static Dictionary,
    header: &[u8],
    (file, len): (impl Read + Send, usize),
    preamble: Preamble,
    indexing: Indexing,
) -> Option<Result<(Store, Document)>> {
    let dialect = preamble.dialect();
    let mut linker = Linker::new(dictionary, preamble, len);
    let mut source = header.to_vec();
    // Only what is filled takes memory, and growing would copy it.
    let _ = source.try_reserve(len / 2);
    stream::parse(dictionary, dialect, (file, len), &mut source, |chunk| {
        // Records that linking leaves unread have lost their text by now.
        let header = &linker.document.preamble.header;
        let is_foreign = |marker: &Marker| matches!(&marker.kind, MarkerKind::Data(Some(schema)) if header.means_another_schema(schema, dictionary));
        let is_own = !chunk.markers.iter().any(is_foreign);
        (is_own && linker.append(chunk).is_ok() && linker.repeats.is_empty()).then_some(())
    })?;
    Some(linker.finish(source, indexing))
}

struct Linker {
    store: Store,
    document: Document,
    names: NameTable,
    /// Each record that has the number of an earlier one, and that one.
    repeats: Vec<(u32, u32)>,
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
                "this DATA section is of the schema {}, not of {}, and is not read",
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
fn read_references(store: &mut Store, names: &NameTable, document: &mut Document) {
    for marker in document
        .markers
        .iter()
        .filter(|marker| marker.kind == MarkerKind::Foreign)
    {
        for name in referenced_names(&store.source, &marker.range, &mut document.notes) {
            let number = name
                .strip_prefix('#')
                .and_then(|digits| digits.parse().ok());
            let is_taken = number.is_some_and(|number| names.get(number).is_some());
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

impl Linker {
    /// For a file of `len` bytes.
    fn new(dictionary: &'static Dictionary, preamble: Preamble, len: usize) -> Self {
        let mut store = Store::new(dictionary, Vec::new());
        // Only what is filled takes memory, and growing would copy it.
        let _ = store.records.try_reserve(len / 32);
        Self {
            store,
            document: Document {
                preamble,
                ..Document::default()
            },
            names: NameTable::new(len / 10),
            repeats: Vec::new(),
        }
    }

    fn finish(self, source: Vec<u8>, indexing: Indexing) -> Result<(Store, Document)> {
        let Self {
            mut store,
            mut document,
            names,
            repeats,
        } = self;
        store.source = source;
        store.code_page = document.preamble.code_page;
        let repeats = repeats.into_iter();
        document
            .notes
            .extend(repeats.map(|(index, earlier)| repeat(&store, index, earlier)));
        read_references(&mut store, &names, &mut document);
        narrowed::make_integers(&mut store, &mut document.notes);
        let mut light = Job::current();
        if store.records.len() < FEW_RECORDS {
            light.threads = 1;
        }
        document.dangling = light.run(|| resolve(&mut store, names));
        job::check()?;
        let indexed = match indexing {
            Indexing::All => store.index_all_references(),
            Indexing::Declared => light.run(|| store.index_declared_references()),
        };
        indexed.ok_or_else(|| too_large("references"))?;
        document.check_structure(&mut store);
        Ok((store, document))
    }

    /// Leaves `chunk` with its buffer of records only.
    fn append(&mut self, chunk: &mut Chunk) -> Result<()> {
        let Self {
            store,
            document,
            names,
            repeats,
        } = self;
        if store.records.len() + chunk.records.len() >= u32::MAX as usize {
            return Err(too_large("records"));
        }
        let first = store.records.len() as u32;
        let segment = u16::try_from(store.segments.len()).map_err(|_| too_large("parts"))?;

        store.has_externals |= chunk.has_externals;
        let shapes = chunk.shapes.iter().map(|shape| store.shapes.intern(shape));
        let shapes = [Ok(REMOVED), Ok(UNREAD)]
            .into_iter()
            .chain(shapes)
            .collect::<Result<Vec<_>>>()?;
        let notes = chunk.notes.drain(..);
        document.notes.extend(notes.map(|note| Note {
            record: note.record.map(|index| first + index),
            ..note
        }));
        let markers = chunk.markers.drain(..);
        document.markers.extend(markers.map(|marker| Marker {
            before_record: first + marker.before_record,
            ..marker
        }));

        for (index, mut record) in (first..).zip(chunk.records.drain(..)) {
            let number = record.number(&chunk.segment);
            (record.segment, record.shape) = (segment, shapes[usize::from(record.shape)]);
            if let Some(earlier) = names.claim(number, index) {
                repeats.extend((record.shape != UNREAD).then_some((index, earlier)));
                record.shape = UNREAD;
            }
            store.names.highest = store.names.highest.max(number);
            store.instance_count += usize::from(record.shape != UNREAD);
            store.shapes.records[usize::from(record.shape)].push(index);
            store.records.push(record);
        }
        store.segments.push(std::mem::take(&mut chunk.segment));
        store.records_read = store.records.len();
        Ok(())
    }
}

fn repeat(store: &Store, index: u32, earlier: u32) -> Note {
    let line = store.line(earlier).unwrap_or_default();
    let message = format!(
        "line {line} has this number already; references mean that record, and this one is not read"
    );
    Note {
        record: Some(index),
        ..Note::new(
            Code::DuplicateId,
            store.offset(index).unwrap_or_default(),
            message,
        )
    }
}

/// Turns numbers into references, and gives the instances that are left with a dangling one.
fn resolve(store: &mut Store, names: NameTable) -> Vec<u32> {
    const RUN: usize = 1 << 17;
    let mut runs = Vec::new();
    for (place, segment) in store
        .segments
        .iter_mut()
        .enumerate()
        .filter(|(_, segment)| segment.name_count > 0)
    {
        let wide = &segment.wide;
        runs.extend(
            segment
                .cells
                .chunks_mut(RUN)
                .enumerate()
                .map(|(run, cells)| (place, run * RUN, cells, wide)),
        );
    }
    let unknown = parallel::map(runs.into_iter(), |(place, start, cells, wide)| {
        let cells = if job::is_cancelled() { &mut [] } else { cells };
        (place, start, resolve_run(cells, wide, &names))
    });
    let mut has_missing = vec![false; store.segments.len()];
    for (place, start, unknown) in unknown {
        let segment = &mut store.segments[place];
        for (position, number) in unknown {
            if let Some(name) = store.references.get(&format!("#{number}")) {
                segment.cells[start + position] = segment.add_external(name);
            } else {
                // A new record must not take a number that a dangling reference would then mean.
                store.names.reserve(number);
                has_missing[place] = true;
            }
        }
    }
    if !has_missing.contains(&true) && !store.has_externals {
        return Vec::new();
    }
    let dangles = |&index: &u32| {
        let (record, (segment, cells), mut found) =
            (store.record(index), store.parameters(index), false);
        if record.is_instance() && (store.has_externals || has_missing[usize::from(record.segment)])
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

/// Gives the numbers that no record has, each with its position.
fn resolve_run(cells: &mut [Cell], wide: &[u64], names: &NameTable) -> Vec<(usize, u64)> {
    let mut unknown = Vec::new();
    for (position, cell) in cells.iter_mut().enumerate() {
        let number = if cell.is(Tag::Name) {
            cell.payload()
        } else if !wide.is_empty() && cell.is(Tag::WideName) {
            wide[cell.position()]
        } else {
            continue;
        };
        match names.get(number) {
            Some(index) => *cell = Cell::reference(index),
            None => unknown.push((position, number)),
        }
    }
    unknown
}
