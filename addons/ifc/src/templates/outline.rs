//! The official templates without their prose, as text for the cache, which is far quicker to read than a library.
//!
//! A line has a set or, after a tab, a property. Tabs separate its fields, and `|` the elements of a list.

use express_runtime::Schema;

use super::collection::Templates;
use super::template::{Kind, PropertyTemplate, SetTemplate};
use crate::error::Result;

const KINDS: [Kind; 8] = [
    Kind::Single,
    Kind::Quantity,
    Kind::Enumerated,
    Kind::List,
    Kind::Bounded,
    Kind::Table,
    Kind::Reference,
    Kind::Complex,
];

impl Templates {
    /// As [`Self::for_schema`], without definitions, translations and the parts of complex properties. They are kept in
    /// the cache that `beside` was loaded through, if any.
    pub(crate) fn outlined(name: &str, beside: &Schema) -> Result<Self> {
        let path = Self::official_path(name)?;
        let bytes = crate::xml::load(&path)?;
        let outline =
            || Self::from_bytes(&path.display().to_string(), &*bytes).map(|all| write(&all));
        Ok(read(&express_evaluator::cached(
            &[beside],
            &bytes,
            outline,
        )?))
    }
}

/// The separators stand as characters of the Private Use Area within a name.
const ESCAPES: [(char, &str); 3] = [('\t', "\u{E000}"), ('\n', "\u{E001}"), ('|', "\u{E002}")];

fn field<T: AsRef<str>>(texts: impl IntoIterator<Item = T>) -> String {
    let escape = |text: T| {
        let text = text.as_ref().to_owned();
        (ESCAPES.iter()).fold(text, |text, (plain, escaped)| text.replace(*plain, escaped))
    };
    texts.into_iter().map(|text| escape(text) + "|").collect()
}

fn texts(field: &str) -> Vec<String> {
    let unescape = |text: &str| match text.is_ascii() {
        true => text.to_owned(),
        false => (ESCAPES.iter()).fold(text.to_owned(), |text, (plain, escaped)| {
            text.replace(escaped, &plain.to_string())
        }),
    };
    field.split_terminator('|').map(unescape).collect()
}

fn write(templates: &Templates) -> String {
    let mut lines = Vec::new();
    for set in templates.iter() {
        let family = if set.is_quantities { "quantities" } else { "" };
        let classes = set
            .entities()
            .flat_map(|(entity, item)| [entity, item.unwrap_or_default()]);
        lines.push([field([&*set.name, &*set.driven, family]), field(classes)].join("\t"));
        for one in &set.properties {
            let kind = KINDS
                .iter()
                .position(|&kind| kind == one.kind)
                .unwrap_or_default();
            let head = field([&one.name, &kind.to_string()]);
            let [types, items, others] = [&one.types, &one.items, &one.other_items].map(field);
            lines.push(format!("\t{head}\t{types}\t{items}\t{others}"));
        }
    }
    lines.join("\n")
}

fn read(text: &str) -> Templates {
    let mut sets = Vec::<SetTemplate>::new();
    for line in text.split('\n') {
        let mut fields = line.trim_start_matches('\t').split('\t').map(texts);
        let mut next = || fields.next().unwrap_or_default();
        match (&next()[..], sets.last_mut()) {
            ([name, kind], Some(set)) => {
                let kind = KINDS[kind.parse::<usize>().unwrap_or_default() % KINDS.len()];
                set.properties.push(PropertyTemplate {
                    types: next(),
                    items: next(),
                    other_items: next(),
                    ..PropertyTemplate::new(name, "", kind)
                });
            }
            ([name, driven, family], _) => {
                let class = |[entity, item]: &[String; 2]| {
                    (
                        entity.clone(),
                        Some(item.clone()).filter(|item| !item.is_empty()),
                    )
                };
                sets.push(SetTemplate {
                    name: name.clone(),
                    driven: driven.clone(),
                    is_quantities: !family.is_empty(),
                    classes: next().as_chunks().0.iter().map(class).collect(),
                    ..SetTemplate::default()
                });
            }
            _ => {}
        }
    }
    let mut templates = Templates::default();
    templates.sets = sets
        .into_iter()
        .map(|set| (set.name.clone(), set))
        .collect();
    templates
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outline_has_all_that_a_check_needs() {
        let mut all = Templates::for_schema("COLUMNS_4").unwrap();
        for set in all.sets.values_mut() {
            set.definition.clear();
            set.translations.clear();
            for property in &mut set.properties {
                property.definition.clear();
                property.translations.clear();
                property.enumeration.clear();
                property.parts.clear();
                property.other_items.push("a|b\tc\nd".to_owned());
            }
        }
        assert!(all.iter().any(|set| set.properties.len() > 2));
        assert_eq!(read(&write(&all)).sets, all.sets);
    }
}
