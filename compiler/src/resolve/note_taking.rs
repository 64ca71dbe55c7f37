//! The passes take [`Notes`] as they look names up, so that no second lookup can disagree with them.

use super::notes::{Notes, Offer};
use super::{Program, ScopeId, Target};
use crate::ir::{AttributeId, DeclarationId, EntityId, TypeId};
use crate::source::Span;

impl Program<'_> {
    pub fn take_note(&self, write: impl FnOnce(&mut Notes)) {
        if let Some(notes) = &self.notes {
            write(&mut notes.borrow_mut());
        }
    }

    pub fn note(&self, name: Span, meaning: Span) {
        self.take_note(|notes| notes.mentions.push((name, meaning)));
    }

    pub fn note_target(&self, name: Span, target: Target) {
        self.take_note(|notes| {
            let meaning = self.meaning(target);
            notes
                .mentions
                .extend(meaning.map(|meaning| (name, meaning)));
        });
    }

    pub fn note_attributes(&self, name: Span, attributes: &[AttributeId]) {
        self.take_note(|notes| {
            let meanings = attributes.iter().map(|id| self.attribute_name(*id).span);
            notes
                .mentions
                .extend(meanings.map(|meaning| (name, meaning)));
        });
    }

    /// The first lookup of a name knows most about its place, so its offers stay.
    pub fn offer<I: IntoIterator<Item = Offer>>(&self, name: Span, offers: impl FnOnce() -> I) {
        self.take_note(|notes| {
            if notes.offers.is_none() && notes.cursor.is_some_and(|cursor| name.contains(cursor)) {
                notes.offers = Some(offers().into_iter().collect());
            }
        });
    }

    pub fn meaning(&self, target: Target) -> Option<Span> {
        let name = match target {
            Target::Declaration(DeclarationId::Entity(id)) => self.entities[id.index()].name,
            Target::Declaration(DeclarationId::Type(id)) => self.types[id.index()].name,
            Target::Declaration(DeclarationId::Constant(id)) => self.constants[id.index()].name,
            Target::Declaration(DeclarationId::Function(id)) => self.functions[id.index()].name,
            Target::Declaration(DeclarationId::Rule(id)) => self.rules[id.index()].name,
            Target::Variable(scope, position) => self.scopes[scope].variables[position].name,
            Target::SubtypeConstraint => return None,
        };
        Some(name.span)
    }

    /// The names of an enumeration's own items.
    pub fn item_spans(&self, id: TypeId) -> impl Iterator<Item = Span> {
        let names = match &self.types[id.index()].syntax.underlying {
            crate::syntax::ast::Underlying::Enumeration(choices) => choices.names.as_slice(),
            _ => &[],
        };
        names.iter().map(|name| name.span)
    }

    /// The innermost first.
    pub fn offers_in_scope(&self, scope: ScopeId, admits: impl Fn(Target) -> bool) -> Vec<Offer> {
        let mut offers = Vec::new();
        for scope in self.enclosing(scope) {
            let bindings = scope.names.values().filter(|found| admits(found.target));
            let first = offers.len();
            offers.extend(
                bindings.filter_map(|found| Some((found.spelling, self.meaning(found.target)?))),
            );
            offers[first..].sort_unstable();
        }
        offers
    }

    /// Own and inherited attributes, the entity's own first.
    pub fn offers_of_attributes(&self, entities: &[EntityId]) -> Vec<Offer> {
        let lineage = entities
            .iter()
            .flat_map(|id| self.ir[*id].lineage.iter().rev());
        let attributes = lineage.flat_map(|id| &self.ir[*id].attributes);
        attributes
            .map(|id| self.attribute_name(*id).span)
            .map(|name| (name, name))
            .collect()
    }

    /// The entities, and their supertypes from the nearest.
    pub fn offers_of_supertypes(&self, scope: ScopeId, entities: &[EntityId]) -> Vec<Offer> {
        let visible = self.offers_in_scope(scope, |target| target.entity().is_some());
        let lineage = entities
            .iter()
            .flat_map(|id| self.ir[*id].lineage.iter().rev());
        let as_known_here = |name| {
            let known = visible.iter().find(|(_, meaning)| *meaning == name);
            known.copied().unwrap_or((name, name))
        };
        lineage
            .map(|id| as_known_here(self.entities[id.index()].name.span))
            .collect()
    }

    /// The items of an enumeration, of its bases and of its extensions.
    pub fn offers_of_items(&self, id: TypeId) -> Vec<Offer> {
        let extends = |one, other| super::domains::bases(&self.ir, one).any(|base| base == other);
        let family = self
            .ir
            .type_ids()
            .filter(|other| extends(id, *other) || extends(*other, id));
        family
            .flat_map(|listing| self.item_spans(listing))
            .map(|name| (name, name))
            .collect()
    }
}
