//! One implementation of `Clone`, `PartialEq` and `Debug` for the structs of all entities.
//!
//! The derives call a function for each field, which for IFC takes rustc a quarter of its time on the whole module.
//! Here a struct only lists its fields, once.

#![allow(missing_docs)]

use std::fmt;

use super::codec::Codec;
use super::entity::{AnyField, Entity, with_fields};
use super::fields::Fields;
use crate::value::Value;

/// The struct of an entity. Common views have none.
pub trait Record: Entity {
    /// The types of its fields.
    type Fields: Fields;

    fn from_fields(fields: Self::Fields) -> Self;
}

impl<T: Codec + Clone + PartialEq + fmt::Debug + 'static> AnyField for T {
    fn equals(&self, other: &dyn AnyField) -> bool {
        other.as_type() == Some(self)
    }

    fn to_value(&self) -> Value {
        self.clone().encode()
    }
}

pub(super) fn cloned_fields<T: Record>(record: &T) -> T::Fields {
    with_fields(record, |mut fields| Fields::cloned(&mut fields))
}

pub fn clone_record<T: Record>(record: &T) -> T {
    T::from_fields(cloned_fields(record))
}

pub fn records_are_equal<T: Entity>(one: &T, other: &T) -> bool {
    with_fields(one, |ones| {
        with_fields(other, |others| {
            ones.iter()
                .zip(others)
                .all(|(one, other)| one.equals(*other))
        })
    })
}

/// `names` has those of the struct and of its fields, separated by white space.
pub fn debug_record<T: Entity>(record: &T, names: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut names = names.split_whitespace();
    let mut out = f.debug_struct(names.next().unwrap_or_default());
    with_fields(record, |fields| {
        for (name, field) in names.zip(fields) {
            out.field(name, field);
        }
    });
    out.finish()
}
