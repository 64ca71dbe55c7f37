//! What a model's file has beside its values: the parts that the reader kept as text, and the archive around it.
//! A conversion needs them to tell what it loses.

use std::ops::Range;

use super::untyped::Model;
use crate::container::Container;
use crate::read::{MarkerKind, RecordText};
use crate::store::Parameter;
use crate::store::shapes::UNREAD;

/// A part of a Part 21 file that no attribute of the model gives.
#[derive(Debug)]
pub struct Unread<'m> {
    /// What it is.
    pub kind: UnreadKind,
    /// Where it begins.
    pub line: Option<u64>,
    /// As the file has it.
    pub text: &'m [u8],
}

/// What an [`Unread`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnreadKind {
    /// An ANCHOR, REFERENCE or SIGNATURE section.
    Section,
    /// A header entity beside the usual three, or one of those that has more than `Header` holds.
    HeaderEntity,
    /// Text that is neither a record nor a section.
    Text,
    /// The record of this number.
    Record(u64),
    /// A value such as `@5`, which is in another file, in the instance of this number.
    Value(u64),
}

/// The archive or gzip that a model came in.
pub fn container_of<S>(model: &Model<S>) -> Container {
    model.core().container.clone()
}

/// All that was not read, in the order of their lines.
pub fn unread_parts<S>(model: &Model<S>) -> Vec<Unread<'_>> {
    let store = &model.core().store;
    let document = &model.core().document;
    let part = |kind, range: &Range<usize>| Unread {
        kind,
        line: Some(store.line_at(range.start)),
        text: store.source[range.clone()].trim_ascii(),
    };
    let statements = document.preamble.statements.iter();
    let mut parts: Vec<_> = statements
        .filter(|statement| !statement.is_understood)
        .map(|statement| part(UnreadKind::HeaderEntity, &statement.range))
        .collect();
    for marker in &document.markers {
        match marker.kind {
            MarkerKind::Foreign => parts.push(part(UnreadKind::Section, &marker.range)),
            MarkerKind::Junk => parts.push(part(UnreadKind::Text, &marker.range)),
            _ => {}
        }
    }
    for &index in &store.shapes.records[usize::from(UNREAD)] {
        let kind = UnreadKind::Record(store.number(index));
        parts.extend(RecordText::find(store, index).map(|text| part(kind, &text.range)));
    }
    let with_externals = if store.has_externals {
        store.records.len() as u32
    } else {
        0
    };
    for index in (0..with_externals).filter(|&index| store.record(index).is_instance()) {
        let (segment, cells) = store.parameters(index);
        let mut note = |leaf| {
            if let Parameter::External(name) = store.decode(segment, leaf)
                && store.constant(segment, leaf).is_none()
            {
                parts.push(Unread {
                    kind: UnreadKind::Value(store.number(index)),
                    line: store.line(index),
                    text: name.as_bytes(),
                });
            }
        };
        cells
            .iter()
            .for_each(|&cell| segment.for_each_leaf(cell, &mut note));
    }
    parts.sort_by_key(|part| part.line);
    parts
}
