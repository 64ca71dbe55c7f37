//! An instance, or a part of a complex one, whose element is open.

use std::ops::Range;
use std::rc::Rc;

use express_runtime::{AttributeInfo, Code};

use super::names::Shape;
use super::notes::Notes;
use crate::types::aggregate;

/// The memory of a record, which the next one uses again.
#[derive(Default)]
pub(super) struct Buffers {
    text: String,
    slots: Vec<Option<Range<usize>>>,
}

pub(super) struct Record {
    pub shape: Rc<Shape>,
    pub number: u64,
    pub line: u64,
    /// Its values as Part 21, in the order of the XML.
    pub text: String,
    /// For each field, the place of its value in `text`.
    slots: Vec<Option<Range<usize>>>,
    /// Further members of lists whose element is repeated: the field, and their place in `text`.
    additions: Vec<(usize, Range<usize>)>,
}

impl Record {
    pub fn new(shape: Rc<Shape>, number: u64, line: u64, mut buffers: Buffers) -> Self {
        buffers.text.clear();
        buffers.slots.clear();
        buffers.slots.resize(shape.fields.len(), None);
        Self {
            shape,
            number,
            line,
            text: buffers.text,
            slots: buffers.slots,
            additions: Vec::new(),
        }
    }

    pub fn into_buffers(self) -> Buffers {
        Buffers {
            text: self.text,
            slots: self.slots,
        }
    }

    pub fn has(&self, place: usize) -> bool {
        self.slots[place].is_some()
    }

    pub fn written(&self, name: &str) -> Option<&str> {
        let place = self
            .shape
            .fields
            .iter()
            .position(|field| field.name == name)?;
        Some(&self.text[self.slots[place].clone()?])
    }

    /// Takes what has been appended to `text` since `start` as a value. A list that comes again is continued.
    pub fn fill(&mut self, place: usize, start: usize, notes: &mut Notes) {
        let new = start..self.text.len();
        let Some(old) = self.slots[place]
            .clone()
            .filter(|old| &self.text[old.clone()] != "$")
        else {
            self.slots[place] = Some(new);
            return;
        };
        let field = &self.shape.fields[place];
        let are_lists = [old, new.clone()]
            .into_iter()
            .all(|range| inside(&self.text[range]).is_some());
        if are_lists && aggregate(field.ty).is_some() {
            notes.deviation("an element is repeated for each member of its list");
            self.additions.push((place, new.start + 1..new.end - 1));
        } else {
            notes.error(Code::AttributeCount, || {
                format!("{} is given twice; the second is not read", field.name)
            });
        }
    }

    pub fn replace(&mut self, place: usize, value: &str) {
        self.slots[place] = Some(self.text.len()..self.text.len() + value.len());
        self.text += value;
    }

    /// Puts the additions into their lists. Each list is copied once, however its elements alternate with others.
    pub fn join_lists(&mut self) {
        let mut additions = std::mem::take(&mut self.additions);
        additions.sort_by_key(|(place, _)| *place);
        for group in additions.chunk_by(|a, b| a.0 == b.0) {
            let place = group[0].0;
            let slot = self.slots[place].clone().unwrap_or_default();
            // An instruction may have replaced the list, with the members before it.
            let Some(first) = inside(&self.text[slot.clone()]) else {
                continue;
            };
            let later = group.iter().filter(|(_, range)| range.start > slot.start);
            let members = [first]
                .into_iter()
                .chain(later.map(|(_, range)| &self.text[range.clone()]));
            let members: Vec<_> = members.filter(|text| !text.is_empty()).collect();
            self.replace(place, &format!("({})", members.join(",")));
        }
    }

    pub fn write(&self, out: &mut String, is_derived: impl Fn(AttributeInfo) -> bool) {
        out.push_str(&self.shape.keyword);
        out.push('(');
        for (place, (field, slot)) in self.shape.fields.iter().zip(&self.slots).enumerate() {
            if place > 0 {
                out.push(',');
            }
            match slot {
                Some(range) => out.push_str(&self.text[range.clone()]),
                None if field.is_derived || is_derived(field.attribute) => out.push('*'),
                None => out.push('$'),
            }
        }
        out.push(')');
    }
}

/// The members of a list, without its brackets.
pub(super) fn inside(list: &str) -> Option<&str> {
    list.strip_prefix('(')?.strip_suffix(')')
}

/// The values between the commas that lie in no string or list.
pub(super) fn split(values: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0i64;
    let mut is_quoted = false;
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
