//! The fields and methods of one entity's types, and which of them `Deref` provides.

use super::names::numbered;
use super::spelling::{as_method, as_value, distinct, snake};
use super::type_names::Api;
use crate::ir::{AttributeId, AttributeKind, EntityId};

/// A view wraps no more views than this, since rustc follows only so many dereferences.
const MAX_WRAPPING: usize = 40;

/// One attribute as an entity sees it.
#[derive(PartialEq)]
pub(super) struct Member {
    pub root: AttributeId,
    /// The last redeclaration.
    pub effective: AttributeId,
    /// In snake case, and not yet kept from keywords.
    pub name: String,
}

impl Member {
    pub fn field(&self) -> String {
        as_value(self.name.clone())
    }

    pub fn accessor(&self) -> String {
        as_method(self.name.clone())
    }

    pub fn setter(&self) -> String {
        format!("set_{}", self.name)
    }
}

/// A WHERE rule, by its entity and its place there.
pub(super) struct RuleMethod {
    pub entity: EntityId,
    pub place: usize,
    pub name: String,
}

impl Api<'_> {
    /// The supertype whose view this entity's view dereferences to.
    pub fn parent(&self, id: EntityId) -> Option<EntityId> {
        let first = |id: &EntityId| self.schema[*id].supertypes.first().copied();
        first(&id).filter(|_| {
            !std::iter::successors(first(&id), first)
                .count()
                .is_multiple_of(MAX_WRAPPING)
        })
    }

    /// All attributes, own and inherited. Where two supertypes give the same name, each has its
    /// entity's name in front.
    pub fn members(&self, id: EntityId) -> Vec<Member> {
        let (schema, entity) = (self.schema, &self.schema[id]);
        let effective: Vec<AttributeId> = entity
            .layout
            .iter()
            .map(|slot| slot.effective)
            .chain(entity.derived.iter().chain(&entity.inverses).copied())
            .collect();
        let name = |id: AttributeId| &self.names.attributes[id.index()];
        let declarer = |id: AttributeId| schema[schema[id].root].owner;
        let mut namesakes = rustc_hash::FxHashMap::<&str, Vec<AttributeId>>::default();
        effective
            .iter()
            .for_each(|&id| namesakes.entry(name(id)).or_default().push(id));
        let names = effective.iter().map(|&id| {
            // A supertype's attribute keeps its name when a subtype brings another of that name.
            let comes_first =
                |&other: &AttributeId| schema[declarer(other)].lineage.contains(&declarer(id));
            match namesakes[name(id).as_str()].iter().all(comes_first) {
                true => name(id).clone(),
                false => format!("{}_{}", snake(&schema[declarer(id)].name), name(id)),
            }
        });
        let named = effective.iter().zip(numbered(names));
        named
            .map(|(&effective, name)| Member {
                root: schema[effective].root,
                effective,
                name,
            })
            .collect()
    }

    /// Those of `members` that the parent's view and editor do not have just so.
    pub fn new_members<'a>(&self, id: EntityId, members: &'a [Member]) -> Vec<&'a Member> {
        let inherited = self
            .parent(id)
            .map(|parent| self.members(parent))
            .unwrap_or_default();
        members
            .iter()
            .filter(|member| !inherited.contains(member))
            .collect()
    }

    /// `Some(optional)` for an attribute that a record holds.
    pub fn explicit(&self, member: &Member) -> Option<bool> {
        if let AttributeKind::Explicit { optional } = self.schema[member.effective].kind {
            Some(optional)
        } else {
            None
        }
    }

    /// The rules that the parent's view does not have. An entity's own rule hides a supertype's of
    /// the same label; one from a further supertype has that entity's name in front.
    pub fn new_rules(&self, id: EntityId) -> Vec<RuleMethod> {
        let inherited = self
            .parent(id)
            .map_or(&[][..], |parent| &self.schema[parent].lineage);
        let (mut places, mut names) = (Vec::new(), Vec::new());
        for &entity in self.schema[id]
            .lineage
            .iter()
            .rev()
            .filter(|entity| !inherited.contains(entity))
        {
            let prefix = if entity == id {
                String::new()
            } else {
                snake(&self.schema[entity].name) + "_"
            };
            let labels = distinct(
                self.schema[entity]
                    .where_rules
                    .iter()
                    .map(|rule| &rule.label),
                snake,
            );
            places.extend((0..labels.len()).map(|place| (entity, place)));
            names.extend(labels.iter().map(|label| format!("check_{prefix}{label}")));
        }
        places
            .into_iter()
            .zip(numbered(names.into_iter()))
            .map(|((entity, place), name)| RuleMethod {
                entity,
                place,
                name,
            })
            .collect()
    }
}
