//! Copying instances, with all that they refer to, from one model into another.

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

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
                if listed.place_of(target).is_none()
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
        // Keyed by address, since building the shape of a complex instance is slow.
        let mut shapes = HashMap::new();
        for original in &closure.instances {
            if let Entry::Vacant(entry) = shapes.entry(std::ptr::from_ref(original.shape())) {
                let shape = entry.insert(self.store.dictionary.shape(&original.shape().key));
                self.store.shapes.intern(shape)?;
            }
        }

        let first = self.store.records.len() as u32;
        for &original in &closure.instances {
            let (segment, cells) = original.parameters();
            let from = (segment, &original.core.store.source[..]);
            self.store.has_externals |= original.core.store.has_externals;
            let mut redirect = |target| {
                let target = Instance::new(original.core, target);
                let copy = closure.place_of(target).map(|place| first + place);
                copy.or_else(|| outside(original, target))
                    .map(Cell::reference)
            };
            let shape = &shapes[&std::ptr::from_ref(original.shape())];
            let index = self.store.push_with(shape, None, |to, slots| {
                for (slot, &cell) in slots.iter_mut().zip(cells) {
                    *slot = import_intact(to, from, cell, &mut redirect).unwrap_or(Cell::UNSET);
                }
            })?;
            self.touch(index, None);
        }
        self.store.index_references(first);
        let places = roots.iter().filter_map(|&root| closure.place_of(root));
        Ok(places.map(|place| self.id(first + place)).collect())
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
    /// Their positions in `instances`, in pages of neighbouring records so that lookups stay in the cache.
    places: HashMap<Instance<'m>, Box<[Option<u32>; PAGE]>>,
}

const PAGE: usize = 32;

/// The first record of an instance's page, and its offset from that.
fn page_of(instance: Instance<'_>) -> (Instance<'_>, usize) {
    let offset = instance.index % PAGE as u32;
    let index = instance.index - offset;
    (Instance { index, ..instance }, offset as usize)
}

impl<'m> Closure<'m> {
    fn add(&mut self, instance: Instance<'m>) {
        let (page, offset) = page_of(instance);
        self.places.entry(page).or_default()[offset].get_or_insert_with(|| {
            self.instances.push(instance);
            self.instances.len() as u32 - 1
        });
    }

    fn place_of(&self, instance: Instance<'m>) -> Option<u32> {
        let (page, offset) = page_of(instance);
        self.places.get(&page)?[offset]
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
