//! The prose of a schema.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::entry::{Entry, Role};
use super::text::Text;

/// The documentation of a schema: [`Entry`]s by name. Entries of the same name are merged, part by part.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prose {
    /// By whether it is a topic, and its name in lower case.
    entries: BTreeMap<(bool, String), Entry>,
    pub(crate) folders: Vec<PathBuf>,
    /// Each with its file and line.
    pub(super) warnings: Vec<((String, u32), String)>,
}

impl Prose {
    /// An empty collection.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an entry, or merges it into the existing one of that name.
    pub fn add(&mut self, entry: Entry) {
        let key = (entry.is_topic(), entry.name.to_lowercase());
        match self.entries.get_mut(&key) {
            Some(earlier) => earlier.merge(entry),
            None => _ = self.entries.insert(key, entry),
        }
    }

    /// Merges another collection into this one.
    #[must_use]
    pub fn with(mut self, others: Self) -> Self {
        others
            .entries
            .into_values()
            .for_each(|entry| self.add(entry));
        self.folders.extend(others.folders);
        self.warnings.extend(others.warnings);
        self
    }

    /// Records a source folder, so that cargo reruns a build script when the folder changes.
    #[must_use]
    pub fn read_from(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folders.push(folder.into());
        self
    }

    /// Records that part of the source was skipped. Loading a schema passes that on as the warning `incomplete-prose`.
    pub fn warn(&mut self, file: impl Into<String>, line: u32, message: impl Into<String>) {
        self.warnings.push(((file.into(), line), message.into()));
    }

    /// The documentation of a rule. The name is `Entity.Label`, as in a finding.
    pub fn explain(&self, rule: &str) -> Option<&Text> {
        let (declarer, label) = rule.split_once('.')?;
        let text = &self.declaration(declarer)?.find(Role::Rule, label)?.text;
        (!text.is_empty()).then_some(text)
    }

    /// The description of the declaration of this name, such as a global rule.
    pub fn describe(&self, name: &str) -> Option<&Text> {
        Some(&self.declaration(name)?.text).filter(|text| !text.is_empty())
    }

    pub(crate) fn declaration(&self, name: &str) -> Option<&Entry> {
        self.entries.get(&(false, name.to_lowercase()))
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.entries.values()
    }
}

impl FromIterator<Entry> for Prose {
    fn from_iter<I: IntoIterator<Item = Entry>>(entries: I) -> Self {
        let mut prose = Self::new();
        entries.into_iter().for_each(|entry| prose.add(entry));
        prose
    }
}
