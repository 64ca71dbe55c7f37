//! Enumeration items, bare or after their type's name.

use super::checker::{Checker, Typed};
use super::ty::Ty;
use crate::diagnostic::{Code, Report};
use crate::ir::{ExprKind, Named, TypeId, Underlying};
use crate::resolve::{Target, domains};
use crate::source::Span;
use crate::syntax::ast::Name;

impl Checker<'_> {
    pub fn bare_item(&self, name: Name, hint: &Ty) -> Option<Typed> {
        let listings = self.program.items.get(&name.symbol)?;
        let hinted = match hint {
            Ty::Enumeration(hinted) => self
                .facts
                .listings(&self.program.ir, *hinted, name.symbol)
                .first(),
            _ => None,
        };
        let is_certain = hinted.is_some() || listings.len() == 1;
        let &(id, position) = hinted.or(listings.first())?;
        let mut item = self.item(id, (id, position), name.span)?;
        if !is_certain {
            item.ty = Ty::Any;
        }
        Some(item)
    }

    /// Notes what a bare item means: one listing, or any of those that have the name.
    pub fn noted_item(&self, item: Typed, name: Name) -> Typed {
        if self.program.notes.is_some() {
            let listings = self.program.items.get(&name.symbol).into_iter().flatten();
            for listing in listings {
                if item.ty == Ty::Any || item.ty == self.facts.named(Named::Type(listing.0)) {
                    self.note_item(name, *listing);
                }
            }
        }
        item
    }

    fn note_item(&self, name: Name, (listing, position): (TypeId, usize)) {
        self.program.take_note(|notes| {
            let meaning = self.program.item_spans(listing).nth(position);
            notes
                .mentions
                .extend(meaning.map(|meaning| (name.span, meaning)));
        });
    }

    fn item(&self, ty: TypeId, (listing, position): (TypeId, usize), span: Span) -> Option<Typed> {
        let Underlying::Enumeration(enumeration) = &self.program.ir[listing].underlying else {
            return None;
        };
        let name = enumeration.own_items[position].name.clone();
        Some(Typed::new(
            ExprKind::Item { ty, name },
            span,
            self.facts.named(Named::Type(ty)),
        ))
    }

    /// `type.item`, or `None` if `qualifier` names a value instead.
    pub fn qualified_item(&mut self, qualifier: Name, name: Name, span: Span) -> Option<Typed> {
        let (program, ir) = (self.program, &self.program.ir);
        let Named::Type(named) = program.find(self.scope, qualifier.symbol, Target::named)? else {
            return None;
        };
        let id = domains::original(ir, named);
        let is_in_domain = |(listing, _): &&(TypeId, usize)| {
            domains::bases(ir, id).any(|base| base == *listing)
                || domains::bases(ir, *listing).any(|base| base == id)
        };
        if let Some(listing) = self
            .facts
            .listings(ir, id, name.symbol)
            .iter()
            .find(is_in_domain)
        {
            program.note(qualifier.span, program.types[named.index()].name.span);
            self.note_item(name, *listing);
            return self.item(id, *listing, span);
        }
        let is_value = self.is_inner(qualifier)
            || !self.own_attributes(qualifier).is_empty()
            || matches!(self.target(qualifier), Some(Target::Variable(..)));
        if is_value {
            return None;
        }
        program.note(qualifier.span, program.types[named.index()].name.span);
        program.offer(name.span, || program.offers_of_items(id));
        let text = program.text(name);
        let report = match &ir[id].underlying {
            _ if self.facts.named(Named::Type(id)) == Ty::Faulty => None,
            Underlying::Enumeration(enumeration)
                if enumeration.extensible && program.is_lost(name.symbol) =>
            {
                None
            }
            Underlying::Enumeration(enumeration) => {
                let items = enumeration.items.iter().map(|item| item.name.as_str());
                let report = Report::new(
                    Code::UnknownItem,
                    name.span,
                    format!("`{}` has no item `{text}`", ir[named].name),
                );
                Some(report.suggest(program.suggestion(text, items)))
            }
            _ => Some(Report::new(
                Code::WrongKind,
                qualifier.span,
                format!("`{}` is not an enumeration", ir[named].name),
            )),
        };
        Some(self.lookup_fault(report.map(Box::new), span))
    }
}
