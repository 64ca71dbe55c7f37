//! The value of a property.

use std::fmt;

use express_runtime::{AnyId, Value};

/// The value of a property or quantity. Each [`Value`] in it has the name of its type, such as `IfcLabel`.
///
/// `Display` prints it for people: without type names, and text without quotes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PropertyValue<Reference = AnyId> {
    /// One value, which may be unset.
    Single(Value<Reference>),
    /// A length, area, volume, weight, count, time or number in a quantity set.
    Quantity(Value<Reference>),
    /// The chosen items of an enumeration.
    Enumerated(Vec<Value<Reference>>),
    /// A list.
    List(Vec<Value<Reference>>),
    /// A range, of which any part may be unset.
    Bounded {
        /// The lower bound.
        lower: Value<Reference>,
        /// The upper bound.
        upper: Value<Reference>,
        /// The set point; IFC2X3 has none.
        set_point: Value<Reference>,
    },
    /// Rows of a defining and a defined value.
    Table(Vec<(Value<Reference>, Value<Reference>)>),
    /// Another instance, such as a material or a document.
    Reference(Option<Reference>),
    /// Further properties, which [`Property::parts`](crate::Property::parts) gives.
    Complex,
}

impl<Reference> PropertyValue<Reference> {
    /// All its values that are not unset; for a table, row by row.
    pub fn into_values(self) -> Vec<Value<Reference>> {
        let mut values = match self {
            Self::Single(value) | Self::Quantity(value) => vec![value],
            Self::Enumerated(values) | Self::List(values) => values,
            Self::Bounded {
                lower,
                upper,
                set_point,
            } => vec![lower, upper, set_point],
            Self::Table(rows) => rows.into_iter().flat_map(<[_; 2]>::from).collect(),
            Self::Reference(target) => target.into_iter().map(Value::Reference).collect(),
            Self::Complex => Vec::new(),
        };
        values.retain(|value| !matches!(value, Value::Unset));
        values
    }

    /// `convert` is told whether a value is a table's defined one.
    pub(crate) fn try_map<E>(
        self,
        convert: impl Fn(Value<Reference>, bool) -> Result<Value<Reference>, E>,
    ) -> Result<Self, E> {
        let one = |value| convert(value, false);
        let all = |values: Vec<_>| values.into_iter().map(one).collect::<Result<_, E>>();
        Ok(match self {
            Self::Single(value) => Self::Single(one(value)?),
            Self::Quantity(value) => Self::Quantity(one(value)?),
            Self::Enumerated(values) => Self::Enumerated(all(values)?),
            Self::List(values) => Self::List(all(values)?),
            Self::Bounded {
                lower,
                upper,
                set_point,
            } => Self::Bounded {
                lower: one(lower)?,
                upper: one(upper)?,
                set_point: one(set_point)?,
            },
            Self::Table(rows) => Self::Table(
                rows.into_iter()
                    .map(|(from, to)| Ok((one(from)?, convert(to, true)?)))
                    .collect::<Result<_, E>>()?,
            ),
            other => other,
        })
    }
}

impl<T: Into<Value>> From<T> for PropertyValue {
    fn from(value: T) -> Self {
        Self::Single(value.into())
    }
}

impl<Reference: fmt::Display> fmt::Display for PropertyValue<Reference> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = |value: &Value<Reference>| match (value, value.as_str()) {
            (Value::Unset, _) => String::new(),
            (_, Some(text)) => text.to_owned(),
            _ => value.untyped().to_string(),
        };
        f.pad(&match self {
            Self::Single(value) | Self::Quantity(value) => plain(value),
            Self::Enumerated(values) | Self::List(values) => {
                values.iter().map(plain).collect::<Vec<_>>().join(", ")
            }
            Self::Bounded {
                lower,
                upper,
                set_point: Value::Unset,
            } => format!("{}..{}", plain(lower), plain(upper)),
            Self::Bounded {
                lower,
                upper,
                set_point,
            } => format!("{}..{} at {}", plain(lower), plain(upper), plain(set_point)),
            Self::Table(rows) => rows
                .iter()
                .map(|(from, to)| format!("{}: {}", plain(from), plain(to)))
                .collect::<Vec<_>>()
                .join(", "),
            Self::Reference(target) => target.as_ref().map(ToString::to_string).unwrap_or_default(),
            Self::Complex => "(complex)".to_owned(),
        })
    }
}
