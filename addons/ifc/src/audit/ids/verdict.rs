//! The verdict on one value of the model: it matches a facet, differs, or is absent.

use express_runtime::{Instance, Logical, Value, ValueType};

use super::constraint::Constraint;
use super::literals::Scalar;
use crate::wording::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Matches,
    /// It has nothing there, or null. An optional facet allows that.
    Absent,
    Differs,
}

impl Verdict {
    pub fn of(is_there: bool, matches: bool) -> Self {
        match (is_there, matches) {
            (false, _) => Self::Absent,
            (_, true) => Self::Matches,
            _ => Self::Differs,
        }
    }
}

/// A value as IDS sees it.
pub(super) enum Seen<'a> {
    /// Null.
    Nothing,
    /// An empty text or aggregate, or UNKNOWN: it is there, but is no value.
    Blank,
    /// A reference, an aggregate or a SELECT, which no text can match.
    Opaque,
    Scalar(Scalar<'a>),
}

impl<'a> Seen<'a> {
    /// `ty` tells whether a number written without a point is a real.
    pub fn new(value: &'a Value<Instance<'_>>, ty: impl FnOnce() -> Option<ValueType>) -> Self {
        match value {
            Value::Unset => Self::Nothing,
            Value::Logical(Logical::Unknown) => Self::Blank,
            Value::Logical(truth) => Self::Scalar(Scalar::Boolean(truth.is_true())),
            Value::String(text) if text.is_empty() => Self::Blank,
            Value::List(elements) if elements.is_empty() => Self::Blank,
            Value::String(text) | Value::Enumeration(text) => Self::Scalar(Scalar::Text(text)),
            Value::Integer(whole)
                if matches!(
                    ty().map(ValueType::resolved),
                    Some(ValueType::Real | ValueType::Number)
                ) =>
            {
                Self::Scalar(Scalar::Real(*whole as f64))
            }
            Value::Integer(whole) => Self::Scalar(Scalar::Integer(*whole)),
            Value::Real(real) => Self::Scalar(Scalar::Real(*real)),
            _ => Self::Opaque,
        }
    }

    pub fn verdict(&self, wanted: Option<&Constraint>) -> Verdict {
        match self {
            Self::Nothing => Verdict::Absent,
            Self::Blank => Verdict::Differs,
            Self::Opaque => Verdict::of(true, wanted.is_none()),
            Self::Scalar(value) => {
                Verdict::of(true, wanted.is_none_or(|wanted| wanted.admits(*value)))
            }
        }
    }

    /// The value for a message. `value` is what this was made of.
    pub fn describe(&self, value: &Value<Instance<'_>>, wanted: Option<&Constraint>) -> String {
        match self {
            Self::Nothing => "no value".to_owned(),
            Self::Blank => format!("{value}, which counts as no value"),
            Self::Opaque => noting(
                quoted(&value.to_string()),
                wanted.map(|_| "no value matches a reference, a list or a SELECT"),
            ),
            Self::Scalar(scalar) => noting(
                scalar.to_string(),
                wanted.and_then(|wanted| {
                    let nearest = || wanted.literals.nearest(*scalar);
                    wanted.surprise(*scalar).or_else(nearest)
                }),
            ),
        }
    }
}

/// What was found, with a remark in brackets if there is one.
pub(super) fn noting(found: String, remark: Option<impl AsRef<str>>) -> String {
    match remark {
        Some(remark) => format!("{found} ({})", remark.as_ref()),
        None => found,
    }
}

/// Why one of the texts may have been expected to match.
pub(super) fn surprise<'t>(
    wanted: Option<&Constraint>,
    texts: impl IntoIterator<Item = &'t str>,
) -> Option<String> {
    // A hint is not worth a search through a vast set for each element that has it.
    let mut texts = texts.into_iter().take(200);
    texts.find_map(|text| wanted?.surprise(Scalar::Text(text)))
}

/// The allowed values that are nearest to the first of the texts.
pub(super) fn nearest<'t>(
    wanted: Option<&Constraint>,
    texts: impl IntoIterator<Item = &'t str>,
) -> Option<String> {
    let first = texts.into_iter().next()?;
    wanted?.literals.nearest(Scalar::Text(first))
}

pub(super) fn or_none(text: String) -> String {
    if text.is_empty() {
        "none".to_owned()
    } else {
        text
    }
}
