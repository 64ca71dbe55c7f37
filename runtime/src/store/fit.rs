//! Whether a stored value has its declared type.
//!
//! Validation, rules, accessors and edits all ask here, so they cannot disagree.

use super::{Cell, Parameter, Segment, Store};
use crate::finding::Code;
use crate::logical::Logical;
use crate::schema::{AggregateId, AggregateKind, Shape, Symbol, Type, TypeId, Underlying};
use crate::text::{listed, shortened};

/// A value read as its declared type. The elements of a list are not looked at.
#[derive(Clone, Copy)]
pub(crate) enum Fitted<'m> {
    Logical(Logical),
    Integer(i64),
    Real(f64),
    Text(&'m str),
    Binary(&'m str),
    Item(Symbol),
    Instance(u32),
    Computed(u32),
    List(Cell, AggregateId),
}

#[derive(Clone, Copy)]
pub(crate) struct Fit<'m> {
    pub value: Fitted<'m>,
    /// The most specific defined type that the value has, SELECTs aside.
    pub tag: Option<TypeId>,
    /// The value is wrapped in its type's name.
    pub is_wrapped: bool,
    /// It is, although its declared type is no SELECT.
    pub needless_wrapper: bool,
    /// A REAL is written without a point.
    pub integer_for_real: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Misfit {
    Unset,
    Derived,
    Dangling,
    /// A reference to a record that could not be read.
    Unread,
    Mistyped,
}

impl Misfit {
    pub fn code(self) -> Code {
        match self {
            Self::Unset => Code::Required,
            Self::Derived => Code::Derived,
            Self::Dangling => Code::Dangling,
            Self::Unread => Code::Syntax,
            Self::Mistyped => Code::Type,
        }
    }
}

impl Store {
    #[inline(always)]
    pub fn fit<'m>(
        &'m self,
        segment: &'m Segment,
        cell: Cell,
        ty: Type,
    ) -> Result<Fit<'m>, Misfit> {
        let dictionary = self.dictionary;
        let bare = dictionary.bare(ty);
        let mut integer_for_real = false;
        let mut tag = if let Type::Defined(id) = ty {
            Some(id)
        } else {
            None
        };
        let value = match (self.decode(segment, cell), bare) {
            (Parameter::Real(value), Type::Real | Type::Number | Type::Any) => Fitted::Real(value),
            (Parameter::Integer(value), Type::Integer | Type::Number | Type::Any) => {
                Fitted::Integer(value)
            }
            (Parameter::Integer(value), Type::Real) => {
                integer_for_real = true;
                Fitted::Real(value as f64)
            }
            (Parameter::Text(text), Type::String(_) | Type::Any) => Fitted::Text(text),
            (Parameter::Binary(digits), Type::Binary(_) | Type::Any) => Fitted::Binary(digits),
            (Parameter::List(_), Type::Aggregate(id)) => Fitted::List(cell, id),
            (Parameter::List(_), Type::Any) => {
                Fitted::List(cell, AggregateKind::List.of_anything())
            }
            (Parameter::Item(symbol), _) => self.fit_item(symbol, bare).ok_or(Misfit::Mistyped)?,
            (Parameter::Reference(index), _)
                if admits(self.shape(index), bare) && self.record(index).is_instance() =>
            {
                tag = None;
                Fitted::Instance(index)
            }
            (Parameter::Reference(index), _) if !self.record(index).is_instance() => {
                return Err(Misfit::Unread);
            }
            (Parameter::Computed(index), _)
                if admits(&segment.computed[index as usize].0, bare) =>
            {
                tag = None;
                Fitted::Computed(index)
            }
            (Parameter::Typed(name, value), _) => return self.fit_typed(segment, name, value, ty),
            (Parameter::Unset, _) => return Err(Misfit::Unset),
            (Parameter::Derived, _) => return Err(Misfit::Derived),
            (Parameter::Dangling(_), _) => return Err(Misfit::Dangling),
            _ => return Err(Misfit::Mistyped),
        };
        Ok(Fit {
            value,
            tag,
            is_wrapped: false,
            needless_wrapper: false,
            integer_for_real,
        })
    }

    #[inline]
    fn fit_item(&self, symbol: Symbol, bare: Type) -> Option<Fitted<'static>> {
        match (bare, symbol.as_logical()) {
            (Type::Boolean, Some(Logical::Unknown)) => None,
            (Type::Boolean | Type::Logical | Type::Any, Some(value)) => {
                Some(Fitted::Logical(value))
            }
            (Type::Any, None) => Some(Fitted::Item(symbol)),
            (Type::Defined(id), _) => match self.dictionary[id].underlying {
                Underlying::Enumeration(items) if items.contains(&symbol) => {
                    Some(Fitted::Item(symbol))
                }
                _ => None,
            },
            _ => None,
        }
    }

    #[inline(never)]
    fn fit_typed<'m>(
        &'m self,
        segment: &'m Segment,
        name: TypeId,
        value: Cell,
        ty: Type,
    ) -> Result<Fit<'m>, Misfit> {
        let dictionary = self.dictionary;
        let needless_wrapper = match (ty, dictionary.bare(ty)) {
            _ if dictionary.is_select(name) => return Err(Misfit::Mistyped),
            (_, Type::Any) => false,
            (_, Type::Defined(select)) if dictionary.select_holds(select, name) => false,
            (Type::Defined(declared), _) if dictionary.chain(name).any(|id| id == declared) => true,
            _ => return Err(Misfit::Mistyped),
        };
        match self.fit(segment, value, Type::Defined(name)) {
            Ok(fit) => Ok(Fit {
                is_wrapped: true,
                needless_wrapper: needless_wrapper || fit.needless_wrapper,
                ..fit
            }),
            Err(Misfit::Unset | Misfit::Derived) => Err(Misfit::Mistyped),
            Err(misfit) => Err(misfit),
        }
    }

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
        let Type::Defined(id) = ty else { return name };
        let detail = match (dictionary.resolve(id), self.decode(segment, cell)) {
            ((select, Underlying::Select { .. }), Parameter::Typed(wrapper, value))
                if dictionary.select_holds(select, wrapper) =>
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
            ((_, Underlying::Type(bare)), _) => dictionary.type_text(*bare),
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

#[inline]
fn admits(shape: &Shape, bare: Type) -> bool {
    match bare {
        Type::Entity(entity) => shape.is_a(entity),
        Type::Defined(select) => shape.is_in(select),
        Type::AnyEntity | Type::Any => true,
        _ => false,
    }
}
