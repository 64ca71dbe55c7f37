//! What refers to a declaration.

use rustc_hash::FxHashSet;

use super::Reference;
use super::catalog::{Catalog, Member};
use super::code::Link;
use super::mentions::Use;
use super::rules::ancestry;
use crate::ir::{AttributeId, AttributeKind, DeclarationId, Type, Underlying};

#[derive(Debug)]
pub struct UseGroup {
    pub title: &'static str,
    pub links: Vec<Link>,
}

/// The explicit attributes whose type is a supertype of a declaration or a SELECT that holds it.
#[derive(Debug)]
pub struct IndirectUses {
    pub through: Link,
    pub links: Vec<Link>,
}

pub fn direct_uses(reference: &Reference<'_>, id: DeclarationId) -> Vec<UseGroup> {
    let catalog = &reference.catalog;
    let titles = ["Attributes", "Selects", "Types", "Rules and code"];
    let mut groups = titles.map(|title| UseGroup {
        title,
        links: Vec::new(),
    });
    let [attributes, selects, types, code] = &mut groups;
    for &place in reference.mentions.uses(id) {
        let (group, link) = match place {
            Use::Attribute(attribute) => (&mut *attributes, attribute_link(catalog, attribute)),
            Use::Select(select) => (&mut *selects, catalog.link(select)),
            Use::Underlying(ty) | Use::Extension(ty) => (&mut *types, catalog.link(ty)),
            Use::Where(owner, _) | Use::Body(owner) if owner == id => continue,
            Use::Derivation(attribute) => (&mut *code, attribute_link(catalog, attribute)),
            Use::Body(owner) => (&mut *code, catalog.link(owner)),
            Use::Where(owner, label) => {
                let text = format!("{}.{label}", catalog.name(owner));
                let href = catalog.member_href(owner, Member::Where, label);
                (&mut *code, Link { text, href })
            }
        };
        if group.links.last() != Some(&link) {
            group.links.push(link);
        }
    }
    let groups = groups.into_iter();
    groups.filter(|group| !group.links.is_empty()).collect()
}

pub fn indirect_uses(reference: &Reference<'_>, id: DeclarationId) -> Vec<IndirectUses> {
    let catalog = &reference.catalog;
    let schema = catalog.schema;
    let mut holders = match id {
        DeclarationId::Entity(_) => ancestry(schema, id),
        _ => vec![id],
    };
    let mut seen: FxHashSet<_> = holders.iter().copied().collect();
    let mut groups = Vec::new();
    let mut next = 0;
    while let Some(&holder) = holders.get(next) {
        next += 1;
        let is_select = catalog.kind(holder) == "select";
        let mut links = Vec::new();
        for &place in reference.mentions.uses(holder) {
            let outer = match place {
                Use::Select(select) => select,
                Use::Underlying(ty) if is_select => match schema[ty].underlying {
                    Underlying::Type(Type::Defined(_)) => ty,
                    _ => continue,
                },
                Use::Attribute(attribute) => {
                    if matches!(schema[attribute].kind, AttributeKind::Explicit { .. }) {
                        links.push(attribute_link(catalog, attribute));
                    }
                    continue;
                }
                _ => continue,
            };
            if seen.insert(outer.into()) {
                holders.push(outer.into());
            }
        }
        if holder != id && !links.is_empty() {
            let through = catalog.link(holder);
            groups.push(IndirectUses { through, links });
        }
    }
    groups
}

fn attribute_link(catalog: &Catalog<'_>, id: AttributeId) -> Link {
    let attribute = &catalog.schema[id];
    let root = &catalog.schema[attribute.root];
    // A redeclaration is seen on its own entity's page, which has no anchors for inherited rows.
    let href = match root.owner == attribute.owner {
        true => catalog.attribute_href(id),
        false => format!("{}#attributes", catalog.page(attribute.owner)),
    };
    Link {
        text: format!("{}.{}", catalog.name(attribute.owner), attribute.name),
        href,
    }
}
