//! A page for each property or quantity set, and a list of them for each entity.

use express_compiler::prose::{Element, Entry, Prose, Role, Text};
use express_runtime::Schema;

use crate::templates::{PropertyTemplate, SetTemplate, Templates};

/// Turns templates into documentation for a site: a page for each set, and for each entity the sections "Property sets"
/// and "Quantity sets".
pub fn sets(templates: &Templates, schema: &'static Schema) -> Prose {
    let mut prose: Prose = templates.iter().map(|set| page(set, schema)).collect();
    let mut all: Vec<_> = templates
        .iter()
        .map(|set| (set, set.holders(schema)))
        .collect();
    all.sort_by_key(|(set, _)| set.is_quantity_set());
    for entity in schema.entities() {
        let applicable = all
            .iter()
            .filter_map(|(set, holders)| Some((*set, SetTemplate::conditions(holders, entity)?)));
        for (set, predefined) in applicable {
            let title = if set.is_quantity_set() {
                "Quantity sets"
            } else {
                "Property sets"
            };
            let section = Entry::new(title).part(Role::Item, summary(set, &predefined));
            prose.add(Entry::new(entity.name()).part(Role::Section, section));
        }
    }
    prose
}

fn summary(set: &SetTemplate, predefined: &[&str]) -> Entry {
    let names: Vec<_> = set
        .properties()
        .iter()
        .map(PropertyTemplate::name)
        .collect();
    let condition = match predefined {
        [] => String::new(),
        items => format!("if it is {}", items.join(" or ")),
    };
    Entry::new(set.name())
        .details(Text::paragraph(condition))
        .text(Text::paragraph(names.join(", ")))
}

fn page(set: &SetTemplate, schema: &'static Schema) -> Entry {
    let (kind, title, member) = match set.is_quantity_set() {
        true => ("quantity set", "Quantities", "quantity"),
        false => ("property set", "Properties", "property"),
    };
    let page = translated(Entry::new(set.name()).kind(kind), set.translations())
        .text(definition(set.definition()));
    let members = add_members(Entry::new(title), "", set.properties(), member);
    page.part(
        Role::Section,
        Entry::new("Applies to").text(applicability(set, schema)),
    )
    .part(Role::Section, members)
}

fn applicability(set: &SetTemplate, schema: &'static Schema) -> Text {
    let mut classes: Vec<_> = set
        .holders(schema)
        .into_iter()
        .map(|(entity, item)| (entity.name(), item))
        .collect();
    classes.extend(
        set.entities()
            .filter(|(name, _)| schema.entity(name).is_none()),
    );
    classes.sort_unstable();
    classes.dedup();
    let items = classes.iter().map(|&(entity, item)| {
        let mut line = Text::new().with(Element::Reference(entity.to_owned()), entity);
        line.push(
            item.map(|item| format!(", if it is {item}"))
                .unwrap_or_default(),
        );
        line.push(if schema.entity(entity).is_none() {
            " (not in this schema)"
        } else {
            ""
        });
        Text::new().with(Element::Item, line)
    });
    let place = match set.driven.as_str() {
        "TYPEDRIVENOVERRIDE" => {
            "It may stand on a type or on an occurrence, whose values override its type's."
        }
        "TYPEDRIVENONLY" => "It stands only on types.",
        "OCCURRENCEDRIVEN" => "It stands only on occurrences.",
        "PERFORMANCEDRIVEN" => "It stands on a performance history.",
        "MATERIALDRIVEN" => "It stands on materials.",
        "PROFILEDRIVEN" => "It stands on profiles.",
        _ => "",
    };
    let list = match classes.is_empty() {
        true => Text::paragraph("The template names no entity."),
        false => Text::new().with(Element::List, Text::from_iter(items)),
    };
    Text::from_iter([list, Text::paragraph(place)])
}

/// The parts of a complex property follow it, as `Whole.Part`.
fn add_members(
    mut section: Entry,
    prefix: &str,
    properties: &[PropertyTemplate],
    kind: &str,
) -> Entry {
    for property in properties {
        let name = format!("{prefix}{}", property.name());
        let mut ty = Text::from(property.to_string());
        if !property.enumeration.is_empty() {
            ty.push(" ");
            ty.push_element(
                Element::Reference(property.enumeration.clone()),
                &*property.enumeration,
            );
        }
        let entry = Entry::new(&name)
            .kind(kind)
            .text(definition(property.definition()));
        let entry = entry
            .details(Text::paragraph(ty))
            .details(Text::paragraph(property.items().join(", ")));
        section = section.part(Role::Item, translated(entry, property.translations()));
        section = add_members(section, &format!("{name}."), property.parts(), kind);
    }
    section
}

fn definition(text: &str) -> Text {
    match text {
        "" => Text::new(),
        _ => Text::new().with(Element::Lines, text),
    }
}

fn translated(entry: Entry, translations: &[(String, String)]) -> Entry {
    translations.iter().fold(entry, |entry, (language, name)| {
        entry.translation(language, name)
    })
}
