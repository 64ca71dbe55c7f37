//! Types as data.

use std::fmt;

use super::entities::{AttributeInfo, EntityInfo};
use crate::schema::{self, AggregateId, Dictionary, Type, TypeId, Underlying};

/// The type of an attribute or of an aggregate's elements, or the underlying type of a defined type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueType {
    /// TRUE or FALSE.
    Boolean,
    /// TRUE, FALSE or UNKNOWN.
    Logical,
    /// A whole number.
    Integer,
    /// A real number.
    Real,
    /// An integer or a real.
    Number,
    /// Text, perhaps with a width in characters.
    String(Option<Width>),
    /// Bits, perhaps with a width.
    Binary(Option<Width>),
    /// An instance of this entity or a subtype.
    Entity(EntityInfo),
    /// A defined type: an enumeration, a SELECT, or an alias of another type.
    Defined(TypeInfo),
    /// A LIST, SET, BAG or ARRAY.
    Aggregate(AggregateInfo),
    /// GENERIC_ENTITY
    AnyEntity,
    /// GENERIC
    Any,
}

/// How long a string or binary may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width(&'static schema::Width);

/// A bound of an aggregate, or a width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bound {
    /// A constant.
    Fixed(i64),
    /// `?`
    Unbounded,
    /// An expression, which may depend on the instance.
    Computed,
}

/// The kinds of aggregate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AggregateKind {
    /// Ordered.
    List,
    /// Unordered, without repeats.
    Set,
    /// Unordered.
    Bag,
    /// Of a fixed size; its bounds are its first and last index.
    Array,
    /// `AGGREGATE OF`: any of these.
    General,
}

/// The type of a LIST, SET, BAG or ARRAY.
#[derive(Clone, Copy)]
pub struct AggregateInfo {
    pub(super) dictionary: &'static Dictionary,
    pub(super) id: AggregateId,
}

impl ValueType {
    fn new(dictionary: &'static Dictionary, ty: Type) -> Self {
        match ty {
            Type::Boolean => Self::Boolean,
            Type::Logical => Self::Logical,
            Type::Integer => Self::Integer,
            Type::Real => Self::Real,
            Type::Number => Self::Number,
            Type::String(width) => Self::String(width.map(Width)),
            Type::Binary(width) => Self::Binary(width.map(Width)),
            Type::Entity(id) => Self::Entity(EntityInfo::new(dictionary, id)),
            Type::Defined(id) => Self::Defined(TypeInfo { dictionary, id }),
            Type::Aggregate(id) => Self::Aggregate(AggregateInfo { dictionary, id }),
            Type::AnyEntity => Self::AnyEntity,
            Type::Any => Self::Any,
        }
    }

    /// The type with all aliases (`TYPE a = b`) resolved. Enumerations and SELECTs stay [`Defined`](Self::Defined).
    pub fn resolved(self) -> Self {
        match self {
            Self::Defined(TypeInfo { dictionary, id }) => {
                Self::new(dictionary, dictionary.bare(Type::Defined(id)))
            }
            other => other,
        }
    }
}

impl Bound {
    fn new(bound: schema::Bound) -> Self {
        match bound {
            schema::Bound::Fixed(value) => Self::Fixed(value),
            schema::Bound::Unbounded => Self::Unbounded,
            schema::Bound::Computed(_) | schema::Bound::Carried => Self::Computed,
        }
    }
}

impl Width {
    /// The maximum length.
    pub fn limit(self) -> Bound {
        Bound::new(self.0.limit)
    }

    /// Whether it is FIXED, so that no value may be shorter.
    pub fn is_fixed(self) -> bool {
        self.0.fixed
    }
}

impl AggregateInfo {
    /// LIST, SET, BAG or ARRAY.
    pub fn kind(self) -> AggregateKind {
        match self.dictionary[self.id].kind {
            schema::AggregateKind::List => AggregateKind::List,
            schema::AggregateKind::Set => AggregateKind::Set,
            schema::AggregateKind::Bag => AggregateKind::Bag,
            schema::AggregateKind::Array => AggregateKind::Array,
            schema::AggregateKind::General => AggregateKind::General,
        }
    }

    /// The minimum and maximum size; for an ARRAY, the first and the last index.
    pub fn bounds(self) -> (Bound, Bound) {
        (
            Bound::new(self.dictionary[self.id].low),
            Bound::new(self.dictionary[self.id].high),
        )
    }

    /// The type of its elements.
    pub fn element(self) -> ValueType {
        ValueType::new(self.dictionary, self.dictionary[self.id].element)
    }

    /// Whether it is an array `OF OPTIONAL`, whose elements may be unset.
    pub fn has_optional_elements(self) -> bool {
        self.dictionary[self.id].optional
    }

    /// Whether no element may repeat: in a SET, or with `OF UNIQUE`.
    pub fn has_unique_elements(self) -> bool {
        self.dictionary[self.id].unique || self.kind() == AggregateKind::Set
    }
}

impl fmt::Debug for AggregateInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.dictionary.type_text(Type::Aggregate(self.id)))
    }
}

impl AttributeInfo {
    /// Its type.
    pub fn value_type(self) -> ValueType {
        ValueType::new(self.dictionary, self.dictionary[self.id].ty)
    }
}

/// The declaration of a type.
#[derive(Clone, Copy)]
pub struct TypeInfo {
    pub(super) dictionary: &'static Dictionary,
    pub(super) id: TypeId,
}

impl TypeInfo {
    /// Its name.
    pub fn name(self) -> &'static str {
        self.dictionary[self.id].name
    }

    /// The type that it is an alias of, unless it is an enumeration or a SELECT.
    pub fn underlying(self) -> Option<ValueType> {
        match self.dictionary[self.id].underlying {
            Underlying::Type(ty) => Some(ValueType::new(self.dictionary, ty)),
            _ => None,
        }
    }

    /// If it is an enumeration, its items in upper case.
    pub fn items(self) -> Option<Vec<&'static str>> {
        matches!(
            self.dictionary[self.id].underlying,
            Underlying::Enumeration(_)
        )
        .then(|| self.choices())
    }

    /// If it is a SELECT, its member entities and types, with nested SELECTs flattened.
    pub fn leaves(self) -> Option<Vec<ValueType>> {
        let Underlying::Select {
            entities, types, ..
        } = self.dictionary[self.id].underlying
        else {
            return None;
        };
        let leaves = entities
            .iter()
            .copied()
            .map(Type::Entity)
            .chain(types.iter().copied().map(Type::Defined));
        Some(
            leaves
                .map(|ty| ValueType::new(self.dictionary, ty))
                .collect(),
        )
    }

    /// What it is defined as: a type in EXPRESS, or the word `ENUMERATION` or `SELECT`.
    pub fn underlying_text(self) -> String {
        match self.dictionary[self.id].underlying {
            Underlying::Type(ty) => self.dictionary.type_text(ty),
            Underlying::Enumeration(_) => "ENUMERATION".to_owned(),
            Underlying::Select { .. } => "SELECT".to_owned(),
        }
    }

    /// An enumeration's items in upper case, or the entities and types that a SELECT can hold.
    pub fn choices(self) -> Vec<&'static str> {
        let tables = self.dictionary;
        match tables[self.id].underlying {
            Underlying::Type(_) => Vec::new(),
            Underlying::Enumeration(items) => items.iter().map(|&item| tables[item]).collect(),
            Underlying::Select {
                entities, types, ..
            } => entities
                .iter()
                .map(|&id| tables[id].name)
                .chain(types.iter().map(|&id| tables[id].name))
                .collect(),
        }
    }
}
