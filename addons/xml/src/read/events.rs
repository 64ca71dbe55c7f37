//! The events of well-formed XML, with their lines. No entity of a DTD is followed.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, BytesText, Event};
use quick_xml::name::QName;
use quick_xml::{Reader, XmlVersion};

use crate::error::{Error, Result};

/// As UTF-8 if it is that, else by its declaration.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String> {
    let fault = match String::from_utf8(bytes) {
        Ok(text) => return Ok(text),
        Err(fault) => fault,
    };
    let bytes = fault.as_bytes();
    let declaration =
        String::from_utf8_lossy(bytes.split(|&byte| byte == b'>').next().unwrap_or_default());
    let label = declaration
        .split("encoding")
        .nth(1)
        .and_then(|rest| rest.split(['"', '\'']).nth(1))
        .unwrap_or("utf-8");
    match encoding_rs::Encoding::for_label(label.as_bytes())
        .unwrap_or(encoding_rs::UTF_8)
        .decode(bytes)
    {
        (text, _, false) => Ok(text.into_owned()),
        (_, encoding, true) => {
            let line = 1 + memchr::memchr_iter(b'\n', &bytes[..fault.utf8_error().valid_up_to()])
                .count() as u64;
            Err(Error::at(
                line,
                format!(
                    "this is not {}; name the file's encoding in <?xml version=\"1.0\" encoding=\"…\"?>, or save it as UTF-8",
                    encoding.name()
                ),
            ))
        }
    }
}

pub(crate) struct Events<'t> {
    text: &'t str,
    reader: Reader<&'t [u8]>,
    line_end: u8,
    counted: usize,
    line: u64,
    depth: usize,
    has_root: bool,
}

impl<'t> Events<'t> {
    pub fn new(text: &'t str) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self {
            text,
            reader,
            line_end: if text.contains('\n') { b'\n' } else { b'\r' },
            counted: 0,
            line: 1,
            depth: 0,
            has_root: false,
        }
    }

    /// Where the last element or instruction begins.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The number of open elements.
    pub fn depth(&self) -> usize {
        self.depth
    }

    fn move_to(&mut self, position: u64) {
        let end = (position as usize).clamp(self.counted, self.text.len());
        self.line += memchr::memchr_iter(self.line_end, &self.text.as_bytes()[self.counted..end])
            .count() as u64;
        self.counted = end;
    }

    fn fault<T>(&mut self, position: u64, message: impl std::fmt::Display) -> Result<T> {
        self.move_to(position);
        Err(Error::at(self.line, message))
    }

    /// All text comes as `Text`, without escapes.
    pub fn next(&mut self) -> Result<Option<Event<'t>>> {
        let start = self.reader.buffer_position();
        let text = |text: Cow<'t, str>| Event::Text(BytesText::from_escaped(text));
        Ok(Some(match self.reader.read_event() {
            Err(error) => {
                return self.fault(
                    self.reader.error_position(),
                    format!("this is not well-formed XML: {error}"),
                );
            }
            Ok(Event::Start(_)) if self.depth == 0 && self.has_root => {
                return self.fault(start, "a second document follows the first");
            }
            Ok(event @ Event::Start(_)) => {
                self.move_to(start);
                (self.depth, self.has_root) = (self.depth + 1, true);
                event
            }
            Ok(event @ Event::PI(_)) => {
                self.move_to(start);
                event
            }
            Ok(event @ Event::End(_)) => {
                self.depth -= 1;
                event
            }
            Ok(Event::Text(raw)) => text(raw.xml10_content()),
            Ok(Event::CData(raw)) => text(raw.xml10_content()),
            Ok(Event::GeneralRef(name)) => {
                match quick_xml::escape::unescape(&format!("&{};", name.xml10_content())) {
                    Ok(character) => text(character.into_owned().into()),
                    Err(_) => {
                        return self.fault(
                            start,
                            "this reference is no character, and entities of a DTD are not read",
                        );
                    }
                }
            }
            Ok(Event::Eof) if self.depth > 0 => {
                return self.fault(start, "the file is cut short: it ends inside an element");
            }
            Ok(Event::Eof) if !self.has_root => {
                return self.fault(0, "this is not XML: it has no element");
            }
            Ok(Event::Eof) => return Ok(None),
            Ok(other) => other,
        }))
    }

    pub fn attributes<'e>(
        &self,
        element: &'e BytesStart<'_>,
    ) -> impl Iterator<Item = Result<(QName<'e>, Cow<'e, str>)>> + use<'e> {
        let (line, mut attributes) = (self.line, element.attributes());
        // That check takes quadratic time, and a repeat is noticed where its value is set.
        attributes.with_checks(false);
        attributes.map(move |attribute| {
            let attribute = attribute.map_err(|error| {
                Error::at(line, format!("this is not well-formed XML: {error}"))
            })?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            Ok((
                attribute.key,
                value.map_err(|error| {
                    Error::at(
                        line,
                        format!("the attribute {} cannot be read: {error}", attribute.key.0),
                    )
                })?,
            ))
        })
    }
}
