//! What refers to a declaration.

use rustc_hash::FxHashSet;

use super::Reference;
use super::catalog::{Catalog, Member};
use super::code::Link;
use super::mentions::Use;
use super::rules::ancestry;
use crate::ir::{AttributeId, DeclarationId};

/// Every subtype or member of a type repeats this list, so a longer one is left to the page of that type.
const MOST_INDIRECT: usize = 100;

#[derive(Debug)]
pub struct UseGroup {
    pub title: &'static str,
    pub links: Vec<Link>,
}

/// The explicit attributes whose type is a supertype of a declaration or a SELECT that holds it.
#[derive(Debug)]
pub struct IndirectUses {
    pub through: Link,
    /// The first of them.
    pub links: Vec<Link>,
    pub count: usize,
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
    let used = wider_types(reference, id).filter(|&(.., count)| count > 0);
    let groups = used.map(|(ty, shown, count)| IndirectUses {
        through: catalog.link(ty),
        links: shown
            .iter()
            .map(|&id| attribute_link(catalog, id))
            .collect(),
        count,
    });
    groups.collect()
}

/// A declaration's supertypes and the SELECTs that hold any of them, nearest first. Each comes with the attributes
/// of its type that a page shows, and with the number of them all.
pub fn wider_types<'r>(
    reference: &'r Reference<'_>,
    id: DeclarationId,
) -> impl Iterator<Item = (DeclarationId, &'r [AttributeId], usize)> + use<'r> {
    let holders = &reference.holders;
    let mut types = match id {
        DeclarationId::Entity(_) => ancestry(reference.catalog.schema, id),
        _ => vec![id],
    };
    let mut seen: FxHashSet<_> = types.iter().copied().collect();
    let mut next = 0;
    while let Some(ty) = types.get(next) {
        let selects = holders[ty]
            .selects
            .iter()
            .map(|&select| DeclarationId::Type(select));
        types.extend(selects.filter(|&select| seen.insert(select)));
        next += 1;
    }
    types.into_iter().skip(1).map(|ty| {
        let all = &holders[&ty].attributes;
        (ty, &all[..all.len().min(MOST_INDIRECT)], all.len())
    })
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
