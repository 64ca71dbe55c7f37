//! Writes the source as it was read, with only what edits changed spliced in.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::Range;

use super::{Content, record};
use crate::header::HeaderEntity;
use crate::read::RecordText;
use crate::store::Store;

/// A range of the source, and what stands there instead.
type Splice = (Range<usize>, Vec<u8>);

pub(crate) fn write_preserved(content: Content, out: &mut dyn Write) -> io::Result<()> {
    let (store, source) = (content.store, &content.store.source[..]);
    let line_end: &[u8] = match memchr::memchr2(b'\r', b'\n', source).map(|at| &source[at..]) {
        Some([b'\r', b'\n', ..]) => b"\r\n",
        Some([b'\r', ..]) if !source.contains(&b'\n') => b"\r",
        _ => b"\n",
    };
    let mut splices = header_splices(content, line_end);
    for (&index, slots) in content.touched {
        record_splices(store, index, slots, &mut splices);
    }
    splices.extend(insertion(content, line_end));
    splices.sort_by_key(|(range, _)| (range.start, range.end));

    let mut copied = 0;
    for (range, text) in splices {
        out.write_all(&source[copied..range.start.max(copied)])?;
        out.write_all(&text)?;
        copied = range.end.max(copied);
    }
    out.write_all(&source[copied..])
}

fn header_splices(content: Content, line_end: &[u8]) -> Vec<Splice> {
    let preamble = &content.document.preamble;
    let (mut old, mut new) = (preamble.header.clone(), content.header.clone());
    let (mut splices, mut missing) = (Vec::new(), Vec::new());
    for entity in HeaderEntity::ALL
        .into_iter()
        .filter(|&entity| old.fields(entity) != new.fields(entity))
    {
        let mut text = Vec::new();
        record::comment_on_replaced(&mut text, &content.store.source, preamble.statement(entity));
        record::header_entity(&mut text, content.header, entity);
        match preamble.statement(entity) {
            Some(statement) => splices.push((statement.range.clone(), text)),
            None => missing.extend([&text, line_end].concat()),
        }
    }
    match preamble.header_end {
        _ if missing.is_empty() => {}
        Some(end) => splices.push((end..end, missing)),
        None => splices.push((
            preamble.end..preamble.end,
            [b"HEADER;", line_end, &missing, b"ENDSEC;", line_end].concat(),
        )),
    }
    splices
}

fn record_splices(store: &Store, index: u32, slots: &BTreeSet<u32>, splices: &mut Vec<Splice>) {
    let Some(written) = RecordText::find(store, index) else {
        return;
    };

    match written.parameters {
        _ if !store.record(index).is_instance() => {
            splices.push((with_own_line(&store.source, written.range), vec![]))
        }
        Some(spans) => splices.extend(slots.iter().map(|&slot| {
            let mut text = Vec::new();
            record::slot(&mut text, store, index, slot as usize);
            (spans[slot as usize].clone(), text)
        })),
        None => {
            let mut text = Vec::new();
            record::record(&mut text, store, index);
            splices.push((written.range, text));
        }
    }
}

/// Where the line of `offset` begins, if only blanks stand before it.
fn line_start(source: &[u8], offset: usize) -> Option<usize> {
    let start = offset
        - source[..offset]
            .iter()
            .rev()
            .take_while(|byte| b" \t".contains(byte))
            .count();
    matches!(source[..start].last(), Some(b'\n' | b'\r')).then_some(start)
}

/// Widens a range to its whole lines if nothing else stands on them.
fn with_own_line(source: &[u8], range: Range<usize>) -> Range<usize> {
    let end = range.end
        + source[range.end..]
            .iter()
            .take_while(|byte| b" \t".contains(byte))
            .count();
    match (line_start(source, range.start), &source[end..]) {
        (Some(start), [b'\r', b'\n', ..]) => start..end + 2,
        (Some(start), [b'\r' | b'\n', ..]) => start..end + 1,
        _ => range,
    }
}

fn insertion(content: Content, line_end: &[u8]) -> Option<Splice> {
    let store = content.store;
    let mut records = Vec::new();
    for index in (store.records_read as u32..store.records.len() as u32)
        .filter(|&i| store.record(i).is_instance())
    {
        record::record(&mut records, store, index);
        records.extend_from_slice(line_end);
    }
    if records.is_empty() {
        return None;
    }
    let (offset, needs_section) = content.document.insertion;
    if needs_section {
        records = [b"DATA;", line_end, &records, b"ENDSEC;", line_end].concat();
    }
    Some(match line_start(&store.source, offset) {
        Some(start) => (start..start, records),
        None => (offset..offset, [line_end, &records].concat()),
    })
}
