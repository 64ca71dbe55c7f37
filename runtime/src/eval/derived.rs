//! Derived attributes, through chains of any length.
//!
//! A chain is followed a short way on the stack. There the attribute that comes next is deferred:
//! the stack unwinds, that attribute is worked out and remembered, and the first is tried again.
//! An attribute that is needed while it waits is in a cycle.

use super::context::Context;
use super::datum::Datum;
use super::fault::Fault;
use super::memo::{Known, Memo};
use crate::schema::{AttributeId, CodeId};

const MAX_NESTED: u32 = 48;

fn bit(attribute: AttributeId) -> u64 {
    1 << (attribute.0 % 64)
}

impl<'m> Context<'m> {
    pub(super) fn derived(
        &self,
        base: &Datum<'m>,
        attribute: AttributeId,
        code: CodeId,
    ) -> Datum<'m> {
        let &Datum::Instance(index) = base else {
            return self.derive(base, code);
        };
        if self.remembered_attributes.get() & bit(attribute) != 0
            && let Some(known) = self.recall(Memo::Attribute(index, attribute))
        {
            return known;
        }
        if self.derived_depth.get() >= MAX_NESTED {
            return self.fail(Fault::Deferred(index, attribute, code));
        }
        let steps = self.steps_left.get();
        let known = self.derive_nested(index, code);
        match self.fault.get() {
            Some(Fault::Deferred(..)) if self.derived_depth.get() == 0 => {
                self.settle((index, attribute, code))
            }
            None if self.is_worth_remembering(steps) => {
                self.keep(self.memo_of(index, attribute), known)
            }
            _ => known.value,
        }
    }

    /// The key under which a value is about to be remembered.
    fn memo_of(&self, index: u32, attribute: AttributeId) -> Memo {
        self.remembered_attributes
            .set(self.remembered_attributes.get() | bit(attribute));
        Memo::Attribute(index, attribute)
    }

    fn derive(&self, this: &Datum<'m>, code: CodeId) -> Datum<'m> {
        self.enter()
            .map_or(Datum::Indeterminate, |_frame| self.run(code, this))
    }

    fn derive_nested(&self, index: u32, code: CodeId) -> Known<'m> {
        let depth = self.derived_depth.replace(self.derived_depth.get() + 1);
        let known = self.watching(|| self.derive(&Datum::Instance(index), code));
        self.derived_depth.set(depth);
        known
    }

    #[cold]
    fn settle(&self, first: (u32, AttributeId, CodeId)) -> Datum<'m> {
        let mut waiting = Vec::new();
        let mut value = Datum::Indeterminate;
        self.fault
            .set(Some(Fault::Deferred(first.0, first.1, first.2)));
        loop {
            if let Some(Fault::Deferred(index, attribute, code)) = self.fault.get() {
                let cycle = Fault::Cycle(self.dictionary[attribute].name);
                self.memos
                    .borrow_mut()
                    .insert(self.memo_of(index, attribute), Err(cycle));
                waiting.push((index, attribute, code));
                self.fault.set(None);
            }
            let Some(&(index, attribute, code)) = waiting.last().filter(|_| !self.has_failed())
            else {
                break;
            };
            value = self.keep(
                Memo::Attribute(index, attribute),
                self.derive_nested(index, code),
            );
            if !self.has_failed() {
                waiting.pop();
            }
        }
        // What waits on a cycle never has a value; another fault may be this rule's alone.
        if !matches!(self.fault.get(), Some(Fault::Cycle(_))) {
            for (index, attribute, _) in waiting {
                self.memos
                    .borrow_mut()
                    .remove(&Memo::Attribute(index, attribute));
            }
        }
        value
    }
}
