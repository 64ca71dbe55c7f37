//! What the checker knows about a value.

use std::rc::Rc;

use crate::ir::{self, AggregateKind, EntityId, TypeId};

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    /// Only run time can tell.
    Any,
    /// A fault has been reported, so nothing more is said about the value.
    Faulty,
    Logical,
    Integer,
    Real,
    String,
    /// A string from TYPEOF or ROLESOF.
    Name(NameKind),
    Binary,
    Enumeration(TypeId),
    Entity(EntityId),
    AnyEntity,
    Select(TypeId),
    Aggregate(AggregateKind, Rc<Ty>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Type,
    Role,
}

/// A set of the broad kinds of value, as bits.
pub type Kinds = u8;

pub const LOGICAL: Kinds = 1;
pub const NUMBER: Kinds = 1 << 1;
pub const STRING: Kinds = 1 << 2;
pub const BINARY: Kinds = 1 << 3;
pub const ENUMERATION: Kinds = 1 << 4;
pub const ENTITY: Kinds = 1 << 5;
pub const AGGREGATE: Kinds = 1 << 6;
pub const ANY: Kinds = Kinds::MAX;

impl Ty {
    pub fn aggregate(kind: AggregateKind, element: Self) -> Self {
        Self::Aggregate(kind, Rc::new(element))
    }

    pub fn element(&self) -> &Self {
        match self {
            Self::Aggregate(_, element) => element,
            Self::Faulty => self,
            _ => &Self::Any,
        }
    }

    /// A type for a value that is one or the other.
    pub fn or(self, other: &Self) -> Self {
        match (&self, other) {
            _ if self == *other => self,
            (Self::Faulty, _) | (_, Self::Faulty) => Self::Faulty,
            (Self::Integer | Self::Real, Self::Integer | Self::Real) => Self::Real,
            (Self::Entity(_) | Self::AnyEntity, Self::Entity(_) | Self::AnyEntity) => {
                Self::AnyEntity
            }
            _ => Self::Any,
        }
    }

    /// Whether it is, or holds, strings from TYPEOF or ROLESOF.
    pub fn name_kind(&self) -> Option<NameKind> {
        match (self, self.element()) {
            (Self::Name(kind), _) | (_, Self::Name(kind)) => Some(*kind),
            _ => None,
        }
    }

    /// The type under `levels` aggregates.
    pub fn inside(&self, levels: usize) -> &Self {
        (0..levels).fold(self, |ty, _| ty.element())
    }

    /// For a message.
    pub fn describe(&self, ir: &ir::Schema) -> String {
        format!("`{}`", self.text(ir))
    }

    pub fn text(&self, ir: &ir::Schema) -> String {
        match self {
            Self::Any | Self::Faulty => "GENERIC",
            Self::Logical => "LOGICAL",
            Self::Integer => "INTEGER",
            Self::Real => "REAL",
            Self::String | Self::Name(_) => "STRING",
            Self::Binary => "BINARY",
            Self::AnyEntity => "GENERIC_ENTITY",
            Self::Entity(id) => &ir[*id].name,
            Self::Enumeration(id) | Self::Select(id) => &ir[*id].name,
            Self::Aggregate(kind, element) => {
                return format!("{} OF {}", kind.keyword(), element.text(ir));
            }
        }
        .to_owned()
    }
}
