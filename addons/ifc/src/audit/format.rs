//! Checks XML against the elements and attributes that its format allows, so that a misspelt one is never ignored.

use super::fault::Fault;
use crate::wording::{shortened, suggestion};
use crate::xml::{Element, Lookup};

/// More would only hide the first.
const MOST_FAULTS: usize = 20;

/// What the elements of some names may have. Each list is of words with spaces between them.
pub(super) struct Form {
    pub names: &'static str,
    /// `*` admits any content.
    pub children: &'static str,
    /// One that ends in `!` is required.
    pub attributes: &'static [&'static str],
}

pub(super) const fn form(
    names: &'static str,
    children: &'static str,
    attributes: &'static [&'static str],
) -> Form {
    Form {
        names,
        children,
        attributes,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Format(pub &'static [Form]);

impl Form {
    fn attributes(&self) -> impl Iterator<Item = &'static str> {
        self.attributes.iter().flat_map(|list| list.split(' '))
    }

    fn admits(&self, child: &Element) -> bool {
        self.children == "*" || self.children.split(' ').any(|name| name == child.name)
    }
}

impl Format {
    fn form(self, element: &Element) -> Option<&'static Form> {
        let mut forms = self.0.iter();
        forms.find(|form| form.names.split(' ').any(|name| name == element.name))
    }

    /// The fault, if the parent cannot hold the child.
    pub fn stray(self, parent: &Element, child: &Element) -> Option<Fault> {
        let form = self.form(parent).filter(|form| !form.admits(child))?;
        let advice = match suggestion(&child.name, form.children.split(' ')) {
            _ if form.children.is_empty() => String::new(),
            near if near.is_empty() => {
                format!(", but only <{}>", form.children.replace(' ', ">, <"))
            }
            near => near,
        };
        let name = shortened(&child.name);
        let message = format!("<{}> cannot hold <{name}>{advice}", parent.name);
        Some(Fault::new(child.line, message))
    }

    /// Attributes that the element cannot have, or lacks. Those of other namespaces are not the format's concern.
    pub fn attribute_faults(self, element: &Element) -> Vec<Fault> {
        let Some(form) = self.form(element) else {
            return Vec::new();
        };
        let tag = &element.name;
        let allowed = || form.attributes().map(|name| name.trim_end_matches('!'));
        let unknown = element
            .own_attributes()
            .filter(|(name, _)| !allowed().any(|other| other.eq_ignore_ascii_case(name)))
            .map(|(name, _)| {
                let near = suggestion(name, allowed());
                format!("<{tag}> has no attribute {}{near}", shortened(name))
            });
        let missing = form
            .attributes()
            .filter_map(|name| name.strip_suffix('!'))
            .filter(|name| element.value(name).is_none())
            .map(|name| format!("<{tag}> lacks its attribute {name}"));
        let messages = unknown.chain(missing);
        messages
            .map(|message| Fault::new(element.line, message))
            .collect()
    }

    /// The faults of an element and of all below it, except in the elements with the `skipped` names.
    pub fn faults(self, element: &Element, skipped: &[&str]) -> Vec<Fault> {
        let mut faults = Vec::new();
        self.collect(element, skipped, &mut faults);
        faults
    }

    fn collect(self, element: &Element, skipped: &[&str], faults: &mut Vec<Fault>) {
        faults.extend(self.attribute_faults(element));
        if self.form(element).is_none_or(|form| form.children == "*") {
            return;
        }
        for child in &element.children {
            match self.stray(element, child) {
                _ if faults.len() >= MOST_FAULTS => return,
                Some(fault) => faults.push(fault),
                None if skipped.contains(&child.name.as_str()) => {}
                None => self.collect(child, skipped, faults),
            }
        }
    }
}
