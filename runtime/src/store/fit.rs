//! Whether a stored value has its declared type.
//!
//! Validation, rules, accessors and edits all ask here, so they cannot disagree.

use super::{Cell, Parameter, Segment, Store};
use crate::finding::Code;
use crate::logical::Logical;
use crate::schema::{AggregateId, AggregateKind, Shape, Symbol, Type, TypeId, Underlying};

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
    /// A constant, or something in another file.
    External,
    Mistyped,
}

impl Misfit {
    pub fn code(self) -> Code {
        match self {
            Self::Unset => Code::Required,
            Self::Derived => Code::Derived,
            Self::Dangling | Self::External => Code::Dangling,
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
            (Parameter::External(_), _) if self.dangles(segment, cell) => {
                return Err(Misfit::Dangling);
            }
            (Parameter::External(_), _) => return Err(Misfit::External),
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
            _ if dictionary.is_select_alias(name) => {
                return self.fit_alias(segment, name, value, ty);
            }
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

    /// `SPAN(METRES(2.))`, where `span` is defined as a SELECT.
    #[cold]
    fn fit_alias<'m>(
        &'m self,
        segment: &'m Segment,
        alias: TypeId,
        value: Cell,
        ty: Type,
    ) -> Result<Fit<'m>, Misfit> {
        let as_alias =
            self.fit(segment, value, Type::Defined(alias))
                .map_err(|misfit| match misfit {
                    Misfit::Unset | Misfit::Derived => Misfit::Mistyped,
                    other => other,
                })?;
        let is_member = match ty {
            Type::Defined(id) => match self.dictionary.resolve(id).1 {
                Underlying::Select { nested, .. } => {
                    let mut chain = self.dictionary.chain(alias);
                    chain.any(|id| self.dictionary.is_select_alias(id) && nested.contains(&id))
                }
                _ => false,
            },
            _ => ty == Type::Any,
        };
        if is_member {
            return Ok(as_alias);
        }
        // A redeclaration may hold the value without the alias.
        Ok(Fit {
            needless_wrapper: true,
            ..self.fit(segment, value, ty)?
        })
    }

    /// The types that are defined as SELECTs and hold a value of `ty`, the outermost first; and the first
    /// of them whose name the file has left out.
    pub fn aliases(
        &self,
        segment: &Segment,
        mut cell: Cell,
        mut ty: Type,
    ) -> (Vec<TypeId>, Option<TypeId>) {
        let mut aliases = Vec::new();
        while let Parameter::Typed(name, inner) = self.decode(segment, cell) {
            if !self.dictionary.is_select(name) {
                let written = aliases.len();
                aliases.extend(self.dictionary.wrappers(ty, name));
                let missing = aliases.get(written).copied();
                return (aliases, missing);
            }
            aliases.push(name);
            (cell, ty) = (inner, Type::Defined(name));
        }
        (aliases, None)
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
