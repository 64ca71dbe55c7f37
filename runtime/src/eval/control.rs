//! What statements need: loops, constants and calls.

use super::context::Context;
use super::datum::Datum;
use super::fault::Fault;
use super::memo::Memo;
use super::typed::{Number, Typed};
use crate::schema::CodeId;

const MAX_REMEMBERED_CALLS: usize = 200_000;

/// The values of a REPEAT's counter.
pub struct Numbers<'c, 'm> {
    cx: &'c Context<'m>,
    next: Number,
    last: Number,
    step: Number,
}

impl Iterator for Numbers<'_, '_> {
    type Item = Number;

    #[inline]
    fn next(&mut self) -> Option<Number> {
        let (goes_on, after) = match (self.next, self.last, self.step) {
            (Number::Integer(next, _), Number::Integer(last, _), Number::Integer(step, _)) => (
                step > 0 && next <= last || step < 0 && next >= last,
                next.checked_add(step)
                    .map_or(Number::Unset, Number::integer),
            ),
            _ => {
                let next = self.next.as_real()?;
                let last = self.last.as_real()?;
                let step = self.step.as_real()?;
                (
                    step > 0.0 && next <= last || step < 0.0 && next >= last,
                    self.next.plus(self.cx, self.step),
                )
            }
        };
        (goes_on && self.cx.tick()).then(|| std::mem::replace(&mut self.next, after))
    }
}

impl<'m> Context<'m> {
    /// `REPEAT i := from TO to BY by`. A `?` among the three means no turn at all.
    pub fn counter<'c>(
        &'c self,
        from: Datum<'m>,
        to: Datum<'m>,
        by: Datum<'m>,
    ) -> impl Iterator<Item = Datum<'m>> + use<'c, 'm> {
        let number = |value| Number::in_datum(&value).unwrap_or(Number::Unset);
        self.numbers(number(from), number(to), number(by))
            .map(Number::boxed)
    }

    /// As [`Self::counter`], unboxed.
    #[inline]
    pub fn numbers<'c>(
        &'c self,
        from: impl Into<Number>,
        to: impl Into<Number>,
        by: impl Into<Number>,
    ) -> Numbers<'c, 'm> {
        Numbers {
            cx: self,
            next: from.into(),
            last: to.into(),
            step: by.into(),
        }
    }

    /// Whether a loop may take another turn.
    #[inline]
    pub fn tick(&self) -> bool {
        self.spend(1)
    }

    /// Stands for code that has an error in the schema.
    pub fn faulty(&self, reason: &'static str) -> Datum<'m> {
        self.fail(Fault::Schema(reason))
    }

    pub fn constant(&self, code: CodeId) -> Datum<'m> {
        let memo = Memo::Constant(code);
        self.recall(memo).unwrap_or_else(|| {
            let Some(_frame) = self.enter() else {
                return Datum::Indeterminate;
            };
            self.memos
                .borrow_mut()
                .insert(memo, Err(Fault::Cycle("a constant")));
            let value = self.run(code, &Datum::Indeterminate);
            self.memos.borrow_mut().remove(&memo);
            self.remember(memo, value)
        })
    }

    /// A call of a recursive function. Such functions walk the model, and reach one instance by
    /// many paths; with instances as their arguments, each result is worked out once.
    pub fn memoised(
        &self,
        function: u32,
        arguments: [&Datum<'m>; 2],
        call: &dyn Fn() -> Datum<'m>,
    ) -> Datum<'m> {
        let key = match arguments {
            _ if self.is_tracing.get() => return call(),
            [&Datum::Instance(first), &Datum::Instance(second)] => (function, first, second),
            [&Datum::Instance(first), Datum::Indeterminate] if self.is_probing() => {
                return self.probed_call(Memo::Probe(function, first), call);
            }
            _ => return call(),
        };
        if let Some(known) = self.calls.borrow().get(&key) {
            return self.reuse(known);
        }
        let steps = self.steps_left.get();
        let known = self.watching(call);
        if self.is_worth_remembering(steps) {
            let mut calls = self.calls.borrow_mut();
            if calls.len() >= MAX_REMEMBERED_CALLS {
                calls.clear();
            }
            calls.insert(key, known.clone());
        }
        known.value
    }
}
