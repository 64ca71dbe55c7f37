//! The XSD of the lossless layout. No type extends another entity's, so multiple inheritance works.

use express_runtime::{EntityInfo, TypeInfo, ValueType};

use super::node::{Group, Node, based, named, reference, xs};
use super::simple_types::{HEADER_FIELDS, attribute, definition, fixed_types, header, type_name};
use crate::layout::{Field, Form, Layout};
use crate::types::{Class, aggregate, leaves, select, sizes};

pub(super) fn components(layout: &Layout) -> Vec<Group> {
    let repeats = |name| ["author", "organization", "documentation", "file_schema"].contains(&name);
    let fields: Vec<_> = HEADER_FIELDS
        .into_iter()
        .chain(["implementation_level", "file_schema"])
        .map(|name| (name, "xs:string", (!repeats(name)).then_some(1)))
        .collect();
    let any = |name: &str| named("element", name).with("abstract", true);
    let id = || {
        named("attribute", "id")
            .with("type", "xs:ID")
            .with("use", "required")
    };
    let mut shared = vec![
        named("element", &layout.root).holding([xs("sequence")
            .holding([
                header("model-header", &fields),
                reference("element", "own:any-instance").occurs((0, None)),
            ])
            .inside("complexType")]),
        any("any-instance"),
        any("any-part"),
        named("element", "complex-instance")
            .with("substitutionGroup", "own:any-instance")
            .holding([xs("complexType").holding([
                reference("element", "own:any-part")
                    .occurs((1, None))
                    .inside("sequence"),
                id(),
            ])]),
        named("complexType", "instance-ref").holding([named("attribute", "ref")
            .with("type", "xs:IDREF")
            .with("use", "required")]),
        named("element", "instance-ref").with("type", "own:instance-ref"),
        named("element", "no-value").holding([xs("complexType")]),
    ];
    shared.extend(fixed_types(layout));
    let mut all = vec![(None, shared)];
    for entity in layout.schema.entities() {
        let mut own = Vec::new();
        if !entity.is_abstract() {
            own.push(
                named("element", entity.name())
                    .with("type", format!("own:{}", entity.name()))
                    .with("substitutionGroup", "own:any-instance"),
            );
            own.push(
                named("complexType", entity.name())
                    .holding(content(layout, &layout.fields(entity), false))
                    .holding([id()]),
            );
        }
        own.extend(part(layout, entity));
        all.push((Some(entity.name()), own));
    }
    let aliases: Vec<_> = layout
        .schema
        .types()
        .filter(|&ty| {
            ty.underlying()
                .is_some_and(|base| Class::of(base) == Class::Select)
        })
        .collect();
    all.extend(layout.schema.types().map(|ty| {
        (
            Some(ty.name()),
            Vec::from_iter(defined(layout, ty, &aliases)),
        )
    }));
    all
}

fn part(layout: &Layout, entity: EntityInfo) -> Option<Node> {
    let element = named("element", format!("{}-part", entity.name()))
        .with("substitutionGroup", "own:any-part");
    // Another part may derive any of its attributes.
    (entity.supertypes().next().is_some() || entity.subtypes().next().is_some()).then(|| {
        element.holding([xs("complexType").holding(content(
            layout,
            &layout.own_fields(entity),
            true,
        ))])
    })
}

fn content(layout: &Layout, fields: &[Field], is_all_optional: bool) -> Vec<Node> {
    let (elements, attributes): (Vec<_>, Vec<_>) = fields
        .iter()
        .filter(|field| !field.is_derived)
        .partition(|field| field.is_element());
    let element = |field: &Field| {
        let node = named("element", &field.name)
            .occurs(((field.is_mandatory() && !is_all_optional).into(), Some(1)));
        match field.form {
            Form::Instance => node.with("type", "own:instance-ref"),
            Form::Text => node.with("type", type_name(layout, field.ty)),
            _ => holder(layout, node, field.ty),
        }
    };
    [xs("sequence").holding(elements.into_iter().map(element))]
        .into_iter()
        .chain(
            attributes
                .iter()
                .map(|field| attribute(layout, &field.name, field.ty)),
        )
        .collect()
}

fn holder(layout: &Layout, element: Node, ty: ValueType) -> Node {
    match ty {
        ValueType::Defined(_) if Class::of(ty) == Class::Aggregate => {
            element.with("type", type_name(layout, ty))
        }
        _ => element.holding([items(layout, ty).inside("complexType")]),
    }
}

/// What a holder of this type holds.
fn items(layout: &Layout, ty: ValueType) -> Node {
    let Some(level) = aggregate(ty) else {
        return item(layout, ty).inside("choice");
    };
    let unset = level
        .has_optional_elements()
        .then(|| reference("element", "own:no-value"));
    xs("choice")
        .occurs(sizes(&[level]))
        .holding([item(layout, level.element())].into_iter().chain(unset))
}

fn item(layout: &Layout, ty: ValueType) -> Node {
    match (Class::of(ty), select(ty), ty) {
        (Class::Entity, ..) => reference("element", "own:instance-ref"),
        (Class::Select, Some(select), _) => reference("group", format!("own:{}", select.name())),
        (Class::Select, None, _) => xs("any").with("processContents", "lax"),
        (Class::Aggregate, ..) => holder(layout, named("element", "list-row"), ty),
        (.., ValueType::Defined(_)) => reference("element", format!("own:{}", layout.wrapper(ty))),
        _ => named("element", layout.wrapper(ty)).with("type", type_name(layout, ty)),
    }
}

/// `aliases` are the types that are defined as a SELECT; a value has their name around its own.
fn defined(layout: &Layout, info: TypeInfo, aliases: &[TypeInfo]) -> Vec<Node> {
    let ty = ValueType::Defined(info);
    let wrapper = named("element", layout.wrapper(ty));
    match (Class::of(ty), info.underlying()) {
        (Class::Select, None) => {
            let members = leaves(ty);
            let is_within = |alias: &ValueType| {
                leaves(*alias)
                    .iter()
                    .any(|leaf| !matches!(leaf, ValueType::Entity(_)) && members.contains(leaf))
            };
            let types = members
                .iter()
                .copied()
                .filter(|leaf| matches!(leaf, ValueType::Defined(_)))
                .chain(
                    aliases
                        .iter()
                        .copied()
                        .map(ValueType::Defined)
                        .filter(is_within),
                );
            let instance = members
                .iter()
                .any(|leaf| Class::of(*leaf) == Class::Entity)
                .then(|| reference("element", "own:instance-ref"));
            vec![named("group", info.name()).holding([xs("choice").holding(
                instance.into_iter().chain(
                    types.map(|ty| reference("element", format!("own:{}", layout.wrapper(ty)))),
                ),
            )])]
        }
        (Class::Select | Class::Entity, _) => vec![holder(layout, wrapper, ty)],
        (Class::Aggregate, Some(base @ ValueType::Defined(_))) => vec![
            named("complexType", info.name()).holding([based(
                "extension",
                type_name(layout, base),
            )
            .inside("complexContent")]),
            holder(layout, wrapper, ty),
        ],
        (Class::Aggregate, _) => vec![
            named("complexType", info.name()).holding([items(layout, ty)]),
            holder(layout, wrapper, ty),
        ],
        _ => vec![
            definition(layout, info),
            wrapper.with("type", type_name(layout, ty)),
        ],
    }
}
