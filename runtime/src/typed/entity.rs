//! The traits that tie generated types to a schema.

use std::any::Any;
use std::fmt;

use super::binding::{Binding, IDENTITY, Module};
use crate::id::Id;
use crate::model::{Editor, Instance};
use crate::reflect::Schema;
use crate::schema::EntityId;
use crate::value::Value;

/// The `Schema` type of a generated module. Only generated code implements it.
pub trait GeneratedSchema: 'static {
    /// For common views, the last of their versions.
    #[doc(hidden)]
    fn get() -> &'static Schema;

    /// `None` in code of the first two interfaces, which uses its ids untranslated.
    #[doc(hidden)]
    #[inline]
    fn module() -> Option<&'static Module> {
        None
    }
}

/// The generated struct of an entity. Only generated code implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the struct of an entity",
    note = "name the entity itself, as `IfcWall`, not its view `IfcWallRef` or a SELECT"
)]
pub trait Entity: Sized + 'static {
    /// The schema that declares it; for an entity of an extension, the schema that is extended.
    type Schema: GeneratedSchema;
    /// Its view, with an accessor for each attribute.
    type Ref<'m>: Copy + AsRef<Instance<'m>> + fmt::Debug + Wraps<Instance<'m>>;
    /// Its editor, with a setter for each explicit attribute.
    type Mut<'m>: Wraps<Editor<'m>>;

    /// The module whose ids it uses.
    #[doc(hidden)]
    type DeclaringModule: GeneratedSchema;
    /// The supertype whose view its own dereferences to; itself if there is none.
    #[doc(hidden)]
    type DerefParent: Entity;

    #[doc(hidden)]
    const ID: EntityId;
    #[doc(hidden)]
    #[inline]
    fn view(instance: Instance<'_>) -> Self::Ref<'_> {
        Wraps::wrap_unchecked(instance)
    }
    #[doc(hidden)]
    #[inline]
    fn editor(editor: Editor<'_>) -> Self::Mut<'_> {
        Wraps::wrap_unchecked(editor)
    }
    /// Shows its fields to `visitor`, once. An entity of common views has none.
    #[doc(hidden)]
    fn visit_fields(&self, visitor: FieldVisitor<'_>) {
        visitor(&[]);
    }
    #[doc(hidden)]
    fn into_values(self) -> Vec<Value> {
        with_fields(&self, |fields| {
            fields.iter().map(|field| field.to_value()).collect()
        })
    }
}

/// Takes the fields of a struct, in their order.
pub type FieldVisitor<'v> = &'v mut dyn FnMut(&[&dyn AnyField]);

/// A field of a struct, whatever its type.
pub trait AnyField: Any + fmt::Debug {
    /// `false` if the other is of another type.
    fn equals(&self, other: &dyn AnyField) -> bool;
    /// For an edit.
    fn to_value(&self) -> Value;
}

impl dyn AnyField {
    pub(super) fn as_type<T: 'static>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}

pub(super) fn with_fields<T: Entity, Outcome>(
    record: &T,
    work: impl FnOnce(&[&dyn AnyField]) -> Outcome,
) -> Outcome {
    let mut work = Some(work);
    let mut outcome = None;
    record.visit_fields(&mut |fields| outcome = work.take().map(|work| work(fields)));
    outcome.expect("a struct shows its fields once")
}

/// A view around an [`Instance`], or an editor around an [`Editor`].
pub trait Wraps<Core> {
    /// The instance must be of the entity.
    fn wrap_unchecked(core: Core) -> Self;
}

impl<'m> Wraps<Instance<'m>> for Instance<'m> {
    #[inline]
    fn wrap_unchecked(instance: Self) -> Self {
        instance
    }
}

impl<'m> Wraps<Editor<'m>> for Editor<'m> {
    #[inline]
    fn wrap_unchecked(editor: Self) -> Self {
        editor
    }
}

/// `None` if the module `S` cannot read instances of this schema.
#[inline]
pub(super) fn binding<S: GeneratedSchema>(schema: &'static Schema) -> Option<&'static Binding> {
    let module = S::module();
    if std::ptr::eq(schema, S::get()) && !module.is_some_and(Module::is_common) {
        return Some(&IDENTITY);
    }
    module?.binding(schema).ok()
}

/// The id of `T` in a model's schema, if that has it.
#[inline]
pub fn entity_id<T: Entity>(schema: &'static Schema) -> Option<EntityId> {
    binding::<T::DeclaringModule>(schema)?.entity(T::ID)
}

impl<'m> Instance<'m> {
    /// Whether it is an instance of `T` or of a subtype. Its model may have been loaded at run time, under the
    /// schema that `T` was generated from or under one that extends it.
    pub fn is<T: Entity>(self) -> bool {
        entity_id::<T>(self.schema()).is_some_and(|id| self.shape().is_a(id))
    }

    /// Downcasts to a view of `T`, if the instance [is](Self::is) one. `T` may be a subtype, or another part of a
    /// complex instance.
    pub fn downcast<T: Entity>(self) -> Option<T::Ref<'m>> {
        self.is::<T>().then(|| T::view(self))
    }

    /// Its id as an `Id<T>`, if the instance is a `T`.
    pub fn id_as<T: Entity>(self) -> Option<Id<T>> {
        self.is::<T>().then(|| Id::new(self.id()))
    }
}
