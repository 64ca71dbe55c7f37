//! Functions, procedures and global rules.

use super::bounds::without_computed_bounds;
use super::checker::{Checker, Shared};
use super::facts::Facts;
use crate::diagnostic::{Code, Report};
use crate::graph;
use crate::ir::{
    self, Block, DeclarationId, Expr, ExprKind, Local, Parameter, Statement, StatementKind,
};
use crate::resolve::{Program, ScopeId, is_unresolved};
use crate::syntax::ast::{self, Role};

pub fn check_all(program: &mut Program<'_>, facts: &Facts, shared: &mut Shared) {
    let is_outermost = |program: &Program<'_>, scope: ScopeId| {
        program.scopes[scope].parent < Some(program.schemas.len())
    };
    let mut first = program.schemas.len();
    while first < program.scopes.len() {
        let next = (first + 1..program.scopes.len()).find(|scope| is_outermost(program, *scope));
        let family = first..next.unwrap_or(program.scopes.len());
        // A call passes on what its callee captures, which is known only once that is checked.
        let reports_before = shared.reports.len();
        shared.captures_changed = true;
        while std::mem::take(&mut shared.captures_changed) {
            shared.reports.truncate(reports_before);
            family
                .clone()
                .rev()
                .for_each(|scope| check(program, facts, shared, scope));
        }
        first = family.end;
    }
}

fn check(program: &mut Program<'_>, facts: &Facts, shared: &mut Shared, scope: ScopeId) {
    let mut checker = Checker::new(program, facts, shared, scope);
    checker.in_algorithm = true;
    checker.sees_populations = program
        .enclosing(scope)
        .any(|scope| matches!(scope.algorithm, Some(DeclarationId::Rule(_))));
    checker.next_variable =
        (program.scopes[scope].variables.len() + checker.captures(scope).len()) as u32;
    match program.scopes[scope].algorithm {
        Some(DeclarationId::Function(id)) => {
            let syntax = program.functions[id.index()].syntax;
            checker.sees_locals = false;
            let parameters = checker.parameters();
            let result = program.ir[id].result.as_ref().zip(syntax.result.as_ref());
            let result = result.map(|(resolved, syntax)| checker.with_bounds(resolved, syntax));
            let (locals, body) = checker.locals_and_body(syntax);
            let function = &mut program.ir.functions[id.index()];
            (
                function.parameters,
                function.result,
                function.locals,
                function.body,
            ) = (parameters, result, locals, body);
        }
        Some(DeclarationId::Rule(id)) => {
            let syntax = program.rules[id.index()].syntax;
            let (locals, body) = checker.locals_and_body(syntax);
            let conditions: Vec<Expr> = syntax
                .where_rules
                .iter()
                .map(|rule| checker.condition(&rule.body, "a rule"))
                .collect();
            let rule = &mut program.ir.rules[id.index()];
            (rule.locals, rule.body) = (locals, body);
            rule.where_rules
                .iter_mut()
                .zip(conditions)
                .for_each(|(rule, condition)| rule.condition = condition);
        }
        _ => {}
    }
}

pub fn lint_unused(program: &Program<'_>, shared: &mut Shared) {
    for (id, scope) in program.scopes.iter().enumerate() {
        if matches!(scope.algorithm, Some(DeclarationId::Function(id)) if program.ir[id].host.is_some())
        {
            continue;
        }
        for (position, variable) in scope.variables.iter().enumerate() {
            if shared.read.contains(&(id, position)) || variable.fault.is_some() {
                continue;
            }
            let (code, noun) = match variable.syntax.role {
                Role::Parameter | Role::VarParameter => (Code::UnusedParameter, "parameter"),
                Role::Constant => (Code::UnusedVariable, "constant"),
                Role::Local => (Code::UnusedVariable, "variable"),
            };
            let message = format!("the {noun} `{}` is never read", program.text(variable.name));
            let report = Report::new(code, variable.name.span, message);
            shared
                .reports
                .push(match shared.hidden.get(&(id, position)) {
                    Some(span) => {
                        report.label(*span, "this declares a new variable of the same name")
                    }
                    None => report,
                });
        }
    }
}

impl Checker<'_> {
    fn declared_variable(
        &mut self,
        slot @ (scope, position): super::checker::Slot,
    ) -> ir::Variable {
        let name = self
            .program
            .text(self.program.scopes[scope].variables[position].name);
        ir::Variable {
            id: self.variable_id(slot),
            name: name.to_owned(),
        }
    }

    fn parameters(&mut self) -> Vec<Parameter> {
        let scopes = &self.program.scopes;
        let mut parameters = Vec::new();
        for (position, declared) in scopes[self.scope].variables[..self.parameter_count(self.scope)]
            .iter()
            .enumerate()
        {
            parameters.push(Parameter {
                variable: self.declared_variable((self.scope, position)),
                ty: self.with_bounds(&declared.ty, &declared.syntax.ty),
                by_reference: declared.syntax.role == Role::VarParameter,
                captured: false,
            });
        }
        for (slot @ (scope, position), is_assigned) in self.captures(self.scope).to_vec() {
            parameters.push(Parameter {
                variable: self.declared_variable(slot),
                ty: without_computed_bounds(&scopes[scope].variables[position].ty),
                by_reference: is_assigned,
                captured: true,
            });
        }
        parameters
    }

    fn locals_and_body(&mut self, syntax: &ast::Algorithm) -> (Vec<Local>, Block) {
        (self.sees_locals, self.is_confined) = (true, true);
        let locals = self.locals();
        let faults = self.program.scopes[self.scope]
            .variables
            .iter()
            .filter_map(|variable| {
                Some(Statement {
                    kind: StatementKind::Fault(variable.fault.clone()?),
                    span: variable.name.span,
                })
            });
        (
            locals,
            faults.take(1).chain(self.block(&syntax.body)).collect(),
        )
    }

    /// Each after those that it reads.
    fn locals(&mut self) -> Vec<Local> {
        let first = self.parameter_count(self.scope);
        let declared = &self.program.scopes[self.scope].variables[first..];
        let (mut locals, mut reads) = (Vec::new(), Vec::new());
        for (position, variable) in (first..).zip(declared) {
            self.reads.clear();
            let ty = self.with_bounds(&variable.ty, &variable.syntax.ty);
            let wanted = self.facts.ty(&ty);
            let ty = if is_unresolved(&ty) {
                ir::Type::Generic(None)
            } else {
                ty
            };
            let initial = variable.syntax.initial.as_ref().map(|initial| {
                let value = self.expr_like(initial, &wanted);
                self.refine((self.scope, position), &value.ty);
                self.coerce(value, &wanted, Some(variable.syntax.ty.span))
            });
            locals.push(Some(Local {
                variable: self.declared_variable((self.scope, position)),
                ty,
                initial,
            }));
            reads.push(
                self.reads
                    .iter()
                    .filter_map(|read| read.checked_sub(first))
                    .collect::<Vec<_>>(),
            );
        }
        let search = graph::search(0..locals.len(), |local| reads[local].iter().copied());
        for (from, _) in search.back_edges {
            let name = declared[from].name;
            let message = format!(
                "the declaration of `{}` depends on its own value",
                self.program.text(name)
            );
            let kind = ExprKind::Fault(self.report(Report::new(Code::Cycle, name.span, message)));
            if let Some(local) = &mut locals[from] {
                (local.ty, local.initial) = (
                    without_computed_bounds(&local.ty),
                    Some(Expr {
                        kind,
                        span: name.span,
                    }),
                );
            }
        }
        search
            .order
            .into_iter()
            .filter_map(|local| locals[local].take())
            .collect()
    }
}
