//! The state of an evaluation: its model, its limits, and what it has worked out already.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::sync::{Arc, OnceLock};

use hashbrown::{DefaultHashBuilder, HashMap};

use super::ancestry::Ancestry;
use super::datum::{Datum, Items};
use super::fault::Fault;
use super::memo::{Known, Memo};
use super::shared::Shared;
use crate::job;
use crate::logical::Logical;
use crate::parallel;
use crate::schema::{
    AggregateDef, AggregateId, AttributeId, CodeId, Dictionary, EntityId, ShapeKey, ShapeRef,
};
use crate::store::Store;

pub(super) const MAX_CALL_DEPTH: u32 = 2000;
const MAX_VALUE_DEPTH: u32 = 128;
const BASE_STEPS: u64 = 10_000_000;
const STEPS_PER_VALUE: u64 = 10;
/// A power of two.
const STEPS_BETWEEN_POLLS: u64 = 1 << 14;
pub(super) const BASE_LENGTH: usize = 4_000_000;
/// Below this many steps, working a value out again is cheaper than remembering it.
const WORTH_REMEMBERING: u64 = 8;
/// What evaluation may take of a stack that is not ours.
const CALLER_STACK: usize = 128 << 10;

/// A place among instances, and what came of a rule there.
pub type Exception = (usize, Result<Logical, Fault>);

/// The code of a schema: generated functions, or an evaluator.
pub trait Program: Sync {
    /// A rule gives a logical; a global rule gives its verdicts through [`Context::clause`].
    fn run<'m>(&self, code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Datum<'m>;

    /// As [`Self::run`], for a WHERE rule.
    fn rule<'m>(&self, code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Logical {
        self.run(code, cx, this).truth()
    }

    /// Runs a WHERE rule on instances of one shape, each with so many steps, until it is not TRUE. Gives that instance's
    /// place, and the outcome.
    fn first_not_true(
        &self,
        code: CodeId,
        cx: &Context<'_>,
        instances: &[u32],
        steps: u64,
    ) -> Option<Exception> {
        cx.first_not_true(instances, steps, |index| {
            self.rule(code, cx, &Datum::Instance(index))
        })
    }

    /// Itself, for code that knows its type.
    fn as_any(&self) -> Option<&dyn Any> {
        None
    }

    /// The aggregate types that its code has beyond the schema's. Their ids follow those.
    fn further_aggregates(&self) -> &[AggregateDef] {
        &[]
    }
}

/// The functions that a rule file declares and a program implements.
pub(crate) trait Host: Sync {
    /// The error is the reason why there is no result.
    fn call<'m>(
        &self,
        cx: &Context<'m>,
        name: &str,
        arguments: &[Datum<'m>],
    ) -> Result<Datum<'m>, String>;
}

/// For each instance, those that have it in one attribute.
pub(super) type Holders = HashMap<u32, Vec<u32>>;

/// The state of the joins, of which `join.rs` tells.
#[derive(Default)]
pub(super) struct Joins<'m> {
    /// What the running probe has met.
    pub met: RefCell<Option<Items<'m>>>,
    pub holders: RefCell<HashMap<(EntityId, AttributeId), Holders>>,
}

/// What came of one WHERE clause of a global rule.
pub(crate) struct Clause {
    pub verdict: Result<Logical, Fault>,
    /// Of a FALSE one, where it could tell.
    pub culprits: Vec<u32>,
    /// What host functions had no result for: the reason, and the instance if the clause could tell.
    pub unchecked: Vec<(String, Option<u32>)>,
}

/// The state of a global rule that is running.
#[derive(Default)]
pub(super) struct GlobalRun {
    pub clauses: Vec<Clause>,
    pub culprits: Vec<u32>,
    pub unchecked: Vec<(String, Option<u32>)>,
    /// The reason behind the context's [`Fault::Host`].
    pub host_error: String,
    /// How many clauses the rule has.
    pub count: usize,
    /// The others are not evaluated.
    pub only_clause: Option<usize>,
}

/// Runs rules on one model, on one thread.
pub struct Context<'m> {
    pub(crate) store: &'m Store,
    pub(crate) dictionary: &'static Dictionary,
    pub(crate) program: &'m dyn Program,
    pub(super) fault: Cell<Option<Fault>>,
    /// Beside the fault, which a global rule may take back.
    has_misfit: Cell<bool>,
    /// A search for culprits has replaced a population.
    pub(super) has_assumed_population: Cell<bool>,
    /// A bit for each derived attribute of which a value may be remembered, by its id modulo 64.
    pub(super) remembered_attributes: Cell<u64>,
    /// It has asked who refers to an instance, or has used a remembered result that may have.
    pub(super) has_looked_around: Cell<bool>,
    pub(super) steps_left: Cell<u64>,
    pub(super) call_depth: Cell<u32>,
    pub(super) derived_depth: Cell<u32>,
    /// A value was `?` only because a record could not be read or is too short, which is reported already.
    pub(super) met_unread: Cell<bool>,
    pub(super) memos: RefCell<HashMap<Memo, Result<Known<'m>, Fault>>>,
    pub(super) calls: RefCell<HashMap<(u32, u32, u32), Known<'m>>>,
    /// Only in a validation of the whole model, which repays them.
    pub(super) shared: Option<&'m Shared>,
    host: Option<&'m dyn Host>,
    /// The tables of ancestry that it has used, by their functions.
    pub(super) own_ancestries: RefCell<Vec<(u32, Arc<OnceLock<Ancestry>>)>>,
    /// The last of their lists that was asked for, which is mostly the next too.
    pub(super) last_gathered: RefCell<Option<(Memo, Known<'m>)>>,
    pub(super) joins: Joins<'m>,
    pub(super) shapes: RefCell<HashMap<Vec<EntityId>, ShapeRef>>,
    pub(super) hasher: DefaultHashBuilder,
    pub(super) global: RefCell<GlobalRun>,
    /// Code runs as errata say that it was meant.
    is_as_meant: bool,
    pub(super) is_tracing: Cell<bool>,
    pub(super) trace: RefCell<Vec<(Datum<'m>, AttributeId, Datum<'m>)>>,
    model_size: std::cell::OnceCell<usize>,
    stack_start: usize,
    stack_size: usize,
}

/// One level of calls; leaves it when dropped.
#[must_use]
pub struct Frame<'c>(&'c Cell<u32>);

impl Drop for Frame<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

/// Runs one evaluation for a caller. It moves to a thread with a large stack if it needs one.
pub(crate) fn evaluate<'m, T: Send>(
    store: &'m Store,
    program: &'m dyn Program,
    work: impl Fn(&Context<'m>) -> T + Sync,
) -> Result<T, Fault> {
    let attempt = |stack| {
        let cx = Context::new(store, program, stack);
        cx.attempt(cx.step_limit(), || work(&cx))
    };
    match attempt(CALLER_STACK) {
        Err(Fault::Stack) => {
            parallel::map_on_workers([()].into_iter(), |(), stack| attempt(stack)).remove(0)
        }
        result => result,
    }
}

#[inline(always)]
fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

impl<'m> Context<'m> {
    pub(crate) fn new(store: &'m Store, program: &'m dyn Program, stack_size: usize) -> Self {
        Self {
            store,
            dictionary: store.dictionary,
            program,
            fault: Cell::default(),
            has_misfit: Cell::default(),
            has_assumed_population: Cell::default(),
            remembered_attributes: Cell::default(),
            steps_left: Cell::default(),
            call_depth: Cell::default(),
            derived_depth: Cell::default(),
            met_unread: Cell::default(),
            memos: RefCell::default(),
            calls: RefCell::default(),
            shared: None,
            host: None,
            has_looked_around: Cell::default(),
            own_ancestries: RefCell::default(),
            last_gathered: RefCell::default(),
            joins: Joins::default(),
            shapes: RefCell::default(),
            hasher: DefaultHashBuilder::default(),
            global: RefCell::default(),
            is_as_meant: false,
            is_tracing: Cell::default(),
            trace: RefCell::default(),
            model_size: std::cell::OnceCell::new(),
            stack_start: stack_position(),
            stack_size,
        }
    }

    /// With the tables that all contexts of one validation share.
    pub(crate) fn sharing(self, shared: &'m Shared) -> Self {
        Self {
            shared: Some(shared),
            ..self
        }
    }

    pub(crate) fn hosted_by(self, host: &'m dyn Host) -> Self {
        Self {
            host: Some(host),
            ..self
        }
    }

    /// Calls a host function by its name in lower case.
    pub fn host(&self, name: &str, arguments: &[Datum<'m>]) -> Datum<'m> {
        let absent = || Err("only a validation has host functions".to_owned());
        let result = (self.host).map_or_else(absent, |host| host.call(self, name, arguments));
        result.unwrap_or_else(|reason| {
            if !self.has_failed() {
                self.global.borrow_mut().host_error = reason;
            }
            self.fail(Fault::Host)
        })
    }

    /// The type of an aggregate that a rule may have made.
    #[inline]
    pub(crate) fn aggregate_def(&self, id: AggregateId) -> &'m AggregateDef {
        let of_schema = self.dictionary.tables.aggregates;
        of_schema
            .get(id.index())
            .unwrap_or_else(|| self.further_aggregate(id.index() - of_schema.len()))
    }

    #[cold]
    fn further_aggregate(&self, place: usize) -> &'m AggregateDef {
        &self.program.further_aggregates()[place]
    }

    /// Another context on this stack, which remembers nothing of this one.
    pub(crate) fn fresh(&self) -> Self {
        Self {
            is_as_meant: self.is_as_meant,
            shared: self.shared,
            host: self.host,
            model_size: self.model_size.clone(),
            stack_start: self.stack_start,
            ..Self::new(self.store, self.program, self.stack_size)
        }
    }

    /// A fresh context that runs code as errata say that it was meant.
    pub(crate) fn as_meant(&self) -> Self {
        Self {
            is_as_meant: true,
            ..self.fresh()
        }
    }

    /// An expression, or the twin that an erratum gives it.
    pub fn amended(
        &self,
        written: &dyn Fn() -> Datum<'m>,
        meant: &dyn Fn() -> Datum<'m>,
    ) -> Datum<'m> {
        if self.is_as_meant { meant() } else { written() }
    }

    #[inline]
    pub(crate) fn is_as_meant(&self) -> bool {
        self.is_as_meant
    }

    #[inline]
    pub(crate) fn is_tracing(&self) -> bool {
        self.is_tracing.get()
    }

    /// Runs typed code. `None` if it meets a misfit; the context is then as before, but for what it has remembered.
    #[inline(always)]
    pub(crate) fn unless_misfit<T>(&self, typed: impl FnOnce() -> T) -> Option<T> {
        let steps = self.steps_left.get();
        let met_unread = self.met_unread.get();
        let outer = self.has_misfit.replace(false);
        let result = typed();
        if !self.has_misfit.replace(outer) {
            return Some(result);
        }
        self.undo_misfit(steps, met_unread);
        None
    }

    /// Returns to the state before typed code ran.
    #[inline]
    fn undo_misfit(&self, steps: u64, met_unread: bool) {
        self.fault.set(None);
        self.steps_left.set(steps);
        self.met_unread.set(met_unread);
    }

    /// Works out before a query what its condition would for each element. The condition might never have run, so a
    /// limit or an unread value here leaves the rule to the untyped code.
    #[inline]
    pub fn early<T>(&self, value: impl FnOnce() -> T) -> T {
        let value = value();
        if self.has_failed() || self.met_unread.get() {
            self.has_misfit.set(true);
            self.fail(Fault::Misfit);
        }
        value
    }

    /// For a value that typed code could not unbox. Unless it is `?`, that is a misfit.
    #[inline]
    pub(super) fn expect_unset(&self, value: &Datum<'m>) {
        if !value.is_indeterminate() {
            self.misfit();
        }
    }

    #[cold]
    pub(super) fn misfit(&self) {
        self.has_misfit
            .set(self.has_misfit.get() || !self.has_failed());
        self.fail(Fault::Misfit);
    }

    /// Fails if there is none left.
    #[inline]
    pub(crate) fn has_stack(&self) -> bool {
        let has_stack = stack_position().abs_diff(self.stack_start) <= self.stack_size;
        if !has_stack {
            self.fail(Fault::Stack);
        }
        has_stack
    }

    fn model_size(&self) -> usize {
        *self.model_size.get_or_init(|| {
            self.store
                .segments
                .iter()
                .map(|segment| segment.cells.len())
                .sum()
        })
    }

    /// For one rule on one instance. It grows with the model, since the rule may read all of it.
    pub(crate) fn step_limit(&self) -> u64 {
        BASE_STEPS + STEPS_PER_VALUE * self.model_size() as u64
    }

    /// Runs `work` with a clean slate and so many steps.
    #[inline]
    pub(crate) fn attempt<T>(&self, steps: u64, work: impl FnOnce() -> T) -> Result<T, Fault> {
        self.steps_left.set(steps);
        self.met_unread.set(false);
        let result = work();
        if self.has_failed() {
            self.fault.take().map_or(Ok(result), Err)
        } else {
            Ok(result)
        }
    }

    /// The loop of [`Program::first_not_true`].
    #[inline(always)]
    pub(crate) fn first_not_true(
        &self,
        instances: &[u32],
        steps: u64,
        rule: impl Fn(u32) -> Logical,
    ) -> Option<Exception> {
        instances.iter().enumerate().find_map(|(place, &index)| {
            match self.attempt(steps, || rule(index)) {
                Ok(Logical::True) => None,
                outcome => Some((place, outcome.map(|verdict| self.excusing_unread(verdict)))),
            }
        })
    }

    /// As [`Self::unless_misfit`], where typed code that gave `verdict` was all that an attempt with so many steps did.
    #[inline(always)]
    pub(crate) fn or_untyped(
        &self,
        verdict: Logical,
        steps: u64,
        untyped: impl FnOnce() -> Logical,
    ) -> Logical {
        if !self.has_misfit.get() {
            return verdict;
        }
        self.has_misfit.set(false);
        self.undo_misfit(steps, false);
        untyped()
    }

    #[inline]
    pub(crate) fn run(&self, code: CodeId, this: &Datum<'m>) -> Datum<'m> {
        self.program.run(code, self, this)
    }

    #[inline]
    pub(crate) fn verdict(&self, code: CodeId, this: &Datum<'m>) -> Logical {
        let verdict = self.program.rule(code, self, this);
        self.excusing_unread(verdict)
    }

    /// A FALSE that may follow from an unread record would be an echo of it.
    pub(super) fn excusing_unread(&self, verdict: Logical) -> Logical {
        if self.met_unread.get() {
            verdict.max(Logical::Unknown)
        } else {
            verdict
        }
    }

    #[cold]
    pub(super) fn fail(&self, fault: Fault) -> Datum<'m> {
        self.fault.set(self.fault.get().or(Some(fault)));
        Datum::Indeterminate
    }

    #[inline]
    pub(super) fn has_failed(&self) -> bool {
        self.fault.get().is_some()
    }

    /// Takes steps, and says whether evaluation may go on.
    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> bool {
        let before = self.steps_left.get();
        match before.checked_sub(steps as u64) {
            Some(left) if (left ^ before) < STEPS_BETWEEN_POLLS => self.steps_left.set(left),
            left => self.poll(left),
        }
        !self.has_failed()
    }

    /// Takes a step if nothing more is to be done for it. Otherwise the caller has to [spend](Self::spend) one.
    #[inline(always)]
    pub(super) fn tick_quickly(&self) -> bool {
        let left = self.steps_left.get();
        let is_quick = !left.is_multiple_of(STEPS_BETWEEN_POLLS) && !self.has_failed();
        if is_quick {
            self.steps_left.set(left - 1);
        }
        is_quick
    }

    #[cold]
    fn poll(&self, left: Option<u64>) {
        match left {
            _ if job::is_cancelled() => drop(self.fail(Fault::Cancelled)),
            Some(left) => self.steps_left.set(left),
            None => drop(self.fail(Fault::Steps)),
        }
    }

    /// Whether a value of this length and depth may be made.
    #[inline]
    pub(super) fn allows(&self, len: usize, depth: u32) -> bool {
        let fits = depth < MAX_VALUE_DEPTH
            && (len <= BASE_LENGTH || len <= BASE_LENGTH + self.model_size());
        if !fits {
            self.fail(Fault::Size);
        }
        fits
    }

    /// Begins a call, unless a limit has been met.
    #[inline]
    pub fn enter(&self) -> Option<Frame<'_>> {
        if self.call_depth.get() >= MAX_CALL_DEPTH {
            self.fail(Fault::CallDepth);
        }
        (self.has_stack() && self.spend(1)).then(|| {
            self.call_depth.set(self.call_depth.get() + 1);
            Frame(&self.call_depth)
        })
    }

    /// Of a result that began when so many steps were left.
    pub(super) fn is_worth_remembering(&self, steps_before: u64) -> bool {
        !self.has_failed() && steps_before - self.steps_left.get() >= WORTH_REMEMBERING
    }

    /// Runs `work`, and notes whether it meets an unread record.
    #[inline]
    pub(super) fn watching(&self, work: impl FnOnce() -> Datum<'m>) -> Known<'m> {
        let before = self.met_unread.replace(false);
        let (value, met_unread) = (work(), self.met_unread.get());
        self.met_unread.set(before || met_unread);
        Known { value, met_unread }
    }

    #[inline]
    pub(super) fn reuse(&self, known: &Known<'m>) -> Datum<'m> {
        self.has_looked_around.set(true);
        self.met_unread
            .set(self.met_unread.get() || known.met_unread);
        known.value.clone()
    }

    #[inline]
    pub(super) fn recall(&self, memo: Memo) -> Option<Datum<'m>> {
        Some(match self.memos.borrow().get(&memo)? {
            Ok(known) => self.reuse(known),
            Err(fault) => self.fail(*fault),
        })
    }

    pub(super) fn remember(&self, memo: Memo, value: Datum<'m>) -> Datum<'m> {
        self.keep(
            memo,
            Known {
                value,
                met_unread: false,
            },
        )
    }

    pub(super) fn keep(&self, memo: Memo, known: Known<'m>) -> Datum<'m> {
        if !self.has_failed() {
            self.memos.borrow_mut().insert(memo, Ok(known.clone()));
        }
        known.value
    }

    /// The shape of an instance of all these entities.
    pub(super) fn shape_for(&self, entities: &[EntityId]) -> ShapeRef {
        if let Some(shape) = self.shapes.borrow().get(entities) {
            return shape.clone();
        }
        let shape = self
            .dictionary
            .shape(&ShapeKey::of(self.dictionary, entities));
        self.shapes
            .borrow_mut()
            .insert(entities.to_vec(), shape.clone());
        shape
    }
}
