//! The sections that an entry of prose adds to a page.

use askama::Template;

use super::html::{Html, Writer};
use crate::prose::{Element, Entry, Role};
use crate::site::file_names::FileNames;

/// A section, or a heading in one.
#[derive(Template)]
#[template(path = "further.html")]
pub struct Further<'a> {
    pub title: &'a str,
    pub anchor: String,
    /// 0 for a section, which the page frames. From 2 on it starts folded.
    level: usize,
    kind: &'a str,
    text: Html,
    details: Html,
    items: Vec<Item<'a>>,
    parts: Vec<Further<'a>>,
    /// It is nothing but code.
    pub is_listing: bool,
}

impl askama::filters::HtmlSafe for Further<'_> {}

pub struct Item<'a> {
    pub entry: &'a Entry,
    pub anchor: String,
    name: Html,
    text: Html,
    details: Html,
    translations: Translations<'a>,
}

/// A name in other languages.
#[derive(Default, Template)]
#[template(path = "translations.html")]
pub struct Translations<'a> {
    pub names: &'a [(String, String)],
}

impl askama::filters::HtmlSafe for Translations<'_> {}

impl<'a> Translations<'a> {
    pub fn of(entry: Option<&'a Entry>) -> Self {
        Self {
            names: entry.map_or(&[], |entry| &entry.translations),
        }
    }
}

/// Gives out the ids of one page.
pub struct Anchors(FileNames);

impl Anchors {
    pub fn new() -> Self {
        Self(FileNames::without("index"))
    }

    /// No member and no part of the frame has an id that begins so.
    fn claim(&mut self, word: &str, name: &str) -> String {
        format!("{word}-{}", self.0.claim(name))
    }
}

impl<'a> Further<'a> {
    /// The sections of an entry.
    pub fn all(entry: &'a Entry, writer: &Writer<'_>, anchors: &mut Anchors) -> Vec<Self> {
        Self::parts(entry, 0, writer, anchors)
    }

    fn parts(
        entry: &'a Entry,
        level: usize,
        writer: &Writer<'_>,
        anchors: &mut Anchors,
    ) -> Vec<Self> {
        let sections = entry
            .parts
            .iter()
            .filter(|(role, _)| *role == Role::Section);
        sections
            .map(|(_, part)| Self::new(part, level, writer, anchors))
            .collect()
    }

    fn new(entry: &'a Entry, level: usize, writer: &Writer<'_>, anchors: &mut Anchors) -> Self {
        let mut blocks = entry.text.elements().chain(entry.details.elements());
        Self {
            title: &entry.name,
            anchor: anchors.claim("about", &entry.name.to_lowercase()),
            level,
            kind: &entry.kind,
            text: writer.prose(&entry.text),
            details: writer.prose(&entry.details),
            items: items(entry, writer, anchors),
            parts: Self::parts(entry, level + 1, writer, anchors),
            is_listing: entry.parts.is_empty()
                && blocks.all(|(element, _)| *element == Element::CodeBlock),
        }
    }

    /// A topic's own attributes, rules and items, which no declaration has a place for.
    pub fn of_members(
        entry: &'a Entry,
        writer: &Writer<'_>,
        anchors: &mut Anchors,
    ) -> Option<Self> {
        let items = items(entry, writer, anchors);
        (!items.is_empty()).then(|| Self {
            title: "Items",
            anchor: "items".to_owned(),
            level: 0,
            kind: "",
            text: Html::default(),
            details: Html::default(),
            items,
            parts: Vec::new(),
            is_listing: false,
        })
    }

    /// At any depth.
    pub fn all_items(&self) -> Vec<&Item<'a>> {
        self.items
            .iter()
            .chain(self.parts.iter().flat_map(Self::all_items))
            .collect()
    }
}

fn items<'a>(entry: &'a Entry, writer: &Writer<'_>, anchors: &mut Anchors) -> Vec<Item<'a>> {
    let items = entry
        .parts
        .iter()
        .filter(|(role, _)| *role != Role::Section);
    let items = items.map(|(_, entry)| Item {
        entry,
        anchor: anchors.claim("entry", &entry.name),
        name: writer.name(&entry.name),
        text: writer.prose(&entry.text),
        details: writer.prose(&entry.details),
        translations: Translations::of(Some(entry)),
    });
    items.collect()
}
