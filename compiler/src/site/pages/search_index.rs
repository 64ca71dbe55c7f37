//! The names that search runs over. They are a script because `file://` pages cannot fetch data.

use rustc_hash::FxHashSet;

use crate::ir::EntityId;
use crate::prose::Entry;
use crate::site::outline::catalog::Member;
use crate::site::versions::{Version, Versions};

/// A line of the script for each name.
#[derive(Default)]
pub struct Index(String);

impl Index {
    pub fn add(&mut self, name: &str, kind: &str, href: &str) {
        self.0 += &format!("[{}],\n", [name, kind, href].map(quoted).join(","));
    }

    /// But for those that only add blanks to the name, which finds it anyway.
    pub fn add_translations(&mut self, entry: &Entry, name: &str, href: &str) {
        let mut added = FxHashSet::default();
        for (language, translation) in &entry.translations {
            let letters = translation.replace(' ', "").to_lowercase();
            if !entry.name.to_lowercase().contains(&letters) && added.insert(letters) {
                self.add(translation, &format!("{language}: {name}"), href);
            }
        }
    }
}

/// Every name of this version and of its topics, then the declarations that only others have.
pub fn script(versions: &Versions<'_>, here: &Version<'_>, topics: Vec<Index>) -> String {
    let catalog = here.catalog();
    let mut index = Index("window.EXPRESS_NAMES = [\n".to_owned());
    for &id in &catalog.declarations {
        let owner = catalog.path(id);
        let entry = here.entry(id);
        index.add(&owner, catalog.kind(id), catalog.page(id));
        entry.inspect(|entry| index.add_translations(entry, &owner, catalog.page(id)));
        for (member, name) in catalog.members(id) {
            let kind = match member {
                Member::Where | Member::Unique => "rule",
                Member::Attribute | Member::Item => member.word(),
            };
            let path = format!("{owner}.{name}");
            let href = catalog.member_href(id, member, name);
            index.add(&path, kind, &href);
            if let Some(part) = entry.and_then(|entry| entry.find(member.role(), name)) {
                index.add_translations(part, &path, &href);
            }
        }
    }
    index.0.extend(topics.into_iter().map(|topic| topic.0));
    let mut added = FxHashSet::default();
    for version in versions.all.iter().rev() {
        let other = version.catalog();
        for &id in &other.declarations {
            let name = other.path(id);
            if catalog.find(&name).is_none() && added.insert(name.to_ascii_lowercase()) {
                let kind = format!("{} in {}", other.kind(id), version.label);
                index.add(&name, &kind, &here.href(version, other.page(id)));
            }
        }
    }
    format!(
        "{}];\nwindow.EXPRESS_SUPERTYPES = `{}`;\n",
        index.0,
        supertypes(here)
    )
}

/// A line for each entity that has supertypes: its name, then theirs. With them, search finds inherited members.
fn supertypes(here: &Version<'_>) -> String {
    let catalog = here.catalog();
    let subtypes = catalog
        .schema
        .entity_ids()
        .filter(|&id| !catalog.schema[id].supertypes.is_empty());
    let line = |id: EntityId| {
        let ids = std::iter::once(id).chain(catalog.schema[id].supertypes.iter().copied());
        Vec::from_iter(ids.map(|id| catalog.path(id.into()))).join(" ")
    };
    Vec::from_iter(subtypes.map(line)).join("\n")
}

/// Rust's escapes for strings are JavaScript's too.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.escape_default())
}
