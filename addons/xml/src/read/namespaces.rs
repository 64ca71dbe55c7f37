//! Distinguishes the model's own namespaces from foreign ones.

use express_text::xml::{Name, Reader};

use crate::ifc;

pub(super) const FOREIGN: &str = "is of another namespace than the model's, so it is not read";

/// The vocabulary that a name belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Vocabulary {
    /// The schema's, or that of ISO 10303-28.
    Model,
    /// `xsi:`
    SchemaInstance,
    /// `xs:`
    XmlSchema,
    XLink,
    Foreign,
}

/// The namespaces of the root and of the sections in it. Writers invent them, so they are not held against a list.
#[derive(Clone, Default)]
pub(super) struct Namespaces(Vec<String>);

impl Namespaces {
    /// Takes the namespace of the element that was just opened, and the default one there.
    pub fn adopt(&mut self, element: Name, reader: &Reader) {
        /// Each name is compared with them all.
        const MOST: usize = 16;
        let default = Name::new(element.local());
        for namespace in [default, element]
            .into_iter()
            .filter_map(|name| reader.namespace(name))
        {
            if self.0.len() < MOST && self.0.iter().all(|own| own != namespace) {
                self.0.push(namespace.to_owned());
            }
        }
    }

    /// Of an element, or of an attribute that has a prefix.
    pub fn vocabulary(&self, name: Name, reader: &Reader) -> Vocabulary {
        match reader.namespace(name) {
            // Files that were put together by hand lack declarations.
            None => match name.prefix() {
                Some("xsi") => Vocabulary::SchemaInstance,
                Some("xs" | "xsd") => Vocabulary::XmlSchema,
                Some("xlink") => Vocabulary::XLink,
                None | Some("ifc" | "ex" | "exp" | "doc") => Vocabulary::Model,
                Some(_) => Vocabulary::Foreign,
            },
            Some(namespace) if self.0.iter().any(|own| own == namespace) => Vocabulary::Model,
            Some(namespace) if namespace.ends_with("/XMLSchema-instance") => {
                Vocabulary::SchemaInstance
            }
            Some(namespace) if namespace.ends_with("/XMLSchema") => Vocabulary::XmlSchema,
            Some("http://www.w3.org/1999/xlink") => Vocabulary::XLink,
            Some(namespace) if namespace.contains("10303") || ifc::is_published(namespace) => {
                Vocabulary::Model
            }
            Some(_) => Vocabulary::Foreign,
        }
    }
}
