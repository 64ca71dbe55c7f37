//! Templates, views and IDS as a tree of local names. No entity of a DTD and no `schemaLocation` is followed.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::{Error, Result};

const MOST_BYTES: usize = 64 << 20;
const MOST_DEPTH: usize = 200;
const MOST_ATTRIBUTES: usize = 200;

#[derive(Debug, Default)]
pub(crate) struct Element {
    pub name: String,
    pub line: u32,
    pub text: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
}

impl Element {
    /// Drafts of the formats differ in the letter case of names.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(other, _)| other.eq_ignore_ascii_case(name))
            .map(|(_, value)| value.as_str())
    }

    /// Without blanks around it; empty if it is absent.
    pub fn word(&self, attribute: &str) -> &str {
        self.attribute(attribute).unwrap_or_default().trim()
    }

    pub fn all(&self, name: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &'static str) -> Option<&Self> {
        self.all(name).next()
    }

    /// The children of this name, whether or not they stand in their `list`.
    pub fn listed(&self, list: &'static str, name: &'static str) -> impl Iterator<Item = &Self> {
        self.all(list)
            .flat_map(move |list| list.all(name))
            .chain(self.all(name))
    }

    /// Without blanks around it; empty if the child is absent.
    pub fn text_of(&self, child: &'static str) -> &str {
        self.child(child).map_or("", |child| child.text.trim())
    }
}

/// Stops soon after the limit, which `parse` then refuses.
pub(crate) fn load(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| Error::io(path, error))
}

pub(crate) fn within_limit<'b>(file: &str, bytes: &'b [u8]) -> Result<&'b [u8]> {
    (bytes.len() <= MOST_BYTES).then_some(bytes).ok_or_else(|| {
        Error::at(
            file,
            None,
            "the file is larger than 64 MiB, which is the limit",
        )
    })
}

/// The root element. `file` is for messages.
pub(crate) fn parse(file: &str, bytes: &[u8]) -> Result<Element> {
    let text = decode(within_limit(file, bytes)?)
        .map_err(|(line, message)| Error::at(file, line, message))?;
    let (mut reader, mut open) = (Reader::from_str(&text), vec![Element::default()]);
    reader.config_mut().expand_empty_elements = true;
    let line_end = if text.contains('\n') { b'\n' } else { b'\r' };
    let (mut counted, mut line) = (0, 1);
    let mut line_at = |position: u64| {
        let end = (position as usize).clamp(counted, text.len());
        line += text.as_bytes()[std::mem::replace(&mut counted, end)..end]
            .iter()
            .filter(|&&byte| byte == line_end)
            .count() as u32;
        line
    };
    loop {
        let line = line_at(reader.buffer_position());
        let event = reader.read_event().map_err(|error| {
            Error::at(
                file,
                line_at(reader.error_position()),
                format!("this is not well-formed XML: {error}"),
            )
        })?;
        let (depth, fault) = (open.len() - 1, |message: String| {
            Error::at(file, line, message)
        });
        let top = &mut open[depth];
        match event {
            Event::Start(_) if depth == MOST_DEPTH => {
                return Err(fault(format!(
                    "elements nest more than {MOST_DEPTH} deep, which is the limit"
                )));
            }
            Event::Start(_) if depth == 0 && !top.children.is_empty() => {
                return Err(fault(
                    "a second document follows the first; give each a file".to_owned(),
                ));
            }
            Event::Start(start) => open.push(element(&start, line).map_err(fault)?),
            Event::End(_) => {
                let closed = open.split_off(depth);
                open[depth - 1].children.extend(closed);
            }
            Event::Text(text) => top.text += &text.xml10_content(),
            Event::CData(text) => top.text += &text.xml10_content(),
            Event::GeneralRef(name) => {
                let written = format!("&{};", name.xml10_content());
                top.text += &quick_xml::escape::unescape(&written).map_err(|_| {
                    fault(format!(
                        "{} is no character, and entities of a DTD are not read",
                        crate::wording::quoted(&written)
                    ))
                })?;
            }
            Event::Eof if depth > 0 => {
                return Err(fault(format!(
                    "the file ends inside <{}> of line {}",
                    top.name, top.line
                )));
            }
            Event::Eof => {
                return top
                    .children
                    .pop()
                    .ok_or_else(|| Error::at(file, 1, "this is not XML: it has no element"));
            }
            _ => {}
        }
    }
}

fn element(start: &BytesStart, line: u32) -> Result<Element, String> {
    let mut attributes = Vec::new();
    for (place, attribute) in start.attributes().enumerate() {
        let attribute =
            attribute.map_err(|error| format!("this is not well-formed XML: {error}"))?;
        let name = attribute.key.local_name();
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| format!("the attribute {name} cannot be read: {error}"))?;
        if place == MOST_ATTRIBUTES {
            return Err(format!(
                "an element has more than {MOST_ATTRIBUTES} attributes, which is the limit"
            ));
        }
        if attribute.key.as_namespace_binding().is_none() {
            attributes.push((name.to_string(), value.into_owned()));
        }
    }
    Ok(Element {
        name: start.local_name().to_string(),
        line,
        attributes,
        ..Element::default()
    })
}

/// By the mark at its start, else as UTF-8 if it is that, else by its declaration: editors save a file in
/// another encoding and leave the declaration as it was.
fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, (u32, String)> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let label = head
        .split_once("encoding")
        .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let declared = label
        .and_then(|label| Encoding::for_label(label.as_bytes()))
        .filter(|encoding| encoding.is_ascii_compatible());
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (declared.unwrap_or(UTF_8), 0),
    });
    let (text, has_faults) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if !has_faults {
        return Ok(text);
    }
    let line = 1 + text
        .chars()
        .take_while(|&c| c != char::REPLACEMENT_CHARACTER)
        .filter(|&c| c == '\n')
        .count() as u32;
    Err((
        line,
        format!(
            "this line is not {}; save the file as UTF-8, or name its encoding in <?xml version=\"1.0\" encoding=\"windows-1252\"?>",
            encoding.name()
        ),
    ))
}
