//! The XML of IfcDoc, the tool in which IFC was kept up to IFC4X2. Each thing has a folder with a file such as
//! `DocEntity.xml`, which holds its translated names and the Markdown of its attributes and rules.

use std::path::Path;

use express_compiler::prose::{Entry, Role};
use express_text::xml::Element;

use crate::error::{Error, Result};
use crate::html::Reader;
use crate::markdown;

pub(crate) fn parse(path: &Path, xml: &str) -> Result<Element> {
    Element::parse_text(xml).map_err(|error| Error::in_text(path, &error))
}

/// An attribute's value without blanks around it; empty if it is absent.
pub(crate) fn word<'e>(element: &'e Element, attribute: &str) -> &'e str {
    element.attribute(attribute).unwrap_or_default().trim()
}

/// Adds what `element` says to `entry`. `shared` finds an item that enumerations share, by its id.
pub(crate) fn describe(
    element: &Element,
    mut entry: Entry,
    file: &str,
    reader: &mut Reader,
    shared: &dyn Fn(&str) -> Option<Entry>,
) -> Entry {
    for documentation in element.children_named("Documentation") {
        entry = entry.text(reader.html(&markdown::html(&documentation.text)));
    }
    for member in element.children.iter().flat_map(|list| &list.children) {
        let name = word(member, "Name");
        let locale = word(member, "Locale");
        let role = match &*member.name {
            "DocLocalization" if !name.is_empty() && !locale.is_empty() => {
                entry = entry.translation(locale, name);
                continue;
            }
            "DocAttribute" => Role::Attribute,
            "DocWhereRule" | "DocUniqueRule" => Role::Rule,
            "DocConstant" => Role::Item,
            _ => continue,
        };
        let part = if name.is_empty() {
            shared(word(member, "href"))
        } else {
            let part = Entry::new(name).at(file, member.line);
            Some(describe(member, part, file, reader, shared))
        };
        if let Some(part) = part {
            entry = entry.part(role, part);
        }
    }
    entry
}
