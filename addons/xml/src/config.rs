//! A configuration of ISO 10303-28, which says for each attribute how it is written.

use std::path::Path;

use quick_xml::events::Event;

use crate::error::{Error, Result};
use crate::read::Events;

/// What IFC4 sets, and the only values that are supported.
const OPTIONS: [(&str, &str); 4] = [
    ("inheritance", "true"),
    ("concrete-attribute", "attribute-content"),
    ("naming-convention", "preserve-case"),
    ("generate-keys", "false"),
];

/// A configuration in the manner of IFC4's.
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
        std::fs::read(&path)
            .map_err(Error::from)
            .and_then(Self::from_bytes)
            .map_err(|error| error.in_file(path.as_ref()))
    }

    /// Reads the content of a file.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let text = crate::read::decode(bytes.into())?;
        let (mut events, mut config, mut entity, mut has_options) = (
            Events::new(&text),
            Self {
                root: "model".to_owned(),
                ..Self::default()
            },
            String::new(),
            false,
        );
        while let Some(event) = events.next()? {
            let Event::Start(element) = event else {
                continue;
            };
            let (line, attributes) = (
                events.line(),
                events.attributes(&element).collect::<Result<Vec<_>>>()?,
            );
            let get = |name: &str| {
                attributes
                    .iter()
                    .find(|(key, _)| key.0 == name)
                    .map_or("", |(_, value)| value.trim())
            };
            let local = |name| get(name).rsplit(':').next().unwrap_or_default();
            let unsupported = |what: &str| {
                Err(Error::at(
                    line,
                    format!(
                        "{what} is not supported; a configuration must be in the manner of IFC4's"
                    ),
                ))
            };
            match (element.local_name().as_ref(), events.depth()) {
                ("configuration", 1) | ("namespace", _) => {}
                (other, 1) => {
                    return Err(Error::at(
                        line,
                        format!("this is no configuration: it is a <{other}>"),
                    ));
                }
                ("option", 2) => match OPTIONS.iter().find(|(name, value)| get(name) != *value) {
                    Some((name, value)) => return unsupported(&format!("any {name} but {value}")),
                    None => has_options = true,
                },
                ("schema", _) => config.namespace = get("targetNamespace").to_owned(),
                ("uosElement", _) if is_name(local("name")) => {
                    config.root = local("name").to_owned()
                }
                ("type", _) if get("keep") == "false" => {
                    config.dropped_types.push(get("select").to_owned())
                }
                ("type", _)
                    if matches!(
                        (get("select"), local("map")),
                        ("NUMBER", "double") | ("BINARY", "hexBinary")
                    ) => {}
                ("entity", _) if attributes.len() == 1 => entity = get("select").to_owned(),
                ("attribute" | "inverse", _)
                    if attributes.iter().all(|(key, _)| {
                        ["select", "exp-attribute", "tagless", "keep"].contains(&key.0)
                    }) =>
                {
                    let tagging = match get("exp-attribute") {
                        _ if get("keep") == "false" => Tagging::Dropped,
                        "" if get("tagless") != "true" => Tagging::Unsaid,
                        "" | "attribute-content" => Tagging::Content,
                        "attribute-tag" => Tagging::Single,
                        "double-tag" => Tagging::Double,
                        other => return unsupported(other),
                    };
                    config.entries.push(Entry {
                        entity: entity.clone(),
                        attribute: get("select").to_owned(),
                        tagging,
                        line,
                    });
                }
                (other, _) => return unsupported(&format!("this <{other}>")),
            }
        }
        if has_options && !config.namespace.is_empty() {
            Ok(config)
        } else {
            Err(Error::at(
                1,
                "the configuration lacks its <option>, or a <schema> with a targetNamespace",
            ))
        }
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "_-.".contains(c))
}
