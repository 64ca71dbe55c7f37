//! Deferred updates, applied once all records are written: inverse attributes that name an instance, and attributes on
//! references to it.

use express_runtime::{Cancellation, Code};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Names, Shape, Target};
use super::notes::{Notes, brief};
use super::output::{Output, Owner, Repeat};
use super::records::{inside, split};
use super::scalars::Values;
use crate::error::Result;
use crate::types::aggregate;

/// All that is said of one instance.
#[derive(Default)]
struct Said {
    owners: Vec<Owner>,
    repeats: Vec<Repeat>,
}

pub(super) fn apply(
    output: &mut Output,
    names: &mut Names,
    notes: &mut Notes,
    cancellation: &Cancellation,
) -> Result<()> {
    let mut said = FxHashMap::<u64, Said>::default();
    for owner in output.owners.drain(..) {
        said.entry(owner.instance).or_default().owners.push(owner);
    }
    for repeat in output.repeats.drain(..) {
        said.entry(repeat.instance)
            .or_default()
            .repeats
            .push(repeat);
    }
    if said.is_empty() {
        return Ok(());
    }
    let mut text = String::with_capacity(output.text.len() + output.text.len() / 16);
    let mut end = output.head_length();
    let mut copied = 0;
    for record in &mut output.records {
        let start = end;
        end += record.length;
        let Some(entity) = record.entity else {
            continue;
        };
        let Some(said) = said.remove(&record.number) else {
            continue;
        };
        cancellation.check()?;
        text += &output.text[copied..start];
        copied = end;
        let amended = amend(
            &output.text[start..end],
            &names.shape(entity, false),
            &said,
            notes,
        );
        record.length = amended.len();
        text += &amended;
    }
    output.text = text + &output.text[copied..];
    let mut strays: Vec<_> = said.into_iter().collect();
    strays.sort_unstable_by_key(|(number, _)| *number);
    for (_, said) in strays {
        if let Some(owner) = said.owners.first() {
            notes.line = owner.line;
            notes.error(Code::Dangling, || {
                "an inverse attribute refers to no simple instance of this file".to_owned()
            });
        }
        said.repeats.iter().for_each(|repeat| refuse(repeat, notes));
    }
    Ok(())
}

fn amend(line: &str, shape: &Shape, said: &Said, notes: &mut Notes) -> String {
    let (head, values) = line.trim_end().split_once('(').unwrap_or_default();
    let values = split(values.strip_suffix(");").unwrap_or(values));
    let mut values: Vec<_> = values.map(str::to_owned).collect();
    for repeat in &said.repeats {
        if !is_repeated(repeat, shape, &values) {
            refuse(repeat, notes);
        }
    }
    for (field, value) in shape.fields.iter().zip(&mut values) {
        let own = || {
            said.owners
                .iter()
                .filter(|owner| owner.attribute == field.attribute)
        };
        if own().next().is_some() && aggregate(field.ty).is_some() {
            *value = with_members(value, own());
        } else {
            own().for_each(|owner| set(value, owner, &field.name, notes));
        }
    }
    for owner in &said.owners {
        if shape
            .fields
            .iter()
            .all(|field| field.attribute != owner.attribute)
        {
            notes.line = owner.line;
            notes.error(Code::Type, || {
                let entity = shape.entity.name();
                format!(
                    "an {entity} has no {}, so it cannot stand in this inverse attribute",
                    owner.attribute.name()
                )
            });
        }
    }
    format!("{head}({});\n", values.join(","))
}

fn is_repeated(repeat: &Repeat, shape: &Shape, values: &[String]) -> bool {
    let Some((member, _)) = shape.member(&repeat.name) else {
        return false;
    };
    let Target::Slot(place) = member.target else {
        return false;
    };
    let mut given = Values::default();
    given.add_text(&member.kind, &repeat.text, 0, &mut Notes::default());
    let own = values.get(place).map_or("", String::as_str);
    own != "$" && given.text == inside(own).unwrap_or(own)
}

fn refuse(repeat: &Repeat, notes: &mut Notes) {
    notes.line = repeat.line;
    notes.error(Code::AttributeCount, || {
        format!(
            "{} is not read, since it stands on a reference and its instance differs",
            brief(&repeat.name)
        )
    });
}

/// The list with those owners added that it lacks.
fn with_members<'o>(list: &str, owners: impl Iterator<Item = &'o Owner>) -> String {
    let mut members = inside(list).unwrap_or_default().to_owned();
    let numbers = split(&members).filter_map(|member| member.strip_prefix('#')?.parse().ok());
    let mut known: FxHashSet<u64> = numbers.collect();
    for owner in owners.filter(|owner| known.insert(owner.owner)) {
        members += if members.is_empty() { "#" } else { ",#" };
        members += itoa::Buffer::new().format(owner.owner);
    }
    format!("({members})")
}

fn set(value: &mut String, owner: &Owner, name: &str, notes: &mut Notes) {
    let reference = format!("#{}", owner.owner);
    if value == "$" {
        *value = reference;
    } else if *value != reference {
        notes.line = owner.line;
        notes.error(Code::Inverse, || {
            format!(
                "{name} is {} already, so this inverse cannot make it {reference}",
                brief(value)
            )
        });
    }
}
