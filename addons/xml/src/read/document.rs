//! An XML model whose header has been read.

use std::fmt;

use express_runtime::{Header, Schema, Source};
use express_text::xml::{self, Event};

use super::body;
use super::reader::{HEADERS, SECTIONS};
use crate::error::{Error, Result};
use crate::layout::LOSSLESS_NAMESPACE;
use crate::{ifc, part_21};

/// A model as XML, in any layout.
pub struct Document {
    text: String,
    header: Header,
    is_lossless: bool,
    /// The header as Part 21, if the layout had no room for all of it.
    exact_header: Option<String>,
}

impl Document {
    /// Reads the header, and finds out which schema is meant.
    ///
    /// # Errors
    /// If it is no model, or of a later version of the lossless layout.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let text = xml::decode(bytes.into())?;
        let (mut events, mut header, mut exact_header) =
            (xml::Reader::new(&text), Header::default(), None);
        let (mut named, mut namespaces, mut header_depth, mut content) =
            (None, Vec::new(), None, String::new());
        while let Some(event) = events.read()? {
            match event {
                Event::Start(_) if header_depth.is_some() => content.clear(),
                Event::Start(name) => {
                    let name = name.local();
                    namespaces.extend(
                        events
                            .namespaces()
                            .map(|namespace| (false, namespace.to_owned())),
                    );
                    for (key, value) in events.attributes() {
                        match key.local() {
                            "schema_name" => named = Some(value.to_string()),
                            "express" if !value.contains(['/', ':']) => {
                                named = Some(value.to_string())
                            }
                            "xlmns" | "schemaLocation" => {
                                namespaces.push((true, value.to_string()))
                            }
                            _ => {}
                        }
                    }
                    if events.depth() == 1
                        && ["html", "schema", "ids", "mvdXML", "svg"].contains(&name)
                    {
                        return Err(Error::at(
                            events.line(),
                            format!("this is no model: it is a <{name}>"),
                        ));
                    }
                    if HEADERS.contains(&name) {
                        header_depth = Some(events.depth());
                    } else if events.depth() > 1 && !SECTIONS.contains(&name) {
                        break;
                    }
                }
                Event::Text(text) => content += &text,
                Event::End(_) if header_depth > Some(events.depth()) => header_depth = None,
                Event::End(field) if header_depth.is_some() => {
                    set(&mut header, field.local(), std::mem::take(&mut content))
                }
                Event::Instruction {
                    target: part_21::INSTRUCTION,
                    content,
                } => {
                    exact_header = content
                        .trim()
                        .strip_prefix("header=")
                        .map(str::to_owned)
                        .or(exact_header)
                }
                _ => {}
            }
        }
        namespaces.sort_by_key(|&(is_hint, _)| is_hint);
        let own = namespaces
            .iter()
            .map(|(_, namespace)| namespace)
            .find(|namespace| namespace.starts_with("urn:expressc:model:"));
        let own = own.map(|namespace| namespace.strip_prefix(LOSSLESS_NAMESPACE).ok_or_else(|| Error::at(1u32, "a later release has written this file, in a version of the layout that this one does not know"))).transpose()?;
        if header.schemas.is_empty() {
            let guessed = || {
                namespaces
                    .iter()
                    .find_map(|(_, namespace)| ifc::schema_of(namespace))
            };
            header
                .schemas
                .extend(own.or(named.as_deref()).or_else(guessed).map(str::to_owned));
        }
        if own.is_none() {
            header.implementation_level = "2;1".to_owned();
        }
        Ok(Self {
            is_lossless: own.is_some(),
            header,
            exact_header,
            text,
        })
    }

    /// Its header. `schemas` is what the file names, or else what its namespace stands for.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The same instances as Part 21, for `Model::read`. Lines and findings of that model refer to the XML; saving it
    /// writes Part 21.
    ///
    /// # Errors
    /// If the XML is not well-formed. What does not fit the schema is a finding of the model.
    pub fn translate(&self, schema: &'static Schema) -> Result<Source> {
        let mut head = format!(
            "ISO-10303-21;\nHEADER;\n{}\nFILE_SCHEMA((",
            self.exact_header
                .clone()
                .unwrap_or_else(|| part_21::header(&self.header))
                .replace(['\n', '\r'], " ")
        );
        let names = self
            .header
            .schemas
            .iter()
            .map(String::as_str)
            .chain(self.header.schemas.is_empty().then(|| schema.name()));
        for (place, name) in names.enumerate() {
            head.extend((place > 0).then_some(','));
            part_21::string(&mut head, name);
        }
        body::translate(
            &self.text,
            schema,
            self.is_lossless,
            head + "));\nENDSEC;\nDATA;\n",
        )
    }
}

fn set(header: &mut Header, field: &str, text: String) {
    match field {
        "name" => header.name = text,
        "time_stamp" => header.time_stamp = text,
        "author" => header.author.push(text),
        "organization" => header.organization.push(text),
        "preprocessor_version" => header.preprocessor_version = text,
        "originating_system" => header.originating_system = text,
        "authorization" => header.authorization = text,
        "documentation" => header.description.push(text),
        "implementation_level" => header.implementation_level = text,
        "file_schema" => header.schemas.push(text),
        _ => {}
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document")
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}
