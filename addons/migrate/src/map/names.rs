//! Finds the names of a map in the two schemas.

use express_runtime::{AttributeInfo, AttributeKind, EntityInfo, Schema, TypeInfo};

use super::faults::{Fault, Span};
use crate::renames::{Renames, slots};

pub(super) type Checked<T> = Result<T, Fault>;

pub(super) struct Checker<'a> {
    pub text: &'a str,
    pub renames: &'a Renames,
    /// The place of the first of these among the rules' expressions.
    pub first: usize,
    pub expressions: Vec<([&'static str; 1], Span)>,
}

impl Checker<'_> {
    pub fn word(&self, span: &Span) -> &str {
        &self.text[span.clone()]
    }

    pub fn entity(&self, schema: &'static Schema, span: &Span) -> Checked<EntityInfo> {
        let name = self.word(span);
        schema.entity(name).ok_or_else(|| {
            Fault::new(
                span,
                "unknown-entity",
                format!("{} has no entity `{name}`", schema.name()),
            )
            .suggesting(name, schema.entities().map(EntityInfo::name))
        })
    }

    pub fn instantiable(&self, span: &Span) -> Checked<EntityInfo> {
        Some(self.entity(self.renames.new, span)?)
            .filter(|entity| !entity.is_abstract())
            .ok_or_else(|| {
                Fault::new(
                    span,
                    "abstract-entity",
                    format!("`{}` is abstract, so it has no instances", self.word(span)),
                )
            })
    }

    pub fn defined_type(&self, schema: &'static Schema, span: &Span) -> Checked<TypeInfo> {
        let name = self.word(span);
        schema.defined_type(name).ok_or_else(|| {
            Fault::new(
                span,
                "unknown-type",
                format!("{} has no type `{name}`", schema.name()),
            )
            .suggesting(name, schema.types().map(TypeInfo::name))
        })
    }

    /// An explicit attribute of any of these entities.
    pub fn attribute(&self, entities: &[EntityInfo], span: &Span) -> Checked<AttributeInfo> {
        let (name, all) = (self.word(span), || {
            entities
                .iter()
                .flat_map(|&entity| slots(entity))
                .filter(|attribute| attribute.kind() == AttributeKind::Explicit)
        });
        all()
            .find(|attribute| attribute.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                let owner = entities
                    .first()
                    .map_or("what it becomes", |entity| entity.name());
                Fault::new(
                    span,
                    "unknown-attribute",
                    format!("{owner} has no explicit attribute `{name}`"),
                )
                .suggesting(name, all().map(AttributeInfo::name))
            })
    }

    pub fn item_of(&self, items: Vec<&'static str>, owner: &str, span: &Span) -> Checked<String> {
        let name = self.word(span).trim_matches('\'').to_ascii_uppercase();
        if items.contains(&name.as_str()) {
            Ok(name)
        } else {
            Err(Fault::new(
                span,
                "unknown-item",
                format!("{owner} has no item `{name}`"),
            )
            .suggesting(&name, items))
        }
    }
}
