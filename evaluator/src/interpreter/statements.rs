//! Runs statements and calls.

use std::ops::ControlFlow::{self, Break, Continue};

use express_compiler::ir::FunctionId;
use express_compiler::plan::{self, Argument, Block, Statement, Variable, Walk};
use express_runtime::__private::{Datum, Step};
use smallvec::SmallVec;

use super::expressions::{Frame, ids, interned};
use super::tables::{attribute, entity, ty};

/// How a block is left before its end.
pub enum Exit<'m> {
    Loop,
    Turn,
    Function(Datum<'m>),
}

impl<'m> Frame<'_, 'm> {
    /// The result, and the callee's variables as it left them.
    pub fn call(&self, id: FunctionId, arguments: Vec<Datum<'m>>) -> (Datum<'m>, Vec<Datum<'m>>) {
        let Some(_frame) = self.cx.enter() else {
            return (Datum::Indeterminate, arguments);
        };
        let function = &self.plan.functions[id.index()];
        if let Some(result) = function
            .walk
            .as_ref()
            .and_then(|walk| self.walk(id, walk, &arguments))
        {
            return (result, arguments);
        }
        let callee = Frame::new(
            self.plan,
            self.cx,
            self.this,
            arguments,
            function.variables.len(),
        );
        let run = || {
            if let Break(Exit::Function(result)) = callee.block(&function.body) {
                result
            } else {
                Datum::Indeterminate
            }
        };
        let result = if function.is_memoised {
            let arguments = [0, function.by_reference.len() - 1]
                .map(|place| callee.variables.borrow()[place].clone());
            self.cx.memoised(id.0, arguments.each_ref(), &run)
        } else {
            run()
        };
        (result, callee.variables.into_inner())
    }

    fn walk(&self, id: FunctionId, walk: &Walk, arguments: &[Datum<'m>]) -> Option<Datum<'m>> {
        let (entities, result) = (ids(&walk.entities, entity), ty(walk.result));
        match walk.role {
            Some((holder, role)) => self.cx.gathered(
                id.0,
                &arguments[0],
                &entities,
                (entity(&holder), attribute(&role)),
                result,
            ),
            None => self
                .cx
                .closure(&arguments[0], &arguments[1], &entities, result),
        }
    }

    pub fn block(&self, block: &'m Block) -> ControlFlow<Exit<'m>> {
        block
            .iter()
            .try_for_each(|statement| self.statement(statement))
    }

    fn take(&self, variable: Variable) -> Datum<'m> {
        std::mem::take(&mut self.variables.borrow_mut()[variable.0 as usize])
    }

    fn change(&self, variable: Variable, edit: impl FnOnce(&mut Datum<'m>)) {
        let mut value = self.take(variable);
        edit(&mut value);
        self.set(variable, value);
    }

    fn statement(&self, statement: &'m Statement) -> ControlFlow<Exit<'m>> {
        let cx = self.cx;
        match statement {
            Statement::Let(variable, value) | Statement::Set(variable, value) => {
                self.set(*variable, self.value(value))
            }
            Statement::Retype(variable, declared) => {
                self.set(*variable, cx.conform(self.take(*variable), ty(*declared)))
            }
            Statement::Append(variable, value) => {
                self.change(*variable, |target| cx.append(target, &self.value(value)))
            }
            Statement::Assign(variable, path, value) => self.assign(*variable, path, value),
            Statement::Insert(variable, element, after) => self.change(*variable, |list| {
                cx.insert(list, self.value(element), &self.value(after))
            }),
            Statement::Remove(variable, position) => {
                self.change(*variable, |list| cx.remove(list, &self.value(position)))
            }
            Statement::Branch(arms, otherwise) => {
                let chosen = arms
                    .iter()
                    .find(|(condition, _)| self.test(condition).is_true());
                return self.block(chosen.map_or(otherwise, |(_, block)| block));
            }
            Statement::For(variable, range, body) => {
                let [from, to, by] = range.each_ref().map(|value| self.value(value));
                return self.repeat(
                    cx.counter(from, to, by)
                        .map(|value| self.set(*variable, value)),
                    body,
                );
            }
            Statement::Loop(body) => {
                return self.repeat(std::iter::from_fn(|| cx.tick().then_some(())), body);
            }
            Statement::BreakUnless(condition) if self.test(condition).is_true() => {}
            Statement::BreakUnless(_) | Statement::Break => return Break(Exit::Loop),
            Statement::Continue => return Break(Exit::Turn),
            Statement::Call(procedure, arguments) => self.call_procedure(*procedure, arguments),
            Statement::Return(value) => {
                return Break(Exit::Function(
                    value
                        .as_ref()
                        .map(|value| self.value(value))
                        .unwrap_or_default(),
                ));
            }
            Statement::Fault(reason) => drop(cx.faulty(interned(reason))),
        }
        Continue(())
    }

    fn repeat(&self, turns: impl Iterator<Item = ()>, body: &'m Block) -> ControlFlow<Exit<'m>> {
        for () in turns {
            match self.block(body) {
                Continue(()) | Break(Exit::Turn) => {}
                Break(Exit::Loop) => break,
                returned => return returned,
            }
        }
        Continue(())
    }

    #[inline(never)]
    fn assign(&self, variable: Variable, path: &'m [plan::Step], value: &'m plan::Value) {
        let candidates = |step: &plan::Step| {
            if let plan::Step::Attribute(all) = step {
                ids(all, attribute)
            } else {
                SmallVec::new()
            }
        };
        let candidates: SmallVec<[_; 3]> = path.iter().map(candidates).collect();
        let steps = path
            .iter()
            .zip(&candidates)
            .map(|(step, candidates)| match step {
                plan::Step::Attribute(_) => Step::Attribute(candidates),
                plan::Step::Index(index) => Step::Index(self.value(index)),
                plan::Step::Slice(low, high) => Step::Slice(self.value(low), self.value(high)),
            });
        let steps: SmallVec<[_; 3]> = steps.collect();
        self.change(variable, |target| {
            self.cx.assign(target, &steps, self.value(value))
        });
    }

    #[inline(never)]
    fn call_procedure(&self, procedure: FunctionId, arguments: &'m [Argument]) {
        let given = arguments.iter().map(|argument| match argument {
            Argument::Value(value) => self.value(value),
            Argument::Variable(variable) => self.take(*variable),
        });
        for (argument, value) in arguments
            .iter()
            .zip(self.call(procedure, given.collect()).1)
        {
            if let Argument::Variable(variable) = argument {
                self.set(*variable, value);
            }
        }
    }
}
