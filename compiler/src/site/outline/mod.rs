//! All that there is to say about a declaration, before it is laid out. The site's pages and
//! `expressc show` both print an [`Outline`], so they cannot disagree.

pub(super) mod attributes;
pub(super) mod catalog;
pub(super) mod code;
pub(super) mod definition;
mod highlight;
mod holders;
mod lexemes;
pub(super) mod mentions;
pub(super) mod passage;
mod reference;
pub(super) mod rules;
pub(super) mod uses;

pub use attributes::{AttributeGroup, AttributeRow};
pub use catalog::{Catalog, List, Member};
pub use code::{Code, Link};
pub use definition::{Fact, Item, MemberGroup};
pub use passage::Passage;
pub use reference::Reference;
pub use rules::{Rule, RuleGroup};
pub use uses::{IndirectUses, UseGroup};

use crate::ir::DeclarationId;
use highlight::{Part, highlight};

/// Lists that a kind of declaration does not have are empty.
#[derive(Debug, Default)]
pub struct Outline {
    pub name: String,
    pub kind: &'static str,
    pub description: Passage,
    pub facts: Vec<Fact>,
    pub supertypes: Vec<Link>,
    /// The rest of the lineage, nearest first.
    pub further_supertypes: Vec<Link>,
    pub subtypes: Vec<Link>,
    pub attributes: Vec<AttributeGroup>,
    pub items: Vec<Item>,
    pub members: Vec<MemberGroup>,
    pub rules: Vec<RuleGroup>,
    pub uses: Vec<UseGroup>,
    pub indirect_uses: Vec<IndirectUses>,
    /// The declaration, then each SUBTYPE_CONSTRAINT for it.
    pub source: Code,
    /// A function, procedure or global rule: only its source tells what it does.
    pub has_body: bool,
}

impl Outline {
    pub fn new(reference: &Reference<'_>, id: DeclarationId) -> Self {
        let catalog = &reference.catalog;
        let (name, origin) = catalog.schema.declaration(id);
        let mut outline = Outline {
            name: name.to_owned(),
            kind: catalog.kind(id),
            description: Passage::new(&origin.description, id),
            facts: definition::facts(reference, id),
            rules: rules::rule_groups(reference, id),
            uses: uses::direct_uses(reference, id),
            indirect_uses: uses::indirect_uses(reference, id),
            source: highlight(reference, id, origin.span, Part::Whole),
            has_body: matches!(id, DeclarationId::Function(_) | DeclarationId::Rule(_)),
            ..Outline::default()
        };
        match id {
            DeclarationId::Entity(entity_id) => {
                let entity = &catalog.schema[entity_id];
                outline.supertypes = entity.supertypes.iter().map(|&e| catalog.link(e)).collect();
                let ancestors = entity.lineage.iter().rev().skip(1);
                let further = ancestors.filter(|e| !entity.supertypes.contains(e));
                outline.further_supertypes = further.map(|&e| catalog.link(e)).collect();
                outline.subtypes = catalog.sorted_links(&entity.subtypes);
                outline.attributes = attributes::attribute_groups(reference, entity_id);
                for constraint in entity.constraints.iter().filter(|c| c.name.is_some()) {
                    let code = highlight(reference, id, constraint.span, Part::Whole);
                    outline.source.push_plain("\n\n");
                    outline.source.tokens.extend(code.tokens);
                }
            }
            DeclarationId::Type(ty) => {
                outline.items = definition::items(catalog, ty);
                outline.members = definition::member_groups(catalog, ty);
            }
            _ => {}
        }
        outline
    }
}
