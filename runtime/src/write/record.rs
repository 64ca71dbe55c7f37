//! Records and header entities in their standard form.

use std::ops::Range;

use super::tokens;
use crate::header::{Header, HeaderEntity, HeaderField};
use crate::read::HeaderStatement;
use crate::schema::{Named, Shape, ShapeKey};
use crate::store::{Cell, Parameter, Segment, Store};

/// What the fields of the header could not hold must outlive an edit of them, so it becomes a comment.
pub(super) fn comment_on_replaced(
    out: &mut Vec<u8>,
    source: &[u8],
    statement: Option<&HeaderStatement>,
) {
    if let Some(statement) = statement.filter(|statement| !statement.is_understood) {
        out.extend_from_slice(b"/* was: ");
        for &byte in &source[statement.range.clone()] {
            let would_close =
                byte == b'/' && out.iter().rfind(|byte| !b"\r\n".contains(byte)) == Some(&b'*');
            out.extend(would_close.then_some(b' ').into_iter().chain([byte]));
        }
        out.extend_from_slice(b" */ ");
    }
}

pub(super) fn header_entity(out: &mut Vec<u8>, header: &Header, entity: HeaderEntity) {
    out.extend_from_slice(entity.keyword().as_bytes());
    tokens::list(
        out,
        header.clone().fields(entity),
        |out, field| match field {
            HeaderField::One(text) => tokens::string(out, text),
            // The lists of the header must not be empty.
            HeaderField::Many(texts) if texts.is_empty() => out.extend_from_slice(b"('')"),
            HeaderField::Many(texts) => {
                tokens::list(out, texts, |out, text| tokens::string(out, text))
            }
        },
    );
    out.push(b';');
}

pub(crate) fn record(out: &mut Vec<u8>, store: &Store, index: u32) {
    let (shape, (segment, cells)) = (store.shape(index), store.parameters(index));
    let keyword = |entity| store.dictionary.keyword(Named::Entity(entity));
    let part = |out: &mut Vec<u8>, keyword: &str, slots: Range<usize>| {
        out.extend_from_slice(keyword.as_bytes());
        tokens::list(out, slots, |out, slot| {
            value(out, store, segment, cells[slot], needs_points(shape, slot))
        });
    };
    out.push(b'#');
    tokens::integer(out, store.number(index));
    out.push(b'=');
    match &shape.key {
        ShapeKey::Simple(entity) => part(out, keyword(*entity), 0..cells.len()),
        ShapeKey::Complex(entities) => {
            let mut end = 0;
            let own_slots = |(&entity, &size): (_, &usize)| {
                let start = end;
                end = (start + size).min(cells.len());
                (keyword(entity), start..end)
            };
            let mut parts: Vec<_> = entities
                .iter()
                .zip(&shape.part_sizes)
                .map(own_slots)
                .collect();
            parts.sort_by_key(|(keyword, _)| *keyword);
            out.push(b'(');
            parts
                .into_iter()
                .for_each(|(keyword, slots)| part(out, keyword, slots));
            out.push(b')');
        }
    }
    out.push(b';');
}

pub(super) fn slot(out: &mut Vec<u8>, store: &Store, index: u32, slot: usize) {
    let (segment, cells) = store.parameters(index);
    value(
        out,
        store,
        segment,
        cells[slot],
        needs_points(store.shape(index), slot),
    );
}

fn needs_points(shape: &Shape, slot: usize) -> bool {
    shape
        .slots
        .get(slot)
        .is_some_and(|slot| slot.is_integer_written_as_real)
}

fn value(out: &mut Vec<u8>, store: &Store, segment: &Segment, cell: Cell, needs_points: bool) {
    let between = |out: &mut Vec<u8>, mark: u8, text: &str| {
        out.push(mark);
        out.extend(text.bytes().map(|byte| byte.to_ascii_uppercase()));
        out.push(mark);
    };
    let name = |out: &mut Vec<u8>, number: u64| {
        out.push(b'#');
        tokens::integer(out, number);
    };
    let typed = |out: &mut Vec<u8>, keyword: &str, inner: Cell| {
        out.extend(keyword.bytes().map(|byte| byte.to_ascii_uppercase()));
        tokens::list(out, [inner], |out, inner| {
            value(out, store, segment, inner, false)
        });
    };
    match store.decode(segment, cell) {
        Parameter::Unset => out.push(b'$'),
        Parameter::Derived => out.push(b'*'),
        Parameter::Integer(number) => {
            tokens::integer(out, number);
            out.extend(needs_points.then_some(b'.'));
        }
        Parameter::Real(number) => tokens::real(out, number),
        Parameter::Text(text) => tokens::string(out, text),
        Parameter::Binary(digits) => between(out, b'"', digits),
        Parameter::Item(symbol) => between(out, b'.', store.dictionary[symbol]),
        Parameter::UnknownItem(item) => between(out, b'.', item),
        Parameter::Reference(index) => name(out, store.number(index)),
        Parameter::Dangling(number) => name(out, number),
        Parameter::External(name) => out.extend_from_slice(name.as_bytes()),
        Parameter::List(elements) => tokens::list(out, elements, |out, &element| {
            value(out, store, segment, element, needs_points)
        }),
        Parameter::Typed(id, inner) => typed(out, store.dictionary[id].name, inner),
        Parameter::UnknownTyped(keyword, inner) => typed(out, keyword, inner),
        Parameter::Computed(_) => unreachable!("edits refuse instances that are not in the model"),
    }
}
