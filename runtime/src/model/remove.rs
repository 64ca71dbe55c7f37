//! Removing instances.

use super::core::Core;
use crate::error::{Error, ErrorKind, Result};
use crate::id::AnyId;
use crate::schema::{AggregateKind, Type};
use crate::store::{Cell, Parameter, Segment};
use crate::text::listed;

impl Core {
    /// Gives the instances that it was detached from.
    pub fn remove(&mut self, id: AnyId, detaches: bool) -> Result<Vec<AnyId>> {
        let (index, store) = (self.index(id)?, &self.store);
        let sources: Vec<u32> = store
            .sources(index)
            .into_iter()
            .filter(|&source| source != index)
            .collect();
        // A record that is kept as text cannot be changed.
        let blockers: Vec<u32> = sources
            .iter()
            .copied()
            .filter(|&source| !detaches || !store.record(source).is_instance())
            .collect();
        if !blockers.is_empty() {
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
            return Err(error.with_referrers(instances.map(|source| self.id(source)).collect()));
        }
        sources
            .iter()
            .for_each(|&source| self.detach(source, index));
        self.store.delete(index);
        self.touch(index, None);
        Ok(sources.into_iter().map(|source| self.id(source)).collect())
    }

    fn detach(&mut self, source: u32, target: u32) {
        for slot in 0..self.store.record(source).count as usize {
            let (segment, cells) = self.store.parameters(source);
            let mut refers = false;
            segment.for_each_reference(cells[slot], &mut |index| refers |= index == target);
            if refers {
                let ty = self
                    .store
                    .shape(source)
                    .slots
                    .get(slot)
                    .map_or(Type::Any, |slot| self.store.dictionary[slot.effective].ty);
                let mut scratch = Segment::default();
                let cell = self.without(&mut scratch, (segment, cells[slot]), ty, target);
                self.replace(source, slot, &scratch, cell.unwrap_or(Cell::UNSET));
            }
        }
    }

    /// A copy of a value without `target`; `None` if it is nothing else. An array keeps its places.
    fn without(
        &self,
        scratch: &mut Segment,
        (segment, cell): (&Segment, Cell),
        ty: Type,
        target: u32,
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
                        target,
                    )
                });
                let kept: Vec<Cell> = kept
                    .filter_map(|element| element.or(is_array.then_some(Cell::UNSET)))
                    .collect();
                Some(scratch.add_list(&kept))
            }
            Parameter::Typed(id, inner) => {
                let inner = self.without(scratch, (segment, inner), Type::Defined(id), target)?;
                Some(scratch.add_typed(Ok(id), inner))
            }
            _ => scratch.import((segment, &self.store.source), cell, &mut |index| {
                (index != target).then(|| Cell::reference(index))
            }),
        }
    }
}
