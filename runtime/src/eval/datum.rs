//! A value as a rule sees it.

use std::cell::OnceCell;
use std::rc::Rc;

use hashbrown::HashTable;

use crate::logical::Logical;
use crate::schema::{AggregateId, ShapeRef, Symbol, TypeId, TypeTag};
use crate::store::{Cell, Segment};

/// Cheap to clone. Text and aggregates of the model are read in place.
#[derive(Clone, Default)]
pub enum Datum<'m> {
    /// `?`
    #[default]
    Indeterminate,
    Logical(Logical, TypeTag),
    Integer(i64, TypeTag),
    Real(f64, TypeTag),
    Text(&'m str, TypeTag),
    OwnedText(Rc<str>, TypeTag),
    /// The digits `0` and `1`.
    Binary(Rc<str>, TypeTag),
    Item(Symbol, TypeTag),
    Instance(u32),
    Built(Rc<Built<'m>>),
    Stored {
        segment: &'m Segment,
        list: Cell,
        def: AggregateId,
        owner: Owner,
        tag: TypeTag,
    },
    Aggregate {
        items: Rc<Items<'m>>,
        def: AggregateId,
        tag: TypeTag,
    },
}

/// The instance that holds a stored aggregate, which is SELF for bounds that are expressions.
#[derive(Clone, Copy)]
pub struct Owner(pub(crate) u32);

impl Owner {
    pub(crate) const NOBODY: Self = Self(u32::MAX);

    pub(crate) fn datum<'m>(self) -> Datum<'m> {
        if self.0 == Self::NOBODY.0 {
            Datum::Indeterminate
        } else {
            Datum::Instance(self.0)
        }
    }
}

/// An instance that a constructor made; it is in no model.
#[derive(Clone)]
pub struct Built<'m> {
    pub(crate) shape: ShapeRef,
    /// One for each slot.
    pub(crate) values: Vec<Datum<'m>>,
    pub(crate) depth: u32,
}

/// The elements of an aggregate that a rule made.
#[derive(Default)]
pub struct Items<'m> {
    pub(crate) values: Vec<Datum<'m>>,
    /// Bounds that its type does not fix.
    pub(crate) bounds: (Option<i64>, Option<i64>),
    pub(crate) depth: u32,
    /// Built when a long aggregate is first searched.
    pub(crate) lookup: OnceCell<Box<Lookup>>,
}

pub(crate) struct Lookup {
    /// The first position of each value.
    pub positions: HashTable<u32>,
    pub has_gaps: bool,
}

// A clone is about to be changed, and most are never searched.
impl Clone for Items<'_> {
    fn clone(&self) -> Self {
        let mut values = Vec::with_capacity(self.values.len() + 2);
        values.extend_from_slice(&self.values);
        Self {
            values,
            lookup: OnceCell::new(),
            ..*self
        }
    }
}

impl<'m> From<Vec<Datum<'m>>> for Items<'m> {
    fn from(values: Vec<Datum<'m>>) -> Self {
        Self {
            depth: values.iter().map(Datum::depth).max().unwrap_or(0),
            values,
            ..Self::default()
        }
    }
}

impl<'m> Datum<'m> {
    #[inline]
    pub fn logical(value: Logical) -> Self {
        Self::Logical(value, TypeTag::NONE)
    }

    #[inline]
    pub fn integer(value: i64) -> Self {
        Self::Integer(value, TypeTag::NONE)
    }

    /// `?` if the value is not finite.
    #[inline]
    pub fn real(value: f64) -> Self {
        if value.is_finite() {
            Self::Real(value, TypeTag::NONE)
        } else {
            Self::Indeterminate
        }
    }

    #[inline]
    pub fn text(value: &'m str) -> Self {
        Self::Text(value, TypeTag::NONE)
    }

    pub fn binary(digits: &str) -> Self {
        Self::Binary(digits.into(), TypeTag::NONE)
    }

    #[inline]
    pub fn item(ty: TypeId, symbol: Symbol) -> Self {
        Self::Item(symbol, TypeTag::new(Some(ty), false))
    }

    pub(crate) fn owned_text(value: impl Into<Rc<str>>) -> Self {
        Self::OwnedText(value.into(), TypeTag::NONE)
    }

    pub(crate) fn count(count: usize) -> Self {
        Self::integer(count as i64)
    }

    /// UNKNOWN for `?`, and for what is no logical.
    #[inline]
    pub fn truth(&self) -> Logical {
        if let Self::Logical(value, _) = self {
            *value
        } else {
            Logical::Unknown
        }
    }

    #[inline]
    pub(crate) fn is_indeterminate(&self) -> bool {
        matches!(self, Self::Indeterminate)
    }

    /// Of the model, and not made by a constructor.
    #[inline]
    pub(crate) fn as_instance(&self) -> Option<u32> {
        if let Self::Instance(index) = self {
            Some(*index)
        } else {
            None
        }
    }

    #[inline]
    pub(crate) fn as_real(&self) -> Option<f64> {
        match self {
            Self::Real(value, _) => Some(*value),
            Self::Integer(value, _) => Some(*value as f64),
            _ => None,
        }
    }

    /// A real counts if it is whole, as after `n / 2`.
    #[inline]
    pub(crate) fn as_integer(&self) -> Option<i64> {
        match self {
            Self::Integer(value, _) => Some(*value),
            Self::Real(value, _) if value.fract() == 0.0 && value.abs() < 9e18 => {
                Some(*value as i64)
            }
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn as_text(&self) -> Option<&str> {
        match self {
            Self::Text(text, _) => Some(text),
            Self::OwnedText(text, _) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn tag(&self) -> TypeTag {
        match self {
            Self::Indeterminate | Self::Instance(_) | Self::Built(_) => TypeTag::NONE,
            Self::Logical(_, tag)
            | Self::Integer(_, tag)
            | Self::Real(_, tag)
            | Self::Item(_, tag) => *tag,
            Self::Text(_, tag) | Self::OwnedText(_, tag) | Self::Binary(_, tag) => *tag,
            Self::Stored { tag, .. } | Self::Aggregate { tag, .. } => *tag,
        }
    }

    pub(crate) fn defined_type(&self) -> Option<TypeId> {
        self.tag().id()
    }

    pub(crate) fn tagged(mut self, new: TypeTag) -> Self {
        match &mut self {
            Self::Indeterminate | Self::Instance(_) | Self::Built(_) => {}
            Self::Logical(_, tag)
            | Self::Integer(_, tag)
            | Self::Real(_, tag)
            | Self::Item(_, tag) => *tag = new,
            Self::Text(_, tag) | Self::OwnedText(_, tag) | Self::Binary(_, tag) => *tag = new,
            Self::Stored { tag, .. } | Self::Aggregate { tag, .. } => *tag = new,
        }
        self
    }

    /// How many levels of made values it has. Dropping recurses that deep.
    #[inline]
    pub(crate) fn depth(&self) -> u32 {
        match self {
            Self::Built(built) => built.depth + 1,
            Self::Aggregate { items, .. } => items.depth + 1,
            _ => 0,
        }
    }
}
