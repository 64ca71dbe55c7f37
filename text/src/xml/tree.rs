//! A small XML file as a tree.

use std::collections::HashSet;
use std::sync::Arc;

use super::decoding::decode;
use super::reader::{Event, Name, Reader};
use crate::error::Error;

/// The size of the largest file that [`Element::parse`] takes.
pub const MAX_BYTES: usize = 64 << 20;
const MOST_DEPTH: usize = 200;
/// Of one element.
const MOST_ATTRIBUTES: usize = 200;
/// Elements and attributes together. Each takes over 100 bytes, however short it is in the file.
const MOST_NODES: usize = 2_000_000;

/// An XML element with its attributes, text and children.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Element {
    /// Its local name.
    pub name: String,
    /// Its namespace. Empty if it has none, or its prefix is not declared.
    pub namespace: Arc<str>,
    /// The line of its start tag, from 1.
    pub line: u32,
    /// Its own text nodes, concatenated, with white space preserved.
    pub text: String,
    /// Its attributes, without namespace declarations.
    pub attributes: Vec<Attribute>,
    /// Its child elements, in document order.
    pub children: Vec<Element>,
}

/// An attribute of an [`Element`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// Its local name.
    pub name: String,
    /// Its namespace. Empty if it has no prefix, or an undeclared one.
    pub namespace: Arc<str>,
    /// Its value, unescaped.
    pub value: String,
}

impl Element {
    /// Parses a file's content, and returns the root element.
    ///
    /// # Errors
    /// If it is not well-formed XML in its encoding, or exceeds a limit: 64 MiB, a depth of 200, 200 attributes on an
    /// element, or 2,000,000 elements and attributes in all.
    pub fn parse(bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        let bytes = bytes.into();
        if bytes.len() > MAX_BYTES {
            return Err(Error {
                line: None,
                message: format!(
                    "the file is larger than {} MiB, which is the limit",
                    MAX_BYTES >> 20
                ),
            });
        }
        Self::parse_text(&decode(bytes)?)
    }

    /// As [`Self::parse`], for text that has been decoded.
    ///
    /// # Errors
    /// As [`Self::parse`], but the size is not limited.
    pub fn parse_text(text: &str) -> Result<Self, Error> {
        let mut reader = Reader::new(text);
        let mut namespaces = Namespaces::default();
        let mut nodes = 0;
        let mut current = Self::default();
        let mut outer = Vec::new();
        while let Some(event) = reader.read()? {
            match event {
                Event::Start(name) => {
                    nodes += 1 + reader.attributes().len();
                    check_limits(&reader, nodes)?;
                    let opened = Self::new(name, &reader, &mut namespaces);
                    outer.push(std::mem::replace(&mut current, opened));
                }
                Event::End(_) => {
                    let mut closed =
                        std::mem::replace(&mut current, outer.pop().unwrap_or_default());
                    closed.children.shrink_to_fit();
                    current.children.push(closed);
                }
                Event::Text(text) => current.text += &text,
                Event::Instruction { .. } => {}
            }
        }
        Ok(current.children.pop().unwrap_or_default())
    }

    fn new(name: Name, reader: &Reader, namespaces: &mut Namespaces) -> Self {
        let attributes = reader.attributes().iter().map(|(name, value)| Attribute {
            name: name.local().to_owned(),
            namespace: namespaces.shared(name.prefix().and_then(|_| reader.namespace(*name))),
            value: value.to_string(),
        });
        Self {
            attributes: attributes.collect(),
            name: name.local().to_owned(),
            namespace: namespaces.shared(reader.namespace(name)),
            line: reader.line(),
            text: String::new(),
            children: Vec::new(),
        }
    }

    /// The value of the attribute with this name, in no namespace or in the element's own.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let is_own = |other: &Arc<str>| other.is_empty() || *other == self.namespace;
        let mut all = self.attributes.iter();
        let found = all.find(|attribute| attribute.name == name && is_own(&attribute.namespace));
        found.map(|attribute| &*attribute.value)
    }

    /// The children with this local name.
    pub fn children_named<'e, 'n>(
        &'e self,
        name: &'n str,
    ) -> impl Iterator<Item = &'e Self> + use<'e, 'n> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The first child with this local name.
    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children_named(name).next()
    }
}

fn check_limits(reader: &Reader, nodes: usize) -> Result<(), Error> {
    let excess = if reader.depth() > MOST_DEPTH {
        format!("elements nest more than {MOST_DEPTH} deep")
    } else if reader.attributes().len() > MOST_ATTRIBUTES {
        format!("an element has more than {MOST_ATTRIBUTES} attributes")
    } else if nodes > MOST_NODES {
        format!("the file has more than {MOST_NODES} elements and attributes")
    } else {
        return Ok(());
    };
    let message = format!("{excess}, which is the limit");
    Err(Error::at(reader.line(), message))
}

/// One copy of each namespace.
#[derive(Default)]
struct Namespaces(HashSet<Arc<str>>);

impl Namespaces {
    fn shared(&mut self, namespace: Option<&str>) -> Arc<str> {
        let namespace = namespace.unwrap_or_default();
        self.0.get(namespace).cloned().unwrap_or_else(|| {
            let new = Arc::<str>::from(namespace);
            self.0.insert(new.clone());
            new
        })
    }
}
