//! Checks instances one by one: their shape, slots, inverses and WHERE rules.

use std::ops::Range;

use hashbrown::HashMap;

use super::global::is_excused;
use super::plan::{Plan, inverse_bounds};
use super::results::Results;
use crate::eval::{Context, Datum, Fault};
use crate::finding::{Code, Finding, Severity};
use crate::job;
use crate::logical::Logical;
use crate::schema::{AttributeId, Bound, CodeId, Excuse, Role, RuleDef};
use crate::store::{Cell, Store};
use crate::text::{counted, listed};

/// The least that a rule's steps are cut to.
const FEWEST_STEPS: u64 = 1000;
const RECORDS_BETWEEN_POLLS: u32 = 16;

pub(super) struct Checker<'c, 'm> {
    pub cx: &'c Context<'m>,
    pub store: &'m Store,
    pub plan: &'c Plan,
    /// The instance that is being checked.
    pub index: u32,
    pub results: Results,
    /// Where its findings begin.
    first_finding: usize,
    step_limit: u64,
    /// Code that ran away gets fewer steps on each later instance of the batch. Otherwise a model
    /// with many instances in one cycle would take the whole limit for each.
    cut_limits: HashMap<CodeId, u64>,
    /// Made when an erratum is first asked about.
    as_meant: Option<Box<Context<'m>>>,
}

pub(super) fn check_all(cx: &Context, plan: &Plan, range: Range<u32>) -> Results {
    let mut checker = Checker::new(cx, plan, 0);
    range
        .take_while(|index| index % RECORDS_BETWEEN_POLLS != 0 || !job::is_cancelled())
        .filter(|&index| cx.store.record(index).is_instance())
        .for_each(|index| checker.check(index));
    checker.results
}

impl<'c, 'm> Checker<'c, 'm> {
    pub fn new(cx: &'c Context<'m>, plan: &'c Plan, index: u32) -> Self {
        Self {
            cx,
            store: cx.store,
            plan,
            index,
            results: Results::default(),
            first_finding: 0,
            step_limit: cx.step_limit(),
            cut_limits: HashMap::new(),
            as_meant: None,
        }
    }

    /// Runs the whole check of a value that is not plainly right.
    #[inline(always)]
    pub fn unless(&mut self, is_plain: bool, check: impl FnOnce(&mut Self)) {
        if !is_plain || cfg!(debug_assertions) {
            let before = self.results.findings.len();
            check(self);
            debug_assert!(!is_plain || self.results.findings.len() == before);
        }
    }

    fn check(&mut self, index: u32) {
        (self.index, self.first_finding) = (index, self.results.findings.len());
        let record = self.store.record(index);
        let plan = &self.plan.shapes[usize::from(record.shape)];
        let (segment, cells) = self.store.parameters(index);
        if let Some((code, message)) = &plan.objection {
            self.report(Finding::new(*code, message));
        }
        if !plan.inverses.is_empty()
            && (plan.needs_referrers || !self.store.inverses.is_untouched(index))
        {
            plan.inverses
                .iter()
                .for_each(|&inverse| self.check_inverse(inverse));
        }
        if cells.len() == plan.slots.len() {
            let store = self.store;
            let types = &self.plan.plain;
            for (place, (&(plain, is_optional), &cell)) in plan.slots.iter().zip(cells).enumerate()
            {
                let is_plain = (cell == Cell::UNSET && is_optional)
                    || types.admits(store, segment, plain, cell);
                self.unless(is_plain, |checker| {
                    checker.check_slot(&store.shape(index).slots[place], segment, cell)
                });
            }
        } else {
            self.report_count(cells.len());
        }
        if self.plan.counts_verdicts {
            plan.true_rules
                .iter()
                .for_each(|rule| self.count(rule, Logical::True));
        }
        let this = Datum::Instance(index);
        for rule in &plan.rules {
            if self.is_violated(rule, &this, None) {
                self.report_violation(rule, &this);
            }
        }
    }

    /// Each value that is out of its place would only repeat this.
    #[cold]
    fn report_count(&mut self, count: usize) {
        let shape = self.store.shape(self.index);
        let message = format!(
            "the record has {}, but {} takes {}",
            counted(count, "value"),
            shape.name(self.store.dictionary),
            shape.slots.len()
        );
        self.report(Finding::new(Code::AttributeCount, message));
    }

    #[cold]
    fn report_violation(&mut self, rule: &'static RuleDef, this: &Datum<'m>) {
        let values = self.cx.values_read(rule.code, this);
        let colon = if values.is_empty() { "" } else { ": " };
        let message = format!("{} is FALSE{colon}{values}", rule.name);
        let erratum = self.erratum(rule, this, Ok(Logical::False));
        self.report(Finding::of_rule(Code::Where, rule.name, rule.text, message).excused(erratum));
    }

    #[inline(never)]
    fn count(&mut self, rule: &'static RuleDef, verdict: Logical) {
        self.results
            .verdicts
            .entry(rule.name.into())
            .or_default()
            .count(verdict);
    }

    /// Whether the instance has such a finding that no erratum explains. One stands for all in a list.
    pub fn has_reported(&self, code: Code, attribute: Option<&str>, rule: Option<&str>) -> bool {
        let own = &self.results.findings[self.first_finding..];
        own.iter().any(|(_, finding)| {
            finding.erratum.is_none() && finding.is_of_kind(code, attribute, rule)
        })
    }

    /// Whether a finding from this position on is an error.
    #[cold]
    pub fn has_error_from(&self, position: usize) -> bool {
        self.results.findings[position..]
            .iter()
            .any(|(_, finding)| finding.severity == Severity::Error)
    }

    #[cold]
    pub fn report(&mut self, finding: Finding) {
        if finding.erratum.is_none() {
            // An error must not hide behind a warning of its kind.
            let is_excused_twin = |(_, other): &mut (_, Finding)| {
                other.erratum.is_some()
                    && other.is_of_kind(finding.code, finding.attribute, finding.rule())
            };
            self.results
                .findings
                .extract_if(self.first_finding.., is_excused_twin)
                .for_each(drop);
        }
        let own = &self.results.findings[self.first_finding..];
        if !own
            .iter()
            .any(|(_, other)| other.is_of_kind(finding.code, finding.attribute, finding.rule()))
        {
            self.results
                .findings
                .push((Some(self.index), self.store.locate(self.index, finding)));
        }
    }

    #[inline(always)]
    fn attempt_in<T>(
        &mut self,
        cx: &Context,
        code: CodeId,
        work: impl FnOnce() -> T,
    ) -> Result<T, Fault> {
        let steps = if self.cut_limits.is_empty() {
            self.step_limit
        } else {
            self.steps_for(code)
        };
        cx.attempt(steps, work)
            .inspect_err(|&fault| self.cut_limit(code, fault))
    }

    #[cold]
    fn steps_for(&self, code: CodeId) -> u64 {
        self.cut_limits
            .get(&code)
            .copied()
            .unwrap_or(self.step_limit)
    }

    #[cold]
    fn cut_limit(&mut self, code: CodeId, fault: Fault) {
        if matches!(
            fault,
            Fault::Steps | Fault::CallDepth | Fault::Stack | Fault::Size
        ) {
            self.cut_limits
                .insert(code, (self.steps_for(code) / 4).max(FEWEST_STEPS));
        }
    }

    /// Reports a rule that cannot be evaluated, and leaves a FALSE one to the caller.
    #[inline(always)]
    pub fn is_violated(
        &mut self,
        rule: &'static RuleDef,
        this: &Datum<'m>,
        attribute: Option<&'static str>,
    ) -> bool {
        let cx = self.cx;
        match self.attempt_in(cx, rule.code, || cx.verdict(rule.code, this)) {
            Ok(verdict) => {
                if self.plan.counts_verdicts {
                    self.count(rule, verdict);
                }
                verdict == Logical::False
            }
            Err(fault) => {
                self.report_fault(rule, this, attribute, fault);
                false
            }
        }
    }

    #[cold]
    fn report_fault(
        &mut self,
        rule: &'static RuleDef,
        this: &Datum<'m>,
        attribute: Option<&'static str>,
        fault: Fault,
    ) {
        let message = format!("{} could not be evaluated: {fault}", rule.name);
        let finding = Finding::of_rule(Code::NotEvaluated, rule.name, rule.text, message);
        let erratum = self.erratum(rule, this, Err(fault));
        self.report(Finding {
            attribute,
            ..finding.excused(erratum)
        });
    }

    /// The reason of the erratum under which a rule that came out so would hold.
    #[cold]
    pub fn erratum(
        &mut self,
        rule: &RuleDef,
        this: &Datum<'m>,
        written: Result<Logical, Fault>,
    ) -> Option<&'static str> {
        let reason = self
            .store
            .dictionary
            .extras
            .reason_for(Excuse::Rule(rule.name))?;
        // Running away again would be in vain.
        if !is_excused(written, Ok(Logical::True)) {
            return None;
        }
        let cx = self
            .as_meant
            .take()
            .unwrap_or_else(|| Box::new(self.cx.as_meant()));
        let meant = self.attempt_in(&cx, rule.code, || cx.verdict(rule.code, this));
        self.as_meant = Some(cx);
        is_excused(written, meant).then_some(reason)
    }

    /// `None` sets no limit.
    #[inline]
    pub fn bound(&mut self, bound: Bound, attribute: AttributeId) -> Option<i64> {
        let (cx, this) = (self.cx, self.index);
        let Bound::Computed(code) = bound else {
            return cx.bound(bound, &Datum::Indeterminate);
        };
        self.attempt_in(cx, code, || cx.bound(bound, &Datum::Instance(this)))
            .unwrap_or_else(|fault| {
                let name = self.store.dictionary[attribute].name;
                let finding = Finding::new(
                    Code::NotEvaluated,
                    format!("a bound of {name} could not be evaluated: {fault}"),
                );
                self.report(Finding {
                    attribute: Some(name),
                    ..finding
                });
                None
            })
    }

    #[inline(never)]
    fn check_inverse(&mut self, inverse: AttributeId) {
        let (store, index) = (self.store, self.index);
        let def = &store.dictionary.tables[inverse];
        let Role::Inverse(entity, forward) = def.role else {
            return;
        };
        let referrers = || store.inverse(index, inverse);
        let (low, high) = inverse_bounds(store.dictionary, inverse);
        let (low, high, count) = (
            self.bound(low, inverse),
            self.bound(high, inverse),
            referrers().count(),
        );
        let too_few =
            low.is_some_and(|low| (count as i64) < low) && !store.has_unread_referrer(index);
        if too_few || high.is_some_and(|high| count as i64 > high) {
            let found = match count {
                0 => "none does".to_owned(),
                _ => format!(
                    "found {count}: {}",
                    listed(
                        referrers().map(|source| format!("#{}", store.number(source))),
                        count
                    )
                ),
            };
            let (entity, forward) = (
                store.dictionary[entity].name,
                store.dictionary[forward].name,
            );
            let message = format!(
                "{}: {} {entity} must have it in {forward}, but {found}",
                def.name,
                amount(low, high)
            );
            self.report(Finding {
                attribute: Some(def.name),
                ..Finding::new(Code::Inverse, message)
                    .excused(store.dictionary.extras.reason_for_size(inverse, count))
            });
        }
    }
}

/// `at least 1`, `2 to 3`
pub(super) fn amount(low: Option<i64>, high: Option<i64>) -> String {
    match (low.unwrap_or(0), high) {
        (low, None) => format!("at least {low}"),
        (low, Some(high)) if low == high => format!("exactly {low}"),
        (..=0, Some(high)) => format!("at most {high}"),
        (low, Some(high)) => format!("{low} to {high}"),
    }
}
