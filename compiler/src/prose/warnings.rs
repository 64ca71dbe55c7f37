//! Warns of prose that has no place in a schema, and of what its reader left out.

use std::collections::BTreeMap;

use super::collection::Prose;
use super::entry::{Entry, Role};
use super::names::Names;
use crate::diagnostic::{Code, Report, did_you_mean};
use crate::ir::{DeclarationId, Schema, Sources, Span, Underlying};

/// Finding a near name reads all of the schema's, so prose for another schema gets few.
const MOST_SUGGESTIONS: usize = 50;
const MOST_LINES: u32 = 1 << 22;

struct Warning<'p> {
    file: &'p str,
    line: u32,
    /// What an excerpt shows.
    words: &'p str,
    report: Report,
}

impl<'p> Warning<'p> {
    fn new(code: Code, place: Option<&'p (String, u32)>, words: &'p str, message: &str) -> Self {
        let (file, line) = place.map_or(("<prose>", 1), |(file, line)| (file, *line));
        let report = Report::new(
            code,
            Span::default(),
            message.replace(char::is_control, " "),
        );
        Self {
            file,
            line: line.clamp(1, MOST_LINES),
            words,
            report,
        }
    }

    fn unknown(entry: &'p Entry, message: String, near: Option<&str>) -> Self {
        let warning = Self::new(
            Code::UnknownProse,
            entry.place.as_ref(),
            &entry.name,
            &message,
        );
        Self {
            report: warning.report.suggest(near),
            ..warning
        }
    }
}

/// A name is unknown if none of the schemas has it.
pub(super) fn reports(prose: &Prose, schemas: &[&Schema], sources: &mut Sources) -> Vec<Report> {
    let left_out = prose.warnings.iter();
    let left_out = left_out
        .map(|(place, message)| Warning::new(Code::IncompleteProse, Some(place), "…", message));
    let mut files = BTreeMap::<_, Vec<_>>::new();
    for warning in unknown(prose, schemas).into_iter().chain(left_out) {
        files.entry(warning.file).or_default().push(warning);
    }
    let mut reports = Vec::new();
    // Prose keeps no source text, so each file is made up of blank lines and the words that are warned of.
    for (name, mut warnings) in files {
        warnings.sort_by_key(|warning| warning.line);
        let (file, mut text, mut line) = (sources.files.len() as u32, String::new(), 1);
        for warning in warnings {
            text += &"\n".repeat((warning.line - line) as usize);
            line = warning.line;
            let start = text.len() as u32;
            text += &warning.words.replace(char::is_control, " ");
            let span = Span {
                file,
                start,
                end: text.len() as u32,
            };
            reports.push(Report {
                span,
                ..warning.report
            });
        }
        sources.add(name.to_owned(), text);
    }
    reports
}

fn unknown<'p>(prose: &'p Prose, schemas: &[&Schema]) -> Vec<Warning<'p>> {
    let names: Vec<_> = schemas
        .iter()
        .map(|&schema| (schema, Names::new(schema)))
        .collect();
    let mut warnings = Vec::new();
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
                (warnings.len() < MOST_SUGGESTIONS).then(|| did_you_mean(&entry.name, declared));
            let message = format!(
                "there is prose for `{}`, which the schema does not declare",
                entry.name
            );
            warnings.push(Warning::unknown(entry, message, near.flatten()));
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
                warnings.push(Warning::unknown(
                    part,
                    message,
                    did_you_mean(&part.name, known()),
                ));
            }
        }
    }
    warnings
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
