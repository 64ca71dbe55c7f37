//! Who refers to an instance: inverse attributes, USEDIN and ROLESOF.

use super::context::Context;
use super::datum::Datum;
use super::memo::Memo;
use crate::schema::{AggregateId, AggregateKind, AttributeId, EntityId, Named, Type, TypeTag};
use crate::store::Edge;

/// With this many referrers, each of which may ask again, the answer is remembered.
const MANY: usize = 16;

impl<'m> Context<'m> {
    pub(super) fn inverse(&self, base: &Datum<'m>, attribute: AttributeId) -> Datum<'m> {
        match (self.dictionary[attribute].ty, self.target(base)) {
            (Type::Aggregate(id), Some(target)) => {
                self.referrers(Memo::Attribute(target, attribute), id, || {
                    self.store.inverse(target, attribute)
                })
            }
            (Type::Aggregate(id), None) => self.collection(Vec::new().into(), id),
            (_, target) => {
                let first = target.and_then(|target| self.store.inverse(target, attribute).next());
                first.map_or(Datum::Indeterminate, Datum::Instance)
            }
        }
    }

    fn target(&self, value: &Datum<'m>) -> Option<u32> {
        let &Datum::Instance(target) = value else {
            return None;
        };
        self.has_looked_around.set(true);
        self.met_unread
            .set(self.met_unread.get() || self.store.has_unread_referrer(target));
        Some(target)
    }

    fn referrers<I: Iterator<Item = u32>>(
        &self,
        memo: Memo,
        def: AggregateId,
        find: impl FnOnce() -> I,
    ) -> Datum<'m> {
        self.recall(memo).unwrap_or_else(|| {
            let found: Vec<_> = find().map(Datum::Instance).collect();
            let is_many = found.len() >= MANY;
            let found = self.collection(found.into(), def);
            if is_many {
                self.remember(memo, found)
            } else {
                found
            }
        })
    }

    /// `USEDIN(value, 'SCHEMA.ENTITY.ATTRIBUTE')`
    pub fn used_in_role(
        &self,
        value: &Datum<'m>,
        entity: EntityId,
        attribute: AttributeId,
    ) -> Datum<'m> {
        let (bag, role) = (AggregateKind::Bag.of_anything(), (entity, attribute));
        match self.target(value) {
            Some(target) => self.referrers(Memo::UsedIn(target, Some(role)), bag, || {
                self.store.referrers(target, role, false)
            }),
            None => self.collection(Vec::new().into(), bag),
        }
    }

    /// USEDIN with the empty role, or one that is known only at run time.
    pub fn used_in(&self, value: &Datum<'m>, role: &Datum<'m>) -> Datum<'m> {
        let bag = AggregateKind::Bag.of_anything();
        match (self.target(value), role.as_text()) {
            (Some(target), Some("")) => self.referrers(Memo::UsedIn(target, None), bag, || {
                self.uses(target).map(|edge| edge.source)
            }),
            (_, role) => match role.and_then(|role| self.find_role(role)) {
                Some((entity, attribute)) => self.used_in_role(value, entity, attribute),
                None => self.collection(Vec::new().into(), bag),
            },
        }
    }

    /// Each pair of a referrer and its attribute once.
    fn uses(&self, target: u32) -> impl Iterator<Item = Edge> {
        let mut previous = None;
        let edges = self.store.edges(target);
        edges.filter(move |&edge| {
            edge.attribute != Edge::UNKNOWN_ATTRIBUTE && previous.replace(edge) != Some(edge)
        })
    }

    fn find_role(&self, role: &str) -> Option<(EntityId, AttributeId)> {
        let (qualified_entity, attribute) = role.rsplit_once('.')?;
        let Named::Entity(entity) = self.dictionary.find_qualified(qualified_entity)? else {
            return None;
        };
        let attribute = self
            .dictionary
            .simple_shape(entity)
            .attributes_named(self.dictionary.tables, attribute)
            .next()?;
        Some((entity, self.dictionary[attribute].root))
    }

    /// `'SCHEMA.ENTITY.ATTRIBUTE'`, with the entity that declares the attribute.
    pub fn role_name(&self, attribute: AttributeId) -> Datum<'m> {
        let def = &self.dictionary[attribute];
        let name = format!(
            "{}.{}",
            self.dictionary.qualified(Named::Entity(def.owner)),
            def.name.to_ascii_uppercase()
        );
        Datum::OwnedText(name.into(), TypeTag::NAME)
    }

    pub fn roles_of(&self, value: &Datum<'m>) -> Datum<'m> {
        let uses = self
            .target(value)
            .into_iter()
            .flat_map(|target| self.uses(target));
        let mut attributes: Vec<_> = uses.map(|edge| edge.attribute).collect();
        self.spend(attributes.len());
        attributes.dedup();
        let names: Vec<_> = attributes
            .into_iter()
            .map(|attribute| self.role_name(attribute))
            .collect();
        self.collection(names.into(), AggregateKind::Set.of_anything())
    }
}
