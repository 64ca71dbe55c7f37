//! The bounds, widths and precisions in a data type.

use super::checker::Checker;
use crate::diagnostic::{Code, Report};
use crate::ir::{AggregateKind, Bound, Type};

use crate::syntax::ast::{self, BaseType};

impl Checker<'_> {
    /// The resolved type, with the bounds that name resolution left blank.
    pub fn with_bounds(&mut self, resolved: &Type, syntax: &ast::Type) -> Type {
        let mut whole = resolved.clone();
        let mut ty = &mut whole;
        for level in &syntax.aggregations {
            let Type::Aggregate(aggregate) = ty else {
                return whole;
            };
            if let (Some((low, high)), Some((low_syntax, high_syntax))) =
                (&mut aggregate.bounds, &level.bounds)
            {
                self.fill(low, low_syntax);
                self.fill(high, high_syntax);
                if let Some(message) = objection(level.kind, low, high) {
                    self.report(Report::new(
                        Code::InvalidBounds,
                        low_syntax.span.to(high_syntax.span),
                        message,
                    ));
                }
            }
            ty = &mut aggregate.element;
        }
        let (size, syntax) = match (ty, &syntax.base) {
            (
                Type::Real {
                    precision: Some(size),
                },
                BaseType::Real(Some(syntax)),
            ) => (size, syntax),
            (Type::String(Some(width)), BaseType::String(Some((syntax, _))))
            | (Type::Binary(Some(width)), BaseType::Binary(Some((syntax, _)))) => {
                (&mut width.limit, syntax)
            }
            _ => return whole,
        };
        self.fill(size, syntax);
        if matches!(size, Bound::Fixed(..=0)) {
            self.report(Report::new(
                Code::InvalidBounds,
                syntax.span,
                "a width or precision must be positive",
            ));
        }
        whole
    }

    fn fill(&mut self, bound: &mut Bound, syntax: &ast::Expr) {
        if let Bound::Computed(blank) = bound {
            **blank = self.number(syntax, "a bound");
        }
    }
}

fn objection(kind: AggregateKind, low: &Bound, high: &Bound) -> Option<&'static str> {
    match (low, high) {
        (Bound::Unbounded, _) => Some("a lower bound cannot be `?`"),
        (Bound::Fixed(low), Bound::Fixed(high)) if low > high => {
            Some("the lower bound is above the upper one")
        }
        (Bound::Fixed(..0), _) if kind != AggregateKind::Array => {
            Some("only an ARRAY can have a negative bound")
        }
        _ => None,
    }
}

/// For a type that is used away from the scope of its bounds.
pub fn without_computed_bounds(ty: &Type) -> Type {
    let is_computed = |bound: &Bound| matches!(bound, Bound::Computed(_));
    let mut ty = ty.clone();
    match &mut ty {
        Type::Aggregate(aggregate) => {
            aggregate
                .bounds
                .take_if(|(low, high)| is_computed(low) || is_computed(high));
            aggregate.element = without_computed_bounds(&aggregate.element);
        }
        Type::Generic(label) => *label = None,
        Type::Real { precision } => _ = precision.take_if(|precision| is_computed(precision)),
        Type::String(width) | Type::Binary(width) => {
            _ = width.take_if(|width| is_computed(&width.limit))
        }
        _ => {}
    }
    ty
}
