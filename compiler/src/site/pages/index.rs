//! A version's front page.

use askama::Template;

use super::frame::Frame;
use super::further::{Anchors, Further, Translations};
use super::html::{Html, Writer};
use super::name_list::NameList;
use super::tree::{TreeLine, tree};
use crate::site::outline::{Link, List};
use crate::site::versions::{Version, Versions};

/// A description with more lines starts folded, so that the tree stays in sight.
const SHORT_DESCRIPTION: usize = 12;

#[derive(Template)]
#[template(path = "index.html")]
pub struct Page<'a> {
    frame: Frame,
    name: &'a str,
    version: Option<&'a str>,
    translations: Translations<'a>,
    description: Html,
    sections: Vec<Further<'a>>,
    is_description_long: bool,
    /// Each page of changes, with their number.
    steps: Vec<(Link, usize)>,
    tree: Vec<TreeLine>,
    lists: Vec<List>,
    notice: &'a str,
}

pub fn page<'a>(versions: &Versions<'_>, here: &'a Version<'a>, writer: &Writer<'_>) -> Page<'a> {
    let catalog = here.catalog();
    let schema = catalog.schema;
    let steps = versions.steps.iter().rev();
    let steps = steps.map(|step| (versions.step_link(here, step), step.diff.changes().len()));
    let entry = here
        .topics
        .prose
        .declaration(&schema.name)
        .filter(|_| catalog.find(&schema.name).is_none());
    let mut page = Page {
        frame: Frame::new(versions, here, "Index", |_| Some("index.html")),
        name: &schema.name,
        version: schema.version.as_deref(),
        translations: Translations::of(entry),
        description: writer.prose(schema.description.text()),
        sections: entry
            .map(|entry| Further::all(entry, writer, &mut Anchors::new()))
            .unwrap_or_default(),
        is_description_long: schema.description.lines().count() > SHORT_DESCRIPTION,
        steps: steps.collect(),
        tree: tree(catalog),
        lists: catalog
            .lists()
            .into_iter()
            .chain(here.topics.lists())
            .collect(),
        notice: schema.header_remark.trim(),
    };
    for section in &page.sections {
        page.frame.list_section(section.title, &section.anchor);
    }
    if !page.steps.is_empty() {
        page.frame.list_section("Changes", "changes");
    }
    if !page.tree.is_empty() {
        page.frame.list_section("Inheritance tree", "inheritance");
    }
    for list in &page.lists {
        page.frame.list_section(&list.title, &list.anchor);
    }
    page
}
