//! The Part 21 output, with one record per line.

use express_runtime::{AttributeInfo, AttributeKind, EntityInfo};
use rustc_hash::FxHashSet;

use super::records::Record;

#[derive(Default)]
pub(super) struct Output {
    /// The head, unless this is a chunk, and then the records.
    pub text: String,
    pub records: Vec<Written>,
    pub owners: Vec<Owner>,
    pub repeats: Vec<Repeat>,
}

pub(super) struct Written {
    pub number: u64,
    /// In the XML.
    pub line: u64,
    /// Of its text, with the line end.
    pub length: usize,
    /// `None` for a complex instance.
    pub entity: Option<EntityInfo>,
}

/// What an inverse attribute of `owner` says: that `instance` has `owner` in this attribute.
pub(super) struct Owner {
    pub instance: u64,
    pub attribute: AttributeInfo,
    pub owner: u64,
    pub line: u64,
}

/// An XML attribute on a reference to `instance`. It loses nothing if the instance has the same value.
pub(super) struct Repeat {
    pub instance: u64,
    pub name: String,
    pub text: String,
    pub line: u64,
}

impl Output {
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// The length of the text before the first record.
    pub fn head_length(&self) -> usize {
        self.text.len()
            - self
                .records
                .iter()
                .map(|record| record.length)
                .sum::<usize>()
    }

    fn add(
        &mut self,
        number: u64,
        line: u64,
        entity: Option<EntityInfo>,
        write: impl FnOnce(&mut String),
    ) {
        let start = self.text.len();
        self.text.push('#');
        self.text.push_str(itoa::Buffer::new().format(number));
        self.text.push('=');
        write(&mut self.text);
        self.text.push_str(";\n");
        self.records.push(Written {
            number,
            line,
            length: self.text.len() - start,
            entity,
        });
    }

    pub fn add_simple(&mut self, record: &Record) {
        let entity = Some(record.shape.entity);
        self.add(record.number, record.line, entity, |out| {
            record.write(out, |_| false)
        });
    }

    pub fn add_complex(&mut self, number: u64, line: u64, parts: &[Record]) {
        let attributes = parts.iter().flat_map(|part| part.shape.entity.attributes());
        let derived: FxHashSet<_> = attributes
            .filter(|attribute| attribute.kind() == AttributeKind::Derived)
            .map(AttributeInfo::first_declaration)
            .collect();
        self.add(number, line, None, |out| {
            out.push('(');
            for part in parts {
                part.write(out, |attribute| derived.contains(&attribute));
            }
            out.push(')');
        });
    }

    /// Adds the output of a chunk.
    pub fn append(&mut self, mut chunk: Self, lines_before: u64) {
        let records = chunk.records.iter_mut().map(|record| &mut record.line);
        let owners = chunk.owners.iter_mut().map(|owner| &mut owner.line);
        let repeats = chunk.repeats.iter_mut().map(|repeat| &mut repeat.line);
        records
            .chain(owners)
            .chain(repeats)
            .for_each(|line| *line += lines_before);
        self.text += &chunk.text;
        self.records.append(&mut chunk.records);
        self.owners.append(&mut chunk.owners);
        self.repeats.append(&mut chunk.repeats);
    }

    /// The whole text, and for each of its lines that of the XML.
    pub fn finish(mut self, last_line: u64) -> (Vec<u8>, Vec<u64>) {
        let head = self.text[..self.head_length()].lines().map(|_| 1);
        let records = self.records.iter().map(|record| record.line);
        let lines = head.chain(records).chain([last_line; 2]).collect();
        self.text += "ENDSEC;\nEND-ISO-10303-21;\n";
        (self.text.into_bytes(), lines)
    }
}
