//! Turns what a rule computed into cells, so that it is read like any stored value.

use super::core::Computed;
use crate::binary::Binary;
use crate::eval::{Context, Datum};
use crate::schema::{Symbol, Type};
use crate::store::{Cell, Segment, Tag};

impl Computed {
    pub fn new<'m>(cx: &Context<'m>, value: &Datum<'m>, ty: Type) -> Self {
        let mut segment = Segment::default();
        Self {
            value: export(cx, &mut segment, value, ty),
            segment,
        }
    }
}

fn export<'m>(cx: &Context<'m>, segment: &mut Segment, value: &Datum<'m>, ty: Type) -> Cell {
    let dictionary = cx.dictionary;
    let is_open = matches!(ty, Type::Defined(id) if dictionary.is_select(id));
    let chosen = value.tag().chosen().filter(|_| ty == Type::Any);
    if let Some(tag) = value.defined_type().filter(|_| is_open).or(chosen) {
        let inner = export(cx, segment, value, Type::Defined(tag));
        return segment.add_typed(Ok(tag), inner);
    }
    let item = |symbol: Symbol| Cell::new(Tag::Item, symbol.0.into());
    match value {
        Datum::Indeterminate => Cell::UNSET,
        Datum::Logical(value, _) => item(Symbol::from(*value)),
        Datum::Item(symbol, _) => item(*symbol),
        Datum::Integer(value, _) => segment.add_integer(*value),
        // `n / 2` is a real, and published schemas give it to an INTEGER.
        Datum::Real(real, _) => match value
            .as_integer()
            .filter(|_| dictionary.bare(ty) == Type::Integer)
        {
            Some(whole) => segment.add_integer(whole),
            None => Cell::real(*real).unwrap_or(Cell::UNSET),
        },
        Datum::Text(..) | Datum::OwnedText(..) => {
            segment.add_text(Tag::OwnedText, value.as_text().unwrap_or_default())
        }
        Datum::Binary(digits, _) => segment.add_text(
            Tag::Binary,
            &digits
                .bytes()
                .map(|digit| digit == b'1')
                .collect::<Binary>()
                .written(),
        ),
        Datum::Instance(index) => Cell::reference(*index),
        Datum::Built(built) => {
            let slots = built
                .shape
                .slots
                .iter()
                .zip(&built.values)
                .take_while(|_| cx.tick());
            let cells: Vec<Cell> = slots
                .map(|(slot, value)| export(cx, segment, value, dictionary[slot.effective].ty))
                .collect();
            let slots = segment.add_list(&cells);
            segment.computed.push((built.shape.clone(), slots));
            Cell::new(Tag::Computed, segment.computed.len() as u64 - 1)
        }
        Datum::Stored { .. } | Datum::Aggregate { .. } => {
            let element = dictionary.element_type(ty);
            let elements = cx
                .elements(value)
                .into_iter()
                .flat_map(|elements| elements.iter());
            let cells: Vec<Cell> = elements
                .map(|value| export(cx, segment, &value, element))
                .collect();
            segment.add_list(&cells)
        }
    }
}
