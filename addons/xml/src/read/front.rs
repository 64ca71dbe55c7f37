//! Reads all before the first instance: the root, the namespaces and the header.

use express_runtime::{Code, Header};
use express_text::xml::{Event, Name, Reader};

use super::notes::{Notes, brief};
use crate::error::{Error, Result};
use crate::layout::LOSSLESS_NAMESPACE;
use crate::{ifc, part_21};

pub(super) const HEADERS: [&str; 3] = ["header", "iso_10303_28_header", "model-header"];
/// In the `uos` layout, these describe the schema and hold no instance.
pub(super) const DESCRIPTIONS: [&str; 2] = ["express", "schema_population"];
/// Roots of other formats that get mistaken for models.
const NO_MODELS: [&str; 6] = ["html", "schema", "ids", "mvdXML", "svg", "configuration"];
/// Of every version of the lossless layout.
const OWN_NAMESPACES: &str = "urn:expressc:model:";
const LATER_VERSION: &str =
    "a later release has written this file, in a version of the layout that this one does not know";
/// The schema is named on the first few elements, if at all.
const MOST_EXAMINED: usize = 16;

#[derive(Default)]
pub(super) struct Front {
    pub header: Header,
    /// The header as Part 21, if the layout had no room for all of it.
    pub exact_header: Option<String>,
    pub is_lossless: bool,
    /// Whether a header or an `express` attribute marks the file as a model.
    pub is_marked: bool,
    /// The offset of the first instance's start tag.
    pub first_instance: Option<usize>,
    pub notes: Notes,
}

/// What may tell the schema, the most reliable first.
#[derive(Default)]
struct Clues {
    own_namespace: Option<String>,
    name: Option<String>,
    by_namespace: Option<&'static str>,
    by_location: Option<&'static str>,
    examined: usize,
}

impl Front {
    pub fn read(text: &str) -> Result<Self> {
        let mut front = Self::default();
        let mut clues = Clues::default();
        let mut reader = Reader::new(text);
        loop {
            let position = reader.position();
            let name = match reader.read()? {
                None => break,
                Some(Event::Start(name)) => name.local(),
                Some(other) => {
                    front.take_exact_header(&other);
                    continue;
                }
            };
            clues.gather(&reader);
            // The lossless layout has no sections, so that an entity may be called `header` or `uos`.
            let has_sections = clues.own_namespace.is_none();
            if reader.depth() == 1 && NO_MODELS.contains(&name) {
                let message = format!("this is no model: it is a <{name}>");
                return Err(Error::at(reader.line(), message));
            } else if reader.depth() == 1 || (has_sections && name == "uos") {
                clues.take_name(&reader);
            } else if name == "model-header" || (has_sections && HEADERS.contains(&name)) {
                front.read_header(&mut reader)?;
            } else if has_sections && DESCRIPTIONS.contains(&name) {
                clues.take_name(&reader);
                text_within(&mut reader)?;
            } else {
                front.first_instance = Some(position);
                break;
            }
        }
        front.choose_schema(clues)?;
        Ok(front)
    }

    fn take_exact_header(&mut self, event: &Event) {
        if let Event::Instruction {
            target: part_21::INSTRUCTION,
            content,
        } = event
            && let Some(header) = content.trim().strip_prefix("header=")
        {
            self.exact_header = Some(header.to_owned());
        }
    }

    fn choose_schema(&mut self, clues: Clues) -> Result<()> {
        let own = match &clues.own_namespace {
            Some(namespace) => Some(
                namespace
                    .strip_prefix(LOSSLESS_NAMESPACE)
                    .ok_or_else(|| Error::at(1u32, LATER_VERSION))?,
            ),
            None => None,
        };
        self.is_lossless = own.is_some();
        self.is_marked |= clues.name.is_some();
        if self.header.schemas.is_empty() {
            let named = own.or(clues.name.as_deref());
            let schema = named.or(clues.by_namespace).or(clues.by_location);
            self.header.schemas.extend(schema.map(str::to_owned));
        }
        if !self.is_lossless {
            self.header.implementation_level = "2;1".to_owned();
            self.header.time_stamp = self.header.time_stamp.trim_ascii().to_owned();
        }
        Ok(())
    }

    /// From after its start tag to its end.
    fn read_header(&mut self, reader: &mut Reader) -> Result<()> {
        self.is_marked = true;
        while let Some(event) = reader.read()? {
            self.notes.line = reader.line().into();
            match event {
                Event::Start(field) => self.set(field, text_within(reader)?),
                Event::End(_) => break,
                Event::Text(text) if !text.trim_ascii().is_empty() => {
                    self.notes.error(Code::AttributeCount, || {
                        format!(
                            "the text `{}` is in no field of the header, so it is not read",
                            brief(text.trim_ascii())
                        )
                    });
                }
                other => self.take_exact_header(&other),
            }
        }
        Ok(())
    }

    fn set(&mut self, field: Name, text: String) {
        let header = &mut self.header;
        let single = match field.local() {
            "author" => return header.author.push(text),
            "organization" => return header.organization.push(text),
            "documentation" => return header.description.push(text),
            "file_schema" => return header.schemas.push(text),
            "name" => &mut header.name,
            "time_stamp" => &mut header.time_stamp,
            "preprocessor_version" => &mut header.preprocessor_version,
            "originating_system" => &mut header.originating_system,
            "authorization" => &mut header.authorization,
            "implementation_level" => &mut header.implementation_level,
            _ if text.trim_ascii().is_empty() => return,
            _ => {
                return self.notes.error(Code::AttributeCount, || {
                    format!("the header has no field <{field}>, so that is not read")
                });
            }
        };
        if single.is_empty() {
            *single = text;
        } else if *single != text {
            self.notes.error(Code::AttributeCount, || {
                format!("the header gives <{field}> twice; the second is not read")
            });
        }
    }
}

impl Clues {
    fn gather(&mut self, reader: &Reader) {
        self.examined += 1;
        if self.examined > MOST_EXAMINED {
            return;
        }
        for namespace in reader.namespaces() {
            if namespace.starts_with(OWN_NAMESPACES) {
                self.own_namespace
                    .get_or_insert_with(|| namespace.to_owned());
            }
            self.by_namespace = self.by_namespace.or_else(|| ifc::schema_of(namespace));
        }
        for (name, value) in reader.attributes() {
            // One writer misspells `xmlns`.
            if matches!(name.local(), "schemaLocation" | "xlmns") {
                self.by_location = self.by_location.or_else(|| ifc::schema_of(value));
            }
        }
    }

    fn take_name(&mut self, reader: &Reader) {
        for (name, value) in reader.attributes() {
            let is_name = match name.local() {
                "schema_name" => true,
                // It may also be the schema's address.
                "express" => !value.contains(['/', ':']),
                _ => false,
            };
            if is_name && !value.trim_ascii().is_empty() {
                self.name = Some(value.trim_ascii().to_owned());
            }
        }
    }
}

/// Reads to the end of the element that was just opened. If it has elements of its own, as an author with a name and
/// an address does, their texts are joined by commas.
fn text_within(reader: &mut Reader) -> Result<String> {
    let depth = reader.depth();
    let mut text = String::new();
    let mut parts = Vec::new();
    let mut has_children = false;
    while let Some(event) = reader.read()? {
        match event {
            Event::Text(more) => text += &more,
            Event::Instruction { .. } => {}
            _ if reader.depth() < depth && !has_children => return Ok(text),
            _ => {
                has_children = true;
                if !text.trim_ascii().is_empty() {
                    parts.push(text.trim_ascii().to_owned());
                }
                text.clear();
            }
        }
        if reader.depth() < depth {
            break;
        }
    }
    Ok(parts.join(", "))
}
