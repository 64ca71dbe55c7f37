//! What global rules need: populations, clauses, and the instances that break one.

use super::context::{Clause, Context, GlobalRun};
use super::datum::Datum;
use super::fault::Fault;
use super::memo::Memo;
use crate::logical::Logical;
use crate::schema::{AggregateKind, EntityId, GlobalRule};

impl<'m> Context<'m> {
    /// All instances of an entity and its subtypes.
    pub fn population(&self, entity: EntityId) -> Datum<'m> {
        self.has_looked_around.set(true);
        self.recall(Memo::Population(entity))
            .unwrap_or_else(|| self.keep_population(entity, &self.store.instances_of(entity)))
    }

    /// From now on, rules see only these instances when they name the entity.
    pub(crate) fn assume_population(&self, entity: EntityId, instances: &[u32]) -> Datum<'m> {
        self.has_assumed_population.set(true);
        self.keep_population(entity, instances)
    }

    fn keep_population(&self, entity: EntityId, instances: &[u32]) -> Datum<'m> {
        self.remember(Memo::Population(entity), self.set_of(instances))
    }

    /// `SIZEOF(QUERY(x <* source | condition)) = 0`, where what is found breaks the rule.
    pub fn blame(&self, source: &Datum<'m>, condition: &dyn Fn(&Datum<'m>) -> Logical) -> Logical {
        let Some(elements) =
            (self.elements(source)).filter(|all| all.def.kind != AggregateKind::Array)
        else {
            return !self.any(source, condition);
        };
        let (met_unread, mut is_broken, mut may_be_broken) = (self.met_unread.get(), false, false);
        let had_failed = self.has_failed();
        for element in elements
            .iter()
            .filter(|element| !element.is_indeterminate())
        {
            // An unread record excuses the elements that it concerns, and no others.
            self.met_unread.set(false);
            let verdict = condition(&element);
            if !had_failed && self.fault.get() == Some(Fault::Host) {
                // The other elements can still be checked.
                self.fault.set(None);
                self.note_unchecked(element.as_instance());
                continue;
            }
            if !verdict.is_true() || self.has_failed() {
                continue;
            }
            may_be_broken = true;
            if !self.met_unread.get() {
                is_broken = true;
                self.global
                    .borrow_mut()
                    .culprits
                    .extend(element.as_instance());
            }
        }
        self.met_unread
            .set(met_unread || (may_be_broken && !is_broken));
        if is_broken {
            // A limit that is met later only cuts the list of culprits short.
            self.fault.set(None);
        }
        (!may_be_broken).into()
    }

    #[cold]
    fn note_unchecked(&self, instance: Option<u32>) {
        let mut run = self.global.borrow_mut();
        let reason = run.host_error.clone();
        run.unchecked.push((reason, instance));
    }

    /// `aggregate`, whose instances break the rule if it has more than `most` elements.
    pub fn suspects(&self, aggregate: Datum<'m>, most: i64) -> Datum<'m> {
        if let Some(elements) = self
            .elements(&aggregate)
            .filter(|all| all.len() as i64 > most)
        {
            let instances = elements.iter().filter_map(|element| element.as_instance());
            self.global.borrow_mut().culprits.extend(instances);
        }
        aggregate
    }

    /// One WHERE clause of a global rule. A limit that it meets leaves the others alone.
    pub fn clause(&self, condition: &dyn Fn() -> Logical) {
        let (body_fault, steps, met_unread) = (
            self.fault.get(),
            self.steps_left.get(),
            self.met_unread.get(),
        );
        let is_skipped = {
            let run = self.global.borrow();
            run.only_clause
                .is_some_and(|only| only != run.clauses.len() % run.count)
        };
        let verdict = if body_fault.is_some() || is_skipped {
            Logical::Unknown
        } else {
            self.excusing_unread(condition())
        };
        let fault = self.fault.replace(body_fault);
        if fault == Some(Fault::Host) {
            self.note_unchecked(None);
        }
        let mut run = self.global.borrow_mut();
        let is_open = !run.unchecked.is_empty() && verdict != Logical::False;
        let clause = Clause {
            verdict: (fault.or(is_open.then_some(Fault::Host))).map_or(Ok(verdict), Err),
            unchecked: std::mem::take(&mut run.unchecked),
            culprits: std::mem::take(&mut run.culprits),
        };
        run.clauses.push(clause);
        if run.only_clause.is_none() {
            self.steps_left.set(steps);
        }
        self.met_unread.set(met_unread);
    }

    /// A global rule's clauses in order, each with so many steps.
    pub(crate) fn run_global_rule(&self, rule: &GlobalRule, steps: u64) -> Vec<Clause> {
        self.run_global(rule, steps, None)
    }

    /// One clause of a global rule. It takes the steps that it uses off `steps`.
    pub(crate) fn run_clause(&self, rule: &GlobalRule, place: usize, steps: &mut u64) -> Clause {
        let mut clauses = self.run_global(rule, *steps, Some(place));
        *steps = self.steps_left.get();
        clauses.swap_remove(place)
    }

    fn run_global(&self, rule: &GlobalRule, steps: u64, only_clause: Option<usize>) -> Vec<Clause> {
        self.global.replace(GlobalRun {
            only_clause,
            count: rule.clauses.len(),
            ..GlobalRun::default()
        });
        // Each clause has the body's fault, if there is one.
        let _ = self.attempt(steps, || self.run(rule.code, &Datum::Indeterminate));
        // Typed code that met a misfit has left its clauses before those of the second run.
        let mut clauses = self.global.take().clauses;
        clauses.split_off(clauses.len().saturating_sub(rule.clauses.len()))
    }
}
