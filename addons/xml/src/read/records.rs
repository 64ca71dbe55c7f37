//! The Part 21 text that is being made.

use std::ops::Range;
use std::rc::Rc;

use express_runtime::{AttributeInfo, AttributeKind, Code, Source};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Shape;
use super::notes::Notes;
use crate::error::Result;
use crate::types::aggregate;

/// An instance, or a part of a complex one, whose element is open.
pub(super) struct Record {
    pub shape: Rc<Shape>,
    pub number: u64,
    pub line: u64,
    pub text: String,
    pub slots: Vec<Option<Range<usize>>>,
}

impl Record {
    pub fn written(&self, name: &str) -> Option<&str> {
        let place = self
            .shape
            .fields
            .iter()
            .position(|field| field.name == name)?;
        Some(&self.text[self.slots[place].clone()?])
    }

    /// Takes what has been appended to `text` since `start` as a value. A list that comes again goes on.
    pub fn fill(&mut self, place: usize, start: usize, notes: &mut Notes) {
        let (field, new) = (&self.shape.fields[place], start..self.text.len());
        self.slots[place] = Some(
            match self.slots[place]
                .clone()
                .filter(|old| &self.text[old.clone()] != "$")
            {
                None => new,
                Some(old) => match (
                    inside(&self.text[old.clone()]),
                    inside(&self.text[new.clone()]),
                ) {
                    (Some(first), Some(second)) if aggregate(field.ty).is_some() => {
                        notes.deviation("an element is repeated for each member of its list");
                        let addition = format!(
                            "{}{second})",
                            if first.is_empty() || second.is_empty() {
                                ""
                            } else {
                                ","
                            }
                        );
                        // The usual case copies nothing, so that many repeats take linear time.
                        let start = if old.end == new.start {
                            self.text.truncate(old.end - 1);
                            old.start
                        } else {
                            self.text.extend_from_within(old.start..old.end - 1);
                            new.end
                        };
                        self.text += &addition;
                        start..self.text.len()
                    }
                    _ => {
                        notes.error(Code::AttributeCount, || {
                            format!("{} is given twice; the second is not read", field.name)
                        });
                        old
                    }
                },
            },
        );
    }

    fn write(&self, out: &mut String, is_derived: impl Fn(AttributeInfo) -> bool) {
        out.extend([&self.shape.keyword, "("]);
        for (place, (field, slot)) in self.shape.fields.iter().zip(&self.slots).enumerate() {
            let absent = if field.is_derived || is_derived(field.attribute) {
                "*"
            } else {
                "$"
            };
            out.extend([
                if place > 0 { "," } else { "" },
                slot.clone().map_or(absent, |range| &self.text[range]),
            ]);
        }
        out.push(')');
    }
}

fn inside(list: &str) -> Option<&str> {
    list.strip_prefix('(')?.strip_suffix(')')
}

/// The values between the commas that lie in no string or list.
pub(super) fn split(values: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut is_quoted) = (0i64, false);
    values.split(move |c| {
        match c {
            '\'' => is_quoted = !is_quoted,
            '(' if !is_quoted => depth += 1,
            ')' if !is_quoted => depth -= 1,
            _ => {}
        }
        c == ',' && depth == 0 && !is_quoted
    })
}

/// One record a line.
pub(super) struct Output {
    text: String,
    lines: Vec<u64>,
    head_lines: usize,
    /// What inverse attributes have said: for an instance, its attribute, an instance in that, and the line.
    pub owners: FxHashMap<u64, Vec<(AttributeInfo, u64, u64)>>,
    /// Of each line after the head; no shape for a complex instance.
    records: Vec<(u64, Option<Rc<Shape>>)>,
}

impl Output {
    pub fn new(head: String) -> Self {
        let head_lines = head.lines().count();
        Self {
            lines: vec![1; head_lines],
            head_lines,
            text: head,
            owners: FxHashMap::default(),
            records: Vec::new(),
        }
    }

    fn add(
        &mut self,
        number: u64,
        line: u64,
        shape: Option<Rc<Shape>>,
        write: impl FnOnce(&mut String),
    ) {
        self.text
            .extend(["#", itoa::Buffer::new().format(number), "="]);
        write(&mut self.text);
        self.text += ";\n";
        self.lines.push(line);
        self.records.push((number, shape));
    }

    pub fn add_simple(&mut self, record: &Record) {
        self.add(
            record.number,
            record.line,
            Some(record.shape.clone()),
            |out| record.write(out, |_| false),
        );
    }

    pub fn add_complex(&mut self, number: u64, line: u64, parts: &[Record]) {
        let attributes = parts.iter().flat_map(|part| part.shape.entity.attributes());
        let derived: FxHashSet<_> = attributes
            .filter(|attribute| attribute.kind() == AttributeKind::Derived)
            .map(AttributeInfo::first_declaration)
            .collect();
        self.add(number, line, None, |out| {
            out.push('(');
            parts
                .iter()
                .for_each(|part| part.write(out, |attribute| derived.contains(&attribute)));
            out.push(')');
        });
    }

    pub fn finish(mut self, mut notes: Notes) -> Result<Source> {
        if !self.owners.is_empty() {
            self.apply_inverses(&mut notes);
        }
        self.text += "ENDSEC;\nEND-ISO-10303-21;\n";
        self.lines.extend([notes.line; 2]);
        Ok(Source::translated(
            self.text.into_bytes(),
            self.lines,
            notes.into_findings(),
        )?)
    }

    fn apply_inverses(&mut self, notes: &mut Notes) {
        let (mut text, mut lines) = (
            String::with_capacity(self.text.len() + self.text.len() / 16),
            self.text.split_inclusive('\n'),
        );
        text.extend(lines.by_ref().take(self.head_lines));
        for (line, (number, shape)) in lines.zip(&self.records) {
            let Some((shape, owners)) = shape
                .as_ref()
                .and_then(|shape| Some((shape, self.owners.remove(number)?)))
            else {
                text += line;
                continue;
            };
            let (head, values) = line.trim_end().split_once('(').unwrap_or_default();
            let mut values: Vec<_> = split(values.strip_suffix(");").unwrap_or(values))
                .map(str::to_owned)
                .collect();
            for (field, value) in shape.fields.iter().zip(&mut values) {
                let own = owners
                    .iter()
                    .filter(|(attribute, ..)| *attribute == field.attribute);
                add_owners(
                    value,
                    aggregate(field.ty).is_some(),
                    own.map(|&(_, owner, line)| (format!("#{owner}"), line)),
                    &field.name,
                    notes,
                );
            }
            for (attribute, _, line) in owners.iter().filter(|(attribute, ..)| {
                shape
                    .fields
                    .iter()
                    .all(|field| field.attribute != *attribute)
            }) {
                notes.line = *line;
                notes.error(Code::Type, || {
                    format!(
                        "an {} has no {}, so it cannot stand in this inverse attribute",
                        shape.entity.name(),
                        attribute.name()
                    )
                });
            }
            text.extend([head, "(", &values.join(","), ");\n"]);
        }
        self.text = text;
        let mut strays: Vec<_> = self.owners.drain().map(|(_, owners)| owners[0].2).collect();
        strays.sort_unstable();
        for line in strays {
            notes.line = line;
            notes.error(Code::Dangling, || {
                "an inverse attribute refers to no simple instance of this file".to_owned()
            });
        }
    }
}

fn add_owners(
    value: &mut String,
    is_list: bool,
    owners: impl Iterator<Item = (String, u64)>,
    name: &str,
    notes: &mut Notes,
) {
    let mut owners = owners.peekable();
    if owners.peek().is_none() {
        return;
    }
    if is_list {
        let mut members: Vec<String> = inside(value)
            .filter(|members| !members.is_empty())
            .into_iter()
            .flat_map(split)
            .map(str::to_owned)
            .collect();
        let mut known: FxHashSet<_> = members.iter().cloned().collect();
        members.extend(
            owners
                .map(|(owner, _)| owner)
                .filter(|owner| known.insert(owner.clone())),
        );
        *value = format!("({})", members.join(","));
        return;
    }
    for (owner, line) in owners {
        if value == "$" {
            *value = owner;
        } else if *value != owner {
            notes.line = line;
            notes.error(Code::Inverse, || format!("this makes {owner} the {name} of an instance that has {value} there; it is not read"));
        }
    }
}
