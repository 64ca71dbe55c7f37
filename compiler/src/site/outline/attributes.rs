//! An entity's attribute table, for its page and for the terminal alike.

use rustc_hash::FxHashMap;

use super::Reference;
use super::catalog::{Catalog, Member};
use super::code::{Code, Link, Style};
use super::highlight::{Part, highlight};
use super::passage::Passage;
use crate::ir::{AttributeId, AttributeKind, DeclarationId, EntityId, Schema, Type};

/// The attributes that one entity of the lineage is first to declare.
#[derive(Debug)]
pub struct AttributeGroup {
    pub declared_by: Link,
    pub inherited: bool,
    pub rows: Vec<AttributeRow>,
}

/// An attribute as last redeclared.
#[derive(Debug)]
pub struct AttributeRow {
    /// In a Part 21 record, from 1.
    pub position: Option<usize>,
    pub name: Link,
    /// On the page of the entity that first declares it.
    pub anchor: String,
    /// `explicit`, `derived` or `inverse`.
    pub kind: &'static str,
    /// Without its aggregates. An inverse's reads `Entity @Attribute`.
    pub ty: Code,
    /// Such as `?` or `S[0:1]`; empty for exactly one value.
    pub cardinality: String,
    /// Who redeclares it, if any entity does.
    pub note: Code,
    /// A derived attribute's expression.
    pub value: Code,
    pub description: Passage,
    /// The last to declare it.
    pub owner: DeclarationId,
}

pub fn attribute_groups(reference: &Reference<'_>, id: EntityId) -> Vec<AttributeGroup> {
    let schema = reference.catalog.schema;
    let entity = &schema[id];
    let slots = entity.layout.iter().zip(1..);
    let slots = slots.map(|(slot, position)| (slot.effective, Some(position)));
    let others = entity.derived.iter().chain(&entity.inverses);
    let mut rows = FxHashMap::<EntityId, Vec<AttributeRow>>::default();
    for (attribute, position) in slots.chain(others.map(|&attribute| (attribute, None))) {
        let group = rows.entry(schema[schema[attribute].root].owner);
        group.or_default().push(row(reference, attribute, position));
    }
    let groups = entity.lineage.iter().filter_map(|&owner| {
        Some(AttributeGroup {
            declared_by: reference.catalog.link(owner),
            inherited: owner != id,
            rows: rows.remove(&owner)?,
        })
    });
    groups.collect()
}

fn row(reference: &Reference<'_>, id: AttributeId, position: Option<usize>) -> AttributeRow {
    let catalog = &reference.catalog;
    let schema = catalog.schema;
    let attribute = &schema[id];
    let mut ty = element_code(catalog, &attribute.ty);
    let mut cardinality = aggregates(schema, &attribute.ty);
    let mut value = Code::default();
    let kind = match attribute.kind {
        AttributeKind::Explicit { optional } => {
            if optional {
                cardinality = format!("? {cardinality}").trim_end().to_owned();
            }
            "explicit"
        }
        AttributeKind::Derived(_) => {
            value = highlight(
                reference,
                attribute.owner.into(),
                attribute.span,
                Part::Value,
            );
            "derived"
        }
        AttributeKind::Inverse { attribute, .. } => {
            ty.push_plain(" ");
            ty.push_link(Link {
                text: format!("@{}", schema[attribute].name),
                href: catalog.attribute_href(attribute),
            });
            "inverse"
        }
    };
    let mut declarations = std::iter::successors(Some(attribute), |a| Some(&schema[a.redeclares?]));
    let described = declarations
        .find(|attribute| !attribute.description.is_empty())
        .unwrap_or(attribute);
    AttributeRow {
        position,
        name: Link {
            text: attribute.name.clone(),
            href: catalog.attribute_href(id),
        },
        anchor: Member::Attribute.anchor(&schema[attribute.root].name),
        kind,
        ty,
        cardinality,
        note: note(catalog, id, position.is_some() && kind == "derived"),
        value,
        description: Passage::new(
            &described.description,
            DeclarationId::Entity(described.owner),
        ),
        owner: attribute.owner.into(),
    }
}

fn note(catalog: &Catalog<'_>, id: AttributeId, is_starred: bool) -> Code {
    let attribute = &catalog.schema[id];
    let root = &catalog.schema[attribute.root];
    let mut note = Code::default();
    if attribute.root != id {
        if !root.name.eq_ignore_ascii_case(&attribute.name) {
            note.push_plain(&format!("renamed from {}, ", root.name));
        }
        note.push_plain("redeclared in ");
        note.push_link(catalog.link(attribute.owner));
        if is_starred {
            note.push_plain(", written *");
        }
    }
    note
}

fn element_code(catalog: &Catalog<'_>, ty: &Type) -> Code {
    let mut code = Code::default();
    match ty.innermost_name() {
        Some(named) => code.push_link(catalog.link(named)),
        None => code.push(
            &catalog.schema.type_text(ty.innermost()),
            Style::Keyword,
            None,
        ),
    }
    code
}

/// A whole type, such as `SET [1:?] OF IfcObject`.
pub fn type_code(catalog: &Catalog<'_>, ty: &Type) -> Code {
    let text = catalog.schema.type_text(ty);
    let mut code = element_code(catalog, ty);
    let mut whole = Code::default();
    whole.push(
        &text[..text.len() - code.plain().len()],
        Style::Keyword,
        None,
    );
    whole.tokens.append(&mut code.tokens);
    whole
}

/// The aggregates of a type as EXPRESS-G writes them, outermost first: `L[1:?] L[3:3]`.
pub fn aggregates(schema: &Schema, mut ty: &Type) -> String {
    let mut words = Vec::new();
    while let Type::Aggregate(aggregate) = ty {
        let bounds = match &aggregate.bounds {
            Some((low, high)) => [low, high].map(|bound| schema.bound_text(bound)).join(":"),
            None => "0:?".to_owned(),
        };
        words.push(format!("{}[{bounds}]", &aggregate.kind.keyword()[..1]));
        words.extend(aggregate.optional.then(|| "optional".to_owned()));
        words.extend(aggregate.unique.then(|| "unique".to_owned()));
        ty = &aggregate.element;
    }
    words.join(" ")
}
