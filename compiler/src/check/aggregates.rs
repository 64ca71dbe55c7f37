//! Aggregate literals, such as `[1, 2 : 3]`, whose elements must have a type in common.
//!
//! A mixed one still has a value, and published schemas have them, so it is only a warning.

use super::checker::{Checker, Typed};
use super::facts::Fit;
use super::ty::Ty;
use crate::diagnostic::{Code, Report};
use crate::ir::{AggregateKind, ExprKind};
use crate::source::Span;
use crate::syntax::ast;

impl Checker<'_> {
    /// `hint` is the type that the context suggests for the elements.
    pub fn aggregate(
        &mut self,
        elements: &[(ast::Expr, Option<ast::Expr>)],
        hint: &Ty,
        span: Span,
    ) -> Typed {
        let mut types = Vec::with_capacity(elements.len());
        let mut lowered = Vec::with_capacity(elements.len());
        for (value, repetitions) in elements {
            let Typed { expr, ty } = self.expr_like(value, hint);
            types.push((ty, expr.span));
            let repetitions = repetitions.as_ref();
            lowered.push((
                expr,
                repetitions.map(|count| self.number(count, "a repetition")),
            ));
        }
        let each = types.iter().map(|(ty, _)| ty.clone());
        let common = each.reduce(|common, ty| common.or(&ty)).unwrap_or(Ty::Any);
        // Where the elements agree, the type of the whole is judged instead.
        if matches!(common, Ty::Any | Ty::AnyEntity) {
            // A hint that suits no element may be for something else, as in `rows + [a, b]`.
            let suits =
                |(ty, _): &(Ty, Span)| *ty != Ty::Any && self.fit(ty, hint) != Fit::Impossible;
            let report = match *hint != Ty::Any && types.iter().any(suits) {
                true => self.unwanted_element(&types, hint),
                false => self.odd_element(&types),
            };
            self.shared.reports.extend(report);
        }
        let ty = Ty::aggregate(AggregateKind::General, common);
        Typed::new(ExprKind::Aggregate(lowered), span, ty)
    }

    fn unwanted_element(&self, types: &[(Ty, Span)], wanted: &Ty) -> Option<Report> {
        let (ty, span) = types
            .iter()
            .find(|(ty, _)| self.fit(ty, wanted) == Fit::Impossible)?;
        let message = format!(
            "expected {}, but this element is {}",
            self.describe(wanted),
            self.describe(ty)
        );
        Some(Report::new(Code::MixedAggregate, *span, message))
    }

    /// With no type to go by, elements of different kinds pass if some SELECT could hold both.
    fn odd_element(&self, types: &[(Ty, Span)]) -> Option<Report> {
        let kinds = |ty| self.facts.kinds(ty);
        let mut known = types.iter().filter(|(ty, _)| kinds(ty).is_power_of_two());
        let (first, first_span) = known.next()?;
        let (ty, span) = known.find(|(ty, _)| {
            kinds(ty) != kinds(first) && !self.facts.has_select_of(kinds(ty) | kinds(first))
        })?;
        let message = format!(
            "this element is {}, and no type holds both that and {}",
            self.describe(ty),
            self.describe(first)
        );
        Some(
            Report::new(Code::MixedAggregate, *span, message)
                .label(*first_span, "the other is here"),
        )
    }
}
