//! The rules that hold for a declaration, its own and those that it inherits.

use super::Reference;
use super::catalog::Member;
use super::code::{Code, Link};
use super::highlight::{Part, highlight};
use super::passage::Passage;
use crate::ir::{DeclarationId, Schema, Type, Underlying};

#[derive(Debug)]
pub struct RuleGroup {
    pub declared_by: Link,
    pub inherited: bool,
    pub rules: Vec<Rule>,
}

#[derive(Debug)]
pub struct Rule {
    /// `where` or `unique`.
    pub kind: &'static str,
    pub label: Link,
    /// On the page of the declaration that states it.
    pub anchor: String,
    pub description: Passage,
    pub code: Code,
}

/// The declaration, then its supertypes or the types that it is defined as, nearest first.
pub fn ancestry(schema: &Schema, id: DeclarationId) -> Vec<DeclarationId> {
    match id {
        DeclarationId::Entity(id) => schema[id].lineage.iter().rev().map(|&e| e.into()).collect(),
        DeclarationId::Type(id) => {
            let bases = std::iter::successors(Some(id), |&id| match schema[id].underlying {
                Underlying::Type(Type::Defined(base)) => Some(base),
                _ => None,
            });
            bases.map(Into::into).collect()
        }
        _ => vec![id],
    }
}

pub fn rule_groups(reference: &Reference<'_>, id: DeclarationId) -> Vec<RuleGroup> {
    let owners = ancestry(reference.catalog.schema, id).into_iter();
    let groups = owners.map(|owner| RuleGroup {
        declared_by: reference.catalog.link(owner),
        inherited: owner != id,
        rules: own_rules(reference, owner),
    });
    groups.filter(|group| !group.rules.is_empty()).collect()
}

fn own_rules(reference: &Reference<'_>, owner: DeclarationId) -> Vec<Rule> {
    let catalog = &reference.catalog;
    let unique_rules = match owner {
        DeclarationId::Entity(id) => &catalog.schema[id].unique_rules[..],
        _ => &[],
    };
    let unique = unique_rules.iter();
    let unique = unique.map(|rule| (Member::Unique, &rule.label, &rule.description, rule.span));
    let domain = catalog.schema.where_rules(owner).iter();
    let domain = domain.map(|rule| (Member::Where, &rule.label, &rule.description, rule.span));
    let rules = unique.chain(domain);
    let rules = rules.map(|(kind, label, description, span)| Rule {
        kind: kind.word(),
        label: Link {
            text: label.clone(),
            href: catalog.member_href(owner, kind, label),
        },
        anchor: kind.anchor(label),
        description: Passage::new(description, owner),
        code: highlight(reference, owner, span, Part::Condition),
    });
    rules.collect()
}
