//! Spares a global rule the instances for which the start of its query is FALSE, by trying one of each shape.

use super::context::Context;
use super::datum::Datum;
use super::fault::Fault;
use crate::logical::Logical;
use crate::schema::{AttributeId, EntityId};
use crate::store::References;
use crate::store::shapes::UNREAD;

impl<'m> Context<'m> {
    /// The instances of `entity` for which `guard` may not be FALSE. It must come out the same for all instances
    /// of a shape that nobody has in one of the `roles`.
    pub fn sifted(
        &self,
        entity: EntityId,
        roles: &[(EntityId, AttributeId)],
        guard: &dyn Fn(&Datum<'m>) -> Logical,
    ) -> Datum<'m> {
        let store = self.store;
        if store.is_cut || self.has_assumed_population.get() || self.has_failed() {
            return self.population(entity);
        }
        let mut held = store.targets(roles);
        // An unread record may have any of those that it mentions in one of the roles.
        for &unread in &store.shapes.records[usize::from(UNREAD)] {
            store.for_each(unread..unread + 1, |target, _| held.push(target));
        }
        held.sort();
        held.dedup();
        let mut kept = Vec::new();
        let shapes = store.shapes.iter().zip(&store.shapes.records);
        for (_, records) in shapes.filter(|(shape, _)| shape.is_a(entity)) {
            let instances = || {
                records
                    .iter()
                    .filter(|&&index| store.record(index).is_instance())
            };
            let sample = instances().find(|index| held.binary_search(index).is_err());
            match sample.filter(|&&sample| self.is_plainly_false(sample, guard)) {
                Some(&sample) => {
                    let shape = store.record(sample).shape;
                    kept.extend(
                        held.iter()
                            .filter(|&&index| store.record(index).shape == shape),
                    );
                }
                None => kept.extend(instances()),
            }
        }
        kept.sort();
        self.set_of(&kept)
    }

    /// A limit or an unread value is left for the query to meet, which may end before it does.
    fn is_plainly_false(&self, index: u32, guard: &dyn Fn(&Datum<'m>) -> Logical) -> bool {
        let met_unread = self.met_unread.replace(false);
        let is_false = guard(&Datum::Instance(index)).is_false();
        let is_doubtful = self.met_unread.replace(met_unread);
        let fault = self.fault.take();
        self.fault
            .set(fault.filter(|&fault| fault == Fault::Cancelled));
        is_false && !is_doubtful && fault.is_none()
    }
}
