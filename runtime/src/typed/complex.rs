//! The builder for a complex instance.

use std::fmt;
use std::marker::PhantomData;

use super::access::required_id;
use super::binding::Binding;
use super::entity::{Entity, GeneratedSchema, binding};
use super::fields::attributes;
use crate::error::Result;
use crate::reflect::Schema;
use crate::schema::{AttributeId, EntityId};
use crate::value::Value;

/// The parts of a complex instance, for [`Model::insert_complex`](crate::Model::insert_complex).
///
/// A length unit of STEP is `Complex::new(SiUnit::new(name)).with_entity::<LengthUnit>()`.
pub struct Complex<T> {
    parts: Vec<Part>,
    first: PhantomData<fn() -> T>,
}

/// Its ids depend on the schema of the model that it goes into.
struct Part {
    name: fn() -> &'static str,
    id: fn(&'static Schema) -> Result<EntityId>,
    binding: fn(&'static Schema) -> Option<&'static Binding>,
    values: Vec<Value>,
}

impl Part {
    fn of<T: Entity>(values: Vec<Value>) -> Self {
        Self {
            name: || T::DeclaringModule::get().dictionary()[T::ID].name,
            id: required_id::<T>,
            binding: binding::<T::DeclaringModule>,
            values,
        }
    }
}

/// The entities of a new instance, and its values.
type Resolved = (Vec<EntityId>, Vec<(AttributeId, Value)>);

impl<T: Entity> Complex<T> {
    /// Starts with the first part, whose entity is the type of the id that inserting returns.
    pub fn new(part: T) -> Self {
        Self {
            parts: vec![Part::of::<T>(part.into_values())],
            first: PhantomData,
        }
    }

    /// Adds a part with its values. An attribute that two parts both inherit must be equal in both, or unset in one.
    #[must_use]
    pub fn with<U: Entity<Schema = T::Schema>>(mut self, part: U) -> Self {
        self.parts.push(Part::of::<U>(part.into_values()));
        self
    }

    /// Adds a part that needs no values besides those of the others.
    #[must_use]
    pub fn with_entity<U: Entity<Schema = T::Schema>>(mut self) -> Self {
        self.parts.push(Part::of::<U>(Vec::new()));
        self
    }

    pub(super) fn resolve(self, schema: &'static Schema) -> Result<Resolved> {
        let dictionary = schema.dictionary();
        let mut entities = Vec::new();
        let mut values = Vec::new();
        for part in self.parts {
            let entity = (part.id)(schema)?;
            entities.push(entity);
            for (attribute, mut value) in attributes(schema, entity).zip(part.values) {
                if let Some(binding) = (part.binding)(schema) {
                    binding.adapt(&mut value, dictionary[attribute].ty, dictionary);
                }
                values.push((attribute, value));
            }
        }
        Ok((entities, values))
    }
}

impl<T: Entity> fmt::Debug for Complex<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.parts.iter().map(|part| (part.name)()).collect();
        f.debug_tuple("Complex").field(&names).finish()
    }
}
