//! Checks an aggregate: its size, its elements, and that they differ.

use super::instance::{Checker, amount};
use super::plain::{LONG_LIST, are_distinct_references};
use super::value::Place;
use crate::eval::{Context, Items, Owner};
use crate::finding::Code;
use crate::job;
use crate::parallel;
use crate::schema::{AggregateId, AggregateKind, Type};
use crate::store::Cell;
use crate::text::counted;

/// Each has the whole limit of steps to lose on a rule that runs away.
const MAX_RUNS: usize = 64;

impl<'m> Checker<'_, 'm> {
    pub(super) fn check_list(&mut self, place: &Place<'_, 'm>, cells: &'m [Cell], id: AggregateId) {
        let def = &self.store.dictionary.tables[id];
        let (mut low, mut high) = (
            self.bound(def.low, place.attribute),
            self.bound(def.high, place.attribute),
        );
        if def.kind == AggregateKind::Array {
            low = low
                .zip(high)
                .map(|(low, high)| high.saturating_sub(low).saturating_add(1));
            high = low;
        }
        let len = cells.len() as i64;
        if low.is_some_and(|low| len < low) || high.is_some_and(|high| len > high) {
            let erratum = self
                .store
                .dictionary
                .extras
                .reason_for_size(place.declaration, cells.len())
                .filter(|_| place.within.is_none());
            self.complain_unless(place, Code::Bounds, erratum, |_| {
                format!(
                    "has {}, but must have {}",
                    counted(cells.len(), "element"),
                    amount(low, high)
                )
            });
        }
        if cells.len() > 2 * LONG_LIST && place.within.is_none() {
            self.check_in_runs(place, cells, id);
        } else {
            self.check_elements(place, 1, cells, id);
        }
        if (def.unique || def.kind == AggregateKind::Set)
            && cells.len() > 1
            && !are_distinct_references(cells)
        {
            self.check_distinct(place, cells, def.element);
        }
    }

    fn check_elements(
        &mut self,
        place: &Place<'_, 'm>,
        first: usize,
        cells: &'m [Cell],
        id: AggregateId,
    ) {
        let (def, plain) = (&self.store.dictionary.tables[id], &self.plan.plain);
        let element = plain.element(id.0);
        for (position, &cell) in (first..).zip(cells) {
            if cell != Cell::UNSET || !def.optional {
                self.unless(
                    plain.admits(self.store, place.segment, element, cell),
                    |checker| {
                        checker.check_value(
                            &Place {
                                within: Some((position, place)),
                                ..*place
                            },
                            cell,
                            def.element,
                        );
                    },
                );
            }
        }
    }

    /// A mesh may be most of its model, so its list is cut into tasks of its own.
    #[cold]
    fn check_in_runs(&mut self, place: &Place<'_, 'm>, cells: &'m [Cell], id: AggregateId) {
        let (store, program, plan, index) = (self.store, self.cx.program, self.plan, self.index);
        let runs = cells.chunks(LONG_LIST.max(cells.len().div_ceil(MAX_RUNS)));
        let size = runs.clone().next().map_or(0, <[Cell]>::len);
        let results = parallel::map_on_workers(runs.enumerate(), |(run, cells), stack| {
            let cx = Context::new(store, program, stack);
            let mut checker = Checker::new(&cx, plan, index);
            if !job::is_cancelled() {
                checker.check_elements(place, run * size + 1, cells, id);
            }
            checker.results
        });
        for results in results {
            results
                .findings
                .into_iter()
                .for_each(|(_, finding)| self.report(finding));
            results.verdicts.into_iter().for_each(|(rule, verdicts)| {
                self.results
                    .verdicts
                    .entry(rule)
                    .or_default()
                    .merge(verdicts)
            });
        }
    }

    fn check_distinct(&mut self, place: &Place<'_, 'm>, cells: &'m [Cell], ty: Type) {
        let (cx, owner) = (self.cx, Owner(self.index));
        let mut seen = Items::default();
        let mut is_repeat = |cell: &&Cell| {
            cx.push_new(&mut seen, cx.read(place.segment, **cell, ty, owner))
                .is_some()
        };
        if let Ok(Some(&cell)) = cx.attempt(u64::MAX, || cells.iter().find(&mut is_repeat)) {
            self.complain(place, Code::DuplicateElement, |c| {
                format!(
                    "has {} more than once",
                    c.store.describe(place.segment, cell)
                )
            });
        }
    }
}
