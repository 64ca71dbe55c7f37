//! The inheritance tree, flattened so that no depth needs recursion.

use crate::ir::EntityId;
use crate::site::outline::{Catalog, Link};

/// A schema with no more entities shows its whole tree at once.
const SMALL: usize = 60;

pub enum TreeLine {
    Open(Branch),
    Leaf(Branch),
    Close,
}

pub struct Branch {
    pub link: Link,
    pub is_abstract: bool,
    pub is_open: bool,
    pub descendants: usize,
    /// An entity unfolds only under its first supertype, which this names elsewhere.
    pub home: Option<Link>,
}

/// The largest hierarchies come first. Entities that are in none are left to the list of all.
pub fn tree(catalog: &Catalog<'_>) -> Vec<TreeLine> {
    let schema = catalog.schema;
    let mut descendants = vec![0; schema.entities.len()];
    for entity in &schema.entities {
        for ancestor in entity.lineage.iter().rev().skip(1) {
            descendants[ancestor.index()] += 1;
        }
    }
    let is_root = |&id: &EntityId| schema[id].supertypes.is_empty() && descendants[id.index()] > 0;
    let mut roots = catalog.sorted(&schema.entity_ids().filter(is_root).collect::<Vec<_>>());
    roots.sort_by_key(|root| std::cmp::Reverse(descendants[root.index()]));
    // An entity with the supertype that it stands under, or the end of a branch.
    let mut pending: Vec<_> = roots.into_iter().rev().map(|id| Some((id, None))).collect();
    let mut lines = Vec::new();
    while let Some(next) = pending.pop() {
        let Some((id, parent)) = next else {
            lines.push(TreeLine::Close);
            continue;
        };
        let entity = &schema[id];
        let home = entity
            .supertypes
            .first()
            .filter(|&&first| Some(first) != parent);
        let branch = Branch {
            link: catalog.link(id),
            is_abstract: entity.is_abstract,
            is_open: schema.entities.len() <= SMALL,
            descendants: descendants[id.index()],
            home: home.map(|&home| catalog.link(home)),
        };
        if home.is_some() || entity.subtypes.is_empty() {
            lines.push(TreeLine::Leaf(branch));
        } else {
            lines.push(TreeLine::Open(branch));
            pending.push(None);
            let subtypes = catalog.sorted(&entity.subtypes).into_iter().rev();
            pending.extend(subtypes.map(|subtype| Some((subtype, Some(id)))));
        }
    }
    lines
}
