//! Lowers statements.

use super::body::{BodyBuilder, Place};
use super::code::{Argument, Block, Condition, Operator, Statement, Step, Test, Value, Variable};
use super::expressions::read;
use crate::ir::{self, ExprKind, StatementKind};

const NO_PLACE: &str = "only a variable, or part of one, can be changed";

impl<'s> BodyBuilder<'_, 's> {
    pub fn block(&mut self, statements: &'s [ir::Statement]) -> Block {
        let mut block = Block::new();
        for statement in statements {
            if self.statement(statement, &mut block).is_none() {
                block.push(Statement::Fault(NO_PLACE.to_owned()));
            }
        }
        block
    }

    /// `None` if it changes what is no place.
    fn statement(&mut self, statement: &'s ir::Statement, block: &mut Block) -> Option<()> {
        match &statement.kind {
            StatementKind::Assign { place, value } => {
                let place = self.place(place)?;
                self.assignment(place, value, block);
            }
            StatementKind::Alias {
                variable,
                target,
                body,
            } => {
                self.alias(variable, target, block);
                let body = self.block(body);
                block.extend(body);
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                let mut arms = vec![(self.test(condition), self.block(then))];
                let mut otherwise = self.block(otherwise);
                if let [Statement::Branch(more_arms, last)] = &mut otherwise[..] {
                    arms.append(more_arms);
                    otherwise = std::mem::take(last);
                }
                block.push(Statement::Branch(arms, otherwise));
            }
            StatementKind::Case {
                selector,
                actions,
                otherwise,
            } => self.case(selector, actions, otherwise, block),
            StatementKind::Repeat(repeat) => block.push(self.repeat(repeat)),
            StatementKind::Call(procedure, arguments) => self.call(*procedure, arguments, block)?,
            StatementKind::Insert {
                place,
                element,
                position,
            } => self.change(place, block, |this, list, block| {
                let element = this.operand("element", element, &[list], block);
                Statement::Insert(
                    list,
                    element,
                    this.operand("position", position, &[list], block),
                )
            })?,
            StatementKind::Remove { place, position } => {
                self.change(place, block, |this, list, block| {
                    Statement::Remove(list, this.operand("position", position, &[list], block))
                })?;
            }
            StatementKind::Return(value) => {
                let value = self.result.map(|ty| {
                    value
                        .as_ref()
                        .map_or(Value::Indeterminate, |value| self.converted(value, ty))
                });
                block.push(Statement::Return(value));
            }
            StatementKind::Escape => block.push(Statement::Break),
            StatementKind::Skip => {
                block.extend(self.until());
                block.push(Statement::Continue);
            }
            StatementKind::Fault(reason) => block.push(Statement::Fault(reason.clone())),
        }
        Some(())
    }

    fn place(&mut self, expression: &'s ir::Expr) -> Option<Place<'s>> {
        let (mut place, step) = match &expression.kind {
            ExprKind::Variable(id) => return Some(self.places[id].clone()),
            ExprKind::Group { base, .. } => return self.place(base),
            ExprKind::Attribute { base, candidates } => {
                (self.place(base)?, Step::Attribute(candidates.clone()))
            }
            ExprKind::Index { base, index } => (self.place(base)?, Step::Index(self.value(index))),
            ExprKind::Slice { base, low, high } => (
                self.place(base)?,
                Step::Slice(self.value(low), self.value(high)),
            ),
            _ => return None,
        };
        place.path.push(step);
        Some(place)
    }

    /// Evaluates now those indexes of a place that `is_unstable` picks.
    fn pin(
        &mut self,
        place: &mut Place<'s>,
        is_unstable: impl Fn(&Value) -> bool,
        block: &mut Block,
    ) {
        let indexes = place.path.iter_mut().flat_map(|step| match step {
            Step::Attribute(_) => vec![],
            Step::Index(index) => vec![index],
            Step::Slice(low, high) => vec![low, high],
        });
        for index in indexes.filter(|index| is_unstable(index)) {
            *index = self.hold(
                "index",
                std::mem::replace(index, Value::Indeterminate),
                block,
            );
        }
    }

    /// A value that can stand beside a change of `changed`.
    fn apart(
        &mut self,
        name: &str,
        value: Value,
        changed: &[Variable],
        block: &mut Block,
    ) -> Value {
        if changed.iter().any(|&variable| value.mentions(variable)) {
            self.hold(name, value, block)
        } else {
            value
        }
    }

    fn operand(
        &mut self,
        name: &str,
        expression: &'s ir::Expr,
        changed: &[Variable],
        block: &mut Block,
    ) -> Value {
        let value = self.value(expression);
        self.apart(name, value, changed, block)
    }

    fn assignment(&mut self, place: Place<'s>, expression: &'s ir::Expr, block: &mut Block) {
        let Some(ty) = place.root_type.filter(|_| place.path.is_empty()) else {
            let value = self.value(expression);
            return self.store(place, value, block);
        };
        let value = self.converted(expression, ty);
        match appended(place.root, &value)
            .filter(|_| self.tables.has_shortcuts && self.as_aggregate(ty).is_some())
        {
            Some(operands) => {
                for operand in operands {
                    let operand = self.apart("addition", operand.clone(), &[place.root], block);
                    block.push(Statement::Append(self.changed(place.root), operand));
                }
            }
            None => self.store(place, value, block),
        }
    }

    fn store(&mut self, mut place: Place<'s>, value: Value, block: &mut Block) {
        let root = self.changed(place.root);
        if place.path.is_empty() {
            return block.push(Statement::Set(root, value));
        }
        if let Step::Index(_) = place.path[0] {
            self.filled_by_index.push(root);
        }
        self.pin(&mut place, |index| index.mentions(root), block);
        let value = self.apart("value", value, &[root], block);
        block.push(Statement::Assign(root, place.path, value));
    }

    /// A variable of its own that holds the value of a place, to be stored back later.
    fn copy_out(&mut self, place: &mut Place<'s>, block: &mut Block) -> Variable {
        self.pin(place, |_| true, block);
        let copy = self.temporary("part");
        block.push(Statement::Let(copy, read(place)));
        self.changed(copy)
    }

    fn change(
        &mut self,
        place: &'s ir::Expr,
        block: &mut Block,
        edit: impl FnOnce(&mut Self, Variable, &mut Block) -> Statement,
    ) -> Option<()> {
        let mut place = self.place(place)?;
        let variable = if place.path.is_empty() {
            self.changed(place.root)
        } else {
            self.copy_out(&mut place, block)
        };
        let statement = edit(self, variable, block);
        block.push(statement);
        if variable != place.root {
            self.store(place, Value::Variable(variable), block);
        }
        Some(())
    }

    fn call(
        &mut self,
        procedure: ir::FunctionId,
        given: &'s [ir::Expr],
        block: &mut Block,
    ) -> Option<()> {
        let parameters = &self.schema[procedure].parameters;
        let (mut lent, mut copies) = (Vec::new(), Vec::new());
        for (_, argument) in parameters
            .iter()
            .zip(given)
            .filter(|(parameter, _)| parameter.by_reference)
        {
            let mut place = self.place(argument)?;
            if place.path.is_empty() && !lent.contains(&place.root) {
                lent.push(self.changed(place.root));
            } else {
                lent.push(self.copy_out(&mut place, block));
                copies.push((place, lent[lent.len() - 1]));
            }
        }
        let mut variables = lent.iter();
        let arguments = parameters.iter().zip(given).map(|(parameter, argument)| {
            match parameter.by_reference {
                true => variables.next().copied().map(Argument::Variable),
                false => Some(Argument::Value(self.operand(
                    &parameter.variable.name,
                    argument,
                    &lent,
                    block,
                ))),
            }
        });
        let arguments = arguments.collect::<Option<_>>()?;
        block.push(Statement::Call(procedure, arguments));
        copies
            .into_iter()
            .for_each(|(place, copy)| self.store(place, Value::Variable(copy), block));
        Some(())
    }

    fn alias(&mut self, variable: &ir::Variable, target: &'s ir::Expr, block: &mut Block) {
        if let Some(mut place) = self.place(target) {
            self.pin(&mut place, |_| true, block);
            self.places.insert(variable.id, place);
        } else {
            let value = self.value(target);
            block.push(Statement::Let(self.declare(variable, None), value));
        }
    }

    fn case(
        &mut self,
        selector: &'s ir::Expr,
        actions: &'s [(Vec<ir::Expr>, ir::Block)],
        otherwise: &'s ir::Block,
        block: &mut Block,
    ) {
        let selector = match self.value(selector) {
            variable @ Value::Variable(_) => variable,
            other => self.hold("selector", other, block),
        };
        let arms = actions.iter().map(|(labels, body)| {
            let tests = labels.iter().map(|label| {
                Condition::Test(Test::Equal, vec![selector.clone(), self.value(label)])
            });
            let mut tests: Vec<Condition> = tests.collect();
            (
                if tests.len() == 1 {
                    tests.remove(0)
                } else {
                    Condition::Or(tests)
                },
                self.block(body),
            )
        });
        let (arms, otherwise) = (arms.collect::<Vec<_>>(), self.block(otherwise));
        if arms.is_empty() {
            block.extend(otherwise)
        } else {
            block.push(Statement::Branch(arms, otherwise))
        }
    }

    fn repeat(&mut self, repeat: &'s ir::Repeat) -> Statement {
        let counter = repeat.counter.as_ref().map(|counter| {
            let step = counter
                .by
                .as_ref()
                .map_or(Value::Integer(1), |by| self.value(by));
            let range = Box::new([self.value(&counter.from), self.value(&counter.to), step]);
            (self.declare(&counter.variable, None), range)
        });
        self.until_conditions.push(repeat.until_condition.as_ref());
        let mut body: Block = repeat
            .while_condition
            .iter()
            .map(|condition| Statement::BreakUnless(self.test(condition)))
            .collect();
        body.extend(self.block(&repeat.body));
        body.extend(self.until());
        self.until_conditions.pop();
        match counter {
            Some((variable, range)) => Statement::For(variable, range, body),
            None => Statement::Loop(body),
        }
    }

    /// What ends each turn of the innermost loop.
    fn until(&mut self) -> Option<Statement> {
        let condition = (*self.until_conditions.last()?)?;
        Some(Statement::Branch(
            vec![(self.test(condition), vec![Statement::Break])],
            Block::new(),
        ))
    }
}

/// For `variable + a + b`, the operands that can be added in place one after the other.
fn appended(variable: Variable, value: &Value) -> Option<Vec<&Value>> {
    match value {
        Value::Conform(sum, _) => appended(variable, sum),
        Value::Operation(Operator::Add, operands) => match &operands[..] {
            [Value::Variable(first), operand] if *first == variable => Some(vec![operand]),
            [sum @ Value::Operation(..), operand] if !operand.mentions(variable) => {
                appended(variable, sum).map(|earlier| [earlier, vec![operand]].concat())
            }
            _ => None,
        },
        _ => None,
    }
}
