//! Which findings each erratum can explain. One in a function or a derived attribute concerns every
//! rule that reaches it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tables::{Excuse, Plan, Rule};
use crate::graph;
use crate::ir::walk::{self, Part};
use crate::ir::{self, AttributeKind, DeclarationId, ExprKind, Meant, Span, StatementKind};

/// Code that other code can run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee {
    Function(ir::FunctionId),
    Constant(ir::ConstantId),
    /// Any derivation of this root.
    Attribute(ir::AttributeId),
}

/// A piece of code, and what it runs.
#[derive(Default)]
struct Caller<'p> {
    spans: Vec<Span>,
    callees: FxHashSet<Callee>,
    is: Option<Callee>,
    rule: Option<&'p Rule>,
}

pub(super) fn list(schema: &ir::Schema, plan: &Plan) -> Vec<(Excuse, String)> {
    let mut excuses = Vec::new();
    for erratum in &schema.errata {
        for id in schema
            .attribute_ids()
            .filter(|&id| schema[id].span == erratum.span)
        {
            let excuse = match erratum.meant {
                Meant::Bounds(low, high) => Excuse::Bounds(id, low, high),
                Meant::Explicit => Excuse::Explicit(id),
                Meant::Expr(_) => continue,
            };
            excuses.push((excuse, erratum.reasons.join(" ")));
        }
    }
    if schema.errata.iter().any(|erratum| erratum.twin().is_some()) {
        excuses.extend(of_rules(schema, &callers(schema, plan)));
    }
    excuses
}

fn of_rules(schema: &ir::Schema, callers: &[Caller]) -> Vec<(Excuse, String)> {
    let mut users: FxHashMap<Callee, Vec<usize>> = FxHashMap::default();
    for (place, caller) in callers.iter().enumerate() {
        caller
            .callees
            .iter()
            .for_each(|&callee| users.entry(callee).or_default().push(place));
    }
    let users_of = |place: usize| {
        callers[place]
            .is
            .and_then(|callee| users.get(&callee))
            .into_iter()
            .flatten()
            .copied()
    };
    let mut reasons: Vec<Vec<&str>> = vec![Vec::new(); callers.len()];
    for erratum in schema
        .errata
        .iter()
        .filter(|erratum| erratum.twin().is_some())
    {
        let holders = (0..callers.len()).filter(|&place| {
            callers[place]
                .spans
                .iter()
                .any(|span| span.contains(erratum.span))
        });
        for place in graph::search(holders, users_of).order {
            for reason in &erratum.reasons {
                if !reasons[place].contains(&reason.as_str()) {
                    reasons[place].push(reason);
                }
            }
        }
    }
    let reached = callers
        .iter()
        .zip(reasons)
        .filter(|(_, reasons)| !reasons.is_empty());
    reached
        .filter_map(|(caller, reasons)| {
            Some((Excuse::Rule(caller.rule?.name.clone()), reasons.join(" ")))
        })
        .collect()
}

fn callers<'p>(schema: &ir::Schema, plan: &'p Plan) -> Vec<Caller<'p>> {
    let mut is_derived = vec![false; schema.attributes.len()];
    let derivations: Vec<_> = (schema.attributes.iter())
        .filter_map(|def| match &def.kind {
            AttributeKind::Derived(value) => Some((def.root, value)),
            _ => None,
        })
        .inspect(|(root, _)| is_derived[root.index()] = true)
        .collect();
    let note = |caller: &mut Caller, part: Part| match part {
        Part::Expr(ExprKind::Call(id, _), _) | Part::Statement(StatementKind::Call(id, _), _) => {
            caller.callees.insert(Callee::Function(*id));
        }
        Part::Expr(ExprKind::Constant(id), _) => _ = caller.callees.insert(Callee::Constant(*id)),
        Part::Expr(ExprKind::Attribute { candidates, .. }, _) => {
            let derived = candidates.iter().filter(|id| is_derived[id.index()]);
            caller
                .callees
                .extend(derived.copied().map(Callee::Attribute));
        }
        _ => {}
    };
    let of_expression = |expression: &ir::Expr, is, rule| {
        let mut caller = Caller {
            spans: vec![expression.span],
            is,
            rule,
            ..Caller::default()
        };
        walk::expr(expression, &mut |part| note(&mut caller, part));
        caller
    };
    let of_declaration = |id, spans, is, rule| {
        let mut caller = Caller {
            spans,
            is,
            rule,
            ..Caller::default()
        };
        walk::declaration(schema, id, &mut |part| note(&mut caller, part));
        caller
    };

    let mut callers = Vec::new();
    for (root, value) in derivations {
        callers.push(of_expression(value, Some(Callee::Attribute(root)), None));
    }
    for id in schema.constant_ids() {
        callers.push(of_expression(
            &schema[id].value,
            Some(Callee::Constant(id)),
            None,
        ));
    }
    for id in schema.function_ids() {
        let (spans, is) = (vec![schema[id].origin.span], Some(Callee::Function(id)));
        callers.push(of_declaration(DeclarationId::Function(id), spans, is, None));
    }
    let written = (schema.entities.iter().flat_map(|def| &def.where_rules))
        .chain(schema.types.iter().flat_map(|def| &def.where_rules));
    for (written, rule) in written.zip(plan.entity_rules.iter().chain(&plan.type_rules).flatten()) {
        callers.push(Caller {
            spans: vec![written.span],
            ..of_expression(&written.condition, None, Some(rule))
        });
    }
    for (id, global) in schema.rule_ids().zip(&plan.global_rules) {
        let def = &schema[id];
        // A rule file has the same findings whether it is generated with its schema or not.
        if schema.is_from_rule_file(&def.origin) {
            continue;
        }
        for (written, rule) in def.where_rules.iter().zip(&global.clauses) {
            let body = Span {
                end: def.where_rules[0].span.start,
                ..def.origin.span
            };
            callers.push(of_declaration(
                DeclarationId::Rule(id),
                vec![body, written.span],
                None,
                Some(rule),
            ));
        }
    }
    callers
}
