//! Who depends on what in one version: the rules that reach code, the entities that hold a type.

use std::collections::BTreeSet;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fingerprint::{Fingerprint, Mention};
use super::matching::{Matching, declarations};
use super::sides::Side;
use crate::ir::{
    AttributeId, AttributeKind, DeclarationId, EntityId, Named, Schema, TypeId, Underlying,
};

/// What decides whether a file is valid: a rule, or a computed bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Check<'a> {
    pub owner: DeclarationId,
    /// The rule's label or the bounded attribute's name. `None` for the body of the owner.
    pub member: Option<&'a str>,
}

#[derive(Default)]
pub struct Usage<'a> {
    /// The functions, constants and derived attributes whose code has the mention.
    callers: FxHashMap<Mention, Vec<Mention>>,
    checks: FxHashMap<Mention, Vec<Check<'a>>>,
    /// The defined types that are built from a type or entity.
    wrappers: FxHashMap<Named, Vec<Named>>,
    attributes: FxHashMap<Named, Vec<AttributeId>>,
}

impl<'a> Usage<'a> {
    pub fn new(matching: &'a Matching<'a>, side: Side) -> Self {
        let schema = matching.schemas[side];
        let mut usage = Self::default();
        for owner in declarations(schema) {
            let print = || Fingerprint::new(matching, side, Some(owner));
            let body = print().of_body(owner);
            match owner {
                DeclarationId::Function(_) | DeclarationId::Constant(_) => {
                    usage.add_caller(Mention::Declaration(owner), body);
                }
                _ => usage.add_check(owner, None, body),
            }
            for rule in schema.where_rules(owner) {
                usage.add_check(owner, Some(&rule.label), print().of_expr(&rule.condition));
            }
            let DeclarationId::Entity(entity) = owner else {
                continue;
            };
            for rule in &schema[entity].unique_rules {
                usage.add_check(owner, Some(&rule.label), print().of_unique_rule(rule));
            }
            for &id in &schema[entity].attributes {
                let attribute = &schema[id];
                usage.add_check(owner, Some(&attribute.name), print().of_type(&attribute.ty));
                usage.add_caller(Mention::Attribute(attribute.root), print().of_source(id));
            }
        }
        usage.add_types(schema);
        usage
    }

    fn add_caller(&mut self, caller: Mention, code: Fingerprint) {
        for mention in code.mentions {
            self.callers.entry(mention).or_default().push(caller);
        }
    }

    fn add_check(&mut self, owner: DeclarationId, member: Option<&'a str>, code: Fingerprint) {
        for mention in code.mentions {
            self.checks
                .entry(mention)
                .or_default()
                .push(Check { owner, member });
        }
    }

    fn add_types(&mut self, schema: &Schema) {
        for id in schema.type_ids() {
            let (parts, base) = match &schema[id].underlying {
                Underlying::Type(ty) => (Vec::from_iter(ty.innermost_name()), None),
                Underlying::Enumeration(enumeration) => (Vec::new(), enumeration.based_on),
                Underlying::Select(select) => (select.members.clone(), select.based_on),
            };
            let mut add = |part, whole| self.wrappers.entry(part).or_default().push(whole);
            for part in parts {
                add(part, Named::Type(id));
            }
            // A base and its extensions share their values.
            if let Some(base) = base {
                add(Named::Type(base), Named::Type(id));
                add(Named::Type(id), Named::Type(base));
            }
        }
        for id in schema.attribute_ids() {
            let is_inverse = matches!(schema[id].kind, AttributeKind::Inverse { .. });
            if let Some(named) = schema[id].ty.innermost_name().filter(|_| !is_inverse) {
                self.attributes.entry(named).or_default().push(id);
            }
        }
    }

    /// The checks that come to `target` through any functions and derived attributes.
    pub fn checks_reaching(&self, target: Mention) -> BTreeSet<Check<'a>> {
        let reached = closure(target, &self.callers);
        let checks = reached
            .iter()
            .filter_map(|mention| self.checks.get(mention));
        checks.flatten().copied().collect()
    }

    /// The derived attributes, as first declared, whose value depends on `target`.
    pub fn attributes_reaching(&self, target: Mention) -> impl Iterator<Item = AttributeId> {
        closure(target, &self.callers)
            .into_iter()
            .filter_map(|mention| match mention {
                Mention::Attribute(id) => Some(id),
                _ => None,
            })
    }

    /// The attributes whose values may be or contain `named`.
    pub fn attributes_holding(&self, named: Named) -> impl Iterator<Item = AttributeId> {
        let holders = closure(named, &self.wrappers).into_iter();
        holders
            .filter_map(|named| self.attributes.get(&named))
            .flatten()
            .copied()
    }

    pub fn entities_holding(&self, schema: &Schema, ty: TypeId) -> FxHashSet<EntityId> {
        self.attributes_holding(Named::Type(ty))
            .map(|id| schema[id].owner)
            .collect()
    }
}

/// `start` and all that the edges lead to from it.
fn closure<T: Copy + Eq + Hash>(start: T, edges: &FxHashMap<T, Vec<T>>) -> Vec<T> {
    let (mut found, mut seen) = (vec![start], FxHashSet::from_iter([start]));
    let mut next = 0;
    while let Some(node) = found.get(next) {
        let neighbours = edges.get(node).into_iter().flatten().copied();
        found.extend(neighbours.filter(|&neighbour| seen.insert(neighbour)));
        next += 1;
    }
    found
}
