//! Which declarations and attributes of the two versions are the same thing.

use rustc_hash::FxHashMap;

use super::sides::{Both, SIDES, Side};
use super::spellings::Spellings;
use crate::ir::{AttributeId, DeclarationId, EntityId, Named, Schema, TypeId};

pub struct Matching<'a> {
    pub schemas: Both<&'a Schema>,
    pub spellings: Both<Spellings>,
    declarations: Both<FxHashMap<DeclarationId, DeclarationId>>,
    /// Only first declarations, and only where the owners match too.
    attributes: Both<FxHashMap<AttributeId, AttributeId>>,
    /// Those that have moved and been renamed at once, each to or from one other.
    relocated: Both<FxHashMap<AttributeId, AttributeId>>,
    /// For each entity, itself and all its subtypes.
    descendants: Both<Vec<Vec<EntityId>>>,
}

impl<'a> Matching<'a> {
    /// Nothing matches yet.
    pub fn new(schemas: Both<&'a Schema>) -> Self {
        let descendants = schemas.map(|schema| {
            let mut descendants = vec![Vec::new(); schema.entities.len()];
            for id in schema.entity_ids() {
                for ancestor in &schema[id].lineage {
                    descendants[ancestor.index()].push(id);
                }
            }
            descendants
        });
        Self {
            schemas,
            spellings: schemas.map(Spellings::new),
            declarations: Both::default(),
            attributes: Both::default(),
            relocated: Both::default(),
            descendants,
        }
    }

    pub fn join(&mut self, pair: Both<DeclarationId>) {
        for side in SIDES {
            self.declarations[side].insert(pair[side], pair[side.other()]);
        }
    }

    pub fn join_attributes(&mut self, pair: Both<AttributeId>) {
        for side in SIDES {
            self.attributes[side].insert(pair[side], pair[side.other()]);
        }
    }

    pub fn join_relocated(&mut self, pair: Both<AttributeId>) {
        for side in SIDES {
            self.relocated[side].insert(pair[side], pair[side.other()]);
        }
    }

    /// The same declaration on the other side.
    pub fn counterpart(&self, side: Side, id: DeclarationId) -> Option<DeclarationId> {
        self.declarations[side].get(&id).copied()
    }

    pub fn entity(&self, side: Side, id: EntityId) -> Option<EntityId> {
        match self.counterpart(side, DeclarationId::Entity(id))? {
            DeclarationId::Entity(other) => Some(other),
            _ => None,
        }
    }

    pub fn defined_type(&self, side: Side, id: TypeId) -> Option<TypeId> {
        match self.counterpart(side, DeclarationId::Type(id))? {
            DeclarationId::Type(other) => Some(other),
            _ => None,
        }
    }

    pub fn named(&self, side: Side, named: Named) -> Option<Named> {
        match named {
            Named::Entity(id) => self.entity(side, id).map(Named::Entity),
            Named::Type(id) => self.defined_type(side, id).map(Named::Type),
        }
    }

    pub fn attribute(&self, side: Side, id: AttributeId) -> Option<AttributeId> {
        self.attributes[side].get(&id).copied()
    }

    pub fn pairs(&self) -> impl Iterator<Item = Both<DeclarationId>> {
        declarations(self.schemas.old).filter_map(|old| {
            let new = self.counterpart(Side::Old, old)?;
            Some(Both { old, new })
        })
    }

    pub fn entity_pair(&self, side: Side, id: EntityId) -> Option<Both<EntityId>> {
        Some(side.with(id, self.entity(side, id)?))
    }

    pub fn entity_pairs(&self) -> impl Iterator<Item = Both<EntityId>> {
        let ids = self.schemas.old.entity_ids();
        ids.filter_map(|id| self.entity_pair(Side::Old, id))
    }

    pub fn unmatched(&self, side: Side) -> impl Iterator<Item = DeclarationId> {
        declarations(self.schemas[side]).filter(move |&id| self.counterpart(side, id).is_none())
    }

    pub fn descendants(&self, side: Side, id: EntityId) -> &[EntityId] {
        &self.descendants[side][id.index()]
    }

    /// The entities of both versions that are `id` or its subtypes on this side.
    pub fn family(&self, side: Side, id: EntityId) -> impl Iterator<Item = Both<EntityId>> {
        let descendants = self.descendants(side, id).iter();
        descendants.filter_map(move |&id| self.entity_pair(side, id))
    }

    /// Whether `entity` is, on the other side, what `ancestor` of this side is there or a subtype.
    pub fn inherits_there(&self, side: Side, entity: Both<EntityId>, ancestor: EntityId) -> bool {
        let lineage = &self.schemas[side.other()][entity[side.other()]].lineage;
        self.entity(side, ancestor)
            .is_some_and(|ancestor| lineage.contains(&ancestor))
    }

    /// What precedes an explicit attribute in the record of the entity that declares it.
    pub fn slots_before(&self, side: Side, id: AttributeId) -> Vec<AttributeId> {
        let schema = self.schemas[side];
        let roots = schema[schema[id].owner].layout.iter().map(|slot| slot.root);
        roots.take_while(|&root| root != id).collect()
    }

    /// A nested declaration is named `outer.inner`.
    pub fn name(&self, side: Side, id: DeclarationId) -> String {
        let (name, origin) = self.schemas[side].declaration(id);
        match origin.parent {
            Some(parent) => format!("{}.{name}", self.name(side, parent)),
            None => name.to_owned(),
        }
    }

    /// The name in the new version, if that has the declaration.
    pub fn latest_name(&self, side: Side, id: DeclarationId) -> String {
        match (side, self.counterpart(side, id)) {
            (Side::Old, Some(new)) => self.name(Side::New, new),
            _ => self.name(side, id),
        }
    }

    /// A text that is equal on both sides for one declaration, renamed or not.
    pub fn key(&self, side: Side, id: DeclarationId) -> String {
        let name = |side: Side, id| self.schemas[side].declaration(id).0;
        let there = self.counterpart(side, id).map(|id| name(side.other(), id));
        shared_key(side, name(side, id), there)
    }

    /// As [`Self::key`]. It leaves out the owner, so that a move does not alter it.
    pub fn attribute_key(&self, side: Side, id: AttributeId) -> String {
        let name = |side: Side, id: AttributeId| self.schemas[side][id].name.as_str();
        let there = self
            .attribute(side, id)
            .or(self.relocated[side].get(&id).copied());
        shared_key(side, name(side, id), there.map(|id| name(side.other(), id)))
    }

    /// As [`Self::attribute_key`], but with the owner if some entity has two attributes of the name.
    pub fn exact_attribute_key(&self, side: Side, id: AttributeId) -> String {
        let has_namesake = |side: Side, id: AttributeId| {
            let schema = self.schemas[side];
            let heirs = self.descendants(side, schema[id].owner).iter();
            let mut roots = heirs
                .flat_map(|&heir| &schema[heir].layout)
                .map(|slot| slot.root);
            roots.any(|root| root != id && schema[root].name.eq_ignore_ascii_case(&schema[id].name))
        };
        let key = self.attribute_key(side, id);
        match self.attribute(side, id) {
            Some(there) if has_namesake(side, id) || has_namesake(side.other(), there) => {
                let owner = DeclarationId::Entity(self.schemas[side][id].owner);
                format!("{}.{key}", self.key(side, owner))
            }
            _ => key,
        }
    }
}

fn shared_key(side: Side, here: &str, there: Option<&str>) -> String {
    match there.filter(|there| !there.eq_ignore_ascii_case(here)) {
        Some(there) => {
            let names = side.with(here, there);
            format!("{}>{}", names.old, names.new).to_ascii_uppercase()
        }
        None => here.to_ascii_uppercase(),
    }
}

pub fn declarations(schema: &Schema) -> impl Iterator<Item = DeclarationId> + use<> {
    (schema.entity_ids().map(DeclarationId::Entity))
        .chain(schema.type_ids().map(DeclarationId::Type))
        .chain(schema.constant_ids().map(DeclarationId::Constant))
        .chain(schema.function_ids().map(DeclarationId::Function))
        .chain(schema.rule_ids().map(DeclarationId::Rule))
}

pub fn declaration_of(named: Named) -> DeclarationId {
    match named {
        Named::Entity(id) => DeclarationId::Entity(id),
        Named::Type(id) => DeclarationId::Type(id),
    }
}
