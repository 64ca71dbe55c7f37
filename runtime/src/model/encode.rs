//! Turns a caller's value into cells, and refuses what would not be valid Part 21 for its slot.
//!
//! Bounds, widths and rules are left to validation, and so is an unset value: a model is often
//! incomplete between two edits.

use super::core::Core;
use crate::error::{Error, ErrorKind, Result};
use crate::schema::{Shape, Slot, Symbol, Type, TypeId};
use crate::store::{Cell, Fitted, MAX_NESTING, Misfit, Segment, Tag};
use crate::value::Value;

struct Encoder<'a> {
    core: &'a Core,
    scratch: &'a mut Segment,
    shape: &'a Shape,
    slot: &'a Slot,
}

impl Core {
    /// The cell for one slot. What it points to is added to `scratch`.
    pub fn encode(
        &self,
        scratch: &mut Segment,
        shape: &Shape,
        slot: &Slot,
        value: &Value,
    ) -> Result<Cell> {
        let dictionary = self.store.dictionary;
        let mut encoder = Encoder {
            core: self,
            scratch,
            shape,
            slot,
        };
        if slot.derived {
            return Err(encoder.refusal("is derived, so it cannot be set"));
        }
        let cell = encoder.encode(
            value,
            dictionary[slot.root].ty,
            dictionary[slot.effective].ty,
            0,
        )?;
        for &declaration in slot.declarations.iter().filter(|_| cell != Cell::UNSET) {
            encoder.check(cell, dictionary[declaration].ty, declaration != slot.root)?;
        }
        Ok(cell)
    }
}

impl Encoder<'_> {
    fn place(&self) -> String {
        let dictionary = self.core.store.dictionary;
        format!(
            "{}.{}",
            self.shape.name(dictionary),
            dictionary[self.slot.effective].name
        )
    }

    fn refusal(&self, words: &str) -> Error {
        Error::new(ErrorKind::InvalidValue, format!("{} {words}", self.place()))
    }

    /// A value is written as its first declaration has it, and typed as its last.
    fn encode(&mut self, value: &Value, first: Type, last: Type, depth: usize) -> Result<Cell> {
        let dictionary = self.core.store.dictionary;
        let is_select = |ty| matches!(ty, Type::Defined(id) if dictionary.is_select(id));
        let item = |symbol: Symbol| Cell::new(Tag::Item, symbol.0.into());
        if depth > MAX_NESTING {
            return Err(self.refusal("nests more than 64 deep, which is the limit"));
        }
        Ok(match (value, last) {
            (Value::Unset, _) => Cell::UNSET,
            (Value::Reference(id), _) => Cell::reference(
                self.core
                    .index(*id)
                    .map_err(|error| error.at(self.place()))?,
            ),
            (Value::Dangling(number), _) => {
                return Err(
                    self.refusal(&format!("refers to #{number}, which is not in the model"))
                );
            }
            (Value::Typed(name, inner), _) => {
                let id = dictionary.find_type(name.as_bytes());
                let ty = id.map_or(Type::Any, Type::Defined);
                let inner = self.encode(inner, ty, ty, depth + 1)?;
                match id {
                    Some(id) => self.wrapped(inner, id, first),
                    None => self.scratch.add_typed(Err(name), inner),
                }
            }
            (_, Type::Defined(narrowed)) if is_select(first) && !is_select(last) => {
                let inner = self.encode(value, last, last, depth + 1)?;
                self.wrapped(inner, narrowed, first)
            }
            (Value::Logical(value), _) => item(Symbol::from(*value)),
            (Value::Integer(value), _)
                if [first, last]
                    .iter()
                    .any(|&ty| dictionary.bare(ty) == Type::Real)
                    && !self.slot.is_integer_written_as_real =>
            {
                self.encode(&Value::Real(*value as f64), first, last, depth)?
            }
            (Value::Integer(value), _) => self.scratch.add_integer(*value),
            (Value::Real(value), _) => match Cell::real(*value) {
                Some(real) if self.slot.is_integer_written_as_real => self.scratch.add_whole(real),
                Some(real) => real,
                None => return Err(self.refusal(&format!("is {value}, which Part 21 cannot hold"))),
            },
            (Value::String(text), _) => self.scratch.add_text(Tag::OwnedText, text),
            (Value::Binary(bits), _) => self.scratch.add_text(Tag::Binary, &bits.written()),
            (Value::Enumeration(name), _) => match dictionary.find_symbol(name.as_bytes()) {
                Some(symbol) => item(symbol),
                None => self.scratch.add_text(Tag::UnknownItem, name),
            },
            (Value::List(elements), _) => {
                let (first, last) = (
                    dictionary.element_type(first),
                    dictionary.element_type(last),
                );
                let cells = elements
                    .iter()
                    .map(|element| self.encode(element, first, last, depth + 1));
                let cells = cells.collect::<Result<Vec<_>>>()?;
                self.scratch.add_list(&cells)
            }
        })
    }

    /// A value inside the name of its type, and of each type on the way that is defined as a SELECT.
    fn wrapped(&mut self, value: Cell, tag: TypeId, declared: Type) -> Cell {
        let names: Vec<_> = self
            .core
            .store
            .dictionary
            .wrappers(declared, tag)
            .chain([tag])
            .collect();
        names
            .into_iter()
            .rfold(value, |inner, name| self.scratch.add_typed(Ok(name), inner))
    }

    fn check(&self, cell: Cell, ty: Type, is_redeclared: bool) -> Result<()> {
        let (store, scratch) = (&self.core.store, &*self.scratch);
        let refusal = |misfit| self.refusal(&store.explain(scratch, cell, ty, misfit));
        let fit = store.fit(scratch, cell, ty).map_err(refusal)?;
        match fit.value {
            _ if fit.needless_wrapper && !is_redeclared => Err(refusal(Misfit::Mistyped)),
            Fitted::List(list, id) => {
                let def = &store.dictionary[id];
                let mut elements = scratch
                    .children(list)
                    .iter()
                    .filter(|&&element| element != Cell::UNSET || !def.optional);
                elements.try_for_each(|&element| self.check(element, def.element, is_redeclared))
            }
            _ => Ok(()),
        }
    }
}
