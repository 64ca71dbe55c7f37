//! Resolves the names in a map against the two schemas.

use express_runtime::{AttributeInfo, AttributeKind, EntityInfo, Schema, TypeInfo};
use rustc_hash::FxHashSet;

use super::faults::{Fault, Span};
use crate::renames::slots;
use crate::types::Types;

pub(super) type Checked<T> = Result<T, Fault>;

pub(super) struct Names<'t> {
    text: &'t str,
    types: Types,
    /// Of every enumeration of the new schema, once they are needed.
    all_items: Option<FxHashSet<&'static str>>,
}

impl<'t> Names<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text,
            types: Types::default(),
            all_items: None,
        }
    }

    pub fn word(&self, span: &Span) -> &'t str {
        &self.text[span.clone()]
    }

    pub fn entity(&self, schema: &'static Schema, span: &Span) -> Checked<EntityInfo> {
        let name = self.word(span);
        schema.entity(name).ok_or_else(|| {
            let message = format!("{} has no entity `{name}`", schema.name());
            Fault::new(span, "unknown-entity", message)
                .suggesting(name, schema.entities().map(EntityInfo::name))
        })
    }

    pub fn instantiable(&self, schema: &'static Schema, span: &Span) -> Checked<EntityInfo> {
        let entity = self.entity(schema, span)?;
        if entity.is_abstract() {
            let message = format!("`{}` is abstract, so it has no instances", self.word(span));
            return Err(Fault::new(span, "abstract-entity", message));
        }
        Ok(entity)
    }

    pub fn defined_type(&self, schema: &'static Schema, span: &Span) -> Checked<TypeInfo> {
        let name = self.word(span);
        schema.defined_type(name).ok_or_else(|| {
            let message = format!("{} has no type `{name}`", schema.name());
            Fault::new(span, "unknown-type", message)
                .suggesting(name, schema.types().map(TypeInfo::name))
        })
    }

    /// An explicit attribute of any of these entities.
    pub fn attribute(&self, entities: &[EntityInfo], span: &Span) -> Checked<AttributeInfo> {
        let name = self.word(span);
        let all = || {
            let slots = entities.iter().flat_map(|&entity| slots(entity));
            slots.filter(|attribute| attribute.kind() == AttributeKind::Explicit)
        };
        all()
            .find(|attribute| attribute.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                let owner = entities
                    .first()
                    .map_or("what it becomes", |entity| entity.name());
                let message = format!("{owner} has no explicit attribute `{name}`");
                Fault::new(span, "unknown-attribute", message)
                    .suggesting(name, all().map(AttributeInfo::name))
            })
    }

    /// Their names as the schema spells them.
    pub fn attributes(&self, entities: &[EntityInfo], spans: &[Span]) -> Checked<Vec<String>> {
        let name = |span| Ok(self.attribute(entities, span)?.name().to_owned());
        spans.iter().map(name).collect()
    }

    pub fn is_enumeration(&mut self, ty: TypeInfo) -> bool {
        !self.types.items(ty).is_empty()
    }

    /// An item of `enumeration`, in upper case. A message calls the enumeration `owner`.
    pub fn item(&mut self, enumeration: TypeInfo, owner: &str, span: &Span) -> Checked<String> {
        item_among(self.types.items(enumeration), owner, self.text, span)
    }

    /// An item of any enumeration of the new schema.
    pub fn any_item(&mut self, new: &'static Schema, span: &Span) -> Checked<String> {
        let all = || {
            new.types()
                .flat_map(|ty| ty.items().unwrap_or_default())
                .collect()
        };
        item_among(
            self.all_items.get_or_insert_with(all),
            new.name(),
            self.text,
            span,
        )
    }
}

fn item_among(
    items: &FxHashSet<&'static str>,
    owner: &str,
    text: &str,
    span: &Span,
) -> Checked<String> {
    let name = text[span.clone()].trim_matches('\'').to_ascii_uppercase();
    if items.contains(name.as_str()) {
        return Ok(name);
    }
    let message = format!("{owner} has no item `{name}`");
    Err(Fault::new(span, "unknown-item", message).suggesting(&name, items.iter().copied()))
}
