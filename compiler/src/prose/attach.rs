//! Puts prose into the descriptions of a schema, and says what has no place there.

use super::collection::Prose;
use super::description::Description;
use super::entry::{Entry, Role};
use super::names::Names;
use crate::diagnostic::{Code, Report, did_you_mean};
use crate::ir::{DeclarationId, Schema, Sources, Span, Underlying};

/// Finding a near name reads all of the schema's, so prose for another schema gets few.
const MOST_SUGGESTIONS: usize = 50;

/// Gives a warning for each entry and part that none of the schemas has, and adds its place to `sources`.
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
    let mut reports = match described.is_empty() {
        true => Vec::new(),
        false => strays(prose, &described, sources),
    };
    for (place, message) in &prose.warnings {
        reports.push(report_at(
            Code::IncompleteProse,
            place.clone(),
            "…",
            message,
            sources,
        ));
    }
    reports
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

fn strays(prose: &Prose, schemas: &[&Schema], sources: &mut Sources) -> Vec<Report> {
    let names: Vec<_> = schemas
        .iter()
        .map(|&schema| (schema, Names::new(schema)))
        .collect();
    let mut reports = Vec::new();
    for entry in prose.entries().filter(|entry| !entry.is_topic()) {
        let found = names
            .iter()
            .filter_map(|(schema, names)| Some((*schema, names.declaration(&entry.name)?)));
        let found: Vec<_> = found.collect();
        let is_whole = schemas
            .iter()
            .any(|schema| schema.name.eq_ignore_ascii_case(&entry.name));
        if found.is_empty() && !is_whole {
            let declared = schemas
                .iter()
                .flat_map(|schema| schema.declaration_ids().map(|id| schema.declaration(id).0));
            let near =
                (reports.len() < MOST_SUGGESTIONS).then(|| did_you_mean(&entry.name, declared));
            let message = format!(
                "there is prose for `{}`, which the schema does not declare",
                entry.name
            );
            reports.push(report(entry, message, sources).suggest(near.flatten()));
            continue;
        }
        for (role, part) in &entry.parts {
            let word = match role {
                Role::Attribute => "attribute",
                Role::Rule => "rule",
                Role::Item => "item",
                Role::Section => continue,
            };
            let known = || {
                found
                    .iter()
                    .flat_map(|&(schema, id)| members(schema, id, *role))
            };
            if !part.text.is_empty() && !known().any(|name| name.eq_ignore_ascii_case(&part.name)) {
                let message = format!(
                    "there is prose for the {word} `{}`, which `{}` does not declare",
                    part.name, entry.name
                );
                reports.push(
                    report(part, message, sources).suggest(did_you_mean(&part.name, known())),
                );
            }
        }
    }
    reports
}

fn members(schema: &Schema, id: DeclarationId, role: Role) -> Vec<&str> {
    let labels = schema.where_rules(id).iter().map(|rule| &*rule.label);
    match (role, id) {
        (Role::Attribute, DeclarationId::Entity(id)) => schema[id]
            .attributes
            .iter()
            .map(|&id| &*schema[id].name)
            .collect(),
        (Role::Rule, DeclarationId::Entity(id)) => labels
            .chain(schema[id].unique_rules.iter().map(|rule| &*rule.label))
            .collect(),
        (Role::Rule, _) => labels.collect(),
        (Role::Item, DeclarationId::Type(id)) => match &schema[id].underlying {
            Underlying::Enumeration(enumeration) => {
                enumeration.items.iter().map(|item| &*item.name).collect()
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

fn report(entry: &Entry, message: String, sources: &mut Sources) -> Report {
    let place = entry.place.clone().unwrap_or(("<prose>".to_owned(), 1));
    report_at(Code::UnknownProse, place, &entry.name, &message, sources)
}

/// Prose keeps no source text, so the excerpt is `words` alone, on their line.
fn report_at(
    code: Code,
    (file, line): (String, u32),
    words: &str,
    message: &str,
    sources: &mut Sources,
) -> Report {
    const MOST_LINES: u32 = 1 << 16;
    let start = line.clamp(1, MOST_LINES) - 1;
    let text = "\n".repeat(start as usize) + words;
    let span = Span {
        start,
        end: text.len() as u32,
        file: sources.add(file, text),
    };
    Report::new(code, span, message.replace(char::is_control, " "))
}
