//! Records and header entities in their standard form.

use super::tokens;
use crate::header::{Header, HeaderEntity, HeaderField};
use crate::schema::{Named, ShapeKey};
use crate::store::{Cell, Parameter, Segment, Store};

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
    let (shape, (segment, mut cells)) = (store.shape(index), store.parameters(index));
    let keyword = |entity| store.dictionary.keyword(Named::Entity(entity));
    let part = |out: &mut Vec<u8>, keyword: &str, cells: &[Cell]| {
        out.extend_from_slice(keyword.as_bytes());
        tokens::list(out, cells, |out, &cell| value(out, store, segment, cell));
    };
    out.push(b'#');
    tokens::integer(out, store.record(index).number);
    out.push(b'=');
    match &shape.key {
        ShapeKey::Simple(entity) => part(out, keyword(*entity), cells),
        ShapeKey::Complex(entities) => {
            let own_cells = |(&entity, &size): (_, &usize)| {
                (keyword(entity), cells.split_off(..size).unwrap_or_default())
            };
            let mut parts: Vec<_> = entities
                .iter()
                .zip(&shape.part_sizes)
                .map(own_cells)
                .collect();
            parts.sort_by_key(|(keyword, _)| *keyword);
            out.push(b'(');
            parts
                .into_iter()
                .for_each(|(keyword, cells)| part(out, keyword, cells));
            out.push(b')');
        }
    }
    out.push(b';');
}

pub(super) fn value(out: &mut Vec<u8>, store: &Store, segment: &Segment, cell: Cell) {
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
        tokens::list(out, [inner], |out, inner| value(out, store, segment, inner));
    };
    match store.decode(segment, cell) {
        Parameter::Unset => out.push(b'$'),
        Parameter::Derived => out.push(b'*'),
        Parameter::Integer(number) => tokens::integer(out, number),
        Parameter::Real(number) => tokens::real(out, number),
        Parameter::Text(text) => tokens::string(out, text),
        Parameter::Binary(digits) => between(out, b'"', digits),
        Parameter::Item(symbol) => between(out, b'.', store.dictionary[symbol]),
        Parameter::UnknownItem(item) => between(out, b'.', item),
        Parameter::Reference(index) => name(out, store.record(index).number),
        Parameter::Dangling(number) => name(out, number),
        Parameter::List(elements) => tokens::list(out, elements, |out, &element| {
            value(out, store, segment, element)
        }),
        Parameter::Typed(id, inner) => typed(out, store.dictionary[id].name, inner),
        Parameter::UnknownTyped(keyword, inner) => typed(out, keyword, inner),
        Parameter::Computed(_) => unreachable!("edits refuse instances that are not in the model"),
    }
}
