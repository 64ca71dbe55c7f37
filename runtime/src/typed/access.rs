//! The bodies of generated accessors and setters.
//!
//! They take ids as numbers, since rustc takes as long over a named constant as over a short function.

#![allow(missing_docs)]

use super::binding::Binding;
use super::codec::{Codec, Viewed};
use super::entity::{Entity, GeneratedSchema, Wraps, binding, entity_id};
use crate::error::{Error, ErrorKind, Result};
use crate::logical::Logical;
use crate::model::{Editor, Field, Instance};
use crate::reflect::Schema;
use crate::schema::{AttributeId, EntityId};
use crate::store::Fitted;

/// The view of an entity.
pub trait View<'m>: AsRef<Instance<'m>> + Wraps<Instance<'m>> {
    type Of: Entity;
}

/// The editor of an entity.
pub trait Edit<'m> {
    type Of: Entity;

    fn core<'e>(editor: &'e mut Self) -> &'e mut Editor<'m>;
}

/// A view exists only of an instance whose entity the binding has, and then it has the entity's attributes too.
#[inline]
fn bound<T: Entity>(schema: &'static Schema) -> &'static Binding {
    binding::<T::DeclaringModule>(schema).expect("the view's module is bound to the schema")
}

#[inline]
fn attribute_id<T: Entity>(schema: &'static Schema, id: u32) -> AttributeId {
    bound::<T>(schema)
        .attribute(AttributeId(id))
        .expect("the schema has the view's attributes")
}

pub fn read<'m, V: View<'m>, T: Viewed<'m>>(view: &V, attribute: u32) -> Result<T> {
    let instance = view.as_ref();
    T::Owned::view(instance.field(attribute_id::<V::Of>(instance.schema(), attribute))?)
}

pub fn write<'m, E: Edit<'m>, T: Codec>(editor: &mut E, attribute: u32, value: T) -> Result<()> {
    let editor = E::core(editor);
    let schema = editor.schema();
    let dictionary = schema.dictionary();
    let attribute = attribute_id::<E::Of>(schema, attribute);
    let mut value = value.encode();
    bound::<E::Of>(schema).adapt(&mut value, dictionary[attribute].ty, dictionary);
    editor.set_value(attribute, &value)
}

pub fn referrers<'m, V: View<'m>, T: Wraps<Instance<'m>>>(
    view: &V,
    inverse: u32,
) -> impl Iterator<Item = T> + use<'m, V, T> {
    let instance = *view.as_ref();
    let inverse = attribute_id::<V::Of>(instance.schema(), inverse);
    instance.inverse(inverse).map(T::wrap_unchecked)
}

pub fn referrer<'m, V: View<'m>, T: Wraps<Instance<'m>>>(view: &V, inverse: u32) -> Result<T> {
    let instance = view.as_ref();
    let inverse = attribute_id::<V::Of>(instance.schema(), inverse);
    instance.only_referrer(inverse).map(T::wrap_unchecked)
}

/// The verdict of the WHERE rule at `place` in `entity`.
pub fn verdict<'m, V: View<'m>>(view: &V, entity: u32, place: usize) -> Result<Logical> {
    let instance = view.as_ref();
    let schema = instance.schema();
    let entity = bound::<V::Of>(schema)
        .entity(EntityId(entity))
        .expect("the schema has the view's supertypes");
    instance.verdict(schema.dictionary()[entity].rules[place].code)
}

/// The variants of a SELECT: its entities, then the names of its types.
pub struct Members {
    pub entities: &'static [fn(&'static Schema) -> Option<EntityId>],
    pub types: &'static [&'static str],
    /// The variant that takes any other value.
    pub other: Option<usize>,
}

impl Members {
    /// The position of the variant for a value. Of two that hold it, the more specific is meant.
    pub fn position<S: GeneratedSchema>(&self, field: Field<'_>) -> Result<usize> {
        let schema = field.schema();
        let dictionary = schema.dictionary();
        let fit = field.fit()?;
        let position = if let Fitted::Instance(_) | Fitted::Computed(_) = fit.value {
            let shape = field.instance()?.shape();
            let members = self.entities.iter().enumerate().rev();
            members
                .filter_map(|(position, id_in)| Some((position, id_in(schema)?)))
                .filter(|&(_, id)| shape.is_a(id))
                .max_by_key(|&(_, id)| dictionary[id].lineage.len())
                .map(|(position, _)| position)
        } else {
            let binding = binding::<S>(schema).ok_or_else(|| field.not_generated())?;
            // `Other` keeps the name of a type that only some versions have.
            let longest = if self.other.is_some() { 1 } else { usize::MAX };
            let chain = fit.tag.into_iter().flat_map(|tag| dictionary.chain(tag));
            chain
                .take(longest)
                .map(|tag| binding.module_name(dictionary[tag].name))
                .find_map(|name| self.types.iter().position(|member| *member == name))
                .map(|position| self.entities.len() + position)
        };
        position.or(self.other).ok_or_else(|| field.not_generated())
    }
}

/// The id of `T` in the schema of a model that is to have an instance of it.
pub(super) fn required_id<T: Entity>(schema: &'static Schema) -> Result<EntityId> {
    entity_id::<T>(schema).ok_or_else(|| {
        let own = T::DeclaringModule::get();
        let message = format!(
            "the model is of the schema {}, which has no entity {} of {}",
            schema.name(),
            own.dictionary()[T::ID].name,
            own.name()
        );
        Error::new(ErrorKind::SchemaMismatch, message)
    })
}
