//! Finds a name in code that, once rewritten, a variable or an attribute would hide.
//!
//! ```text
//! REFERENCE FROM base (most, most AS top);
//! FUNCTION f(most : INTEGER) : INTEGER; RETURN (most + top); END_FUNCTION;
//! ```
//!
//! The long form has one name for the constant, and `most + most` would still compile.

use super::plan::Plan;
use crate::diagnostic::{Code, Report};
use crate::ir::walk::{self, Part};
use crate::ir::{DeclarationId, ExprKind, StatementKind};
use crate::resolve::Target;
use crate::source::Span;

pub fn find(plan: &Plan<'_>) -> Vec<Report> {
    let (program, ir) = (&plan.program, &plan.program.ir);
    let mut reports = Vec::new();
    for owner in ir.declaration_ids().filter(|id| plan.keeps(*id)) {
        walk::declaration(ir, owner, &mut |part| {
            let (id, span) = match part {
                Part::Expr(ExprKind::Constant(id), span) => (DeclarationId::Constant(*id), span),
                Part::Expr(ExprKind::Population(id), span) => (DeclarationId::Entity(*id), span),
                Part::Expr(ExprKind::Call(id, _), span)
                | Part::Statement(StatementKind::Call(id, _), span) => {
                    (DeclarationId::Function(*id), span)
                }
                _ => return,
            };
            let (tokens, new) = (plan.tokens(span), ir.declaration(id).0);
            let old = program.sources.text(tokens[0].span);
            if !old.eq_ignore_ascii_case(new)
                && is_hidden(plan, owner, span, new, tokens.len() == 1)
            {
                let message = format!(
                    "`{old}` is called `{new}` in the long form, which means something else here"
                );
                let report = Report::new(Code::DuplicateName, tokens[0].span, message);
                reports.push(report.help(format!("rename the `{new}` that is declared here")));
            }
        });
    }
    reports
}

/// Only a nested function hides a name that has arguments, and so is not `is_bare`.
fn is_hidden(
    plan: &Plan<'_>,
    owner: DeclarationId,
    place: Span,
    name: &str,
    is_bare: bool,
) -> bool {
    let program = &plan.program;
    let Some(symbol) = program.symbols.get(name) else {
        return false;
    };
    let around = program
        .scopes
        .iter()
        .filter(|scope| scope.parent.is_some() && scope.span.contains(place));
    let mut local = around.filter_map(|scope| scope.names.get(&symbol));
    let is_attribute =
        matches!(owner, DeclarationId::Entity(id) if !program.attributes_of(id, symbol).is_empty());
    let is_inner = plan.inner_variables.iter().any(|variable| {
        program.ir.declaration(owner).1.span.contains(*variable)
            && program.sources.text(*variable).eq_ignore_ascii_case(name)
    });
    local.any(|found| is_bare || matches!(found.target, Target::Declaration(_)))
        || (is_bare && (is_attribute || is_inner))
}
