//! Reads a cell of any form, without a look at its declared type.

use super::super::context::Context;
use super::super::datum::Datum;
use super::number::Number;
use super::object::Object;
use super::value::{Stored, Typed};
use crate::schema::{Form, Symbol, Underlying};
use crate::store::{Cell, Parameter, Tag};

impl<'m> Stored<'m> {
    /// `None` unless the cell fits in the plainest way.
    #[inline(always)]
    pub(super) fn datum(self, cx: &Context<'m>) -> Option<Datum<'m>> {
        let Self { segment, cell, .. } = self;
        let tag = self.reading.tag;
        let symbol = || cell.is(Tag::Item).then_some(Symbol(cell.payload() as u32));
        Some(match self.reading.form {
            _ if cell == Cell::UNSET => Datum::Indeterminate,
            Form::List(_) => Datum::plain(cx, self)?,
            Form::Entity(_) | Form::Select(_) => Object::plain(cx, self)?.boxed(),
            Form::Real | Form::Integer | Form::Number | Form::Length => {
                Number::plain(cx, self)?.boxed()
            }
            Form::Text => match cx.store.decode(segment, cell) {
                Parameter::Text(text) => Datum::Text(text, tag),
                _ => return None,
            },
            Form::Boolean if !Symbol::BOOLEANS.contains(&symbol()?) => return None,
            Form::Boolean | Form::Logical => Datum::Logical(symbol()?.as_logical()?, tag),
            Form::Item(id) => match (cx.dictionary[id].underlying, symbol()?) {
                (Underlying::Enumeration(items), item) if items.contains(&item) => {
                    Datum::Item(item, tag)
                }
                _ => return None,
            },
            Form::Other => return None,
        })
    }
}
