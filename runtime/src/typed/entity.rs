//! The traits that tie generated types to a schema.

use std::fmt;

use crate::id::Id;
use crate::model::{Editor, Instance};
use crate::reflect::Schema;
use crate::schema::EntityId;
use crate::value::Value;

/// The `Schema` type of a generated module. Only generated code implements it.
pub trait GeneratedSchema: 'static {
    #[doc(hidden)]
    fn get() -> &'static Schema;
}

/// The generated struct of an entity. Only generated code implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the struct of an entity",
    note = "name the entity itself, as `IfcWall`, not its view `IfcWallRef` or a SELECT"
)]
pub trait Entity: Sized + 'static {
    /// The schema that declares it.
    type Schema: GeneratedSchema;
    /// Its view, with an accessor for each attribute.
    type Ref<'m>: Copy + AsRef<Instance<'m>> + fmt::Debug;
    /// Its editor, with a setter for each explicit attribute.
    type Mut<'m>;

    #[doc(hidden)]
    const ID: EntityId;
    #[doc(hidden)]
    fn view(instance: Instance<'_>) -> Self::Ref<'_>;
    #[doc(hidden)]
    fn editor(editor: Editor<'_>) -> Self::Mut<'_>;
    #[doc(hidden)]
    fn into_values(self) -> Vec<Value>;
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
