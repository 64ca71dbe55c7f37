//! Defined types, enumerations and SELECTs, and the cycles among them.

use super::types::unresolved;
use super::{Declared, Program, Target, domains};
use crate::diagnostic::{Code, Report};
use crate::ir::{self, DeclarationId, Named, TypeId, Underlying};
use crate::syntax::ast::{self, Choices};
use crate::{graph, limits};

impl Program<'_> {
    pub(super) fn resolve_defined_types(&mut self) {
        for id in self.ir.type_ids() {
            let Declared { syntax, scope, .. } = self.types[id.index()];
            self.ir.types[id.index()].underlying = match &syntax.underlying {
                ast::Underlying::Type(ty) => {
                    Underlying::Type(self.resolve_instantiable_type(scope, ty))
                }
                ast::Underlying::Enumeration(choices) => {
                    Underlying::Enumeration(self.enumeration(id, choices))
                }
                ast::Underlying::Select(choices) => Underlying::Select(self.select(id, choices)),
            };
        }
        self.cut_type_cycles();
        self.cut_deep_types();
        domains::complete(&mut self.ir);
        self.check_selects();
    }

    fn enumeration(&mut self, id: TypeId, choices: &Choices) -> ir::Enumeration {
        let Declared {
            name: owner, scope, ..
        } = self.types[id.index()];
        for (item, first) in Self::repeats(choices.names.iter().copied()) {
            self.report(self.duplicate(item, first));
        }
        for (position, item) in choices.names.iter().enumerate() {
            self.items
                .entry(item.symbol)
                .or_default()
                .push((id, position));
        }
        let owner = (owner.symbol, self.ir[id].origin.span);
        let own_items = choices.names.iter().map(|&item| ir::Item {
            name: self.text(item).to_owned(),
            description: self.describe_part(scope, owner, Some(item), item.span),
        });
        ir::Enumeration {
            extensible: choices.extensible,
            own_items: own_items.collect(),
            based_on: self.base_of(id, choices),
            items: Vec::new(),
        }
    }

    fn select(&mut self, id: TypeId, choices: &Choices) -> ir::Select {
        let scope = self.types[id.index()].scope;
        let members = choices
            .names
            .iter()
            .filter_map(|name| self.reported(self.expect_named(scope, *name)));
        let own_members: Vec<Named> = members.collect();
        if own_members.len() < choices.names.len() {
            self.incomplete.insert(Named::Type(id));
        }
        for (member, first) in Self::repeats(choices.names.iter().copied()) {
            let message = format!("`{}` is listed twice", self.text(member));
            self.report(
                Report::new(Code::RepeatedMember, member.span, message)
                    .label(first, "first listed here"),
            );
        }
        ir::Select {
            extensible: choices.extensible,
            generic_entity: choices.generic_entity,
            based_on: self.base_of(id, choices),
            own_members: domains::without_repeats(own_members),
            members: Vec::new(),
            leaves: Vec::new(),
            nested: Vec::new(),
        }
    }

    fn base_of(&mut self, id: TypeId, choices: &Choices) -> Option<TypeId> {
        let name = choices.based_on?;
        let Declared { syntax, scope, .. } = self.types[id.index()];
        let pick = |target| match target {
            Target::Declaration(DeclarationId::Type(id)) => Some(id),
            _ => None,
        };
        let base = self
            .reported(self.expect(scope, name, (Code::UnknownType, "type"), pick))
            .filter(|base| {
                let base = self.types[base.index()];
                let wanted = match (&syntax.underlying, &base.syntax.underlying) {
                    (ast::Underlying::Select(_), ast::Underlying::Select(base))
                    | (ast::Underlying::Enumeration(_), ast::Underlying::Enumeration(base))
                        if base.extensible =>
                    {
                        return true;
                    }
                    (ast::Underlying::Select(_), _) => "SELECT",
                    _ => "ENUMERATION",
                };
                let message = format!("`{}` is not an EXTENSIBLE {wanted}", self.text(name));
                self.report(
                    Report::new(Code::InvalidExtension, name.span, message)
                        .label(base.name.span, "declared here"),
                );
                false
            });
        if base.is_none() {
            self.incomplete.insert(Named::Type(id));
        }
        base
    }

    fn cut(&mut self, index: usize) {
        self.ir.types[index].underlying = Underlying::Type(unresolved());
    }

    fn cut_type_cycles(&mut self) {
        let rests_on = |index: usize| domains::foundation(&self.ir.types[index]).map(TypeId::index);
        for (from, to) in graph::search(0..self.types.len(), rests_on).back_edges {
            let (name, other) = (self.types[from].name, self.types[to].name);
            let message = format!(
                "the type `{}` is defined in terms of itself",
                self.text(name)
            );
            let report = Report::new(Code::Cycle, name.span, message);
            self.report(if from == to {
                report
            } else {
                report.label(other.span, "through this type")
            });
            self.cut(from);
        }
    }

    fn cut_deep_types(&mut self) {
        let parts = |ir: &ir::Schema, index: usize| -> Vec<usize> {
            let ty = &ir.types[index];
            domains::foundation(ty)
                .into_iter()
                .chain(domains::listed_types(ty))
                .map(TypeId::index)
                .collect()
        };
        let mut depths = vec![0; self.types.len()];
        let mut is_reported = false;
        for index in graph::search(0..self.types.len(), |index| parts(&self.ir, index)).order {
            let levels = match &self.types[index].syntax.underlying {
                ast::Underlying::Type(ty) => ty.aggregations.len().max(1),
                _ => 1,
            };
            depths[index] = levels
                + parts(&self.ir, index)
                    .into_iter()
                    .map(|part| depths[part])
                    .max()
                    .unwrap_or(0);
            if depths[index] > limits::TYPE_DEPTH {
                if !std::mem::replace(&mut is_reported, true) {
                    let message = format!(
                        "this type rests on more than {} levels of other types",
                        limits::TYPE_DEPTH
                    );
                    self.report(Report::new(
                        Code::Limit,
                        self.types[index].name.span,
                        message,
                    ));
                }
                self.cut(index);
            }
        }
    }

    fn check_selects(&self) {
        let holds = |index: usize| {
            let ty = &self.ir.types[index];
            domains::listed_types(ty)
                .chain(domains::renamed(ty))
                .map(TypeId::index)
        };
        for (from, to) in graph::search(0..self.types.len(), holds).back_edges {
            let has_values = domains::as_select(&self.ir, TypeId(from as u32))
                .is_some_and(|(_, select)| select.extensible || !select.leaves.is_empty());
            let name = self.types[from].name;
            let code = if has_values {
                Code::SelectCycle
            } else {
                Code::Cycle
            };
            let report = Report::new(
                code,
                name.span,
                format!("the SELECT `{}` contains itself", self.text(name)),
            );
            self.report(if from == to {
                report
            } else {
                report.label(self.types[to].name.span, "through this type")
            });
        }
        for (id, declared) in self.ir.type_ids().zip(&self.types) {
            let ast::Underlying::Select(choices) = &declared.syntax.underlying else {
                continue;
            };
            let is_generic = |id: &TypeId| {
                domains::as_select(&self.ir, *id).is_some_and(|(_, base)| base.generic_entity)
            };
            let Some(base) = domains::bases(&self.ir, id).find(is_generic) else {
                continue;
            };
            for name in &choices.names {
                let Some(Named::Type(member)) =
                    self.find(declared.scope, name.symbol, Target::named)
                else {
                    continue;
                };
                let select = domains::as_select(&self.ir, member);
                if !select.is_some_and(|(_, select)| {
                    select
                        .leaves
                        .iter()
                        .all(|leaf| matches!(leaf, Named::Entity(_)))
                }) {
                    let message = format!("`{}` is not an entity", self.text(*name));
                    let report = Report::new(Code::InvalidExtension, name.span, message);
                    self.report(report.label(
                        self.types[base.index()].name.span,
                        "this GENERIC_ENTITY SELECT holds only entities",
                    ));
                }
            }
        }
    }
}
