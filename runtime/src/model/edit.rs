//! Inserting instances and setting attributes. An edit that fails changes nothing.

use std::fmt;

use super::core::Core;
use super::instance::Instance;
use crate::error::{Error, ErrorKind, Result};
use crate::id::AnyId;
use crate::reflect::Schema;
use crate::schema::{AttributeId, EntityId, Member, Shape, ShapeKey, ShapeRef, Type};
use crate::store::shapes::REMOVED;
use crate::store::{Cell, Segment};
use crate::value::Value;

/// One instance, to be changed. Generated setters wrap it.
pub struct Editor<'m> {
    pub(super) core: &'m mut Core,
    pub(super) index: u32,
}

impl Editor<'_> {
    pub(crate) fn schema(&self) -> &'static Schema {
        self.core.schema
    }

    pub(crate) fn attribute_named(&self, name: &str) -> Result<AttributeId> {
        self.core
            .find_attribute(self.core.store.shape(self.index), name)
    }

    fn editable_slot(&self, root: AttributeId) -> Result<usize> {
        let shape = self.core.store.shape(self.index);
        let slot = stored_slot(self.core, shape, root)?;
        if self.core.store.parameters(self.index).1.len() != shape.slots.len() {
            return Err(Instance::new(self.core, self.index).invalid(
                root,
                "cannot be set, since the record has too many or too few values",
            ));
        }
        Ok(slot)
    }

    /// The slot of an aggregate, and whether it is set.
    fn list_slot(&self, root: AttributeId) -> Result<(usize, bool)> {
        let slot = self.editable_slot(root)?;
        let dictionary = self.core.store.dictionary;
        let is_aggregate = matches!(dictionary.bare(dictionary[root].ty), Type::Aggregate(_));
        let cell = self.core.store.parameters(self.index).1[slot];
        if !is_aggregate || !(cell.is_list() || cell == Cell::UNSET) {
            return Err(Instance::new(self.core, self.index).invalid(root, "holds no aggregate"));
        }
        Ok((slot, cell.is_list()))
    }

    pub(crate) fn push_element(&mut self, root: AttributeId, element: Value) -> Result<()> {
        let (slot, is_set) = self.list_slot(root)?;
        let alone = Value::List(vec![element]);
        if !is_set {
            return self.set_value(root, &alone);
        }
        let shape = self.core.store.shape(self.index);
        let mut scratch = Segment::default();
        let list = self
            .core
            .encode(&mut scratch, shape, &shape.slots[slot], &alone)
            .map_err(|error| error.at(self.core.id(self.index)))?;
        let element = scratch.children(list)[0];
        let store = &mut self.core.store;
        store.push_element(self.index, slot, &scratch, element);
        self.core.touch(self.index, Some(slot));
        Ok(())
    }

    pub(crate) fn remove_element(
        &mut self,
        root: AttributeId,
        target: AnyId,
    ) -> Result<Option<usize>> {
        let (slot, _) = self.list_slot(root)?;
        let target = self.core.index(target)?;
        let position = self.core.store.remove_element(self.index, slot, target);
        if position.is_some() {
            self.core.touch(self.index, Some(slot));
        }
        Ok(position)
    }

    pub(crate) fn set_value(&mut self, root: AttributeId, value: &Value) -> Result<()> {
        let slot = self.editable_slot(root)?;
        let shape = self.core.store.shape(self.index);
        let instance = Instance::new(self.core, self.index);
        let mut scratch = Segment::default();
        let cell = self
            .core
            .encode(&mut scratch, shape, &shape.slots[slot], value)
            .map_err(|error| error.at(instance.id()))?;
        // Setting what is there already leaves the file alone.
        if instance
            .field(root)
            .and_then(|field| field.value())
            .is_ok_and(|old| is_same(&old.into_ids(), value))
        {
            return Ok(());
        }
        self.core.replace(self.index, slot, &scratch, cell);
        Ok(())
    }
}

fn is_same(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Real(old), Value::Real(new)) => old.to_bits() == new.to_bits(),
        (Value::List(old), Value::List(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_same(old, new))
        }
        (Value::Typed(old_type, old), Value::Typed(new_type, new)) => {
            old_type == new_type && is_same(old, new)
        }
        _ => old == new,
    }
}

impl fmt::Debug for Editor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Instance::new(self.core, self.index).fmt(f)
    }
}

fn stored_slot(core: &Core, shape: &Shape, root: AttributeId) -> Result<usize> {
    let dictionary = core.store.dictionary;
    let Some(Member::Stored { slot, .. }) = shape.member(root) else {
        let message = format!(
            "{}.{} follows from other attributes, so it cannot be set",
            shape.name(dictionary),
            dictionary[root].name
        );
        return Err(Error::new(ErrorKind::InvalidValue, message));
    };
    Ok(slot as usize)
}

impl Core {
    /// The root of the one attribute that a name means.
    pub fn find_attribute(&self, shape: &Shape, name: &str) -> Result<AttributeId> {
        let tables = self.store.dictionary.tables;
        let mut found = shape.attributes_named(tables, name).map(|id| &tables[id]);
        let refusal = |words: String| {
            Err(Error::new(
                ErrorKind::UnknownName,
                format!("{} has {words}", shape.name(tables)),
            ))
        };
        let Some(first) = found.next() else {
            return refusal(format!("no attribute {name}"));
        };
        // A subtype's own attribute hides its supertype's; those of two supertypes do not.
        match found.find(|other| {
            other.root != first.root && !tables[first.owner].lineage.contains(&other.owner)
        }) {
            Some(other) => {
                let (one, another) = (tables[other.owner].name, tables[first.owner].name);
                refusal(format!(
                    "two attributes {name}; say {one}.{name} or {another}.{name}"
                ))
            }
            None => Ok(first.root),
        }
    }

    pub fn replace(&mut self, index: u32, slot: usize, from: &Segment, cell: Cell) {
        self.store.replace(index, slot, from, cell);
        self.touch(index, Some(slot));
    }

    pub fn touch(&mut self, index: u32, slot: Option<usize>) {
        self.computed.as_mut().clear();
        self.keys.note_edit(index);
        if (index as usize) < self.store.records_read {
            self.touched
                .entry(index)
                .or_default()
                .extend(slot.map(|slot| slot as u32));
        }
    }

    /// The shape of a new instance of all these entities, if the schema allows it.
    pub fn shape_to_insert(&self, entities: &[EntityId]) -> Result<ShapeRef> {
        let dictionary = self.store.dictionary;
        let shape = dictionary.shape(&ShapeKey::of(dictionary, entities));
        let objection = shape.objection(dictionary).map(|(_, message)| message);
        match objection.or_else(|| {
            entities
                .is_empty()
                .then(|| "an instance needs an entity".to_owned())
        }) {
            Some(message) => Err(Error::new(ErrorKind::InvalidValue, message)),
            None => Ok(shape),
        }
    }

    fn check_number(&self, number: u64) -> Result<()> {
        let holder = self
            .store
            .find(number)
            .filter(|&index| self.store.record(index).shape != REMOVED);
        let reason = match holder {
            Some(index) => format!("{} has it", self.store.label(index)),
            None if self.store.names.is_reserved(number) => {
                "the file refers to it already".to_owned()
            }
            None if number == 0 => "numbers begin at 1".to_owned(),
            None => return Ok(()),
        };
        Err(Error::new(
            ErrorKind::InvalidId,
            format!("#{number} is not free: {reason}"),
        ))
    }

    /// The attributes that are not given stay unset.
    pub fn insert(
        &mut self,
        number: Option<u64>,
        shape: &ShapeRef,
        values: &[(AttributeId, Value)],
    ) -> Result<AnyId> {
        number.map_or(Ok(()), |number| self.check_number(number))?;
        let mut scratch = Segment::default();
        let mut given: Vec<Option<(&Value, Cell)>> = vec![None; shape.slots.len()];
        for (root, value) in values.iter().filter(|(_, value)| *value != Value::Unset) {
            let slot = stored_slot(self, shape, *root)?;
            let cell = self.encode(&mut scratch, shape, &shape.slots[slot], value)?;
            if let Some((other, _)) = given[slot]
                .replace((value, cell))
                .filter(|(other, _)| *other != value)
            {
                let name = self.store.dictionary[*root].name;
                return Err(Error::new(
                    ErrorKind::InvalidValue,
                    format!("{name} is given twice, as {other} and as {value}"),
                ));
            }
        }
        let index = self.store.push(shape, number)?;
        self.touch(index, None);
        for (slot, (_, cell)) in given
            .into_iter()
            .enumerate()
            .filter_map(|(slot, given)| Some((slot, given?)))
        {
            self.replace(index, slot, &scratch, cell);
        }
        Ok(self.id(index))
    }
}
