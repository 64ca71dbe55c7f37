//! `show` for people.

use std::io::{self, Write};

use anstyle::Style;
use express_compiler::site::outline::{AttributeGroup, Catalog, Link, Outline};

use crate::output::{FAINT, STRONG, printable};

/// Lists of names wrap here.
const WIDTH: usize = 100;
const PLAIN: Style = Style::new();

pub fn schema(out: &mut impl Write, catalog: &Catalog<'_>) -> io::Result<()> {
    let schema = catalog.schema;
    writeln!(
        out,
        "{FAINT}schema{FAINT:#} {STRONG}{}{STRONG:#}",
        schema.name
    )?;
    block(out, 2, FAINT, schema.version.as_deref().unwrap_or_default())?;
    block(out, 2, PLAIN, &schema.description)?;
    for list in catalog.lists() {
        heading(out, &format!("{} ({})", list.title, list.links.len()))?;
        names(out, &list.links)?;
    }
    Ok(())
}

pub fn declaration(out: &mut impl Write, outline: &Outline) -> io::Result<()> {
    let Outline { kind, name, .. } = outline;
    writeln!(out, "{FAINT}{kind}{FAINT:#} {STRONG}{name}{STRONG:#}")?;
    block(out, 2, PLAIN, &wrapped(&outline.description.plain(), 2))?;
    for fact in &outline.facts {
        heading(out, fact.label)?;
        block(out, 2, PLAIN, &fact.value.plain())?;
    }
    for (title, links) in [
        ("Supertypes", &outline.supertypes),
        ("Further supertypes", &outline.further_supertypes),
        ("Subtypes", &outline.subtypes),
    ] {
        if !links.is_empty() {
            heading(out, title)?;
            names(out, links)?;
        }
    }
    attributes(out, &outline.attributes)?;
    if !outline.items.is_empty() {
        heading(out, "Items")?;
    }
    for item in &outline.items {
        block(out, 2, PLAIN, &item.name)?;
        block(out, 4, FAINT, &wrapped(&item.description.plain(), 4))?;
    }
    for group in &outline.members {
        match &group.through {
            Some(through) => heading(out, &format!("Members through {}", through.text))?,
            None => heading(out, "Members")?,
        }
        names(out, &group.links)?;
    }
    if outline.has_body {
        heading(out, "Source")?;
        return block(out, 2, PLAIN, &outline.source.plain());
    }
    if !outline.rules.is_empty() {
        heading(out, "Rules")?;
    }
    for group in &outline.rules {
        for rule in &group.rules {
            let (owner, label, kind) = (&group.declared_by.text, &rule.label.text, rule.kind);
            writeln!(out, "  {owner}.{label} {FAINT}({kind}){FAINT:#}")?;
            block(out, 4, FAINT, &wrapped(&rule.description.plain(), 4))?;
            block(out, 4, PLAIN, &rule.code.plain())?;
        }
    }
    Ok(())
}

fn attributes(out: &mut impl Write, groups: &[AttributeGroup]) -> io::Result<()> {
    let rows = || groups.iter().flat_map(|group| &group.rows);
    let Some(name_width) = rows().map(|row| row.name.text.len()).max() else {
        return Ok(());
    };
    let type_width = rows().map(|row| row.ty.plain().len()).max().unwrap_or(0);
    let cardinality_width = rows().map(|row| row.cardinality.len()).max().unwrap_or(0);
    heading(out, "Attributes")?;
    for group in groups {
        block(out, 2, STRONG, &group.declared_by.text)?;
        for row in &group.rows {
            let position = row.position.map(|n| n.to_string()).unwrap_or_default();
            let (name, ty, cardinality) = (&row.name.text, row.ty.plain(), &row.cardinality);
            let kind = if row.kind == "explicit" { "" } else { row.kind };
            let line = format!(
                "{position:>5} {name:name_width$}  {ty:type_width$}  \
                 {cardinality:cardinality_width$}  {kind}"
            );
            block(out, 0, PLAIN, line.trim_end())?;
            block(out, 8, FAINT, &wrapped(&row.description.plain(), 8))?;
            block(out, 8, FAINT, &row.note.plain())?;
            if !row.value.is_empty() {
                block(out, 8, FAINT, &format!(":= {}", row.value.plain()))?;
            }
        }
    }
    Ok(())
}

fn heading(out: &mut impl Write, title: &str) -> io::Result<()> {
    writeln!(out, "\n{STRONG}{title}{STRONG:#}")
}

/// Nothing for empty text.
fn block(out: &mut impl Write, indent: usize, style: Style, text: &str) -> io::Result<()> {
    for line in text.lines().map(printable) {
        let indent = if line.is_empty() { 0 } else { indent };
        writeln!(out, "{:indent$}{style}{line}{style:#}", "")?;
    }
    Ok(())
}

fn names(out: &mut impl Write, links: &[Link]) -> io::Result<()> {
    let indent = 2;
    let mut text = String::new();
    let mut column = indent;
    for Link { text: name, .. } in links {
        if !text.is_empty() {
            let fits = column + name.len() + 3 <= WIDTH;
            text.push_str(if fits { ", " } else { ",\n" });
            column = if fits { column + 2 } else { indent };
        }
        text.push_str(name);
        column += name.len();
    }
    block(out, indent, PLAIN, &text)
}

/// Breaks long lines at blanks. The further lines of a list's item hang under its first.
fn wrapped(text: &str, indent: usize) -> String {
    let mut lines = Vec::new();
    for line in text.lines() {
        let content = line.trim_start_matches([' ', '-']);
        let hang = " ".repeat((line.len() - content.len()).min(WIDTH / 2));
        let mut current = line[..line.len() - content.len()].to_owned();
        for word in content.split_inclusive(' ') {
            let width = indent + current.chars().count() + word.trim_end().chars().count();
            if width > WIDTH && current.len() > hang.len() {
                lines.push(
                    std::mem::replace(&mut current, hang.clone())
                        .trim_end()
                        .to_owned(),
                );
            }
            current += word;
        }
        lines.push(current);
    }
    lines.join("\n")
}
