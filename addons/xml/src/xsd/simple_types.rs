//! The XSD types of values that are written as text, which all layouts share.

use express_runtime::{Bound, TypeInfo, ValueType};

use super::node::{Node, based, named, xs};
use crate::layout::{Layout, Style};
use crate::types::{Class, levels, sizes};

pub(super) fn prefix(layout: &Layout) -> &'static str {
    if layout.style == Style::Lossless {
        "own"
    } else {
        "ifc"
    }
}

pub(super) fn own(layout: &Layout, name: &str) -> String {
    format!("{}:{name}", prefix(layout))
}

/// The names of the types that every schema has. In the lossless layout none can be an EXPRESS name.
fn fixed_name(layout: &Layout, class: Class) -> &'static str {
    match (class, layout.style) {
        (Class::Logical, Style::Lossless) => "logical-value",
        (Class::Logical, _) => "logical",
        (_, Style::Lossless) => "hex-binary",
        _ => "hexBinary",
    }
}

pub(super) fn type_name(layout: &Layout, ty: ValueType) -> String {
    match (ty, Class::of(ty)) {
        (ValueType::Defined(ty), _) => own(layout, ty.name()),
        (ValueType::Entity(entity), _) => own(layout, entity.name()),
        (_, class @ (Class::Logical | Class::Binary)) => own(layout, fixed_name(layout, class)),
        (_, Class::String) if layout.style == Style::Configured => "xs:normalizedString".to_owned(),
        (_, class) => format!("xs:{}", class.xml_name()),
    }
}

pub(super) fn one_of<'a>(base: &str, items: impl IntoIterator<Item = &'a str>) -> Node {
    based("restriction", base).holding(
        items
            .into_iter()
            .map(|item| xs("enumeration").with("value", item.to_ascii_lowercase())),
    )
}

pub(super) fn fixed_types(layout: &Layout) -> [Node; 2] {
    let extra_bits = named("attribute", "extraBits").with("type", "xs:integer");
    [
        named("simpleType", fixed_name(layout, Class::Logical))
            .holding([one_of("xs:normalizedString", ["false", "true", "unknown"])]),
        named("complexType", fixed_name(layout, Class::Binary)).holding([based(
            "extension",
            "xs:hexBinary",
        )
        .holding([extra_bits])
        .inside("simpleContent")]),
    ]
}

/// A list with blanks between its values, of all levels at once.
pub(super) fn list(layout: &Layout, ty: ValueType) -> Node {
    let (levels, element) = levels(ty);
    let (least, most) = sizes(&levels);
    let item = if Class::of(element) == Class::Binary {
        "xs:hexBinary".to_owned()
    } else {
        type_name(layout, element)
    };
    let facets = [
        (least != 1).then(|| xs("minLength").with("value", least)),
        most.map(|most| xs("maxLength").with("value", most)),
    ];
    xs("restriction")
        .holding([xs("list").with("itemType", item).inside("simpleType")])
        .holding(facets.into_iter().flatten())
}

/// Of an enumeration, or of a new name for a simple type.
pub(super) fn definition(layout: &Layout, ty: TypeInfo) -> Node {
    let Some(base) = ty.underlying() else {
        return named("simpleType", ty.name())
            .holding([one_of("xs:string", ty.items().unwrap_or_default())]);
    };
    if Class::of(base) == Class::Binary {
        return named("complexType", ty.name()).holding([based(
            "extension",
            type_name(layout, base),
        )
        .inside("simpleContent")]);
    }
    let mut facets = Vec::new();
    if let ValueType::String(Some(width)) = base
        && let Bound::Fixed(limit @ 0..) = width.limit()
    {
        facets.extend(
            width
                .is_fixed()
                .then(|| xs("minLength").with("value", limit))
                .into_iter()
                .chain([xs("maxLength").with("value", limit)]),
        );
    }
    named("simpleType", ty.name())
        .holding([based("restriction", type_name(layout, base)).holding(facets)])
}

/// For a field whose form is `Content`. It is always optional, since a reference has none.
pub(super) fn attribute(layout: &Layout, name: &str, ty: ValueType) -> Node {
    let node = named("attribute", name);
    match (ty, Class::of(ty)) {
        (ValueType::Defined(ty), Class::Aggregate) if layout.style == Style::Configured => {
            node.with("type", own(layout, &format!("List-{}", ty.name())))
        }
        (_, Class::Aggregate) => node.holding([list(layout, ty).inside("simpleType")]),
        _ => node.with("type", type_name(layout, ty)),
    }
    .with("use", "optional")
}

/// Each field, with the least and the greatest number of times that it occurs.
pub(super) fn header(name: &str, fields: &[(&str, &str, Option<u64>)]) -> Node {
    let fields = fields
        .iter()
        .map(|&(name, ty, most)| named("element", name).with("type", ty).occurs((0, most)));
    named("element", name)
        .occurs((0, Some(1)))
        .holding([xs("sequence").holding(fields).inside("complexType")])
}

pub(super) const HEADER_FIELDS: [&str; 8] = [
    "name",
    "time_stamp",
    "author",
    "organization",
    "preprocessor_version",
    "originating_system",
    "authorization",
    "documentation",
];
