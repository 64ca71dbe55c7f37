//! What the doc comments of common views say about the versions, in Markdown. A note that follows a summary begins
//! with a blank line.

use std::collections::BTreeMap;

use super::versions::Versions;
use crate::diff::align::Member;
use crate::ir::{self, AttributeKind, Named};
use crate::rust::docs::code;

/// `a`, `b` and `c`
pub(super) fn listed(names: &[&str], conjunction: &str) -> String {
    let mut names: Vec<_> = names.iter().map(|name| code(name)).collect();
    match names.pop() {
        Some(last) if !names.is_empty() => format!("{} {conjunction} {last}", names.join(", ")),
        last => last.unwrap_or_default(),
    }
}

pub(super) fn only_in(versions: &Versions, holders: impl Iterator<Item = usize>) -> String {
    let names: Vec<_> = holders
        .map(|version| versions.schemas[version].name.as_str())
        .collect();
    format!("only in {}", listed(&names, "and"))
}

fn holders<T>(row: &[Option<T>]) -> impl Iterator<Item = usize> {
    (0..row.len()).filter(|&version| row[version].is_some())
}

/// Each distinct text with the versions that have it.
fn by_version(versions: &Versions, texts: &[Option<String>]) -> Vec<String> {
    let mut groups: Vec<(&String, Vec<&str>)> = Vec::new();
    for (text, version) in texts.iter().zip(versions.names()) {
        let Some(text) = text else { continue };
        match groups.iter_mut().find(|(known, _)| *known == text) {
            Some((_, names)) => names.push(version),
            None => groups.push((text, vec![version])),
        }
    }
    groups
        .iter()
        .map(|(text, names)| format!("{} in {}", code(text), listed(names, "and")))
        .collect()
}

/// Nothing if all versions have the declaration under one name.
pub(super) fn other_names(versions: &Versions, names: &[Option<&str>]) -> String {
    if names.iter().all(|name| *name == names[0]) {
        return String::new();
    }
    let names: Vec<_> = names.iter().map(|name| name.map(str::to_owned)).collect();
    format!("\n\nIt is {}.", by_version(versions, &names).join("; "))
}

fn declaration(schema: &ir::Schema, member: &Member) -> String {
    let def = &schema[member.effective];
    let kind = match def.kind {
        AttributeKind::Explicit { optional: false } => "",
        AttributeKind::Explicit { optional: true } => "OPTIONAL ",
        AttributeKind::Derived(_) => "DERIVE ",
        AttributeKind::Inverse { .. } => "INVERSE ",
    };
    format!("{} : {kind}{}", def.name, schema.type_text(&def.ty))
}

fn each_declaration(versions: &Versions, members: &[Member]) -> Vec<String> {
    let texts = members.iter().zip(versions.schemas);
    let texts: Vec<_> = texts
        .map(|(member, schema)| Some(declaration(schema, member)))
        .collect();
    by_version(versions, &texts)
}

/// Nothing if all versions declare the attribute alike.
pub(super) fn declarations(versions: &Versions, members: &[Member]) -> String {
    match &each_declaration(versions, members)[..] {
        [_] => String::new(),
        all => format!("\n\n- {}", all.join("\n- ")),
    }
}

pub(super) fn unlike_attribute(versions: &Versions, members: &[Member]) -> String {
    format!(
        "{}: no one Rust type holds these",
        each_declaration(versions, members).join("; ")
    )
}

pub(super) fn unshared_attribute(versions: &Versions, row: &[Option<Member>]) -> String {
    let mut names = row
        .iter()
        .zip(versions.schemas)
        .filter_map(|(member, schema)| Some(&schema[(*member)?.effective].name));
    let name = names.next_back().map_or("", String::as_str);
    format!("{}: {}", code(name), only_in(versions, holders(row)))
}

pub(super) fn left_out(attributes: &[String]) -> String {
    match attributes {
        [] => String::new(),
        _ => format!(
            "\n\nThese attributes are left out; `downcast` to a version's own entity to read them.\n\n- {}",
            attributes.join("\n- ")
        ),
    }
}

pub(super) fn unshared_entities(versions: &Versions) -> String {
    const NAMES_ON_A_LINE: usize = 4;
    let mut groups: BTreeMap<Vec<usize>, Vec<String>> = BTreeMap::new();
    for (place, track) in versions.tracks.iter().enumerate() {
        if !versions.is_in_all(place)
            && matches!(track.iter().flatten().next(), Some(Named::Entity(_)))
        {
            let name = versions.names_on(place).into_iter().flatten().last();
            groups
                .entry(holders(track).collect())
                .or_default()
                .extend(name.map(code));
        }
    }
    let paragraph = |(holders, names): (Vec<usize>, Vec<String>)| {
        let lines: Vec<_> = names
            .chunks(NAMES_ON_A_LINE)
            .map(|line| line.join(", "))
            .collect();
        format!(
            "\n\nLeft out, since they are {}:\n{}.",
            only_in(versions, holders.into_iter()),
            lines.join(",\n")
        )
    };
    groups.into_iter().map(paragraph).collect()
}
