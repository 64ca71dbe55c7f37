//! Finds the functions of a rule file that only left-out rules call. Their faults do not concern this version.

use rustc_hash::FxHashSet;

use crate::graph;
use crate::ir::walk::{self, Part};
use crate::ir::{DeclarationId, ExprKind, FunctionId, Span, StatementKind};
use crate::resolve::Program;

pub(super) fn add_functions(program: &mut Program<'_>) {
    if program.left_out.is_empty() {
        return;
    }
    let ir = &program.ir;
    let calls = |id| {
        let mut calls = Vec::new();
        walk::declaration(ir, id, &mut |part| calls.extend(call(&part)));
        calls
    };
    let reached = |calls_made: Vec<(FunctionId, Span)>| {
        let callees = |place: usize| {
            let calls = calls(DeclarationId::Function(FunctionId(place as u32)));
            calls.into_iter().map(|(id, _)| id.index())
        };
        graph::search(calls_made.into_iter().map(|(id, _)| id.index()), callees).order
    };
    let starts = (ir.rule_ids().map(DeclarationId::Rule))
        .chain(ir.constant_ids().map(DeclarationId::Constant));
    let is_left_out =
        |(_, place): &(FunctionId, Span)| program.left_out.iter().any(|part| part.contains(*place));
    let (idle, live) = starts.flat_map(calls).partition(is_left_out);
    let needed = FxHashSet::from_iter(reached(live));
    let idle = reached(idle)
        .into_iter()
        .filter(|place| !needed.contains(place));
    let spans = idle.map(|place| ir.functions[place].origin.span);
    let spans = Vec::from_iter(spans.filter(|&span| program.is_versioned(span)));
    program.left_out.extend(spans);
}

fn call(part: &Part<'_>) -> Option<(FunctionId, Span)> {
    match *part {
        Part::Expr(ExprKind::Call(id, _), span)
        | Part::Statement(StatementKind::Call(id, _), span) => Some((*id, span)),
        _ => None,
    }
}
