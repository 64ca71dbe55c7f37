//! Copying instances, with all that they refer to, from one model into another.

use hashbrown::HashMap;

use super::core::Core;
use super::instance::Instance;
use crate::correspondence::Correspondence;
use crate::error::{Error, ErrorKind, Result};
use crate::id::AnyId;
use crate::reflect::Schema;
use crate::store::{Cell, Parameter, Segment};

impl Core {
    /// A generated module and the evaluator each have their own tables for one schema.
    fn can_copy_from(&self, other: &Schema) -> bool {
        Correspondence::new(other.dictionary(), self.store.dictionary)
            .is_ok_and(|found| found.has_same_ids())
    }

    pub fn copy(&mut self, roots: &[Instance]) -> Result<Vec<AnyId>> {
        let mut closure = Closure::default();
        let mut accepted = self.schema;
        for &root in roots {
            if !std::ptr::eq(root.schema(), accepted) && !self.can_copy_from(root.schema()) {
                let (from, to) = (root.schema().name(), self.schema.name());
                return Err(Error::new(
                    ErrorKind::SchemaMismatch,
                    format!("{root} is of the schema {from}, but this model is of {to}"),
                ));
            }
            accepted = root.schema();
            root.core.index(root.id())?;
            closure.add(root);
        }
        closure.complete()?;
        self.store.reserve(closure.instances.len())?;
        let shapes: Vec<_> = closure
            .instances
            .iter()
            .map(|instance| self.store.dictionary.shape(&instance.shape().key))
            .collect();
        shapes
            .iter()
            .try_for_each(|shape| self.store.shapes.intern(shape).map(drop))?;

        let first = self.store.records.len() as u32;
        shapes
            .iter()
            .try_for_each(|shape| self.store.push(shape, None).map(drop))?;
        for (index, &original) in (first..).zip(&closure.instances) {
            let (segment, cells) = original.parameters();
            self.store.has_externals |= original.core.store.has_externals;
            let mut redirect = |target| {
                Some(Cell::reference(
                    first + closure.places[&Instance::new(original.core, target)],
                ))
            };
            let mut scratch = Segment::default();
            for (slot, &cell) in cells.iter().enumerate() {
                let cell =
                    scratch.import((segment, &original.core.store.source), cell, &mut redirect);
                self.replace(index, slot, &scratch, cell.unwrap_or(Cell::UNSET));
            }
        }
        Ok(roots
            .iter()
            .map(|root| self.id(first + closure.places[root]))
            .collect())
    }
}

/// Instances in the order in which they were met, which is that of their copies.
#[derive(Default)]
struct Closure<'m> {
    instances: Vec<Instance<'m>>,
    places: HashMap<Instance<'m>, u32>,
}

impl<'m> Closure<'m> {
    fn add(&mut self, instance: Instance<'m>) {
        self.places.entry(instance).or_insert_with(|| {
            self.instances.push(instance);
            self.instances.len() as u32 - 1
        });
    }

    /// Follows references breadth first, so a chain needs no stack.
    fn complete(&mut self) -> Result<()> {
        let mut next = 0;
        while let Some(&instance) = self.instances.get(next) {
            let (store, (segment, cells)) = (&instance.core.store, instance.parameters());
            let mut fault = (cells.len() != instance.shape().slots.len())
                .then(|| "has too many or too few values".to_owned());
            let mut visit = |leaf| match store.decode(segment, leaf) {
                Parameter::Reference(index) if store.record(index).is_instance() => {
                    self.add(Instance::new(instance.core, index))
                }
                Parameter::External(_) if store.constant(segment, leaf).is_some() => {}
                Parameter::Reference(_) | Parameter::Dangling(_) | Parameter::External(_) => {
                    fault = Some(format!(
                        "refers to {}, which is missing or could not be read",
                        store.describe(segment, leaf)
                    ));
                }
                _ => {}
            };
            cells
                .iter()
                .for_each(|&cell| segment.for_each_leaf(cell, &mut visit));
            if let Some(fault) = fault {
                return Err(Error::new(
                    ErrorKind::InvalidValue,
                    format!("{instance} cannot be copied: it {fault}"),
                ));
            }
            next += 1;
        }
        Ok(())
    }
}
