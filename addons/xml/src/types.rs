//! Classifies EXPRESS types, as every layout needs.

use express_runtime::{AggregateInfo, AggregateKind, Bound, TypeInfo, ValueType};

/// An aggregate may be defined as one of itself.
const MOST_LEVELS: usize = 64;

pub(crate) fn aggregate(ty: ValueType) -> Option<AggregateInfo> {
    if let ValueType::Aggregate(aggregate) = ty.resolved() {
        Some(aggregate)
    } else {
        None
    }
}

/// The aggregates around the elements, the outermost first, and the type of those elements.
pub(crate) fn levels(mut ty: ValueType) -> (Vec<AggregateInfo>, ValueType) {
    let mut levels = Vec::new();
    while let Some(level) = aggregate(ty).filter(|_| levels.len() < MOST_LEVELS) {
        levels.push(level);
        ty = level.element();
    }
    (levels, ty)
}

/// What a value is, under any new names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Boolean,
    Logical,
    Integer,
    Real,
    Number,
    String,
    Binary,
    Enumeration,
    Entity,
    Select,
    Aggregate,
}

impl Class {
    pub fn of(ty: ValueType) -> Self {
        match ty.resolved() {
            ValueType::Boolean => Self::Boolean,
            ValueType::Logical => Self::Logical,
            ValueType::Integer => Self::Integer,
            ValueType::Real => Self::Real,
            ValueType::Number => Self::Number,
            ValueType::String(_) => Self::String,
            ValueType::Binary(_) => Self::Binary,
            ValueType::Entity(_) | ValueType::AnyEntity => Self::Entity,
            ValueType::Aggregate(_) => Self::Aggregate,
            ValueType::Defined(ty) if ty.items().is_some() => Self::Enumeration,
            _ => Self::Select,
        }
    }

    pub fn is_simple(self) -> bool {
        !matches!(self, Self::Entity | Self::Select | Self::Aggregate)
    }

    /// Its name in XML Schema, which its wrapper has too.
    pub fn xml_name(self) -> &'static str {
        match self {
            Self::Boolean => "boolean",
            Self::Logical => "logical",
            Self::Integer => "long",
            Self::Real | Self::Number => "double",
            Self::Binary => "hexBinary",
            _ => "string",
        }
    }
}

/// The least and the greatest number of elements in all these levels together.
pub(crate) fn sizes(levels: &[AggregateInfo]) -> (u64, Option<u64>) {
    let size = |level: &AggregateInfo| {
        let fixed = |bound| {
            if let Bound::Fixed(value) = bound {
                Some(value)
            } else {
                None
            }
        };
        let low = fixed(level.bounds().0);
        let high = fixed(level.bounds().1);
        let count = low
            .zip(high)
            .and_then(|(low, high)| high.checked_sub(low)?.checked_add(1));
        let (low, high) = if level.kind() == AggregateKind::Array {
            (count, count)
        } else {
            (low, high)
        };
        (
            low.unwrap_or(0).max(0) as u64,
            high.map(|high| high.max(0) as u64),
        )
    };
    levels
        .iter()
        .map(size)
        .fold((1, Some(1)), |(least, most), (low, high)| {
            (
                least.saturating_mul(low),
                most.zip(high)
                    .and_then(|(most, high)| most.checked_mul(high)),
            )
        })
}

/// The size of a level, if the schema allows only one.
pub(crate) fn fixed_size(level: AggregateInfo) -> Option<usize> {
    let (least, most) = sizes(&[level]);
    (most == Some(least) && least > 0).then_some(least as usize)
}

/// The entities and types that a SELECT holds.
pub(crate) fn leaves(ty: ValueType) -> Vec<ValueType> {
    select(ty).and_then(TypeInfo::leaves).unwrap_or_default()
}

/// The SELECT that a type is, or is a new name for.
pub(crate) fn select(ty: ValueType) -> Option<TypeInfo> {
    if let ValueType::Defined(ty) = ty.resolved() {
        ty.items().is_none().then_some(ty)
    } else {
        None
    }
}
