//! Implicit interfacing: what the root's declarations bring along.
//!
//! An entity brings its supertypes and whatever its attributes and rules need, but not its
//! subtypes. A SELECT does not bring the entities in its list. A global rule comes along once all
//! the entities that it is FOR have.

use rustc_hash::FxHashSet;

use super::faults;
use crate::ir::walk::{self, Part};
use crate::ir::{AttributeId, DeclarationId, Erratum, Expr, ExprKind, RuleId, StatementKind, Type};
use crate::resolve::{Program, domains};

pub fn select(
    program: &Program<'_>,
    visible: impl Iterator<Item = DeclarationId>,
    extra: &[Expr],
) -> FxHashSet<DeclarationId> {
    let schema = &program.ir;
    let mut pending: Vec<DeclarationId> = visible.collect();
    let twins = schema.errata.iter().filter_map(Erratum::twin);
    for extra in twins.chain(extra) {
        walk::expr(extra, &mut |part| pending.extend(needed_by(&part)));
    }
    let mut selected = FxHashSet::default();
    while !pending.is_empty() {
        while let Some(id) = pending.pop() {
            if !selected.insert(id) {
                continue;
            }
            let mut faulty = Vec::new();
            walk::declaration(schema, id, &mut |part| {
                faulty.extend(faults::place(&part));
                pending.extend(needed_by(&part));
                if let Part::Statement(statement, _) = part {
                    pending.extend(
                        assigned_attributes(statement)
                            .map(|id| DeclarationId::Entity(schema[id].owner)),
                    );
                }
            });
            pending.extend(faults::needs(program, id, &faulty));
            pending.extend(schema.declaration(id).1.parent);
            match id {
                DeclarationId::Entity(id) => pending.extend(
                    schema[id]
                        .supertypes
                        .iter()
                        .copied()
                        .map(DeclarationId::Entity),
                ),
                DeclarationId::Rule(id) => pending.extend(
                    schema[id]
                        .entities
                        .iter()
                        .copied()
                        .map(DeclarationId::Entity),
                ),
                DeclarationId::Type(id) => {
                    let types = domains::foundation(&schema[id])
                        .into_iter()
                        .chain(domains::listed_types(&schema[id]));
                    pending.extend(types.map(DeclarationId::Type));
                }
                DeclarationId::Constant(_) | DeclarationId::Function(_) => {}
            }
        }
        let applies = |id: &RuleId| {
            let rule = &schema[*id];
            let is_selected = |entity: &_| selected.contains(&DeclarationId::Entity(*entity));
            let is_left_out = rule.where_rules.is_empty() && schema.is_from_rule_file(&rule.origin);
            !is_left_out && rule.entities.iter().all(is_selected)
        };
        pending.extend(
            schema
                .rule_ids()
                .filter(applies)
                .map(DeclarationId::Rule)
                .filter(|id| !selected.contains(id)),
        );
    }
    selected
}

fn needed_by(part: &Part<'_>) -> Option<DeclarationId> {
    match part {
        Part::Type(Type::Entity(id))
        | Part::Expr(
            ExprKind::Population(id)
            | ExprKind::Construct(id, _)
            | ExprKind::Group { entity: id, .. },
            _,
        ) => Some(DeclarationId::Entity(*id)),
        Part::Type(Type::Defined(id)) | Part::Expr(ExprKind::Item { ty: id, .. }, _) => {
            Some(DeclarationId::Type(*id))
        }
        Part::Expr(ExprKind::Constant(id), _) => Some(DeclarationId::Constant(*id)),
        Part::Expr(ExprKind::Call(id, _), _) | Part::Statement(StatementKind::Call(id, _), _) => {
            Some(DeclarationId::Function(*id))
        }
        _ => None,
    }
}

/// Reading an attribute that is left out gives `?`, but one that may be assigned to has to stay.
fn assigned_attributes(statement: &StatementKind) -> impl Iterator<Item = AttributeId> {
    let places = match statement {
        StatementKind::Assign { place, .. }
        | StatementKind::Insert { place, .. }
        | StatementKind::Remove { place, .. }
        | StatementKind::Alias { target: place, .. } => std::slice::from_ref(place),
        StatementKind::Call(_, arguments) => arguments,
        _ => &[],
    };
    let candidates = places
        .iter()
        .flat_map(Expr::qualified)
        .flat_map(|part| match &part.kind {
            ExprKind::Attribute { candidates, .. } => candidates.as_slice(),
            _ => &[],
        });
    candidates.copied()
}
