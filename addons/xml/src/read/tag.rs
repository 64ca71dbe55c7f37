//! The XML attributes of an element, sorted into those of the format and those of the schema.

use std::borrow::Cow;

use express_text::xml;

use super::notes::Notes;

#[derive(Default)]
pub(super) struct Tag<'e> {
    pub id: Option<Cow<'e, str>>,
    pub reference: Option<Cow<'e, str>>,
    pub xsi_type: Option<Cow<'e, str>>,
    pub is_nil: bool,
    pub extra_bits: usize,
    pub sizes: Vec<usize>,
    pub values: Vec<(&'e str, Cow<'e, str>)>,
}

impl<'e> Tag<'e> {
    pub fn new(events: &'e xml::Reader, notes: &mut Notes) -> Self {
        let mut tag = Self::default();
        for (name, value) in events.attributes() {
            let value = Cow::Borrowed(&**value);
            let prefix = name.prefix();
            let name = name.local();
            match (prefix, name) {
                (_, "pos" | "path" | "itemType" | "cType") => {}
                (_, "id") => tag.id = Some(value),
                (_, "ref") => tag.reference = Some(value),
                (_, "href") => {
                    notes.deviation("a reference is written as href");
                    tag.reference = Some(value.trim_start_matches('#').to_owned().into());
                }
                (Some(_), "type") => tag.xsi_type = Some(value),
                (Some(_), "nil") => tag.is_nil = matches!(value.trim(), "true" | "1"),
                (_, "extraBits") => tag.extra_bits = value.trim().parse().unwrap_or(0),
                (_, "arraySize") => {
                    tag.sizes = value
                        .split_whitespace()
                        .map_while(|size| size.parse().ok())
                        .collect()
                }
                (None, "xlmns") => notes.deviation("xmlns is misspelt"),
                (Some(_), "schemaLocation" | "noNamespaceSchemaLocation") => {}
                _ => tag.values.push((name, value)),
            }
        }
        tag
    }

    pub fn type_name(&self) -> Option<&str> {
        self.xsi_type.as_ref()?.trim().rsplit(':').next()
    }
}
