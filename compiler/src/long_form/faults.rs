//! What faulty code needs. The IR keeps nothing of a faulty expression, so its names are read from the text.

use crate::ir::walk::Part;
use crate::ir::{DeclarationId, ExprKind, StatementKind};
use crate::resolve::{Program, ScopeId, Target};
use crate::source::Span;
use crate::syntax::{Symbol, Symbols, lex};

pub fn place(part: &Part<'_>) -> Option<Span> {
    match part {
        Part::Expr(ExprKind::Fault(_), span) | Part::Statement(StatementKind::Fault(_), span) => {
            Some(*span)
        }
        _ => None,
    }
}

/// The declarations that are named in the clauses or statements of `owner` that have one of the faults.
pub fn needs(program: &Program<'_>, owner: DeclarationId, faults: &[Span]) -> Vec<DeclarationId> {
    if faults.is_empty() {
        return Vec::new();
    }
    let whole = program.ir.declaration(owner).1.span;
    let scope = match owner {
        DeclarationId::Entity(id) => program.entities[id.index()].scope,
        DeclarationId::Type(id) => program.types[id.index()].scope,
        DeclarationId::Constant(id) => program.constants[id.index()].scope,
        DeclarationId::Function(id) => program.functions[id.index()].scope,
        DeclarationId::Rule(id) => program.rules[id.index()].scope,
    };
    let text = program.sources.text(whole);
    let tokens = lex(text, whole.file, &mut Symbols::new()).tokens;
    let clauses = Vec::from_iter(tokens.split_inclusive(|token| token.terminal == ";"));
    let mut is_faulty = vec![false; clauses.len()];
    for fault in faults.iter().filter(|fault| whole.contains(**fault)) {
        let first = clauses.partition_point(|clause| {
            whole.start + clause[clause.len() - 1].span.end <= fault.start
        });
        let end = clauses.partition_point(|clause| whole.start + clause[0].span.start < fault.end);
        is_faulty[first..end.max(first)].fill(true);
    }
    let faulty = clauses
        .iter()
        .zip(is_faulty)
        .filter(|(_, is_faulty)| *is_faulty);
    let mut needed = Vec::new();
    for (clause, _) in faulty {
        for (position, token) in clause.iter().enumerate() {
            let is_member = position > 0 && clause[position - 1].terminal == ".";
            let symbol = program.symbols.get(&text[token.span.range()]);
            if let Some(symbol) = symbol.filter(|_| token.terminal == "name" && !is_member) {
                needed.extend(meanings(program, scope, symbol));
            }
        }
    }
    needed
}

/// The declaration of this name, or else the enumerations that have it as an item.
fn meanings(program: &Program<'_>, scope: ScopeId, symbol: Symbol) -> Vec<DeclarationId> {
    match program.find(scope, symbol, Some) {
        Some(Target::Declaration(id)) => vec![id],
        Some(_) => Vec::new(),
        None => {
            let items = program.items.get(&symbol).into_iter().flatten();
            items.map(|(id, _)| DeclarationId::Type(*id)).collect()
        }
    }
}
