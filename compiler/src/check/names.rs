//! What a bare name in an expression means. The innermost wins: a variable, then an attribute,
//! then a declaration, then an enumeration item.

use super::checker::{Checker, Slot, Typed};
use super::ty::Ty;
use crate::diagnostic::{Code, Report};
use crate::ir::{AggregateKind, AttributeId, DeclarationId, Expr, ExprKind, Named, Underlying};
use crate::resolve::Target;
use crate::source::Span;
use crate::syntax::ast::Name;

impl Checker<'_> {
    /// `hint` chooses among enumerations that share an item.
    pub fn name(&mut self, name: Name, hint: &Ty) -> Typed {
        let (program, span) = (self.program, name.span);
        program.offer(span, || self.values_in_scope(hint));
        if let Some(inner) = self
            .inner_variables
            .iter()
            .rfind(|inner| inner.symbol == name.symbol)
        {
            program.note(span, inner.span);
            return Typed::new(ExprKind::Variable(inner.id), span, inner.ty.clone());
        }
        let attributes = self.own_attributes(name);
        if !attributes.is_empty() {
            program.note_attributes(span, &attributes);
            return self.bare_attribute(name, &attributes);
        }
        let target = self.target(name);
        match target {
            Some(target @ Target::Variable(scope, position)) => {
                program.note_target(span, target);
                return self.variable((scope, position), name);
            }
            Some(target @ Target::Declaration(DeclarationId::Constant(id))) => {
                program.note_target(span, target);
                return Typed::new(
                    ExprKind::Constant(id),
                    span,
                    self.facts.ty(&program.ir[id].ty),
                );
            }
            _ => {}
        }
        let item = self.bare_item(name, hint);
        let is_expected = |item: &Typed| matches!(hint, Ty::Enumeration(_)) && item.ty != Ty::Any;
        match (target, item) {
            (_, Some(item)) if is_expected(&item) => self.noted_item(item, name),
            (Some(Target::Declaration(DeclarationId::Entity(id))), _) if self.sees_populations => {
                program.note(span, program.entities[id.index()].name.span);
                let ty = Ty::aggregate(AggregateKind::Set, Ty::Entity(id));
                Typed::new(ExprKind::Population(id), span, ty)
            }
            (Some(Target::Declaration(DeclarationId::Function(id))), item)
                if item.is_none()
                    || self.parameter_count(program.functions[id.index()].scope) == 0 =>
            {
                self.call(name, &[], span)
            }
            (_, Some(item)) => self.noted_item(item, name),
            (Some(other), None) => {
                program.note_target(span, other);
                let message = format!(
                    "`{}` is {}, not a value",
                    program.text(name),
                    program.kind_of(other)
                );
                let report = Report::new(Code::WrongKind, span, message);
                self.fault(match other.entity() {
                    Some(_) => {
                        report.help("an entity's name stands for its instances only in a RULE")
                    }
                    None => report,
                })
            }
            (None, None) => self.unknown_name(name),
        }
    }

    /// What could stand for a value here, as spellings and meanings.
    pub fn values_in_scope(&self, hint: &Ty) -> Vec<(Span, Span)> {
        let program = self.program;
        let mut offers = match hint {
            Ty::Enumeration(id) => program.offers_of_items(*id),
            _ => Vec::new(),
        };
        let inner = self.inner_variables.iter().rev();
        offers.extend(inner.map(|inner| (inner.span, inner.span)));
        offers.extend(program.offers_of_attributes(&self.self_entities));
        offers.extend(program.offers_in_scope(self.scope, |target| match target {
            Target::Declaration(DeclarationId::Rule(_)) => false,
            Target::Declaration(DeclarationId::Type(id)) => {
                matches!(self.facts.named(Named::Type(id)), Ty::Enumeration(_))
            }
            _ => true,
        }));
        offers
    }

    pub fn target(&self, name: Name) -> Option<Target> {
        self.program
            .find(self.scope, name.symbol, |target| match target {
                Target::Variable(scope, position) if !self.sees_locals && scope == self.scope => {
                    (position < self.parameter_count(scope)).then_some(target)
                }
                _ => Some(target),
            })
    }

    fn variable(&mut self, slot: Slot, name: Name) -> Typed {
        if self.in_algorithm {
            return Typed::new(
                ExprKind::Variable(self.read(slot)),
                name.span,
                self.slot_ty(slot),
            );
        }
        self.shared.read.insert(slot);
        let message = format!(
            "a nested type's use of the outer `{}` is not evaluated",
            self.program.text(name)
        );
        self.fault(Report::new(Code::OuterVariable, name.span, message))
    }

    pub fn own_attributes(&self, name: Name) -> Vec<AttributeId> {
        let found = self
            .self_entities
            .iter()
            .map(|entity| self.program.attributes_of(*entity, name.symbol));
        found
            .into_iter()
            .find(|attributes| !attributes.is_empty())
            .unwrap_or_default()
    }

    fn bare_attribute(&mut self, name: Name, attributes: &[AttributeId]) -> Typed {
        if attributes.len() > 1 {
            return self.fault(self.program.ambiguous_attribute(name, attributes));
        }
        self.attribute_of(
            Expr {
                kind: ExprKind::SelfValue,
                span: name.span,
            },
            attributes,
            name.span,
        )
    }

    fn unknown_name(&mut self, name: Name) -> Typed {
        let (program, text) = (self.program, self.program.text(name));
        let is_incomplete = |entity| program.incomplete.contains(&Named::Entity(entity));
        let is_hidden = program.may_be_hidden(self.scope, name.symbol)
            || self.self_entities.iter().copied().any(is_incomplete);
        if is_hidden && !program.is_versioned(name.span) {
            return self.lookup_fault(None, name.span);
        }
        let inner = self
            .inner_variables
            .iter()
            .map(|inner| program.sources.text(inner.span));
        let attributes = self
            .self_entities
            .iter()
            .flat_map(|entity| program.attribute_names(*entity));
        let is_value =
            |target: Target| (target.named().is_none() || self.sees_populations).then_some(());
        let items = program.ir.types.iter().flat_map(|ty| match &ty.underlying {
            Underlying::Enumeration(enumeration) => enumeration.own_items.as_slice(),
            _ => &[],
        });
        let declared = program.visible_names(self.scope, is_value);
        let suggestion = program
            .suggestion(text, inner.chain(attributes).chain(declared))
            .or_else(|| program.suggestion(text, items.map(|item| item.name.as_str())));
        let message = match self.self_entities.first() {
            Some(entity) => format!(
                "`{text}` is neither an attribute of `{}` nor any other name in scope",
                program.ir[*entity].name
            ),
            None => format!("there is no variable, constant or enumeration item `{text}`"),
        };
        self.fault(Report::new(Code::UnknownName, name.span, message).suggest(suggestion))
    }
}
