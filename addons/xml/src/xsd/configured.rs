//! The XSD that a configuration gives, as IFC4's is.

use std::collections::BTreeMap;

use express_runtime::{
    AggregateInfo, AggregateKind, AttributeInfo, AttributeKind, EntityInfo, TypeInfo, ValueType,
};
use rustc_hash::FxHashSet;

use super::node::{Group, Node, based, named, reference, xs};
use super::simple_types::{
    HEADER_FIELDS, attribute, definition, fixed_types, header, list, one_of, type_name,
};
use crate::layout::{Field, Form, Layout};
use crate::types::{Class, leaves, levels, select, sizes};

struct Builder<'l> {
    layout: &'l Layout,
    /// The attributes that some subtype derives, which therefore may be absent.
    derived: FxHashSet<AttributeInfo>,
    /// The wrappers and the types of rows that have been used, by their names.
    needed: BTreeMap<String, Node>,
}

pub(super) fn components(layout: &Layout) -> Vec<Group> {
    let fields = layout
        .schema
        .entities()
        .flat_map(|entity| layout.fields(entity));
    let mut builder = Builder {
        layout,
        derived: fields
            .filter(|field| field.is_derived)
            .map(|field| field.attribute)
            .collect(),
        needed: BTreeMap::new(),
    };
    let mut all = vec![(None, frame(layout))];
    all.extend(
        layout
            .schema
            .entities()
            .map(|entity| (Some(entity.name()), builder.entity(entity))),
    );
    let kept = layout.schema.types().filter(|ty| {
        !layout
            .dropped_types
            .iter()
            .any(|name| name.eq_ignore_ascii_case(ty.name()))
    });
    all.extend(kept.map(|ty| (Some(ty.name()), builder.defined(ty))));
    let shared = fixed_types(layout)
        .into_iter()
        .chain(builder.needed.into_values());
    all.push((None, shared.collect()));
    all
}

/// What ISO 10303-28 has for every schema.
fn frame(layout: &Layout) -> Vec<Node> {
    let optional = |name: &str, ty: &str| {
        named("attribute", name)
            .with("type", ty)
            .with("use", "optional")
    };
    let list_of = |item: &str| xs("list").with("itemType", item);
    let integers = || {
        xs("restriction")
            .holding([
                list_of("xs:integer").inside("simpleType"),
                xs("minLength").with("value", 1),
            ])
            .inside("simpleType")
    };
    let fields = HEADER_FIELDS.map(|name| {
        (
            name,
            if name == "time_stamp" {
                "xs:dateTime"
            } else {
                "xs:string"
            },
            Some(1),
        )
    });
    let instances = xs("choice")
        .occurs((0, None))
        .holding([reference("element", "ifc:Entity")]);
    let kinds = [
        "array",
        "list",
        "set",
        "bag",
        "array-unique",
        "array-optional",
        "array-optional-unique",
        "list-unique",
    ];
    vec![
        named("element", "uos")
            .with("type", "ifc:uos")
            .with("abstract", true),
        named("complexType", "uos").with("abstract", true).holding([
            header("header", &fields).inside("sequence"),
            optional("id", "xs:ID"),
            optional("express", "ifc:Seq-anyURI"),
            optional("configuration", "ifc:Seq-anyURI"),
        ]),
        named("simpleType", "Seq-anyURI").holding([list_of("xs:anyURI")]),
        named("element", &layout.root)
            .with("type", format!("ifc:{}", layout.root))
            .with("substitutionGroup", "ifc:uos"),
        named("complexType", &layout.root).holding([based("extension", "ifc:uos")
            .holding([instances])
            .inside("complexContent")]),
        named("element", "Entity")
            .with("type", "ifc:Entity")
            .with("abstract", true)
            .with("nillable", true),
        named("complexType", "Entity")
            .with("abstract", true)
            .holding([
                optional("href", "xs:anyURI"),
                optional("ref", "xs:IDREF"),
                reference("attributeGroup", "ifc:instanceAttributes"),
            ]),
        named("attributeGroup", "instanceAttributes").holding([
            optional("id", "xs:ID"),
            optional("path", "xs:NMTOKENS"),
            named("attribute", "pos")
                .with("use", "optional")
                .holding([integers()]),
        ]),
        named("attribute", "arraySize").holding([integers()]),
        named("attribute", "itemType").holding([list_of("xs:QName").inside("simpleType")]),
        named("attribute", "cType").holding([list_of("ifc:aggregateType").inside("simpleType")]),
        named("simpleType", "aggregateType").holding([one_of("xs:normalizedString", kinds)]),
    ]
}

fn aggregate_attributes(item: &str, levels: &[AggregateInfo]) -> [Node; 3] {
    let word = |level: &AggregateInfo| {
        let is_ordered = matches!(level.kind(), AggregateKind::List | AggregateKind::Array);
        let optional = if level.has_optional_elements() {
            "-optional"
        } else {
            ""
        };
        let unique = if is_ordered && level.has_unique_elements() {
            "-unique"
        } else {
            ""
        };
        format!("{:?}{optional}{unique}", level.kind()).to_ascii_lowercase()
    };
    [
        reference("attribute", "ifc:itemType").with("fixed", item),
        reference("attribute", "ifc:cType").with(
            "fixed",
            levels.iter().map(word).collect::<Vec<_>>().join(" "),
        ),
        reference("attribute", "ifc:arraySize").with("use", "optional"),
    ]
}

impl Builder<'_> {
    fn entity(&mut self, entity: EntityInfo) -> Vec<Node> {
        let layout = self.layout;
        let name = entity.name();
        let supertype = format!(
            "ifc:{}",
            entity
                .supertypes()
                .next()
                .map_or("Entity", EntityInfo::name)
        );
        let element = named("element", name)
            .with("type", format!("ifc:{name}"))
            .flagged("abstract", entity.is_abstract())
            .with("substitutionGroup", &supertype)
            .with("nillable", true);
        let (own, inherited): (Vec<_>, Vec<_>) = layout
            .fields(entity)
            .into_iter()
            .chain(layout.inverses(entity))
            .partition(|field| field.attribute.declared_by() == entity);
        let mut all = vec![element];
        let mut base = supertype;
        if layout.restricts(entity) {
            let kept = inherited
                .iter()
                .filter(|field| field.is_element() && field.is_mandatory() && !field.is_derived)
                .map(|field| self.element(field));
            all.push(
                named("complexType", format!("{name}-temp"))
                    .with("abstract", true)
                    .holding([based("restriction", &base)
                        .holding([xs("sequence").holding(kept)])
                        .inside("complexContent")]),
            );
            base = format!("ifc:{name}-temp");
        }
        let elements: Vec<_> = own
            .iter()
            .filter(|field| field.is_element())
            .map(|field| self.element(field))
            .collect();
        let attributes = own
            .iter()
            .filter(|field| field.form == Form::Content)
            .map(|field| attribute(layout, &field.name, field.ty));
        let extension = based("extension", base)
            .holding((!elements.is_empty()).then(|| xs("sequence").holding(elements)))
            .holding(attributes);
        all.push(
            named("complexType", name)
                .flagged("abstract", entity.is_abstract())
                .holding([extension.inside("complexContent")]),
        );
        all
    }

    fn element(&mut self, field: &Field) -> Node {
        let (layout, (levels, innermost)) = (self.layout, levels(field.ty));
        let may_be_absent = !field.is_mandatory()
            || self.derived.contains(&field.attribute)
            || field.form == Form::Rows;
        let node = named("element", &field.name)
            .flagged(
                "nillable",
                !field.is_mandatory() || field.form == Form::Instance,
            )
            .occurs(((!may_be_absent).into(), Some(1)));
        match field.form {
            Form::Holder
                if field.attribute.kind() == AttributeKind::Inverse && levels.is_empty() =>
            {
                node.holding([self
                    .item(innermost)
                    .0
                    .inside("sequence")
                    .inside("complexType")])
            }
            Form::Holder => node.holding([xs("complexType").holding(self.container(field.ty))]),
            Form::Rows => {
                let wrapper = format!("Seq-{}", layout.wrapper(innermost));
                let name = wrapper.trim_end_matches("-wrapper");
                self.needed.entry(name.to_owned()).or_insert_with(|| {
                    named("simpleType", name).holding([list(layout, levels[0].element())])
                });
                node.holding([named("element", &wrapper)
                    .with("type", format!("ifc:{name}"))
                    .occurs(sizes(&levels[..1]))
                    .inside("sequence")
                    .inside("complexType")])
            }
            _ => node.with("type", type_name(layout, innermost)),
        }
    }

    /// The particle for one value, and its name.
    fn item(&mut self, ty: ValueType) -> (Node, String) {
        let name = match (select(ty), ty.resolved()) {
            (Some(select), _) => {
                return (
                    reference("group", format!("ifc:{}", select.name())),
                    format!("ifc:{}", select.name()),
                );
            }
            (_, ValueType::Entity(entity)) => entity.name().to_owned(),
            (_, ValueType::AnyEntity) => "Entity".to_owned(),
            _ => {
                let name = self.layout.wrapper(ty);
                let content = if self.layout.is_text(ty) {
                    "simpleContent"
                } else {
                    "complexContent"
                };
                let extension = based("extension", type_name(self.layout, ty))
                    .holding([reference("attributeGroup", "ifc:instanceAttributes")]);
                self.needed.insert(
                    name.clone(),
                    named("element", &name)
                        .with("nillable", true)
                        .holding([extension.inside(content).inside("complexType")]),
                );
                name
            }
        };
        (
            reference("element", format!("ifc:{name}")),
            format!("ifc:{name}"),
        )
    }

    fn container(&mut self, ty: ValueType) -> Vec<Node> {
        let (levels, innermost) = levels(ty);
        let (particle, name) = self.item(innermost);
        let particle = particle.occurs(sizes(&levels));
        let content = if select(innermost).is_some() {
            particle
        } else {
            particle.inside("sequence")
        };
        [content]
            .into_iter()
            .chain(
                (!levels.is_empty())
                    .then(|| aggregate_attributes(&name, &levels))
                    .into_iter()
                    .flatten(),
            )
            .collect()
    }

    fn defined(&mut self, info: TypeInfo) -> Vec<Node> {
        let layout = self.layout;
        let ty = ValueType::Defined(info);
        let name = info.name();
        match Class::of(ty) {
            Class::Select | Class::Entity if info.underlying().is_some() => Vec::new(),
            Class::Select => vec![named("group", name).holding([
                xs("choice").holding(leaves(ty).into_iter().map(|leaf| self.item(leaf).0)),
            ])],
            Class::Aggregate if layout.is_text(ty) => {
                let (levels, innermost) = levels(ty);
                let extension = based("extension", format!("ifc:List-{name}"))
                    .holding(aggregate_attributes(&type_name(layout, innermost), &levels));
                vec![
                    named("complexType", name).holding([extension.inside("simpleContent")]),
                    named("simpleType", format!("List-{name}")).holding([list(layout, ty)]),
                ]
            }
            Class::Aggregate => vec![named("complexType", name).holding(self.container(ty))],
            _ => vec![definition(layout, info)],
        }
    }
}
