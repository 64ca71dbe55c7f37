//! What a name in prose stands for.

use rustc_hash::FxHashMap;

use super::annotated::Tag;
use super::text::{Element, Text};
use crate::ir::{AttributeId, DeclarationId, EntityId, Schema, TypeId, Underlying};

#[derive(Debug)]
pub(crate) struct Names<'s> {
    schema: &'s Schema,
    /// In lower case.
    declarations: FxHashMap<String, DeclarationId>,
    /// Those that the long form has renamed, by `schema.name` as they are declared, in lower case.
    renamed: FxHashMap<String, DeclarationId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Declaration(DeclarationId),
    Attribute(AttributeId),
    /// By its place among all of the enumeration's items.
    Item(TypeId, usize),
    /// By its place among the declaration's WHERE rules.
    #[cfg_attr(
        not(feature = "site"),
        allow(dead_code, reason = "only a site links to rules")
    )]
    WhereRule(DeclarationId, usize),
    #[cfg_attr(
        not(feature = "site"),
        allow(dead_code, reason = "only a site links to rules")
    )]
    UniqueRule(EntityId, usize),
}

impl<'s> Names<'s> {
    pub fn new(schema: &'s Schema) -> Self {
        let ids = schema.declaration_ids();
        let outermost = ids.filter(|&id| schema.declaration(id).1.parent.is_none());
        let key = |id| schema.declaration(id).0.to_ascii_lowercase();
        let declarations: FxHashMap<_, _> = outermost.map(|id| (key(id), id)).collect();
        let renamed = declarations.values().filter_map(|&id| {
            let (name, origin) = schema.declaration(id);
            let declared = || format!("{}.{}", origin.schema, origin.name).to_ascii_lowercase();
            (name != origin.name).then(|| (declared(), id))
        });
        Self {
            schema,
            renamed: renamed.collect(),
            declarations,
        }
    }

    pub fn declaration(&self, name: &str) -> Option<DeclarationId> {
        self.declarations.get(&name.to_ascii_lowercase()).copied()
    }

    /// Where an element leads, in the prose of `within` or of one of its parts.
    pub fn target(
        &self,
        element: &Element,
        content: &Text,
        within: Option<DeclarationId>,
    ) -> Option<Target> {
        match element {
            Element::Reference(path) => {
                let names = Tag::parse(path.trim()).map(|tag| tag.names.join("."));
                self.find(
                    names.as_ref().unwrap_or(path),
                    within,
                    str::eq_ignore_ascii_case,
                )
            }
            // An entity may have an attribute `Name`, but not every _name_ means it.
            Element::Emphasis | Element::Code => {
                let words = content.words();
                self.find(words.trim_start_matches("SELF\\"), within, |a, b| a == b)
            }
            _ => None,
        }
    }

    fn find(
        &self,
        path: &str,
        within: Option<DeclarationId>,
        same: fn(&str, &str) -> bool,
    ) -> Option<Target> {
        let declaration = |name: &str| {
            let found = self.declaration(name);
            found.filter(|&id| same(self.schema.declaration(id).0, name))
        };
        let in_schema = |schema: &str, name: &str| {
            let renamed = self
                .renamed
                .get(&format!("{schema}.{name}").to_ascii_lowercase());
            let is_its = |id: &DeclarationId| {
                same(&self.schema.declaration(*id).1.schema, schema)
                    || same(&self.schema.name, schema)
            };
            renamed
                .copied()
                .or_else(|| declaration(name).filter(is_its))
        };
        let member = |id, name| self.member(id, name, same);
        let or_owner = |id, name| {
            let found = member(id, name).or_else(|| self.rule(id, name, same));
            found.unwrap_or(Target::Declaration(id))
        };
        match path.trim().splitn(4, '.').collect::<Vec<_>>()[..] {
            [name] => declaration(name)
                .map(Target::Declaration)
                .or_else(|| member(within?, name)),
            [first, second] => (in_schema(first, second).map(Target::Declaration))
                .or_else(|| Some(or_owner(declaration(first)?, second))),
            [first, second, third] => Some(or_owner(in_schema(first, second)?, third)),
            _ => None,
        }
    }

    fn rule(&self, id: DeclarationId, label: &str, same: fn(&str, &str) -> bool) -> Option<Target> {
        let mut rules = self.schema.where_rules(id).iter();
        match (rules.position(|rule| same(&rule.label, label)), id) {
            (Some(place), _) => Some(Target::WhereRule(id, place)),
            (None, DeclarationId::Entity(id)) => {
                let mut rules = self.schema[id].unique_rules.iter();
                Some(Target::UniqueRule(
                    id,
                    rules.position(|rule| same(&rule.label, label))?,
                ))
            }
            (None, _) => None,
        }
    }

    fn member(
        &self,
        id: DeclarationId,
        name: &str,
        same: fn(&str, &str) -> bool,
    ) -> Option<Target> {
        let schema = self.schema;
        match id {
            DeclarationId::Entity(id) => {
                let owners = schema[id].lineage.iter().rev();
                let mut attributes = owners.flat_map(|&owner| &schema[owner].attributes);
                let found = attributes.find(|&&id| same(&schema[id].name, name));
                found.copied().map(Target::Attribute)
            }
            DeclarationId::Type(id) => match &schema[id].underlying {
                Underlying::Enumeration(enumeration) => {
                    let place = enumeration
                        .items
                        .iter()
                        .position(|item| same(&item.name, name));
                    Some(Target::Item(id, place?))
                }
                _ => None,
            },
            _ => None,
        }
    }
}
