//! What generated code calls. Only code of the first two interfaces uses the accessors here.

#![allow(missing_docs)]

use std::fmt;

pub use super::access::{Edit, Members, View, read, referrer, referrers, verdict, write};
pub use super::binding::{CommonNames, Module};
pub use super::codec::{Codec, Enumeration, Viewed, tagged, variant};
use super::entity::Entity;
pub use super::entity::{FieldVisitor, Wraps, entity_id};
pub use super::extended::TypedModel;
pub use super::fields::{from_fields, to_values};
pub use super::record::{Record, clone_record, debug_record, records_are_equal};
#[cfg(feature = "serde")]
pub use super::serde_support::*;
use crate::error::{Error, ErrorKind, Result};
use crate::eval::{Context, Datum, Program};
use crate::id::Id;
use crate::logical::Logical;
use crate::model::{Editor, Instance};
use crate::schema::{AttributeId, CodeId};
use crate::text::{listed, shortened};
use crate::value::Value;

pub fn get<'m, T: Codec>(instance: &Instance<'m>, attribute: AttributeId) -> Result<T::View<'m>> {
    T::view(instance.field(attribute)?)
}

pub fn set<T: Codec>(editor: &mut Editor<'_>, attribute: AttributeId, value: T) -> Result<()> {
    editor.set_value(attribute, &value.encode())
}

pub fn inverse<'m, T: Entity>(
    instance: &Instance<'m>,
    attribute: AttributeId,
) -> impl Iterator<Item = T::Ref<'m>> + use<'m, T> {
    instance.inverse(attribute).map(T::view)
}

pub fn single_inverse<'m, T: Entity>(
    instance: &Instance<'m>,
    attribute: AttributeId,
) -> Result<T::Ref<'m>> {
    instance.only_referrer(attribute).map(T::view)
}

pub fn check(instance: &Instance<'_>, rule: CodeId) -> Result<Logical> {
    instance.verdict(rule)
}

pub fn id<T>(instance: &Instance<'_>) -> Id<T> {
    Id::new(instance.id())
}

/// A SELECT's value for people: without its type's name, and text without quotes.
pub fn display(value: &Value, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match value.as_str() {
        Some(text) => f.pad(text),
        None => fmt::Display::fmt(value.untyped(), f),
    }
}

/// `names` has those of all variants, separated by white space. A derive would have an arm for each.
pub fn debug_variant(names: &str, place: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str(names.split_whitespace().nth(place).unwrap_or_default())
}

pub fn parse_item<T: Copy>(
    text: &str,
    enumeration: &str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<T> {
    let bare = text
        .strip_prefix('.')
        .and_then(|rest| rest.strip_suffix('.'))
        .unwrap_or(text);
    all.iter()
        .copied()
        .find(|&item| name(item).eq_ignore_ascii_case(bare))
        .ok_or_else(|| {
            let items = listed(all.iter().copied().map(name), all.len());
            Error::new(
                ErrorKind::UnknownName,
                format!(
                    "{enumeration} has no item `{}`, but {items}",
                    shortened(text)
                ),
            )
        })
}

pub enum Function {
    Rule(for<'m> fn(&Context<'m>, &Datum<'m>) -> Logical),
    Value(for<'m> fn(&Context<'m>, &Datum<'m>) -> Datum<'m>),
    Global(fn(&Context<'_>)),
    /// A rule of a module without rule code, which validation does not start.
    Omitted,
}

/// Generated functions, in the order of their ids.
pub struct Functions(pub &'static [Function]);

impl Program for Functions {
    fn run<'m>(&self, code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Datum<'m> {
        match self.0[code.index()] {
            Function::Rule(rule) => Datum::logical(rule(cx, this)),
            Function::Value(value) => value(cx, this),
            Function::Omitted => Datum::Indeterminate,
            Function::Global(rule) => {
                rule(cx);
                Datum::Indeterminate
            }
        }
    }
}
