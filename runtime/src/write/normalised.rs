//! Writes a record a line in standard spelling, without comments. What was not understood is
//! copied as it stands.

use std::io::{self, Write};
use std::ops::Range;

use super::{Content, record};
use crate::header::HeaderEntity;
use crate::parallel;
use crate::read::{MarkerKind, RecordText};
use crate::store::Store;
use crate::store::shapes::{REMOVED, UNREAD};

const RECORDS_PER_BLOCK: usize = 4096;
/// So many blocks are formatted at once and then written, which bounds the memory.
const BLOCKS_PER_ROUND: usize = 32;

pub(crate) fn write_normalised(content: Content, out: &mut dyn Write) -> io::Result<()> {
    let Content {
        store, document, ..
    } = content;
    out.write_all(&header(content))?;
    let (read, all) = (store.records_read as u32, store.records.len() as u32);
    let (insertion, needs_section) = document.insertion;
    let mut inserted = Some(read..all);
    let mut written = 0;
    for marker in &document.markers {
        records(store, written..marker.before_record, out)?;
        written = marker.before_record;
        if let Some(inserted) = inserted.take_if(|_| marker.range.start >= insertion) {
            out.write_all(if needs_section { b"DATA;\n" } else { b"" })?;
            records(store, inserted, out)?;
            out.write_all(if needs_section { b"ENDSEC;\n" } else { b"" })?;
        }
        let text = &store.source[marker.range.clone()];
        out.write_all(match marker.kind {
            MarkerKind::Data(_) if !text.contains(&b'(') => b"DATA;",
            MarkerKind::EndOfSection => b"ENDSEC;",
            MarkerKind::EndOfFile => b"END-ISO-10303-21;",
            MarkerKind::Data(_) | MarkerKind::Foreign | MarkerKind::Junk => text,
        })?;
        out.write_all(b"\n")?;
    }
    // Only a file that is cut short has records left, and the last may be the cut one.
    let cut = (written..read)
        .next_back()
        .filter(|&last| store.offset(last) >= Some(insertion))
        .unwrap_or(read);
    [written..cut, inserted.unwrap_or_default(), cut..read]
        .into_iter()
        .try_for_each(|range| records(store, range, out))
}

fn header(content: Content) -> Vec<u8> {
    let preamble = &content.document.preamble;
    let raw = |range: &Range<usize>| &content.store.source[range.clone()];
    let (mut old, mut new) = (preamble.header.clone(), content.header.clone());
    let mut out = b"ISO-10303-21;\nHEADER;\n".to_vec();
    for entity in HeaderEntity::ALL {
        match preamble.statement(entity) {
            Some(statement)
                if !statement.is_understood && old.fields(entity) == new.fields(entity) =>
            {
                out.extend_from_slice(raw(&statement.range));
            }
            statement => {
                record::comment_on_replaced(&mut out, &content.store.source, statement);
                record::header_entity(&mut out, content.header, entity);
            }
        }
        out.push(b'\n');
    }
    for statement in preamble
        .statements
        .iter()
        .filter(|statement| statement.entity.is_none())
    {
        out.extend_from_slice(raw(&statement.range));
        out.push(b'\n');
    }
    out.extend_from_slice(b"ENDSEC;\n");
    out
}

fn records(store: &Store, range: Range<u32>, out: &mut dyn Write) -> io::Result<()> {
    let starts: Vec<u32> = range.clone().step_by(RECORDS_PER_BLOCK).collect();
    for round in starts.chunks(BLOCKS_PER_ROUND) {
        let blocks = parallel::map(round.iter(), |&start| {
            block(store, (start..range.end).take(RECORDS_PER_BLOCK))
        });
        blocks.iter().try_for_each(|text| out.write_all(text))?;
    }
    Ok(())
}

fn block(store: &Store, indexes: impl ExactSizeIterator<Item = u32>) -> Vec<u8> {
    let mut out = Vec::with_capacity(indexes.len() * 80);
    for index in indexes {
        match store.record(index).shape {
            REMOVED => continue,
            UNREAD => out.extend(
                RecordText::find(store, index)
                    .iter()
                    .flat_map(|text| &store.source[text.range.clone()]),
            ),
            _ => record::record(&mut out, store, index),
        }
        out.push(b'\n');
    }
    out
}
