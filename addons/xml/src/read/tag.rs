//! The XML attributes of an element, sorted into those of the format and those of the schema.

use std::borrow::Cow;

use express_runtime::Code;
use express_text::xml::{Name, Reader};

use super::namespaces::{FOREIGN, Namespaces, Vocabulary};
use super::notes::{Notes, brief};

/// What describes an aggregate or a binary. On an instance, these are names like any other.
const VALUE_FORMAT: [&str; 4] = ["itemType", "cType", "arraySize", "extraBits"];

#[derive(Default)]
pub(super) struct Tag<'e> {
    pub id: Option<&'e str>,
    pub reference: Option<&'e str>,
    /// The local name in `xsi:type`; the whole name, which no schema has, if it is of a foreign namespace.
    pub type_name: Option<&'e str>,
    pub is_nil: bool,
    /// `pos`, its index in a list.
    pub position: Option<u64>,
    pub extra_bits: Option<&'e str>,
    pub array_size: Option<&'e str>,
    /// Whether it has an attribute that can only be one of an instance.
    pub has_values: bool,
    attributes: &'e [(Name<'e>, Cow<'e, str>)],
    /// Values whose names have the schema's prefix.
    prefixed: Vec<(&'e str, &'e str)>,
}

impl<'e> Tag<'e> {
    pub fn new(reader: &'e Reader, namespaces: &Namespaces, notes: &mut Notes) -> Self {
        let mut tag = Self {
            attributes: reader.attributes(),
            ..Self::default()
        };
        for (name, value) in reader.attributes() {
            let vocabulary = match name.prefix() {
                Some(_) => namespaces.vocabulary(*name, reader),
                None => Vocabulary::Model,
            };
            // No attribute of the format is a string, so blanks around it do not count.
            let word = value.trim_ascii();
            match (vocabulary, name.local()) {
                (Vocabulary::Model, "id") => tag.id = Some(word),
                (Vocabulary::Model, "ref") => tag.reference = Some(word),
                (Vocabulary::Model | Vocabulary::XLink, "href") => {
                    notes.deviation("a reference is written as href");
                    tag.reference = Some(word.trim_start_matches('#'));
                }
                (Vocabulary::Model, "pos") => tag.position = word.parse().ok(),
                (Vocabulary::Model, "extraBits") => tag.extra_bits = Some(word),
                (Vocabulary::Model, "arraySize") => tag.array_size = Some(word),
                (Vocabulary::Model, "path" | "itemType" | "cType") => {}
                (Vocabulary::Model, "xlmns") => notes.deviation("xmlns is misspelt"),
                (Vocabulary::Model, local) => {
                    tag.has_values = true;
                    if name.prefix().is_some() {
                        tag.prefixed.push((local, value));
                    }
                }
                (Vocabulary::SchemaInstance, "type") => {
                    tag.type_name = type_name(word, reader, namespaces)
                }
                (Vocabulary::SchemaInstance, "nil") => {
                    tag.is_nil = word == "1" || word.eq_ignore_ascii_case("true")
                }
                (Vocabulary::SchemaInstance, "schemaLocation" | "noNamespaceSchemaLocation") => {}
                (Vocabulary::XLink, "type") => {}
                (_, "space") if name.prefix() == Some("xml") => {}
                _ => notes.error(Code::AttributeCount, || {
                    format!("the attribute {name} {FOREIGN}")
                }),
            }
        }
        tag
    }

    /// The names and values that may be attributes of an instance. See also [`is_value_format`].
    pub fn values(&self) -> impl Iterator<Item = (&'e str, &'e str)> {
        let plain = self
            .attributes
            .iter()
            .filter(|(name, _)| name.prefix().is_none());
        plain
            .map(|(name, value)| (name.local(), &**value))
            .filter(|&(name, _)| !matches!(name, "id" | "ref" | "href" | "pos" | "path" | "xlmns"))
            .chain(self.prefixed.iter().copied())
    }

    /// Reports the values of an element that is no instance, but for those named in `allowed`.
    pub fn refuse_values(&self, element: &str, allowed: &[&str], notes: &mut Notes) {
        if !self.has_values {
            return;
        }
        for (name, _) in self.values() {
            if !is_value_format(name) && !allowed.contains(&name) {
                notes.error(Code::AttributeCount, || {
                    format!(
                        "<{}> has no attribute {}, so that is not read",
                        brief(element),
                        brief(name)
                    )
                });
            }
        }
    }
}

fn type_name<'e>(written: &'e str, reader: &Reader, namespaces: &Namespaces) -> Option<&'e str> {
    let name = Name::new(written);
    match name.prefix().map(|_| namespaces.vocabulary(name, reader)) {
        None | Some(Vocabulary::Model) => Some(name.local()),
        // `xs:string` says nothing that the schema does not.
        Some(Vocabulary::XmlSchema) => None,
        Some(_) => Some(written),
    }
}

/// Whether this name is the format's, unless the entity has such an attribute.
pub(super) fn is_value_format(name: &str) -> bool {
    VALUE_FORMAT.contains(&name)
}
