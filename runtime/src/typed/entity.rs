//! The traits that tie generated types to a schema.

use std::fmt;
use std::marker::PhantomData;

use crate::id::{AnyId, Id};
use crate::model::{Editor, Instance};
use crate::reflect::Schema;
use crate::schema::{AttributeId, EntityId};
use crate::value::Value;

/// The `Schema` type of a generated module. Only generated code implements it.
pub trait GeneratedSchema: 'static {
    #[doc(hidden)]
    fn get() -> &'static Schema;
}

/// The generated struct of an entity. Only generated code implements it.
pub trait Entity: Sized + 'static {
    /// The schema that declares it.
    type Schema: GeneratedSchema;
    /// Its view, with an accessor for each attribute.
    type Ref<'m>: Copy + Into<AnyId> + fmt::Debug;
    /// Its editor, with a setter for each explicit attribute.
    type Mut<'m>;

    #[doc(hidden)]
    const ID: EntityId;
    #[doc(hidden)]
    fn view(instance: Instance<'_>) -> Self::Ref<'_>;
    #[doc(hidden)]
    fn editor(editor: Editor<'_>) -> Self::Mut<'_>;
    #[doc(hidden)]
    fn into_values(self) -> Vec<(AttributeId, Value)>;
}

impl<'m> Instance<'m> {
    /// Whether it is an instance of `T` or of a subtype.
    pub fn is<T: Entity>(self) -> bool {
        self.is_of(T::Schema::get(), T::ID)
    }

    /// Its view as a `T`, if it is one. That may be a subtype, or another part of a complex instance.
    pub fn downcast<T: Entity>(self) -> Option<T::Ref<'m>> {
        self.is::<T>().then(|| T::view(self))
    }

    /// Its id as one of a `T`, if it is one.
    pub fn id_as<T: Entity>(self) -> Option<Id<T>> {
        self.is::<T>().then(|| Id::new(self.id()))
    }
}

/// The parts of a complex instance, for [`Model::insert_complex`](crate::Model::insert_complex).
///
/// A length unit of STEP is `Complex::new(SiUnit::new(name)).and::<LengthUnit>()`.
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
            values: part.into_values(),
            first: PhantomData,
        }
    }

    /// Adds a part with its values. What two parts inherit alike must be equal, or unset in one.
    #[must_use]
    pub fn with<U: Entity<Schema = T::Schema>>(mut self, part: U) -> Self {
        self.values.extend(part.into_values());
        self.and::<U>()
    }

    /// Adds a part that needs no values besides those of the others.
    #[must_use]
    pub fn and<U: Entity<Schema = T::Schema>>(mut self) -> Self {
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
