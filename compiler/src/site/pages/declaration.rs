//! The page of one declaration.

use askama::Template;

use super::change_rows::{LogEntry, change_log};
use super::frame::Frame;
use super::name_list::NameList;
use super::rust_code::rust_code;
use crate::ir::{DeclarationId, Named};
use crate::site::diagram::{Canvas, express_g, inheritance};
use crate::site::outline::{Code, Outline};
use crate::site::versions::{Version, Versions};

#[derive(Template)]
#[template(path = "declaration.html")]
pub struct Page {
    frame: Frame,
    outline: Outline,
    sections: Vec<Section>,
}

/// Each holds what the outline does not.
enum Section {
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
}

impl Section {
    fn title(&self) -> &'static str {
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
        }
    }

    fn anchor(&self) -> String {
        self.title().to_ascii_lowercase().replace(' ', "-")
    }
}

impl Page {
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
        items.any(|item| !item.description.is_empty())
    }
}

pub fn page(versions: &Versions<'_>, here: &Version<'_>, id: DeclarationId, rust: &str) -> Page {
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
    let sections = [
        outline.has_body.then_some(Section::Source),
        inheritance.map(Section::Inheritance),
        (!outline.attributes.is_empty()).then_some(Section::Attributes),
        (!outline.items.is_empty()).then_some(Section::Items),
        (!outline.members.is_empty()).then_some(Section::Members),
        named.map(|named| Section::ExpressG(express_g(&here.reference, named))),
        (!outline.rules.is_empty()).then_some(Section::Rules),
        (!log.is_empty()).then_some(Section::Changes(log)),
        is_used.then_some(Section::UsedBy),
        (!outline.has_body).then_some(Section::Source),
        (!rust.is_empty()).then(|| Section::Rust(rust_code(catalog, rust))),
    ];
    let sections: Vec<_> = sections.into_iter().flatten().collect();
    let mut frame = Frame::new(versions, here, &outline.name, |version| {
        counterparts[version.number].map(|id| version.catalog().page(id))
    });
    for section in &sections {
        frame.list_section(section.title(), &section.anchor());
    }
    Page {
        frame,
        outline,
        sections,
    }
}
