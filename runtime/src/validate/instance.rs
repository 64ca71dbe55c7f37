//! Checks instances one by one: their shape, slots, inverses and WHERE rules.

use std::ops::Range;

use hashbrown::HashMap;

use super::global::is_excused;
use super::holders::TrueFor;
use super::plan::{Plan, ShapePlan, inverse_bounds};
use super::results::Results;
use crate::eval::{Context, Datum, Fault};
use crate::finding::{Code, Finding, Severity};
use crate::job;
use crate::logical::Logical;
use crate::schema::{AttributeId, Bound, CodeId, Excuse, Role, RuleDef};
use crate::store::Store;
use crate::text::{counted, listed};

/// The least that a rule's steps are cut to.
const FEWEST_STEPS: u64 = 1000;
const RECORDS_BETWEEN_POLLS: usize = 64;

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

/// Goes shape by shape and rule by rule, so that what a shape or a rule fixes is looked up once for many instances.
/// The findings of one instance stay in their order.
pub(super) fn check_all(cx: &Context, plan: &Plan, range: Range<u32>) -> Results {
    let mut checker = Checker::new(cx, plan, 0);
    let by_holders = cx.dictionary.extras.decided_by_holders.iter();
    let mut by_holders: HashMap<_, _> = by_holders
        .map(|&(code, function)| (code, TrueFor::new(function)))
        .collect();
    for (shape, records) in plan.shapes.iter().zip(&cx.store.shapes.records) {
        let instances = cx.store.instances_among(records, &range);
        if instances.is_empty() {
            continue;
        }
        let runs = || {
            let runs = instances.chunks(RECORDS_BETWEEN_POLLS);
            runs.take_while(|_| !job::is_cancelled())
        };
        runs().for_each(|run| checker.check_declarations(shape, run));
        for rule in &shape.true_rules {
            checker.count(rule, Logical::True, instances.len());
        }
        for rule in &shape.rules {
            match by_holders.get_mut(&rule.code) {
                Some(known) => runs().for_each(|run| checker.check_by_holders(rule, run, known)),
                None => runs().for_each(|run| _ = checker.check_rule(rule, run)),
            }
        }
    }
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

    #[inline(always)]
    fn begin(&mut self, index: u32) {
        self.index = index;
        self.first_finding = self.results.findings.len();
    }

    #[inline(never)]
    fn check_declarations(&mut self, shape: &ShapePlan, instances: &[u32]) {
        let store = self.store;
        let types = &self.plan.plain;
        let is_simple = shape.objection.is_none() && shape.inverses.is_empty();
        for &index in instances {
            let (segment, cells) = store.parameters(index);
            if is_simple && types.admits_record(store, segment, &shape.slots, cells) {
                if cfg!(debug_assertions) {
                    self.unless(true, |checker| checker.check_declaration(shape, index));
                }
            } else {
                self.check_declaration(shape, index);
            }
        }
    }

    #[inline(never)]
    fn check_declaration(&mut self, shape: &ShapePlan, index: u32) {
        self.begin(index);
        let store = self.store;
        let (segment, cells) = store.parameters(index);
        if let Some((code, message)) = &shape.objection {
            self.report(Finding::new(*code, message));
        }
        if !shape.inverses.is_empty() && (shape.needs_referrers || store.may_have_inverses(index)) {
            for &inverse in &shape.inverses {
                self.check_inverse(inverse);
            }
        }
        if cells.len() != shape.slots.len() {
            return self.report_count(cells.len());
        }
        let types = &self.plan.plain;
        for (place, (slot, &cell)) in shape.slots.iter().zip(cells).enumerate() {
            self.unless(types.admits_slot(store, segment, slot, cell), |checker| {
                checker.check_slot(&store.shape(index).slots[place], segment, cell)
            });
        }
    }

    /// Says whether it is TRUE for all `instances`, which are of one shape.
    fn check_rule(&mut self, rule: &'static RuleDef, mut instances: &[u32]) -> bool {
        let cx = self.cx;
        let count = instances.len();
        while let Some((place, outcome)) =
            (cx.program).first_not_true(rule.code, cx, instances, self.steps_for(rule.code))
        {
            self.count(rule, Logical::True, place);
            self.begin(instances[place]);
            instances = &instances[place + 1..];
            let this = Datum::Instance(self.index);
            let outcome = outcome.inspect_err(|&fault| self.cut_limit(rule.code, fault));
            if self.is_violation(rule, &this, None, outcome) {
                self.report_violation(rule, &this);
            }
        }
        self.count(rule, Logical::True, instances.len());
        instances.len() == count
    }

    /// Any other outcome than TRUE is worked out for each instance, since it is reported there.
    fn check_by_holders(&mut self, rule: &'static RuleDef, mut rest: &[u32], known: &mut TrueFor) {
        loop {
            let skipped = known.count_known(self.cx, rest);
            self.count(rule, Logical::True, skipped);
            let Some((&next, later)) = rest[skipped..].split_first() else {
                return;
            };
            if self.check_rule(rule, &[next]) {
                known.learn(self.cx, next);
            }
            rest = later;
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

    #[inline]
    fn count(&mut self, rule: &'static RuleDef, verdict: Logical, times: usize) {
        if self.plan.counts_verdicts && times > 0 {
            let verdicts = self.results.verdicts.entry(rule.name.into());
            verdicts.or_default().count(verdict, times);
        }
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
        cx.attempt(self.steps_for(code), work)
            .inspect_err(|&fault| self.cut_limit(code, fault))
    }

    #[inline]
    fn steps_for(&self, code: CodeId) -> u64 {
        if self.cut_limits.is_empty() {
            return self.step_limit;
        }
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
        let outcome = self.attempt_in(cx, rule.code, || cx.verdict(rule.code, this));
        self.is_violation(rule, this, attribute, outcome)
    }

    #[inline(always)]
    fn is_violation(
        &mut self,
        rule: &'static RuleDef,
        this: &Datum<'m>,
        attribute: Option<&'static str>,
        outcome: Result<Logical, Fault>,
    ) -> bool {
        match outcome {
            Ok(verdict) => {
                self.count(rule, verdict, 1);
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
