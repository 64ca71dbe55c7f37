//! Several entities that are to be one instance.

use std::fmt;
use std::marker::PhantomData;

use super::entity::{Entity, GeneratedSchema};
use super::fields::attributes;
use crate::schema::{AttributeId, EntityId};
use crate::value::Value;

/// The parts of a complex instance, for [`Model::insert_complex`](crate::Model::insert_complex).
///
/// A length unit of STEP is `Complex::new(SiUnit::new(name)).with_entity::<LengthUnit>()`.
pub struct Complex<T> {
    pub(super) entities: Vec<EntityId>,
    pub(super) values: Vec<(AttributeId, Value)>,
    first: PhantomData<fn() -> T>,
}

impl<T: Entity> Complex<T> {
    /// Begins with the part whose id the insertion is to give.
    pub fn new(part: T) -> Self {
        Self {
            entities: vec![T::ID],
            values: attributes::<T>().zip(part.into_values()).collect(),
            first: PhantomData,
        }
    }

    /// Adds a part with its values. What two parts inherit alike must be equal, or unset in one.
    #[must_use]
    pub fn with<U: Entity<Schema = T::Schema>>(mut self, part: U) -> Self {
        self.values
            .extend(attributes::<U>().zip(part.into_values()));
        self.with_entity::<U>()
    }

    /// Adds a part that needs no values besides those of the others.
    #[must_use]
    pub fn with_entity<U: Entity<Schema = T::Schema>>(mut self) -> Self {
        self.entities.push(U::ID);
        self
    }
}

impl<T: Entity> fmt::Debug for Complex<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self
            .entities
            .iter()
            .map(|&id| T::Schema::get().dictionary()[id].name);
        f.debug_tuple("Complex")
            .field(&names.collect::<Vec<_>>())
            .finish()
    }
}
