//! An index for `QUERY(y <* entity | f(x, y))`, where all that `f` asks of `y` is whether one of its
//! attributes overlaps with something. STEP asks so of every point and every context.
//!
//! A *probe* calls `f(x, ?)` and notes what the missing attribute is intersected with. For a `y` that
//! holds none of that, `f` takes the same path and gives the same result, so only the rest are tried.

use super::context::{Context, Holders};
use super::datum::{Datum, Items};
use super::memo::Memo;
use crate::logical::Logical;
use crate::schema::{AggregateKind, AttributeId, EntityId};

/// Trying so many instances is no slower than a probe.
const FEW: usize = 4;

impl<'m> Context<'m> {
    /// The instances of `entity` for which the function that `probe` calls may be TRUE.
    pub fn candidates(
        &self,
        entity: EntityId,
        attribute: AttributeId,
        probe: &dyn Fn() -> Datum<'m>,
    ) -> Datum<'m> {
        let all = self.population(entity);
        if self.elements(&all).is_none_or(|all| all.len() <= FEW) {
            return all;
        }
        let (result, met) = self.probing(probe);
        let met: Option<Vec<u32>> = met.values.iter().map(Datum::as_instance).collect();
        let Some(met) = met.filter(|_| !result.truth().is_true()) else {
            return all;
        };
        let key = (entity, attribute);
        if !self.joins.holders.borrow().contains_key(&key) {
            let holders = self.holders(&all, attribute);
            if self.has_failed() {
                return all;
            }
            self.joins.holders.borrow_mut().insert(key, holders);
        }
        let holders = &self.joins.holders.borrow()[&key];
        let found = met.iter().filter_map(|element| holders.get(element));
        let mut found: Vec<u32> = found.flatten().copied().collect();
        found.sort_unstable();
        found.dedup();
        let found: Vec<_> = found.into_iter().map(Datum::Instance).collect();
        self.collection(found.into(), AggregateKind::Set.of_anything())
    }

    fn holders(&self, all: &Datum<'m>, attribute: AttributeId) -> Holders {
        let mut holders = Holders::new();
        for holder in self.instances_in(all) {
            for element in self.instances_in(&self.get(&Datum::Instance(holder), attribute)) {
                holders.entry(element).or_default().push(holder);
            }
        }
        holders
    }

    fn instances_in<'d>(
        &'d self,
        aggregate: &'d Datum<'m>,
    ) -> impl Iterator<Item = u32> + use<'d, 'm> {
        let elements = self.elements(aggregate).into_iter();
        let elements = elements.flat_map(|elements| elements.iter());
        elements.filter_map(|element| element.as_instance())
    }

    fn probing(&self, call: &dyn Fn() -> Datum<'m>) -> (Datum<'m>, Items<'m>) {
        let outer = self.joins.met.replace(Some(Items::default()));
        (call(), self.joins.met.replace(outer).unwrap_or_default())
    }

    pub(super) fn is_probing(&self) -> bool {
        self.joins.met.borrow().is_some()
    }

    /// Notes an aggregate that is intersected with `?`.
    pub(super) fn meet(&self, aggregate: &Datum<'m>) {
        if let Some(elements) = self.elements(aggregate)
            && let Some(mut met) = self.joins.met.take()
        {
            elements
                .iter()
                .for_each(|element| _ = self.push_new(&mut met, element));
            self.joins.met.replace(Some(met));
        }
    }

    /// A call within a probe. One that is FALSE is remembered with what it met.
    pub(super) fn probed_call(&self, memo: Memo, call: &dyn Fn() -> Datum<'m>) -> Datum<'m> {
        if let Some(met) = self.recall(memo) {
            self.meet(&met);
            return Datum::logical(Logical::False);
        }
        let mut result = Datum::Indeterminate;
        let met = self.watching(|| {
            let met;
            (result, met) = self.probing(call);
            self.collection(met, AggregateKind::Set.of_anything())
        });
        self.meet(&met.value);
        if result.truth().is_false() {
            self.keep(memo, met);
        }
        result
    }
}
