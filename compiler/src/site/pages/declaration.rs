//! The page of one declaration.

use askama::Template;

use super::change_rows::{LogEntry, change_log};
use super::frame::Frame;
use super::further::{Anchors, Further, Translations};
use super::html::Writer;
use super::name_list::NameList;
use super::rust_code::rust_code;
use crate::ir::{DeclarationId, Named};
use crate::prose::Role;
use crate::site::diagram::{Canvas, express_g, inheritance};
use crate::site::outline::{Code, Outline};
use crate::site::versions::{Version, Versions};

#[derive(Template)]
#[template(path = "declaration.html")]
pub struct Page<'a> {
    here: &'a Version<'a>,
    id: DeclarationId,
    writer: Writer<'a>,
    translations: Translations<'a>,
    frame: Frame,
    outline: Outline,
    sections: Vec<Section<'a>>,
}

/// Each holds what the outline does not.
enum Section<'a> {
    Inheritance(Canvas),
    Attributes,
    Items,
    Members,
    Rules,
    ExpressG(Canvas),
    Changes(Vec<LogEntry>),
    UsedBy,
    Source,
    Rust(Code),
    Further(Further<'a>),
}

impl Section<'_> {
    fn title(&self) -> &str {
        match self {
            Self::Inheritance(_) => "Inheritance",
            Self::Attributes => "Attributes",
            Self::Items => "Items",
            Self::Members => "Members",
            Self::Rules => "Rules",
            Self::ExpressG(_) => "EXPRESS-G",
            Self::Changes(_) => "Change log",
            Self::UsedBy => "Used by",
            Self::Source => "EXPRESS source",
            Self::Rust(_) => "Rust signature",
            Self::Further(further) => further.title,
        }
    }

    fn anchor(&self) -> String {
        match self {
            Self::Further(further) => further.anchor.clone(),
            _ => self.title().to_ascii_lowercase().replace(' ', "-"),
        }
    }
}

impl Page<'_> {
    fn translations_of(&self, owner: &DeclarationId, role: Role, name: &str) -> Translations<'_> {
        Translations::of(
            self.here
                .entry(*owner)
                .and_then(|entry| entry.find(role, name)),
        )
    }

    fn longest_item(&self) -> usize {
        let lengths = self.outline.items.iter().map(|item| item.name.len());
        lengths.max().unwrap_or(0)
    }

    fn has_inverses(&self) -> bool {
        let mut rows = self.outline.attributes.iter().flat_map(|group| &group.rows);
        rows.any(|row| row.kind == "inverse")
    }

    fn has_described_items(&self) -> bool {
        let mut items = self.outline.items.iter();
        let is_translated = |name| {
            !self
                .translations_of(&self.id, Role::Item, name)
                .names
                .is_empty()
        };
        items.any(|item| !item.description.is_empty() || is_translated(&item.name))
    }
}

pub fn page<'a>(
    versions: &Versions<'_>,
    here: &'a Version<'a>,
    id: DeclarationId,
    rust: &str,
    writer: Writer<'a>,
) -> Page<'a> {
    let catalog = here.catalog();
    let outline = Outline::new(&here.reference, id);
    let counterparts = versions.counterparts(here, id);
    let (inheritance, named) = match id {
        DeclarationId::Entity(id) => (inheritance(catalog, id), Some(Named::Entity(id))),
        DeclarationId::Type(id) => (None, Some(Named::Type(id))),
        _ => (None, None),
    };
    let log = change_log(versions, here, &counterparts);
    let is_used = !outline.uses.is_empty() || !outline.indirect_uses.is_empty();
    let entry = here.entry(id);
    let further = entry.map(|entry| Further::all(entry, &writer.within(id), &mut Anchors::new()));
    // Other notations of the declaration stand beside its source.
    let (listings, further): (Vec<_>, Vec<_>) = further
        .into_iter()
        .flatten()
        .partition(|section| section.is_listing);
    let meaning = [
        outline.has_body.then_some(Section::Source),
        inheritance.map(Section::Inheritance),
        (!outline.attributes.is_empty()).then_some(Section::Attributes),
        (!outline.items.is_empty()).then_some(Section::Items),
        (!outline.members.is_empty()).then_some(Section::Members),
        named.map(|named| Section::ExpressG(express_g(&here.reference, named))),
        (!outline.rules.is_empty()).then_some(Section::Rules),
    ];
    let context = [
        (!log.is_empty()).then_some(Section::Changes(log)),
        is_used.then_some(Section::UsedBy),
        (!outline.has_body).then_some(Section::Source),
    ];
    let sections: Vec<_> = (meaning.into_iter().flatten())
        .chain(further.into_iter().map(Section::Further))
        .chain(context.into_iter().flatten())
        .chain(listings.into_iter().map(Section::Further))
        .chain((!rust.is_empty()).then(|| Section::Rust(rust_code(catalog, rust))))
        .collect();
    let mut frame = Frame::new(versions, here, &outline.name, |version| {
        counterparts[version.number].map(|id| version.catalog().page(id))
    });
    for section in &sections {
        frame.list_section(section.title(), &section.anchor());
    }
    Page {
        here,
        id,
        writer,
        translations: Translations::of(entry),
        frame,
        outline,
        sections,
    }
}
