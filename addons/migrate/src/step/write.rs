//! Writes the new text of a model and gathers the changes. Records that need no change keep their text.

use std::collections::BTreeMap;

use express_runtime::{Instance, Model};
use rustc_hash::FxHashMap;

use super::output::record;
use super::plan::{Layout, names};
use super::rewrite::Changed;
use crate::change::{Change, Kind, Note};
use crate::error::{Error, Result};

/// The new text of a model, with its old header.
pub(crate) struct Written {
    pub text: Vec<u8>,
    /// How much of it stands before the first record.
    pub head_size: usize,
    pub changes: Vec<Change>,
    /// The highest that any instance has had so far.
    pub last_number: u64,
}

pub(super) struct Writer<'m> {
    source: &'m [u8],
    head_size: usize,
    line_end: &'static str,
    text: Vec<u8>,
    /// How much of `source` has been dealt with.
    copied: usize,
    last_number: u64,
    /// The numbers of new instances, by their records: those that are alike are one.
    made: FxHashMap<String, u64>,
    notes: BTreeMap<Note, Vec<u64>>,
}

pub(super) fn subject(instance: Instance<'_>) -> String {
    names(&instance.entities().collect::<Vec<_>>())
}

impl<'m> Writer<'m> {
    /// New instances get the numbers after `last_number`.
    pub fn new<S>(model: &'m Model<S>, last_number: u64) -> Result<Self> {
        let source = (model.source()).ok_or_else(|| Error::new("the model has no text"))?;
        let has_crlf = source.windows(2).take(1000).any(|pair| pair == b"\r\n");
        let first = model.instances().next().and_then(Instance::source_range);
        Ok(Self {
            source,
            head_size: first.map_or(source.len(), |range| range.start),
            line_end: if has_crlf { "\r\n" } else { "\n" },
            text: Vec::with_capacity(source.len() + source.len() / 8),
            copied: 0,
            last_number,
            made: FxHashMap::default(),
            notes: BTreeMap::new(),
        })
    }

    pub fn note(&mut self, note: Note, number: u64) {
        self.notes.entry(note).or_default().push(number);
    }

    pub fn note_all(&mut self, note: Note, numbers: Vec<u64>) {
        self.notes.entry(note).or_default().extend(numbers);
    }

    /// Copies the text up to the instance's record, and gives that. Instances must come in the order of the file.
    fn take_record(&mut self, instance: Instance<'_>) -> Result<&'m [u8]> {
        let range = instance
            .source_range()
            .ok_or_else(|| Error::new(format!("{instance} has no text")))?;
        self.text
            .extend_from_slice(&self.source[self.copied..range.start]);
        self.copied = range.end;
        Ok(&self.source[range])
    }

    pub fn remove(&mut self, instance: Instance<'_>) -> Result<()> {
        self.take_record(instance)?;
        if self.text.ends_with(b"\n")
            && self.source[self.copied..].starts_with(self.line_end.as_bytes())
        {
            self.copied += self.line_end.len();
        }
        Ok(())
    }

    /// Writes its new record, and after that those of the instances that were made for it.
    pub fn replace(
        &mut self,
        instance: Instance<'_>,
        layout: &Layout,
        changed: &Changed,
    ) -> Result<()> {
        let number = instance.id().number();
        for note in &changed.notes {
            self.note(note.clone(), number);
        }
        let Some(values) = &changed.values else {
            return Ok(());
        };
        let mut numbers = Vec::new();
        let mut further = String::new();
        for (entity, values) in &changed.made {
            let record = record(&Layout::new(&[*entity]), values, &numbers);
            if let Some(&known) = self.made.get(&record) {
                numbers.push(known);
                continue;
            }
            self.last_number += 1;
            let new = self.last_number;
            further += &format!("{}#{new}={record};", self.line_end);
            let message = format!("was made for {}", subject(instance));
            self.note((Kind::Created, entity.name().to_owned(), message), new);
            self.made.insert(record, new);
            numbers.push(new);
        }
        self.put(instance, &record(layout, values, &numbers))?;
        self.text.extend(further.bytes());
        Ok(())
    }

    /// Gives an instance this record.
    pub fn put(&mut self, instance: Instance<'_>, record: &str) -> Result<()> {
        match head(self.take_record(instance)?) {
            Some(head) => self.text.extend(head),
            None => self
                .text
                .extend(format!("#{}=", instance.id().number()).bytes()),
        }
        self.text.extend(record.bytes().chain([b';']));
        Ok(())
    }

    /// Writes new records, whose numbers ascend, after that of the model's last instance.
    pub fn append(&mut self, last: Instance<'_>, new: &[(u64, String)]) -> Result<()> {
        if last
            .source_range()
            .is_none_or(|range| self.copied <= range.start)
        {
            let record = self.take_record(last)?;
            self.text.extend(record);
        }
        for (number, record) in new {
            let line = format!("#{number}={record};");
            match self.text.ends_with(b"\n") {
                true => self.text.extend(line.bytes().chain(self.line_end.bytes())),
                false => self.text.extend(self.line_end.bytes().chain(line.bytes())),
            }
            self.last_number = *number;
        }
        Ok(())
    }

    /// `step` is the name of the new schema.
    pub fn finish(mut self, step: &'static str) -> Written {
        self.text.extend_from_slice(&self.source[self.copied..]);
        let changes = self
            .notes
            .into_iter()
            .map(|((kind, subject, message), mut instances)| {
                instances.sort_unstable();
                instances.dedup();
                Change {
                    kind,
                    subject,
                    message,
                    instances,
                    step,
                }
            });
        Written {
            text: self.text,
            head_size: self.head_size,
            changes: changes.collect(),
            last_number: self.last_number,
        }
    }
}

/// What stands before a record's entity, as the exporter wrote it; `None` if a comment does.
fn head(record: &[u8]) -> Option<&[u8]> {
    let equals = record.iter().position(|&byte| byte == b'=')?;
    let rest = record[equals + 1..].trim_ascii_start();
    (!record[..equals].contains(&b'/')).then(|| &record[..record.len() - rest.len()])
}

/// Of all that the text mentions, so that no broken reference or unread record comes to mean a new instance.
pub(crate) fn highest_number(text: &[u8]) -> u64 {
    let number = |rest: &[u8]| {
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        str::from_utf8(&rest[..digits]).ok()?.parse::<u64>().ok()
    };
    let numbers = text.split(|&byte| byte == b'#').skip(1).filter_map(number);
    numbers
        .filter(|&number| number < 1 << 62)
        .max()
        .unwrap_or(0)
}
