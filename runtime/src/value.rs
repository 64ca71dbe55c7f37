//! A value of any type, for reflection.

use std::fmt;

use crate::binary::Binary;
use crate::id::{AnyId, Id};
use crate::logical::Logical;

/// A value of any type. Reading gives a `Value<Instance>`; edits take one that holds ids.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Value<Reference = AnyId> {
    /// `$`
    #[default]
    Unset,
    /// A BOOLEAN or LOGICAL.
    Logical(Logical),
    /// An INTEGER.
    Integer(i64),
    /// A REAL. Edits refuse NaN and infinity.
    Real(f64),
    /// A STRING, decoded.
    String(String),
    /// A BINARY.
    Binary(Binary),
    /// An enumeration item, without its dots.
    Enumeration(String),
    /// An instance.
    Reference(Reference),
    /// A dangling reference: the number of an instance that the file lacks or that could not be read. Edits refuse it.
    Dangling(u64),
    /// An aggregate of any kind.
    List(Vec<Self>),
    /// A value in a SELECT, with the name of its type.
    Typed(String, Box<Self>),
}

impl<Reference> Value<Reference> {
    /// A value for a SELECT, such as `Value::typed("IfcLabel", "C1")`.
    pub fn typed(name: impl Into<String>, value: impl Into<Self>) -> Self {
        Self::Typed(name.into(), Box::new(value.into()))
    }

    /// The value without the name of its type. The `as_` methods look through that name too.
    pub fn untyped(&self) -> &Self {
        if let Self::Typed(_, value) = self {
            value.untyped()
        } else {
            self
        }
    }

    /// A string, or the name of an enumeration item.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) | Self::Enumeration(text) = self.untyped() {
            Some(text)
        } else {
            None
        }
    }

    /// An integer.
    pub fn as_i64(&self) -> Option<i64> {
        if let Self::Integer(value) = self.untyped() {
            Some(*value)
        } else {
            None
        }
    }

    /// A real or an integer.
    pub fn as_f64(&self) -> Option<f64> {
        if let Self::Real(value) = self.untyped() {
            Some(*value)
        } else {
            self.as_i64().map(|value| value as f64)
        }
    }

    /// An instance.
    pub fn as_reference(&self) -> Option<Reference>
    where
        Reference: Copy,
    {
        if let Self::Reference(reference) = self.untyped() {
            Some(*reference)
        } else {
            None
        }
    }

    /// The elements of an aggregate.
    pub fn as_list(&self) -> Option<&[Self]> {
        if let Self::List(elements) = self.untyped() {
            Some(elements)
        } else {
            None
        }
    }

    /// The instances in the value, at any depth and in order.
    pub fn references(&self) -> impl Iterator<Item = Reference>
    where
        Reference: Copy,
    {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()?.untyped() {
                    Self::Reference(reference) => return Some(*reference),
                    Self::List(elements) => pending.extend(elements.iter().rev()),
                    _ => {}
                }
            }
        })
    }

    /// The same value with ids for its instances, so that it can be given to an edit.
    pub fn into_ids(self) -> Value
    where
        Reference: Into<AnyId>,
    {
        match self {
            Self::Unset => Value::Unset,
            Self::Logical(value) => Value::Logical(value),
            Self::Integer(value) => Value::Integer(value),
            Self::Real(value) => Value::Real(value),
            Self::String(text) => Value::String(text),
            Self::Binary(bits) => Value::Binary(bits),
            Self::Enumeration(name) => Value::Enumeration(name),
            Self::Reference(reference) => Value::Reference(reference.into()),
            Self::Dangling(number) => Value::Dangling(number),
            Self::List(elements) => Value::List(elements.into_iter().map(Self::into_ids).collect()),
            Self::Typed(name, value) => Value::typed(name, value.into_ids()),
        }
    }
}

macro_rules! conversions {
    ($($from:ty => $variant:ident,)*) => {$(
        impl<Reference> From<$from> for Value<Reference> {
            fn from(value: $from) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

conversions! {
    bool => Logical,
    Logical => Logical,
    i32 => Integer,
    i64 => Integer,
    f64 => Real,
    &str => String,
    String => String,
    Binary => Binary,
}

impl From<AnyId> for Value {
    fn from(id: AnyId) -> Self {
        Self::Reference(id)
    }
}

impl<T> From<Id<T>> for Value {
    fn from(id: Id<T>) -> Self {
        Self::Reference(id.into())
    }
}

impl<Reference, T: Into<Self>> From<Option<T>> for Value<Reference> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Unset, Into::into)
    }
}

impl<Reference, T: Into<Self>> From<Vec<T>> for Value<Reference> {
    fn from(elements: Vec<T>) -> Self {
        Self::List(elements.into_iter().map(Into::into).collect())
    }
}

/// For people, in the manner of EXPRESS: `IfcLabel('Tür')`, `[1.0, ?]`.
impl<Reference: fmt::Display> fmt::Display for Value<Reference> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => f.pad("?"),
            Self::Logical(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Real(value) => fmt::Debug::fmt(value, f),
            Self::String(text) => write!(f, "'{}'", text.replace('\'', "''")),
            Self::Binary(bits) => bits.fmt(f),
            Self::Enumeration(name) => f.pad(name),
            Self::Reference(reference) => reference.fmt(f),
            Self::Dangling(number) => write!(f, "#{number}"),
            Self::List(elements) => write!(
                f,
                "[{}]",
                elements
                    .iter()
                    .map(Self::to_string)
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
            Self::Typed(name, value) => write!(f, "{name}({value})"),
        }
    }
}
