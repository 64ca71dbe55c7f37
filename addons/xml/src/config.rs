//! A configuration of ISO 10303-28, which says for each attribute how it is written.

use std::io::Read;
use std::path::Path;

use express_text::xml::{Element, MAX_BYTES, Name};

use crate::error::{Error, Result};

/// What IFC4 sets, and the only values that are supported.
const OPTIONS: [(&str, &str); 4] = [
    ("inheritance", "true"),
    ("concrete-attribute", "attribute-content"),
    ("naming-convention", "preserve-case"),
    ("generate-keys", "false"),
];

/// The only mappings of built-in types that are supported.
const TYPE_MAPS: [(&str, &str); 2] = [("NUMBER", "double"), ("BINARY", "hexBinary")];
const ENTRY_ATTRIBUTES: [&str; 4] = ["select", "exp-attribute", "tagless", "keep"];

/// A configuration file of ISO 10303-28, which says how each attribute is written as XML. Its global options must be
/// those of IFC4's configuration.
#[derive(Clone, Debug, Default)]
pub struct Config {
    pub(crate) namespace: String,
    pub(crate) root: String,
    pub(crate) dropped_types: Vec<String>,
    pub(crate) entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub entity: String,
    pub attribute: String,
    pub tagging: Tagging,
    pub line: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tagging {
    Unsaid,
    /// `keep="false"`
    Dropped,
    /// An XML attribute.
    Content,
    /// One element, which is the value.
    Single,
    /// An element that holds elements.
    Double,
}

impl Config {
    /// Reads a file.
    ///
    /// # Errors
    /// If it cannot be read, or asks for what is not supported.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let read = || {
            let mut bytes = Vec::new();
            let file = std::fs::File::open(&path)?;
            file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
            Self::from_bytes(bytes)
        };
        read().map_err(|error| error.in_file(path.as_ref()))
    }

    /// Reads the content of a file.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let root = Element::parse(bytes)?;
        if root.name != "configuration" {
            let message = format!(
                "this is no configuration: it is a <{}>",
                Name::new(&root.name)
            );
            return Err(Error::at(root.line, message));
        }
        let mut config = Self {
            root: "model".to_owned(),
            ..Self::default()
        };
        config.read_children(&root, "")?;
        if root.child("option").is_none() || config.namespace.is_empty() {
            let message =
                "the configuration lacks its <option>, or a <schema> with a targetNamespace";
            return Err(Error::at(root.line, message));
        }
        Ok(config)
    }

    /// `entity` is the one that `parent` selects or stands in.
    fn read_children(&mut self, parent: &Element, entity: &str) -> Result<()> {
        for element in &parent.children {
            let get = |name| word(element, name);
            let local = |name| Name::new(get(name)).local();
            let mut entity = entity;
            match &*element.name {
                "namespace" => {}
                "option" if parent.name == "configuration" => {
                    if let Some((name, value)) =
                        OPTIONS.iter().find(|(name, value)| get(name) != *value)
                    {
                        return Err(unsupported(element, &format!("any {name} but {value}")));
                    }
                }
                "schema" => self.namespace = get("targetNamespace").to_owned(),
                "uosElement" if is_name(local("name")) => self.root = local("name").to_owned(),
                "type" if get("keep") == "false" => {
                    self.dropped_types.push(get("select").to_owned())
                }
                "type" if TYPE_MAPS.contains(&(get("select"), local("map"))) => {}
                "entity" if has_only(element, &["select"]) => entity = get("select"),
                "attribute" | "inverse" if has_only(element, &ENTRY_ATTRIBUTES) => {
                    self.entries.push(Entry {
                        entity: entity.to_owned(),
                        attribute: get("select").to_owned(),
                        tagging: tagging(element)?,
                        line: element.line.into(),
                    });
                }
                other => {
                    return Err(unsupported(
                        element,
                        &format!("this <{}>", Name::new(other)),
                    ));
                }
            }
            self.read_children(element, entity)?;
        }
        Ok(())
    }
}

fn tagging(element: &Element) -> Result<Tagging> {
    Ok(match word(element, "exp-attribute") {
        _ if word(element, "keep") == "false" => Tagging::Dropped,
        "" if word(element, "tagless") != "true" => Tagging::Unsaid,
        "" | "attribute-content" => Tagging::Content,
        "attribute-tag" => Tagging::Single,
        "double-tag" => Tagging::Double,
        other => return Err(unsupported(element, &Name::new(other).to_string())),
    })
}

/// An attribute's value without blanks around it; empty if it is absent.
fn word<'e>(element: &'e Element, attribute: &str) -> &'e str {
    element
        .attribute(attribute)
        .unwrap_or_default()
        .trim_ascii()
}

fn has_only(element: &Element, names: &[&str]) -> bool {
    let mut attributes = element.attributes.iter();
    attributes.all(|attribute| names.contains(&&*attribute.name))
}

fn unsupported(element: &Element, what: &str) -> Error {
    let message = format!("{what} is not supported; a configuration must be like that of IFC4");
    Error::at(element.line, message)
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "_-.".contains(c))
}
