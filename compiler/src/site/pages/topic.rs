//! The page of something that the schema does not declare.

use askama::Template;

use super::frame::Frame;
use super::further::{Anchors, Further, Translations};
use super::html::{Html, Writer};
use super::search_index::Index;
use crate::prose::Entry;
use crate::site::versions::{Version, Versions};

#[derive(Template)]
#[template(path = "topic.html")]
pub struct Page<'a> {
    frame: Frame,
    entry: &'a Entry,
    translations: Translations<'a>,
    text: Html,
    details: Html,
    sections: Vec<Further<'a>>,
}

pub fn page<'a>(
    versions: &Versions<'_>,
    here: &Version<'_>,
    entry: &'a Entry,
    writer: &Writer<'_>,
) -> Page<'a> {
    let mut anchors = Anchors::new();
    let mut sections = Vec::from_iter(Further::of_members(entry, writer, &mut anchors));
    sections.extend(Further::all(entry, writer, &mut anchors));
    let mut frame = Frame::new(versions, here, &entry.name, |version| {
        Some(&version.topics.find(&entry.name)?.href)
    });
    frame.knows_absence = false;
    for section in &sections {
        frame.list_section(section.title, &section.anchor);
    }
    Page {
        frame,
        entry,
        translations: Translations::of(Some(entry)),
        text: writer.prose(&entry.text),
        details: writer.prose(&entry.details),
        sections,
    }
}

impl Page<'_> {
    /// What search finds on it, if it lies at `href`.
    pub fn names(&self, href: &str) -> Index {
        let mut index = Index::default();
        let owner = &self.entry.name;
        index.add(owner, &self.entry.kind, href);
        index.add_translations(self.entry, owner, href);
        let items = self.sections.iter().flat_map(Further::all_items);
        for item in items.filter(|item| !item.entry.kind.is_empty()) {
            let name = format!("{owner}.{}", item.entry.name);
            let href = format!("{href}#{}", item.anchor);
            index.add(&name, &item.entry.kind, &href);
            index.add_translations(item.entry, &name, &href);
        }
        index
    }
}
