//! Statements.

use super::checker::{Assignment, Checker, Typed};
use super::ty::Ty;
use crate::diagnostic::{Code, Report};
use crate::ir::{self, Block, DeclarationId, ExprKind, Statement, StatementKind};
use crate::resolve::Target;
use crate::source::Span;
use crate::syntax::ast::{self, Name};

/// The error is the message of a fault that has been reported.
type Lowered = Result<StatementKind, String>;

impl Checker<'_> {
    pub fn block(&mut self, statements: &[ast::Statement]) -> Block {
        let lower = |statement: &ast::Statement| Statement {
            kind: self
                .statement(statement)
                .unwrap_or_else(StatementKind::Fault),
            span: statement.span,
        };
        statements.iter().map(lower).collect()
    }

    fn statement(&mut self, statement: &ast::Statement) -> Lowered {
        let span = statement.span;
        match &statement.kind {
            ast::StatementKind::Assign(place, value) => self.assign(place, value),
            ast::StatementKind::Alias(name, target, body) => self.alias(*name, target, body),
            ast::StatementKind::If(condition, then, otherwise) => Ok(StatementKind::If {
                condition: self.condition(condition, "the condition of an IF"),
                then: self.block(then),
                otherwise: self.block(otherwise),
            }),
            ast::StatementKind::Case(selector, actions, otherwise) => {
                Ok(self.case(selector, actions, otherwise))
            }
            ast::StatementKind::Repeat(repeat) => {
                Ok(StatementKind::Repeat(Box::new(self.repeat(repeat))))
            }
            ast::StatementKind::Call(name, arguments) => self.procedure_call(*name, arguments),
            ast::StatementKind::Insert(arguments) => {
                let [list, element, position] = self.exactly("INSERT", arguments, span)?;
                let list = self.list_place(list);
                let wanted = list
                    .as_ref()
                    .map_or(Ty::Any, |list| list.ty.element().clone());
                let element = self.expr_like(element, &wanted);
                let (element, position) = (
                    self.coerce(element, &wanted, None),
                    self.number(position, "a position"),
                );
                Ok(StatementKind::Insert {
                    place: list?.expr,
                    element,
                    position,
                })
            }
            ast::StatementKind::Remove(arguments) => {
                let [list, position] = self.exactly("REMOVE", arguments, span)?;
                let (list, position) = (self.list_place(list), self.number(position, "a position"));
                Ok(StatementKind::Remove {
                    place: list?.expr,
                    position,
                })
            }
            ast::StatementKind::Return(value) => self.return_statement(value.as_ref(), span),
            ast::StatementKind::Escape | ast::StatementKind::Skip if self.open_loops == 0 => {
                Err(self.report(Report::new(
                    Code::Misplaced,
                    span,
                    "ESCAPE and SKIP can stand only inside a REPEAT",
                )))
            }
            ast::StatementKind::Escape => Ok(StatementKind::Escape),
            ast::StatementKind::Skip => Ok(StatementKind::Skip),
        }
    }

    fn exactly<'s, const N: usize>(
        &mut self,
        name: &str,
        arguments: &'s [ast::Expr],
        span: Span,
    ) -> Result<&'s [ast::Expr; N], String> {
        arguments.try_into().map_err(|_| {
            let report = self.wrong_count(name, span, N, arguments);
            self.report(report)
        })
    }

    fn alias(&mut self, name: Name, syntax: &ast::Expr, body: &[ast::Statement]) -> Lowered {
        let Typed { expr: target, ty } = self.expr(syntax);
        let root = target.qualified().last().map(|root| &root.kind);
        let assignment = match root {
            Some(ExprKind::Indeterminate | ExprKind::Item { .. }) => {
                Assignment::Forbidden("a computed value")
            }
            _ => self.assignment(syntax),
        };
        let (variable, body) =
            self.with_inner_variable(name, ty, assignment, |this| this.block(body));
        match root {
            Some(ExprKind::Fault(message)) => Err(message.clone()),
            _ => Ok(StatementKind::Alias {
                variable,
                target,
                body,
            }),
        }
    }

    fn assign(&mut self, target: &ast::Expr, value: &ast::Expr) -> Lowered {
        let place = self.place(target, false);
        let slot = match (&target.kind, self.assignment(target)) {
            (ast::ExprKind::Name(name), Assignment::Through(slot)) if !self.is_inner(*name) => {
                Some(slot)
            }
            _ => None,
        };
        let declared =
            slot.map(|(scope, position)| &self.program.scopes[scope].variables[position]);
        let wanted = match declared {
            Some(variable) => self.facts.ty(&variable.ty),
            None => place.as_ref().map_or(Ty::Any, |place| place.ty.clone()),
        };
        let value = self.expr_like(value, &wanted);
        if let Some(slot) = slot {
            self.refine(slot, &value.ty);
        }
        let value = self.coerce(
            value,
            &wanted,
            declared.map(|variable| variable.syntax.ty.span),
        );
        Ok(StatementKind::Assign {
            place: place?.expr,
            value,
        })
    }

    fn case(
        &mut self,
        selector: &ast::Expr,
        actions: &[(Vec<ast::Expr>, Vec<ast::Statement>)],
        otherwise: &[ast::Statement],
    ) -> StatementKind {
        let selector = self.expr(selector);
        let mut lowered = Vec::with_capacity(actions.len());
        for (labels, body) in actions {
            let label = |label| {
                let mut label = self.expr_like(label, &selector.ty);
                if let Some(kind) = selector.ty.name_kind() {
                    self.read_as_names(&mut label.expr, kind);
                }
                self.coerce(label, &selector.ty, None)
            };
            lowered.push((labels.iter().map(label).collect(), self.block(body)));
        }
        StatementKind::Case {
            selector: selector.expr,
            actions: lowered,
            otherwise: self.block(otherwise),
        }
    }

    fn repeat(&mut self, syntax: &ast::Repeat) -> ir::Repeat {
        let inside = |this: &mut Self| {
            let mut condition = |syntax: &Option<ast::Expr>| {
                syntax
                    .as_ref()
                    .map(|syntax| this.condition(syntax, "a loop's condition"))
            };
            let (while_condition, until_condition) = (
                condition(&syntax.while_condition),
                condition(&syntax.until_condition),
            );
            this.open_loops += 1;
            let body = this.block(&syntax.body);
            this.open_loops -= 1;
            ir::Repeat {
                counter: None,
                while_condition,
                until_condition,
                body,
            }
        };
        let Some(counter) = &syntax.counter else {
            return inside(self);
        };
        let [from, to] =
            [&counter.from, &counter.to].map(|bound| self.number(bound, "a loop's bound"));
        let by = counter
            .by
            .as_ref()
            .map(|step| self.number(step, "a loop's step"));
        let (variable, repeat) = self.with_inner_variable(
            counter.name,
            Ty::Integer,
            Assignment::Forbidden("a loop's counter"),
            inside,
        );
        ir::Repeat {
            counter: Some(ir::Counter {
                variable,
                from,
                to,
                by,
            }),
            ..repeat
        }
    }

    fn procedure_call(&mut self, name: Name, arguments: &[ast::Expr]) -> Lowered {
        let program = self.program;
        // A statement's first word may yet become the start of an assignment.
        program.offer(name.span, || self.values_in_scope(&Ty::Any));
        let pick = |target| match target {
            Target::Declaration(DeclarationId::Function(id)) if program.ir[id].result.is_none() => {
                Some(id)
            }
            _ => None,
        };
        match program.expect(self.scope, name, (Code::UnknownName, "procedure"), pick) {
            Ok(id) => Ok(StatementKind::Call(
                id,
                self.arguments(id, name, arguments)?.0,
            )),
            Err(report) => {
                self.check_only(arguments);
                Err(report
                    .map(|report| self.report(*report))
                    .unwrap_or_default())
            }
        }
    }

    fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Lowered {
        let program = self.program;
        let message = match program.scopes[self.scope].algorithm {
            Some(DeclarationId::Function(id)) => {
                let result = program.ir[id]
                    .result
                    .as_ref()
                    .zip(program.functions[id.index()].syntax.result.as_ref());
                match (result, value) {
                    (Some((ty, declared)), Some(value)) => {
                        return Ok(StatementKind::Return(Some(self.value_for(
                            value,
                            &self.facts.ty(ty),
                            declared.span,
                        ))));
                    }
                    (None, None) => return Ok(StatementKind::Return(None)),
                    (Some(_), None) => "a function must return a value, as in `RETURN (?);`",
                    (None, Some(_)) => "a procedure returns no value",
                }
            }
            _ => "RETURN cannot stand in a RULE",
        };
        self.check_only(value.map_or(&[], std::slice::from_ref));
        Err(self.report(Report::new(Code::Misplaced, span, message)))
    }
}
