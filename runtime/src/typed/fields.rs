//! All the fields of a struct at once, as nested tuples.
//!
//! A generated struct only takes itself apart into a tuple and puts itself together from one. Calls
//! and a `?` for each field would be a large part of the time that rustc spends on a schema.

use super::access::required_id;
use super::codec::Codec;
use super::entity::{AnyField, Entity};
use crate::error::Result;
use crate::model::Instance;
use crate::reflect::Schema;
use crate::schema::{AttributeId, EntityId};
use crate::value::Value;

type Attributes<'a> = &'a mut dyn FnMut() -> AttributeId;

/// One field, or a tuple of them.
pub trait Fields: Sized {
    /// Reads as many attributes as it has fields.
    fn read(instance: Instance<'_>, next: Attributes<'_>) -> Result<Self>;
    /// Clones as many fields as it has, and takes them off the front.
    fn cloned(fields: &mut &[&dyn AnyField]) -> Self;
    /// Adds the value of each field.
    fn write(self, values: &mut Vec<Value>);
}

impl<T: Codec + Clone + 'static> Fields for T {
    fn cloned(fields: &mut &[&dyn AnyField]) -> Self {
        let field = fields
            .split_off_first()
            .and_then(|field| field.as_type::<T>());
        field
            .expect("a struct shows its fields in their order")
            .clone()
    }

    fn read(instance: Instance<'_>, next: Attributes<'_>) -> Result<Self> {
        T::view(instance.field(next())?).map(T::own)
    }

    fn write(self, values: &mut Vec<Value>) {
        values.push(self.encode());
    }
}

impl Fields for () {
    fn cloned(_: &mut &[&dyn AnyField]) {}

    fn read(_: Instance<'_>, _: Attributes<'_>) -> Result<Self> {
        Ok(())
    }

    fn write(self, _: &mut Vec<Value>) {}
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Fields, $($rest: Fields),*> Fields for ($first, $($rest),*) {
            fn read(instance: Instance<'_>, next: Attributes<'_>) -> Result<Self> {
                Ok(($first::read(instance, next)?, $($rest::read(instance, next)?),*))
            }

            fn cloned(fields: &mut &[&dyn AnyField]) -> Self {
                ($first::cloned(fields), $($rest::cloned(fields)),*)
            }

            #[allow(non_snake_case)]
            fn write(self, values: &mut Vec<Value>) {
                let ($first, $($rest),*) = self;
                $first.write(values);
                $($rest.write(values);)*
            }
        }

        tuples!($($rest)*);
    };
}

/// Calls a macro with a type parameter for each field of the longest tuple. The generator nests longer ones.
macro_rules! with_longest_tuple {
    ($each:ident) => {
        $each!(A B C D E F G H I J K L M N O P Q R S T U V W X);
    };
}
#[cfg(feature = "serde")]
pub(super) use with_longest_tuple;

with_longest_tuple!(tuples);

/// The attributes of an entity's fields, in their order.
pub(super) fn attributes(
    schema: &'static Schema,
    entity: EntityId,
) -> impl Iterator<Item = AttributeId> {
    let slots = &schema.dictionary().simple_shape(entity).slots;
    slots
        .iter()
        .filter(|slot| !slot.derived)
        .map(|slot| slot.root)
}

/// The struct that `assemble` makes of an instance's explicit attributes.
pub fn from_fields<T: Entity, All: Fields>(
    instance: &Instance<'_>,
    assemble: fn(All) -> T,
) -> Result<T> {
    let schema = instance.schema();
    let mut attributes = attributes(schema, required_id::<T>(schema)?);
    All::read(*instance, &mut || {
        attributes
            .next()
            .expect("a struct has a field for each stored slot")
    })
    .map(assemble)
}

/// The value of each field.
pub fn to_values(fields: impl Fields) -> Vec<Value> {
    let mut values = Vec::new();
    fields.write(&mut values);
    values
}
