//! Finding an instance by a UNIQUE key.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::core::Core;
use super::instance::Instance;
use crate::error::{Error, ErrorKind, Result};
use crate::schema::{EntityId, Member, UniqueDef};
use crate::value::Value;

impl Core {
    pub fn by_key(&self, key: &str, value: &Value) -> Result<Option<Instance<'_>>> {
        let dictionary = self.store.dictionary;
        let (qualifier, attribute) = key
            .split_once('.')
            .map_or((None, key), |(entity, attribute)| (Some(entity), attribute));
        let within = qualifier
            .map(|name| self.schema.entity_id(name))
            .transpose()?;
        let is_meant = |&(entity, rule): &(EntityId, &UniqueDef)| {
            let is_its_attribute = matches!(rule.attributes, [only] if dictionary[*only].name.eq_ignore_ascii_case(attribute));
            rule.name.eq_ignore_ascii_case(key)
                || (is_its_attribute
                    && within.is_none_or(|within| dictionary[within].lineage.contains(&entity)))
        };
        let all = (0..)
            .map(EntityId)
            .zip(dictionary.entities)
            .flat_map(|(id, def)| def.unique.iter().map(move |rule| (id, rule)));
        let mut rules = all.filter(is_meant).peekable();
        if rules.peek().is_none() {
            return Err(Error::new(
                ErrorKind::UnknownName,
                format!("{} has no UNIQUE key {key}", dictionary.name),
            ));
        }
        let found = rules.flat_map(|(entity, rule)| self.holders(entity, rule, value));
        let found =
            found.filter(|&index| within.is_none_or(|within| self.store.shape(index).is_a(within)));
        Ok(found.min().map(|index| Instance::new(self, index)))
    }

    fn holders(&self, entity: EntityId, rule: &'static UniqueDef, value: &Value) -> Vec<u32> {
        let key_of = |index: u32| {
            let instance = self
                .store
                .shape(index)
                .is_a(entity)
                .then(|| Instance::new(self, index))?;
            let values = rule
                .attributes
                .iter()
                .map(|&attribute| instance.value(attribute).ok().map(Value::into_ids));
            let mut values = values.collect::<Option<Vec<_>>>()?;
            if values.len() == 1 {
                values.pop()
            } else {
                Some(Value::List(values))
            }
        };
        let population = || {
            let dictionary = self.store.dictionary;
            let subtypes = (0..)
                .map(EntityId)
                .zip(dictionary.entities)
                .filter(|(_, def)| def.lineage.contains(&entity));
            let is_stored = |id| {
                rule.attributes.iter().all(|&root| {
                    matches!(
                        dictionary.simple_shape(id).member(root),
                        Some(Member::Stored { .. })
                    )
                })
            };
            (
                self.store.instances_of(entity),
                subtypes.map(|(id, _)| id).all(is_stored),
            )
        };
        let Some(wanted) = hash(value) else {
            return Vec::new();
        };
        let scan = || {
            let (&[attribute], Value::String(text)) = (rule.attributes, value) else {
                return None;
            };
            let (mut all, is_stored) = self.keys.may_scan().then(population)?;
            all.retain(|&index| Instance::new(self, index).text_at(attribute) == Some(text));
            is_stored.then_some(all)
        };
        let mut found = scan().unwrap_or_else(|| {
            let hash_of = |index| hash(&key_of(index)?);
            self.keys.candidates(rule.name, wanted, population, hash_of)
        });
        found.retain(|&index| key_of(index).is_some_and(|key| is_same_key(&key, value)));
        found
    }
}

/// `None` if part of it is unset, for such a key is no one's.
fn hash(value: &Value) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    match value.untyped() {
        Value::Unset => return None,
        Value::List(elements) => elements
            .iter()
            .try_for_each(|element| hash(element).map(|part| part.hash(&mut hasher)))?,
        Value::Integer(_) | Value::Real(_) => (value.as_f64()? + 0.0).to_bits().hash(&mut hasher),
        Value::String(text) => text.hash(&mut hasher),
        other => other.to_string().to_ascii_uppercase().hash(&mut hasher),
    }
    Some(hasher.finish())
}

fn is_same_key(left: &Value, right: &Value) -> bool {
    match (left.untyped(), right.untyped()) {
        (Value::List(left), Value::List(right)) => {
            left.len() == right.len()
                && left
                    .iter()
                    .zip(right)
                    .all(|(left, right)| is_same_key(left, right))
        }
        (Value::Integer(whole), Value::Real(real)) | (Value::Real(real), Value::Integer(whole)) => {
            *whole as f64 == *real
        }
        (Value::Enumeration(left), Value::Enumeration(right)) => left.eq_ignore_ascii_case(right),
        (left, right) => left == right,
    }
}
