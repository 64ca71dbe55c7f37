//! Data types, as attributes, parameters and variables declare them.

use super::{EntityId, Expr, Named, TypeId};

#[derive(Clone, Debug)]
pub enum Type {
    Boolean,
    Logical,
    Integer,
    Number,
    Real {
        precision: Option<Bound>,
    },
    String(Option<Width>),
    Binary(Option<Width>),
    Entity(EntityId),
    Defined(TypeId),
    Aggregate(Box<Aggregate>),
    /// With its type label.
    Generic(Option<String>),
    GenericEntity(Option<String>),
}

impl Type {
    /// The type under all its aggregates.
    pub fn innermost(&self) -> &Self {
        match self {
            Self::Aggregate(aggregate) => aggregate.element.innermost(),
            _ => self,
        }
    }

    /// The entity or defined type inside any aggregates.
    pub fn innermost_name(&self) -> Option<Named> {
        match *self.innermost() {
            Self::Entity(id) => Some(Named::Entity(id)),
            Self::Defined(id) => Some(Named::Type(id)),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Width {
    pub limit: Bound,
    pub fixed: bool,
}

#[derive(Clone, Debug)]
pub struct Aggregate {
    pub kind: AggregateKind,
    /// Lower and upper; `None` where the text gives none.
    pub bounds: Option<(Bound, Bound)>,
    /// `OF OPTIONAL`.
    pub optional: bool,
    /// `OF UNIQUE`; not set for a SET.
    pub unique: bool,
    pub element: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    Array,
    List,
    Bag,
    Set,
    /// `AGGREGATE OF`.
    General,
}

#[derive(Clone, Debug)]
pub enum Bound {
    /// An integer literal, with its sign.
    Fixed(i64),
    /// `?`
    Unbounded,
    /// In the scope of the entity, type, function or rule that holds the type.
    Computed(Box<Expr>),
}
