//! Visits every declaration, and fills in the code that name resolution left blank.

use super::checker::{Checker, Shared};
use super::facts::Facts;
use super::ty::Ty;
use super::{algorithms, generic_attributes, left_out, specialization};
use crate::diagnostic::{Code, Report};
use crate::graph;
use crate::ir::walk::{self, Part};
use crate::ir::{self, AttributeKind, ConstantId, EntityId, ExprKind, Named, TypeId, Underlying};
use crate::resolve::Program;
use crate::syntax::ast;

/// A free-standing expression, in the root schema's scope.
pub struct Probe<'a> {
    /// The entities of SELF.
    pub entities: Vec<EntityId>,
    pub syntax: &'a ast::Expr,
}

/// Returns the expression of each probe.
pub fn check(program: &mut Program<'_>, probes: Vec<Probe<'_>>) -> Vec<ir::Expr> {
    let facts = Facts::new(program);
    let mut shared = Shared::default();
    algorithms::check_all(program, &facts, &mut shared);
    for id in program.ir.type_ids() {
        defined_type(program, &facts, &mut shared, id);
    }
    for id in program.ir.entity_ids() {
        entity(program, &facts, &mut shared, id);
        generic_attributes::check(program, id);
    }
    for id in program.ir.attribute_ids() {
        specialization::check_attribute(program, &facts, id);
    }
    for id in program.ir.constant_ids() {
        constant(program, &facts, &mut shared, id);
    }
    report_constant_cycles(program);
    left_out::add_functions(program);
    algorithms::lint_unused(program, &mut shared);
    let expressions = probes
        .into_iter()
        .map(|probe| {
            let mut checker = Checker::new(program, &facts, &mut shared, 0);
            checker.self_ty = probe.entities.first().map(|entity| Ty::Entity(*entity));
            (checker.self_entities, checker.sees_populations) = (probe.entities, true);
            checker.expr(probe.syntax).expr
        })
        .collect();
    program.ir.errata.extend(shared.errata.into_values());
    shared
        .reports
        .into_iter()
        .for_each(|report| program.report(report));
    expressions
}

impl Checker<'_> {
    /// Each free-standing expression numbers its variables afresh.
    fn restart(&mut self, is_confined: bool) -> &mut Self {
        (self.next_variable, self.is_confined) = (0, is_confined);
        self
    }

    fn conditions(&mut self, rules: &[ast::Rule<ast::Expr>]) -> Vec<ir::Expr> {
        rules
            .iter()
            .map(|rule| self.restart(true).condition(&rule.body, "a rule"))
            .collect()
    }
}

fn fill(rules: &mut [ir::WhereRule], conditions: Vec<ir::Expr>) {
    rules
        .iter_mut()
        .zip(conditions)
        .for_each(|(rule, condition)| rule.condition = condition);
}

fn defined_type(program: &mut Program<'_>, facts: &Facts, shared: &mut Shared, id: TypeId) {
    let declared = program.types[id.index()];
    let mut checker = Checker::new(program, facts, shared, declared.scope);
    let underlying = match (&program.ir[id].underlying, &declared.syntax.underlying) {
        (Underlying::Type(resolved), ast::Underlying::Type(syntax)) => {
            Some(checker.with_bounds(resolved, syntax))
        }
        _ => None,
    };
    checker.self_ty = Some(facts.named(Named::Type(id)));
    let conditions = checker.conditions(&declared.syntax.where_rules);
    let ty = &mut program.ir.types[id.index()];
    fill(&mut ty.where_rules, conditions);
    if let Some(underlying) = underlying {
        ty.underlying = Underlying::Type(underlying);
    }
}

fn entity(program: &mut Program<'_>, facts: &Facts, shared: &mut Shared, id: EntityId) {
    let declared = program.entities[id.index()];
    let mut checker = Checker::new(program, facts, shared, declared.scope);
    (checker.self_ty, checker.self_entities) = (Some(Ty::Entity(id)), vec![id]);
    let mut attributes = Vec::new();
    for &attribute in &program.ir[id].attributes {
        let clause = program.attributes[attribute.index()].1;
        let ty = checker
            .restart(false)
            .with_bounds(&program.ir[attribute].ty, &clause.ty);
        let value = match &clause.kind {
            ast::AttributeKind::Derived(value) => Some(checker.restart(true).value_for(
                value,
                &facts.ty(&ty),
                clause.ty.span,
            )),
            _ => None,
        };
        attributes.push((attribute, ty, value));
    }
    let conditions = checker.conditions(&declared.syntax.where_rules);
    fill(&mut program.ir.entities[id.index()].where_rules, conditions);
    for (id, ty, value) in attributes {
        let attribute = &mut program.ir.attributes[id.index()];
        attribute.ty = ty;
        if let Some(value) = value {
            attribute.kind = AttributeKind::Derived(value);
        }
    }
}

fn constant(program: &mut Program<'_>, facts: &Facts, shared: &mut Shared, id: ConstantId) {
    let declared = program.constants[id.index()];
    let mut checker = Checker::new(program, facts, shared, declared.scope);
    let ty = checker.with_bounds(&program.ir[id].ty, &declared.syntax.ty);
    let value = checker.restart(false).value_for(
        &declared.syntax.value,
        &facts.ty(&ty),
        declared.syntax.ty.span,
    );
    let constant = &mut program.ir.constants[id.index()];
    (constant.ty, constant.value) = (ty, value);
}

fn report_constant_cycles(program: &mut Program<'_>) {
    let mut reads = vec![Vec::new(); program.constants.len()];
    for (constant, reads) in program.ir.constants.iter().zip(&mut reads) {
        walk::expr(&constant.value, &mut |part| {
            if let Part::Expr(ExprKind::Constant(id), _) = part {
                reads.push(id.index());
            }
        });
    }
    for (from, to) in
        graph::search(0..reads.len(), |constant| reads[constant].iter().copied()).back_edges
    {
        let name = program.constants[from].name;
        let report = Report::new(
            Code::Cycle,
            name.span,
            format!(
                "the constant `{}` depends on its own value",
                program.text(name)
            ),
        );
        program.report(if from == to {
            report
        } else {
            report.label(program.constants[to].name.span, "through this constant")
        });
    }
}
