//! Loads templates, views and IDS files as trees, and looks things up in them as leniently as their drafts need.

use std::io::Read;
use std::path::Path;

pub(crate) use express_text::xml::Element;
use express_text::xml::{MAX_BYTES, encoding_warning};

use crate::error::{Error, Result};

pub(crate) trait Lookup {
    /// The names and values of the attributes that are in no other namespace.
    fn own_attributes(&self) -> impl Iterator<Item = (&str, &str)>;

    /// The attribute of this name in any letter case, in which the drafts of the formats differ.
    fn value(&self, name: &str) -> Option<&str> {
        let mut all = self.own_attributes();
        Some(all.find(|(other, _)| other.eq_ignore_ascii_case(name))?.1)
    }

    /// An attribute without blanks around it; empty if it is absent.
    fn word(&self, attribute: &str) -> &str {
        self.value(attribute).unwrap_or_default().trim()
    }

    /// The children of this name, whether or not they stand in their `list`.
    fn listed(&self, list: &'static str, name: &'static str) -> impl Iterator<Item = &Element>;

    /// A child's text without blanks around it; empty if the child is absent.
    fn text_of(&self, child: &str) -> &str;
}

impl Lookup for Element {
    fn own_attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        let all = self.attributes.iter();
        all.filter(|one| one.namespace.is_empty() || one.namespace == self.namespace)
            .map(|one| (one.name.as_str(), one.value.as_str()))
    }

    fn listed(&self, list: &'static str, name: &'static str) -> impl Iterator<Item = &Element> {
        self.children_named(list)
            .flat_map(move |list| list.children_named(name))
            .chain(self.children_named(name))
    }

    fn text_of(&self, child: &str) -> &str {
        self.child(child).map_or("", |child| child.text.trim())
    }
}

/// The content of a file, which may be a Part 21 library too.
pub(crate) fn load(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::io(path, error))?;
    if bytes.len() > MAX_BYTES {
        let message = format!(
            "the file is larger than {} MiB, which is the limit",
            MAX_BYTES >> 20
        );
        return Err(Error::at(&path.display().to_string(), None, message));
    }
    Ok(bytes)
}

/// The root element. `file` is for messages.
pub(crate) fn parse(file: &str, bytes: &[u8], warnings: &mut Vec<Error>) -> Result<Element> {
    warnings.extend(encoding_warning(bytes).map(|message| Error::at(file, 1, message)));
    Element::parse(bytes).map_err(|error| Error::at(file, error.line(), error.message()))
}
