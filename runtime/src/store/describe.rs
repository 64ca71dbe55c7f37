//! Stored values, and why they do not fit, in words.

use super::{Cell, Misfit, Parameter, Segment, Store};
use crate::schema::{Type, Underlying};
use crate::text::{listed, shortened};

impl Store {
    /// Words that follow the attribute's name.
    #[cold]
    pub fn explain(&self, segment: &Segment, cell: Cell, ty: Type, misfit: Misfit) -> String {
        let value = self.describe(segment, cell);
        match misfit {
            Misfit::Unset => format!(
                "is unset, but needs a value of {}",
                self.dictionary.type_text(ty)
            ),
            Misfit::Derived => "is written `*`, but is not derived here".to_owned(),
            Misfit::Dangling => format!("refers to {value}, which is not in the file"),
            Misfit::External => format!("refers to {value}, which is in another file"),
            Misfit::Unread => format!("refers to {value}, which could not be read"),
            Misfit::Mistyped => format!(
                "is {value}, but must be {}",
                self.expectation(segment, cell, ty)
            ),
        }
    }

    fn expectation(&self, segment: &Segment, cell: Cell, ty: Type) -> String {
        let dictionary = self.dictionary;
        let name = dictionary.type_text(ty);
        let spelling = |bare| match bare {
            Type::Boolean => ", written .T. or .F.",
            Type::Logical => ", written .T., .F. or .U.",
            _ => "",
        };
        let Type::Defined(id) = ty else {
            return name + spelling(ty);
        };
        let detail = match (dictionary.resolve(id), self.decode(segment, cell)) {
            ((select, Underlying::Select { .. }), Parameter::Typed(wrapper, value))
                if dictionary.select_holds(select, wrapper)
                    || dictionary.is_select_alias(wrapper) =>
            {
                return self.expectation(segment, value, Type::Defined(wrapper));
            }
            (
                (
                    _,
                    Underlying::Select {
                        entities, types, ..
                    },
                ),
                found,
            ) => {
                let names = entities
                    .iter()
                    .map(|&id| dictionary[id].name)
                    .chain(types.iter().map(|&id| dictionary[id].name));
                let members = listed(names, entities.len() + types.len());
                match found {
                    Parameter::Reference(_)
                    | Parameter::Typed(..)
                    | Parameter::UnknownTyped(..) => format!("one of {members}"),
                    _ if types.is_empty() => format!("a reference to one of {members}"),
                    _ => format!("one of {members}; a value stands inside its type's name"),
                }
            }
            ((_, Underlying::Enumeration(items)), _) => {
                format!(
                    "one of {}",
                    listed(items.iter().map(|&item| dictionary[item]), items.len())
                )
            }
            ((_, Underlying::Type(bare)), _) => dictionary.type_text(*bare) + spelling(*bare),
        };
        format!("{name} ({detail})")
    }

    /// A short form of a value for messages.
    pub fn describe(&self, segment: &Segment, cell: Cell) -> String {
        match self.decode(segment, cell) {
            Parameter::Unset => "$".to_owned(),
            Parameter::Derived => "*".to_owned(),
            Parameter::Integer(value) => value.to_string(),
            Parameter::Real(value) => format!("{value:?}"),
            Parameter::Text(text) => format!("'{}'", shortened(text)),
            Parameter::Binary(digits) => format!("\"{}\"", shortened(digits)),
            Parameter::Item(symbol) => format!(".{}.", self.dictionary[symbol]),
            Parameter::UnknownItem(name) => format!(".{}.", shortened(name)),
            Parameter::Reference(index) => self.label(index),
            Parameter::Dangling(number) => format!("#{number}"),
            Parameter::External(name) => shortened(name),
            Parameter::List(elements) => {
                let shown = elements
                    .iter()
                    .map(|&element| match self.decode(segment, element) {
                        Parameter::List(_) => "(…)".to_owned(),
                        _ => self.describe(segment, element),
                    });
                format!("({})", listed(shown, elements.len()))
            }
            Parameter::Typed(id, value) => format!(
                "{}({})",
                self.dictionary[id].name,
                self.describe(segment, value)
            ),
            Parameter::UnknownTyped(name, value) => {
                format!("{}({})", shortened(name), self.describe(segment, value))
            }
            Parameter::Computed(index) => segment.computed[index as usize].0.name(self.dictionary),
        }
    }
}
