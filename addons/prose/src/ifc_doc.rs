//! The XML of IfcDoc, the tool in which IFC was kept up to IFC4X2. Each thing has a folder with a file such as
//! `DocEntity.xml`, which holds its translated names and the Markdown of its attributes and rules.

use std::path::Path;

use express_compiler::prose::{Entry, Role};
use quick_xml::XmlVersion;
use quick_xml::events::Event;

use crate::error::{Error, Result};
use crate::html::Reader;
use crate::markdown;

const MOST_DEPTH: usize = 100;

/// An element, with only what matters here.
#[derive(Debug, Default)]
pub(crate) struct Thing {
    pub tag: String,
    pub name: String,
    pub id: String,
    /// The id of a thing in another file, which this stands for.
    href: String,
    locale: String,
    line: u32,
    text: String,
    children: Vec<Thing>,
}

/// No entity of a DTD is followed.
pub(crate) fn parse(path: &Path, xml: &str) -> Result<Thing> {
    let (mut reader, mut top, mut outer) = (
        quick_xml::Reader::from_str(xml),
        Thing::default(),
        Vec::new(),
    );
    reader.config_mut().expand_empty_elements = true;
    let (mut line, mut counted) = (1, 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, xml.len());
        line += xml.as_bytes()[counted..position]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count() as u32;
        counted = position;
        let fault = |cause: &dyn std::fmt::Display| {
            Error::new(path, line, format!("this is not well-formed XML: {cause}"))
        };
        match reader.read_event().map_err(|error| fault(&error))? {
            Event::Start(_) if outer.len() == MOST_DEPTH => {
                return Err(Error::new(
                    path,
                    line,
                    format!("elements nest more than {MOST_DEPTH} deep, which is the limit"),
                ));
            }
            Event::Start(start) => {
                let mut thing = Thing {
                    tag: start.local_name().to_string(),
                    line,
                    ..Thing::default()
                };
                for attribute in start.attributes().with_checks(false) {
                    let attribute = attribute.map_err(|error| fault(&error))?;
                    let field = match attribute.key.0 {
                        "Name" => &mut thing.name,
                        "id" => &mut thing.id,
                        "href" => &mut thing.href,
                        "Locale" => &mut thing.locale,
                        _ => continue,
                    };
                    *field = attribute
                        .normalized_value(XmlVersion::Implicit1_0)
                        .map_err(|error| fault(&error))?
                        .trim()
                        .to_owned();
                }
                outer.push(std::mem::replace(&mut top, thing));
            }
            Event::End(_) => {
                let closed = std::mem::replace(&mut top, outer.pop().unwrap_or_default());
                top.children.push(closed);
            }
            Event::Text(text) => top.text += &text.xml10_content(),
            Event::CData(text) => top.text += &text.xml10_content(),
            Event::GeneralRef(name) => {
                top.text += &quick_xml::escape::unescape(&format!("&{};", name.xml10_content()))
                    .map_err(|error| fault(&error))?
            }
            Event::Eof if !outer.is_empty() => {
                return Err(fault(&format_args!("the file ends inside <{}>", top.tag)));
            }
            Event::Eof if top.children.len() > 1 => {
                return Err(fault(&"a second document follows the first"));
            }
            Event::Eof => {
                return top
                    .children
                    .pop()
                    .ok_or_else(|| fault(&"it has no element"));
            }
            _ => {}
        }
    }
}

impl Thing {
    /// Adds what it says to `entry`. `shared` finds an item that enumerations share, by its id.
    pub fn describe(
        &self,
        mut entry: Entry,
        file: &str,
        reader: &mut Reader,
        shared: &dyn Fn(&str) -> Option<Entry>,
    ) -> Entry {
        for documentation in self
            .children
            .iter()
            .filter(|child| child.tag == "Documentation")
        {
            entry = entry.text(reader.html(&markdown::html(&documentation.text)));
        }
        for member in self.children.iter().flat_map(|list| &list.children) {
            let role = match &*member.tag {
                "DocLocalization" if !member.name.is_empty() && !member.locale.is_empty() => {
                    entry = entry.translation(&member.locale, &member.name);
                    continue;
                }
                "DocAttribute" => Role::Attribute,
                "DocWhereRule" | "DocUniqueRule" => Role::Rule,
                "DocConstant" => Role::Item,
                _ => continue,
            };
            let part = match &*member.name {
                "" => shared(&member.href),
                name => Some(member.describe(
                    Entry::new(name).at(file, member.line),
                    file,
                    reader,
                    shared,
                )),
            };
            entry = part
                .into_iter()
                .fold(entry, |entry, part| entry.part(role, part));
        }
        entry
    }
}
