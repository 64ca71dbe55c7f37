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
        let mut closure = self.accept(roots)?;
        closure.complete()?;
        self.add_copies(&closure, roots, &mut |_, _| None)
    }

    pub fn copy_exactly<'a>(
        &mut self,
        instances: &[Instance<'a>],
        outside: &mut dyn FnMut(Instance<'a>, Instance<'a>) -> Option<AnyId>,
    ) -> Result<Vec<AnyId>> {
        let listed = self.accept(instances)?;
        // All answers come first, so that a wrong id changes nothing.
        let mut answers = HashMap::new();
        for &holder in &listed.instances {
            for target in references(holder, true)? {
                if !listed.places.contains_key(&target)
                    && let Some(id) = outside(holder, target)
                {
                    answers.insert((holder, target), self.index(id)?);
                }
            }
        }
        self.add_copies(&listed, instances, &mut |holder, target| {
            answers.get(&(holder, target)).copied()
        })
    }

    fn accept<'a>(&self, roots: &[Instance<'a>]) -> Result<Closure<'a>> {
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
        Ok(closure)
    }

    /// Gives the copies of `roots`. `outside` gives the record that stands for a target that is not copied.
    fn add_copies<'a>(
        &mut self,
        closure: &Closure<'a>,
        roots: &[Instance<'a>],
        outside: &mut dyn FnMut(Instance<'a>, Instance<'a>) -> Option<u32>,
    ) -> Result<Vec<AnyId>> {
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
                let target = Instance::new(original.core, target);
                let copy = closure.places.get(&target).map(|place| first + place);
                copy.or_else(|| outside(original, target))
                    .map(Cell::reference)
            };
            let mut scratch = Segment::default();
            let slots = original.shape().slots.len();
            for (slot, &cell) in cells.iter().take(slots).enumerate() {
                let from = (segment, &original.core.store.source[..]);
                let cell = import_intact(&mut scratch, from, cell, &mut redirect);
                self.replace(index, slot, &scratch, cell.unwrap_or(Cell::UNSET));
            }
        }
        Ok(roots
            .iter()
            .map(|root| self.id(first + closure.places[root]))
            .collect())
    }
}

/// Leaves out dangling references, whose numbers would name other instances in the new model.
fn import_intact(
    scratch: &mut Segment,
    from: (&Segment, &[u8]),
    cell: Cell,
    redirect: &mut impl FnMut(u32) -> Option<Cell>,
) -> Option<Cell> {
    match from.0.decode(from.1, cell) {
        Parameter::Dangling(_) => None,
        Parameter::List(elements) => {
            let copy = |&element| import_intact(scratch, from, element, redirect);
            let copies: Vec<Cell> = elements.iter().filter_map(copy).collect();
            Some(scratch.add_list(&copies))
        }
        Parameter::Typed(id, value) => {
            let value = import_intact(scratch, from, value, redirect)?;
            Some(scratch.add_typed(Ok(id), value))
        }
        _ => scratch.import(from, cell, redirect),
    }
}

/// The instances that one refers to, or why it cannot be copied.
fn references(instance: Instance<'_>, is_lenient: bool) -> Result<Vec<Instance<'_>>> {
    let store = &instance.core.store;
    let (segment, cells) = instance.parameters();
    let mut targets = Vec::new();
    let slots = instance.shape().slots.len();
    // Files that were written to a draft of their schema often have an optional attribute more or less.
    let loses_nothing = is_lenient && cells.iter().skip(slots).all(|&cell| cell == Cell::UNSET);
    let mut fault = (cells.len() != slots && !loses_nothing)
        .then(|| "has too many or too few values".to_owned());
    let mut visit = |leaf| match store.decode(segment, leaf) {
        Parameter::Reference(index) if store.record(index).is_instance() => {
            targets.push(Instance::new(instance.core, index))
        }
        Parameter::External(_) if store.constant(segment, leaf).is_some() => {}
        Parameter::Reference(_) | Parameter::Dangling(_) if is_lenient => {}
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
    match fault {
        Some(fault) => Err(Error::new(
            ErrorKind::InvalidValue,
            format!("{instance} cannot be copied: it {fault}"),
        )),
        None => Ok(targets),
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
            for target in references(instance, false)? {
                self.add(target);
            }
            next += 1;
        }
        Ok(())
    }
}
