//! Start tags of the root, and of the elements directly in it or in a `uos`.

use express_runtime::Code;
use express_text::xml::{Name, Reader};

use super::front::{DESCRIPTIONS, HEADERS};
use super::names::Item;
use super::notes::brief;
use super::tag::Tag;
use super::translator::{Frame, Translator};
use crate::error::{Error, Result};
use crate::ifc;
use crate::layout::LOSSLESS_ROOT;

/// `model` is the root of a configuration that names none.
const ROOTS: [&str; 5] = [LOSSLESS_ROOT, "ifcXML", "iso_10303_28", "uos", "model"];
/// What ISO 10303-28 gives a root or a `uos`. They describe the file, and are no part of the model.
const SECTION_ATTRIBUTES: [&str; 8] = [
    "version",
    "express",
    "schema",
    "schemaLocation",
    "configuration",
    "description",
    "edo",
    "defaultLanguage",
];

impl Translator<'_> {
    pub fn open_root(&mut self, element: Name, reader: &Reader) {
        let name = element.local();
        self.sections.namespaces.adopt(element, reader);
        let tag = Tag::new(reader, &self.sections.namespaces, &mut self.notes);
        let is_known = ROOTS.contains(&name);
        if !is_known
            && !self.front.is_marked
            && let Item::Instance(shape) = self.item(name)
        {
            self.notes
                .deviation("the root is an instance, with no element around it");
            return self.open_instance(shape, &tag, false);
        }
        if !is_known {
            self.sections.unknown_root = Some((brief(name), self.notes.line));
        }
        self.open_section(name, &tag);
    }

    fn open_section(&mut self, name: &str, tag: &Tag) {
        tag.refuse_values(name, &SECTION_ATTRIBUTES, &mut self.notes);
        self.sections.is_uos |= name == "uos";
        self.sections.changes += 1;
        self.stack.push(Frame::Section);
    }

    /// `uos` has a namespace of its own, which is the schema's.
    pub fn open_uos(&mut self, element: Name, reader: &Reader) {
        self.sections.namespaces.adopt(element, reader);
        let tag = Tag::new(reader, &self.sections.namespaces, &mut self.notes);
        self.open_section(element.local(), &tag);
    }

    /// `is_in_front`: it stands before the first instance.
    pub fn open_in_section(&mut self, name: &str, tag: &Tag, is_in_front: bool) {
        match self.item(name) {
            Item::Instance(shape) => self.open_instance(shape, tag, false),
            _ if name == "complex-instance" => {
                tag.refuse_values(name, &[], &mut self.notes);
                let number = self.number(tag);
                self.stack.push(Frame::Complex {
                    number,
                    line: self.notes.line,
                    parts: Vec::new(),
                });
            }
            _ if HEADERS.contains(&name) && is_in_front => {
                tag.refuse_values(name, &[], &mut self.notes);
                self.stack.push(Frame::Skipped);
            }
            _ if HEADERS.contains(&name) => self.skip(Code::AttributeCount, || {
                format!("<{name}> is not read, since a header must come before the instances")
            }),
            _ if DESCRIPTIONS.contains(&name) => self.stack.push(Frame::Description),
            _ => self.skip(Code::UnknownEntity, || {
                format!("<{}> is not an entity of the schema", brief(name))
            }),
        }
    }

    pub fn open_in_description(&mut self, name: &str) {
        match self.item(name) {
            Item::Instance(_) => self.skip(Code::UnknownEntity, || {
                format!("<{name}> stands in the description of the schema, so it is not read")
            }),
            _ => self.stack.push(Frame::Description),
        }
    }

    /// A configuration may give the root any name, so an unknown one is judged at the end, by what it held.
    pub fn check_root(&mut self) -> Result<()> {
        let Some((name, line)) = &self.sections.unknown_root else {
            return Ok(());
        };
        let schema = self.names.schema.name();
        if self.output.is_empty() && !self.front.is_marked {
            let message = format!(
                "this is no model of {schema}: its root is <{name}>, and it holds no instance"
            );
            return Err(Error::at(*line, message));
        }
        let expected = match ifc::official(schema) {
            _ if self.front.is_lossless => LOSSLESS_ROOT,
            Some((_, Some(_))) => "ifcXML",
            Some((_, None)) => "iso_10303_28",
            None => return Ok(()),
        };
        let last_line = std::mem::replace(&mut self.notes.line, *line);
        self.notes.error(Code::Notation, || {
            format!("the root is <{name}>, not <{expected}>")
        });
        self.notes.line = last_line;
        Ok(())
    }
}
