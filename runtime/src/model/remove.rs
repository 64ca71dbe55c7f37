//! Removing instances.

use hashbrown::HashSet;

use super::core::Core;
use crate::error::{Error, ErrorKind, Result};
use crate::id::AnyId;
use crate::schema::{AggregateKind, Bound, Slot, Type};
use crate::store::{Cell, Parameter, Segment};
use crate::text::listed;

impl Core {
    /// Gives the instances that they were detached from. Each of those is rewritten once.
    pub fn remove(&mut self, ids: &[AnyId], detaches: bool) -> Result<Vec<AnyId>> {
        let mut indexes = ids
            .iter()
            .map(|&id| self.index(id))
            .collect::<Result<Vec<_>>>()?;
        let mut doomed = HashSet::new();
        indexes.retain(|&index| doomed.insert(index));
        let mut sources = Vec::new();
        for &index in &indexes {
            let mut own = self.store.sources(index);
            own.retain(|source| !doomed.contains(source));
            self.check_removable(index, &own, detaches)?;
            sources.append(&mut own);
        }
        sources.sort_unstable();
        sources.dedup();
        sources
            .iter()
            .for_each(|&source| self.detach(source, &doomed));
        for index in indexes {
            self.store.delete(index);
            self.touch(index, None);
        }
        Ok(sources.into_iter().map(|source| self.id(source)).collect())
    }

    fn check_removable(&self, index: u32, sources: &[u32], detaches: bool) -> Result<()> {
        let store = &self.store;
        // A record that is kept as text cannot be changed.
        let blockers: Vec<u32> = sources
            .iter()
            .copied()
            .filter(|&source| !detaches || !store.record(source).is_instance())
            .collect();
        if blockers.is_empty() {
            return Ok(());
        }
        let names = listed(
            blockers.iter().map(|&source| store.label(source)),
            blockers.len(),
        );
        let hint = if detaches {
            "they could not be read, so they cannot be detached"
        } else {
            "`detach_and_remove` takes it out of them"
        };
        let error = Error::new(
            ErrorKind::Referenced,
            format!("{} is referred to by {names}; {hint}", store.label(index)),
        );
        let instances = blockers
            .into_iter()
            .filter(|&source| store.record(source).is_instance());
        Err(error.with_referrers(instances.map(|source| self.id(source)).collect()))
    }

    fn detach(&mut self, source: u32, doomed: &HashSet<u32>) {
        for place in 0..self.store.parameters(source).1.len() {
            let (segment, cells) = self.store.parameters(source);
            let mut refers = false;
            segment
                .for_each_reference(cells[place], &mut |index| refers |= doomed.contains(&index));
            if refers {
                let slot = self.store.shape(source).slots.get(place);
                let ty = slot.map_or(Type::Any, |slot| self.store.dictionary[slot.effective].ty);
                let mut scratch = Segment::default();
                let cell = self.without(&mut scratch, (segment, cells[place]), ty, doomed);
                let cell = cell.filter(|&cell| {
                    !slot.is_some_and(|slot| self.is_better_unset(slot, &scratch, cell))
                });
                self.replace(source, place, &scratch, cell.unwrap_or(Cell::UNSET));
            }
        }
    }

    /// Whether it is an empty aggregate in a slot that may be unset, but not empty.
    fn is_better_unset(&self, slot: &Slot, segment: &Segment, mut cell: Cell) -> bool {
        let dictionary = self.store.dictionary;
        let mut types: Vec<Type> = slot
            .declarations
            .iter()
            .map(|&id| dictionary[id].ty)
            .collect();
        while let Parameter::Typed(id, inner) = self.store.decode(segment, cell) {
            types.push(Type::Defined(id));
            cell = inner;
        }
        let needs_elements = |&ty: &Type| matches!(dictionary.bare(ty), Type::Aggregate(id) if matches!(dictionary[id].low, Bound::Fixed(1..)));
        slot.optional && segment.children(cell).is_empty() && types.iter().any(needs_elements)
    }

    /// A copy of a value without the `doomed`; `None` if it is nothing else. An array keeps its places.
    fn without(
        &self,
        scratch: &mut Segment,
        (segment, cell): (&Segment, Cell),
        ty: Type,
        doomed: &HashSet<u32>,
    ) -> Option<Cell> {
        let dictionary = self.store.dictionary;
        match self.store.decode(segment, cell) {
            Parameter::List(elements) => {
                let is_array = matches!(dictionary.bare(ty), Type::Aggregate(id) if dictionary[id].kind == AggregateKind::Array);
                let kept = elements.iter().map(|&element| {
                    self.without(
                        scratch,
                        (segment, element),
                        dictionary.element_type(ty),
                        doomed,
                    )
                });
                let kept: Vec<Cell> = kept
                    .filter_map(|element| element.or(is_array.then_some(Cell::UNSET)))
                    .collect();
                Some(scratch.add_list(&kept))
            }
            Parameter::Typed(id, inner) => {
                let inner = self.without(scratch, (segment, inner), Type::Defined(id), doomed)?;
                Some(scratch.add_typed(Ok(id), inner))
            }
            _ => scratch.import((segment, &self.store.source), cell, &mut |index| {
                (!doomed.contains(&index)).then(|| Cell::reference(index))
            }),
        }
    }
}
