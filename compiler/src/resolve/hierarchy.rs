//! Supertypes, subtypes, and the constraints on their combinations.

use rustc_hash::FxHashSet;

use super::domains::without_repeats;
use super::{Program, ScopeId};
use crate::diagnostic::{Code, Report};
use crate::ir::{EntityId, Named, SubtypeConstraint, SupertypeExpr};
use crate::source::Span;
use crate::syntax::ast::{self, DeclarationKind, Name};
use crate::{graph, limits};

impl Program<'_> {
    /// Returns the entities, each after its supertypes.
    pub(super) fn resolve_hierarchy(&mut self) -> Vec<EntityId> {
        for id in self.ir.entity_ids() {
            self.resolve_supertypes(id);
        }
        let supertypes = |index: usize| {
            self.ir.entities[index]
                .supertypes
                .iter()
                .map(|id| id.index())
        };
        let search = graph::search(0..self.entities.len(), supertypes);
        for (from, to) in search.back_edges {
            let (name, other) = (self.entities[from].name, self.entities[to].name);
            let report = Report::new(
                Code::Cycle,
                name.span,
                format!("`{}` is its own supertype", self.text(name)),
            );
            self.report(if from == to {
                report
            } else {
                report.label(other.span, "through this entity")
            });
            self.ir.entities[from]
                .supertypes
                .retain(|id| id.index() != to);
            self.incomplete.insert(Named::Entity(EntityId(from as u32)));
        }
        let order: Vec<EntityId> = search
            .order
            .into_iter()
            .map(|index| EntityId(index as u32))
            .collect();
        for &id in &order {
            self.trace_lineage(id);
        }
        for id in self.ir.entity_ids() {
            for supertype in self.ir[id].supertypes.clone() {
                self.ir.entities[supertype.index()].subtypes.push(id);
            }
        }
        self.resolve_constraints();
        self.ir
            .entity_ids()
            .for_each(|id| self.report_omitted_subtypes(id));
        order
    }

    fn resolve_supertypes(&mut self, id: EntityId) {
        let entity = self.entities[id.index()];
        let names = &entity.syntax.supertypes;
        let found = names
            .iter()
            .filter_map(|name| self.reported(self.expect_entity(entity.scope, *name)));
        let mut supertypes: Vec<EntityId> = found.collect();
        if supertypes.len() < names.len() {
            self.incomplete.insert(Named::Entity(id));
        }
        if names.len() > 1 {
            for (name, first) in Self::repeats(names.iter().copied()) {
                let message = format!("`{}` is listed twice", self.text(name));
                self.report(
                    Report::new(Code::RepeatedMember, name.span, message)
                        .label(first, "first listed here"),
                );
            }
            supertypes = without_repeats(supertypes);
        }
        self.ir.entities[id.index()].supertypes = supertypes;
    }

    fn trace_lineage(&mut self, id: EntityId) {
        let supertypes = &self.ir[id].supertypes;
        let mut lineage: Vec<EntityId> = supertypes
            .iter()
            .flat_map(|id| &self.ir[*id].lineage)
            .copied()
            .collect();
        if supertypes.len() > 1 {
            lineage = without_repeats(lineage);
        }
        let inherits_fault = supertypes
            .iter()
            .any(|id| self.incomplete.contains(&Named::Entity(*id)));
        let is_too_long = lineage.len() > limits::SUPERTYPES;
        if is_too_long {
            if !inherits_fault {
                let message = format!(
                    "this entity has more than {} supertypes, direct or not",
                    limits::SUPERTYPES
                );
                self.report(Report::new(
                    Code::Limit,
                    self.entities[id.index()].name.span,
                    message,
                ));
            }
            lineage.clear();
            self.ir.entities[id.index()].supertypes.clear();
        }
        if inherits_fault || is_too_long {
            self.incomplete.insert(Named::Entity(id));
        }
        lineage.push(id);
        self.ir.entities[id.index()].lineage = lineage;
    }

    fn resolve_constraints(&mut self) {
        for id in self.ir.entity_ids() {
            let entity = self.entities[id.index()];
            let subtypes = &entity.syntax.subtypes;
            self.ir.entities[id.index()].is_abstract = subtypes.is_abstract;
            if let Some((_, span)) = subtypes.expression {
                self.constrain(id, entity.scope, None, span, subtypes);
            }
        }
        for (declaration, scope) in std::mem::take(&mut self.constraints) {
            if let DeclarationKind::SubtypeConstraint(entity, subtypes) = &declaration.kind
                && let Some(id) = self.reported(self.expect_entity(scope, *entity))
            {
                self.ir.entities[id.index()].is_abstract |= subtypes.is_abstract;
                self.constrain(
                    id,
                    scope,
                    Some(declaration.name),
                    declaration.span,
                    subtypes,
                );
            }
        }
    }

    fn constrain(
        &mut self,
        id: EntityId,
        scope: ScopeId,
        name: Option<Name>,
        span: Span,
        subtypes: &ast::Subtypes,
    ) {
        let subtype = |name| self.subtype_of(id, scope, name);
        let constraint = SubtypeConstraint {
            name: name.map(|name| self.text(name).to_owned()),
            span,
            total_over: subtypes
                .total_over
                .iter()
                .copied()
                .filter_map(subtype)
                .collect(),
            expression: subtypes
                .expression
                .as_ref()
                .and_then(|(expression, _)| lower(expression, &subtype)),
        };
        self.ir.entities[id.index()].constraints.push(constraint);
    }

    /// A subtype that no constraint of its supertype names may be combined with any other.
    fn report_omitted_subtypes(&self, id: EntityId) {
        let entity = &self.ir[id];
        let mut named = FxHashSet::default();
        let mut one_of = None;
        for constraint in &entity.constraints {
            let mut pending = Vec::from_iter(&constraint.expression);
            while let Some(expression) = pending.pop() {
                match expression {
                    SupertypeExpr::Entity(subtype) => _ = named.insert(*subtype),
                    SupertypeExpr::And(operands) | SupertypeExpr::AndOr(operands) => {
                        pending.extend(operands)
                    }
                    SupertypeExpr::OneOf(operands) => {
                        one_of = one_of.or(Some(constraint.span));
                        pending.extend(operands);
                    }
                }
            }
        }
        let Some(one_of) = one_of else {
            return;
        };
        for &subtype in &entity.subtypes {
            if !self.ir[subtype].lineage.iter().any(|id| named.contains(id)) {
                let name = self.entities[subtype.index()].name;
                let message = format!(
                    "the ONEOF of `{}` omits `{}`, which may therefore be combined with any other subtype",
                    entity.name,
                    self.text(name)
                );
                let report = Report::new(Code::OneofOmitsSubtype, name.span, message);
                let help = "add it to the ONEOF, or name it after ANDOR if that is meant";
                self.report(report.label(one_of, "the ONEOF is here").help(help));
            }
        }
    }

    fn subtype_of(&self, supertype: EntityId, scope: ScopeId, name: Name) -> Option<EntityId> {
        let id = self.reported(self.expect_entity(scope, name))?;
        if id != supertype && self.ir[id].lineage.contains(&supertype) {
            return Some(id);
        }
        if !self.incomplete.contains(&Named::Entity(id)) {
            let parent = &self.ir[supertype].name;
            let report = Report::new(
                Code::NotASubtype,
                name.span,
                format!("`{}` is not a subtype of `{parent}`", self.text(name)),
            );
            let advice = format!("this would need `SUBTYPE OF ({parent})`");
            self.report(report.label(self.entities[id.index()].name.span, advice));
        }
        None
    }
}

fn lower(
    expression: &ast::SupertypeExpr,
    subtype: &impl Fn(Name) -> Option<EntityId>,
) -> Option<SupertypeExpr> {
    let all = |operands: &[ast::SupertypeExpr]| {
        operands
            .iter()
            .filter_map(|operand| lower(operand, subtype))
            .collect()
    };
    Some(match expression {
        ast::SupertypeExpr::Entity(name) => SupertypeExpr::Entity(subtype(*name)?),
        ast::SupertypeExpr::OneOf(operands) => SupertypeExpr::OneOf(all(operands)),
        ast::SupertypeExpr::And(operands) => SupertypeExpr::And(all(operands)),
        ast::SupertypeExpr::AndOr(operands) => SupertypeExpr::AndOr(all(operands)),
    })
}
