//! Queries of who refers to a record, and the choice of the references that are indexed for them.

use std::ops::Range;
use std::sync::OnceLock;

use super::Store;
use super::inverse::{Deferred, Edge, InverseIndex, References};
use super::shapes::UNREAD;
use crate::schema::{AggregateKind, AttributeId, EntityId, Role, Type};

/// The references that declared inverses follow back, and all those of unread records.
struct Declared<'s> {
    store: &'s Store,
    /// For each shape, the slots that have an inverse.
    slots: Vec<Vec<usize>>,
}

impl Store {
    /// `None` if the references are too many, or the call is cancelled.
    pub fn index_all_references(&mut self) -> Option<()> {
        self.inverses = InverseIndex::build(self.records.len() as u32, self)?;
        Some(())
    }

    /// As [`Self::index_all_references`], but defers those that no INVERSE follows back. The store must then not be
    /// edited, nor be used after a call that was cancelled.
    pub fn index_declared_references(&mut self) -> Option<()> {
        let names = self.segments.iter().map(|segment| segment.name_count);
        // The limit could not be reported later.
        if u32::try_from(names.sum::<usize>()).is_err() {
            return self.index_all_references();
        }
        let mut has_inverse = vec![false; self.dictionary.attributes.len()];
        for def in self.dictionary.attributes {
            if let Role::Inverse(_, forward) = def.role {
                has_inverse[forward.index()] = true;
            }
        }
        let slots = self.shapes.iter().map(|shape| {
            let places = 0..shape.slots.len();
            Vec::from_iter(places.filter(|&place| has_inverse[shape.slots[place].root.index()]))
        });
        let declared = Declared {
            store: self,
            slots: slots.collect(),
        };
        self.inverses = InverseIndex::build(self.records.len() as u32, &declared)?;
        self.deferred = Some(Deferred {
            has_inverse,
            whole: OnceLock::new(),
        });
        Some(())
    }

    /// An index that has the references through one attribute, or through any.
    #[inline]
    fn index_with(&self, through: Option<AttributeId>) -> &InverseIndex {
        match &self.deferred {
            Some(deferred) if through.is_none_or(|id| !deferred.has_inverse[id.index()]) => {
                let build = || InverseIndex::build(self.records.len() as u32, self);
                // Only a cancelled call gets none, and its result is discarded.
                deferred.whole.get_or_init(|| build().unwrap_or_default())
            }
            _ => &self.inverses,
        }
    }

    /// The references to `target` through any attribute, in the order of edges.
    #[inline]
    pub fn edges(&self, target: u32) -> impl Iterator<Item = Edge> {
        self.index_with(None).edges(target, None)
    }

    /// The instances of `entity` that refer to `target` through `attribute`, in order.
    #[inline]
    pub fn referrers(
        &self,
        target: u32,
        (entity, attribute): (EntityId, AttributeId),
        with_repeats: bool,
    ) -> impl Iterator<Item = u32> {
        let mut previous = None;
        let sources = self
            .index_with(Some(attribute))
            .edges(target, Some(attribute))
            .map(|edge| edge.source);
        sources.filter(move |&source| {
            (previous.replace(source) != Some(source) || with_repeats)
                && self.shape(source).is_a(entity)
        })
    }

    /// The instances that an inverse attribute lists. Only a BAG has one twice that refers twice.
    #[inline]
    pub fn inverse(&self, target: u32, inverse: AttributeId) -> impl Iterator<Item = u32> {
        let def = &self.dictionary[inverse];
        let Role::Inverse(entity, forward) = def.role else {
            unreachable!("{} is no inverse", def.name)
        };
        let is_bag =
            matches!(def.ty, Type::Aggregate(id) if self.dictionary[id].kind == AggregateKind::Bag);
        self.referrers(target, (entity, forward), is_bag)
    }

    /// False for most records whose inverse attributes are all empty.
    #[inline]
    pub fn may_have_inverses(&self, target: u32) -> bool {
        !self.inverses.is_untouched(target)
    }

    /// The records that anybody has in one of the roles, in order, each as often as it is referred to.
    pub fn targets(&self, roles: &[(EntityId, AttributeId)]) -> Vec<u32> {
        let mut targets = Vec::new();
        for &(entity, attribute) in roles {
            for holder in self.instances_of(entity) {
                let (segment, cells) = self.parameters(holder);
                let slots = self.shape(holder).slots.iter().zip(cells);
                for (_, &cell) in slots.filter(|(slot, _)| slot.root == attribute) {
                    segment.for_each_reference(cell, &mut |target| targets.push(target));
                }
            }
        }
        targets.sort();
        targets
    }

    /// The records that refer to `target` at all, each once, in order.
    pub fn sources(&self, target: u32) -> Vec<u32> {
        let mut sources: Vec<u32> = self.edges(target).map(|edge| edge.source).collect();
        sources.sort();
        sources.dedup();
        sources
    }

    /// As [`Self::sources`], but the first few are found without listing all, which may be most of the model.
    pub fn lazy_sources(&self, target: u32) -> impl Iterator<Item = u32> {
        const FEW: usize = 4;
        let mut lowest = 0;
        let mut count = 0;
        let mut rest = None;
        std::iter::from_fn(move || {
            if count == FEW {
                let list_rest = || self.sources(target).into_iter().skip(FEW);
                return rest.get_or_insert_with(list_rest).next();
            }
            let source = self.index_with(None).source_from(target, lowest)?;
            lowest = source + 1;
            count += 1;
            Some(source)
        })
    }

    /// Whether a record that could not be read mentions `target`, whose inverses are then in doubt.
    #[inline]
    pub fn has_unread_referrer(&self, target: u32) -> bool {
        self.is_cut
            || !self.shapes.records[usize::from(UNREAD)].is_empty()
                && self
                    .inverses
                    .edges(target, Some(Edge::UNKNOWN_ATTRIBUTE))
                    .any(|edge| self.record(edge.source).shape == UNREAD)
    }

    /// The edge that a reference in one slot of a record makes, for an edit.
    #[inline]
    pub fn edge(&self, source: u32, slot: usize) -> Edge {
        assert!(self.deferred.is_none(), "the model is only for validating");
        Edge::new(self.shape(source).slots.get(slot), source)
    }
}

impl References for Store {
    #[inline(never)]
    fn for_each(&self, sources: Range<u32>, mut visit: impl FnMut(u32, Edge)) {
        let records = &self.records[sources.start as usize..sources.end as usize];
        for (source, record) in sources.zip(records) {
            let segment = &self.segments[usize::from(record.segment)];
            let slots = &self.shapes.get(record.shape).slots[..];
            for (slot, &cell) in segment.cells[record.cells(segment)].iter().enumerate() {
                segment.for_each_reference(cell, &mut |target| {
                    visit(target, Edge::new(slots.get(slot), source));
                });
            }
        }
    }
}

impl References for Declared<'_> {
    fn for_each(&self, sources: Range<u32>, mut visit: impl FnMut(u32, Edge)) {
        let store = self.store;
        let records = &store.records[sources.start as usize..sources.end as usize];
        for (source, record) in sources.zip(records) {
            if record.shape == UNREAD {
                store.for_each(source..source + 1, &mut visit);
            }
            for &slot in &self.slots[usize::from(record.shape)] {
                let (segment, cells) = store.parameters(source);
                if let Some(&cell) = cells.get(slot) {
                    let edge = Edge::new(store.shape(source).slots.get(slot), source);
                    segment.for_each_reference(cell, &mut |target| visit(target, edge));
                }
            }
        }
    }
}
