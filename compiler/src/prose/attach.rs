//! Puts prose into the descriptions of a schema.

use super::collection::Prose;
use super::description::Description;
use super::entry::{Entry, Role};
use super::names::Names;
use super::warnings;
use crate::diagnostic::Report;
use crate::ir::{DeclarationId, Schema, Sources, Underlying};

/// Gives the warnings about the prose, and adds their places to `sources`.
pub(crate) fn attach_all<'s>(
    prose: &Prose,
    schemas: impl Iterator<Item = &'s mut Schema>,
    sources: &mut Sources,
) -> Vec<Report> {
    if prose.entries().next().is_none() && prose.warnings.is_empty() {
        return Vec::new();
    }
    let mut described: Vec<&Schema> = Vec::new();
    for schema in schemas {
        attach(prose, schema);
        described.push(schema);
    }
    match described.is_empty() {
        true => Vec::new(),
        false => warnings::reports(prose, &described, sources),
    }
}

fn attach(prose: &Prose, schema: &mut Schema) {
    let names = Names::new(schema);
    let entries = prose.entries().filter(|entry| !entry.is_topic());
    let entries: Vec<_> = entries
        .map(|entry| (names.declaration(&entry.name), entry))
        .collect();
    for (id, entry) in entries {
        match id {
            Some(id) => attach_entry(entry, schema, id),
            None if entry.name.eq_ignore_ascii_case(&schema.name) => {
                schema.description.push(entry.text.clone())
            }
            None => {}
        }
    }
}

fn attach_entry(entry: &Entry, schema: &mut Schema, id: DeclarationId) {
    let add = |role, name: &str, description: &mut Description| {
        if let Some(part) = entry.find(role, name) {
            description.push(part.text.clone());
        }
    };
    let (origin, rules) = match id {
        DeclarationId::Entity(id) => {
            let entity = &mut schema.entities[id.index()];
            for id in &entity.attributes {
                let attribute = &mut schema.attributes[id.index()];
                add(Role::Attribute, &attribute.name, &mut attribute.description);
            }
            for rule in &mut entity.unique_rules {
                add(Role::Rule, &rule.label, &mut rule.description);
            }
            (&mut entity.origin, &mut entity.where_rules[..])
        }
        DeclarationId::Type(id) => {
            let ty = &mut schema.types[id.index()];
            if let Underlying::Enumeration(enumeration) = &mut ty.underlying {
                for item in enumeration
                    .items
                    .iter_mut()
                    .chain(&mut enumeration.own_items)
                {
                    add(Role::Item, &item.name, &mut item.description);
                }
            }
            (&mut ty.origin, &mut ty.where_rules[..])
        }
        DeclarationId::Rule(id) => {
            let rule = &mut schema.rules[id.index()];
            (&mut rule.origin, &mut rule.where_rules[..])
        }
        DeclarationId::Function(id) => (&mut schema.functions[id.index()].origin, &mut [][..]),
        DeclarationId::Constant(id) => (&mut schema.constants[id.index()].origin, &mut [][..]),
    };
    origin.description.push(entry.text.clone());
    for rule in rules {
        add(Role::Rule, &rule.label, &mut rule.description);
    }
}
