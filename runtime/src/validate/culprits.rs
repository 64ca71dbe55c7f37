//! Finds who breaks a global rule that does not say so itself, such as one with a loop and a flag.
//!
//! The rule is run again on parts of one of its populations. Instances are admitted in the order of
//! the file, in runs that are halved when the rule turns FALSE. It holds without those that are
//! left over, and is FALSE with any one of them.

use crate::eval::Context;
use crate::logical::Logical;
use crate::schema::{EntityId, GlobalRule};

/// The search may take as many steps as so many rules of an instance. It then names those that it has.
const STEP_FACTOR: u64 = 2;

struct Search<'c, 'm> {
    cx: &'c Context<'m>,
    rule: &'c GlobalRule,
    clause: usize,
    steps: u64,
    /// The rule holds for these.
    admitted: Vec<u32>,
    refused: Vec<u32>,
}

/// None if the clause is FALSE even when any one population is empty.
pub(super) fn search(cx: &Context, rule: &GlobalRule, clause: usize) -> Vec<u32> {
    let steps = cx.step_limit() * STEP_FACTOR;
    let mut search = Search {
        cx,
        rule,
        clause,
        steps,
        admitted: Vec::new(),
        refused: Vec::new(),
    };
    for &entity in &rule.entities {
        let all = cx.store.instances_of(entity);
        if all.is_empty() || search.admits(entity, &[]) != Some(true) {
            continue;
        }
        // One may have been refused for want of a partner that comes later.
        if search.sift(entity, &all).is_some() {
            let refused = std::mem::take(&mut search.refused);
            if search.sift(entity, &refused).is_none() {
                return refused;
            }
        }
        break;
    }
    search.refused
}

impl Search<'_, '_> {
    /// `None` at a limit.
    fn sift(&mut self, entity: EntityId, run: &[u32]) -> Option<()> {
        match (self.admits(entity, run)?, run) {
            (true, _) => {}
            (false, [] | [_]) => self.refused.extend(run),
            (false, _) => {
                let (first, second) = run.split_at(run.len() / 2);
                self.sift(entity, first)?;
                self.sift(entity, second)?;
            }
        }
        Some(())
    }

    /// Admits the instances if the rule holds with them.
    fn admits(&mut self, entity: EntityId, run: &[u32]) -> Option<bool> {
        let mut trial = [&self.admitted, run].concat();
        trial.sort();
        self.steps = self.steps.checked_sub(trial.len() as u64)?;
        let cx = self.cx.fresh();
        cx.assume_population(entity, &trial);
        let holds = cx
            .run_clause(self.rule, self.clause, &mut self.steps)
            .verdict
            .ok()?
            != Logical::False;
        if holds {
            self.admitted = trial;
        }
        Some(holds)
    }
}
