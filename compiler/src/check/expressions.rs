//! Expressions, by their form.

use super::checker::{Assignment, Checker, Typed};
use super::ty::{self, Ty};
use crate::diagnostic::{Code, Report, Severity};
use crate::errata::Twin;
use crate::ir::{AggregateKind, Erratum, Expr, ExprKind, Meant};
use crate::source::Span;
use crate::syntax::ast::{self, Name};

impl Checker<'_> {
    pub fn expr(&mut self, syntax: &ast::Expr) -> Typed {
        self.expr_like(syntax, &Ty::Any)
    }

    pub fn condition(&mut self, syntax: &ast::Expr, what: &str) -> Expr {
        let value = self.expr(syntax);
        self.require(value, ty::LOGICAL, format_args!("{what} must be LOGICAL"))
            .expr
    }

    pub fn number(&mut self, syntax: &ast::Expr, what: &str) -> Expr {
        let value = self.expr(syntax);
        self.require(value, ty::NUMBER, format_args!("{what} must be a number"))
            .expr
    }

    /// A value for something declared as `wanted`.
    pub fn value_for(&mut self, syntax: &ast::Expr, wanted: &Ty, declared: Span) -> Expr {
        let value = self.expr_like(syntax, wanted);
        self.coerce(value, wanted, Some(declared))
    }

    /// `hint` is the type that the context suggests.
    pub fn expr_like(&mut self, syntax: &ast::Expr, hint: &Ty) -> Typed {
        let written = self.as_written(syntax, hint);
        if let Some(twin) = self.program.twins.get(&syntax.span) {
            self.check_twin(twin, &written, hint);
        }
        written
    }

    /// Its warnings would mostly repeat those of the written expression, and are dropped.
    fn check_twin(&mut self, twin: &Twin, written: &Typed, hint: &Ty) {
        let earlier = self.shared.reports.len();
        let meant = self.as_written(&twin.syntax, hint);
        let meant = self.coerce(meant, &written.ty, None);
        let mut reports = self.shared.reports.split_off(earlier).into_iter();
        match reports.find(|report| report.code.severity() == Severity::Error) {
            Some(fault) => self
                .shared
                .reports
                .extend(twin.origin.map(|origin| Twin::blame(origin, fault))),
            None => {
                let (reasons, span) = (twin.reasons.clone(), written.expr.span);
                self.shared.errata.insert(
                    span,
                    Erratum {
                        reasons,
                        span,
                        meant: Meant::Expr(meant),
                    },
                );
            }
        }
    }

    fn as_written(&mut self, syntax: &ast::Expr, hint: &Ty) -> Typed {
        let span = syntax.span;
        let leaf = |kind, ty| Typed::new(kind, span, ty);
        match &syntax.kind {
            ast::ExprKind::Indeterminate => leaf(ExprKind::Indeterminate, Ty::Any),
            ast::ExprKind::Logical(value) => leaf(ExprKind::Logical(*value), Ty::Logical),
            ast::ExprKind::Integer(value) => leaf(ExprKind::Integer(*value), Ty::Integer),
            ast::ExprKind::Real(value) => leaf(ExprKind::Real(*value), Ty::Real),
            ast::ExprKind::String(text) => {
                self.note_string(text, span, false);
                leaf(self.string(text), Ty::String)
            }
            ast::ExprKind::Binary(digits) => leaf(ExprKind::Binary(digits.clone()), Ty::Binary),
            ast::ExprKind::SelfValue => match self.self_ty.clone() {
                Some(ty) => leaf(ExprKind::SelfValue, ty),
                None => self.fault(Report::new(
                    Code::Misplaced,
                    span,
                    "SELF has a meaning only in an entity or a type",
                )),
            },
            ast::ExprKind::Name(name) => self.name(*name, hint),
            ast::ExprKind::Call(name, arguments) => self.call(*name, arguments, span),
            ast::ExprKind::Builtin(builtin, name, arguments) => {
                self.builtin(*builtin, *name, arguments, span)
            }
            ast::ExprKind::Attribute(base, name) => self.attribute(base, *name, span),
            ast::ExprKind::Group(base, name) => self.group(base, *name, span),
            ast::ExprKind::Index(base, low, high) => self.index(base, low, high.as_deref(), span),
            ast::ExprKind::Unary(op, operand) => self.unary(*op, operand, span),
            ast::ExprKind::Operation(op, operator, operands) => {
                self.operation(*op, *operator, operands, span)
            }
            ast::ExprKind::Interval(ops, operands) => self.interval(*ops, operands, span),
            ast::ExprKind::Aggregate(elements) => self.aggregate(elements, hint.element(), span),
            ast::ExprKind::Query(name, parts) => self.query(*name, parts, span),
        }
    }

    fn query(&mut self, name: Name, [source, condition]: &[ast::Expr; 2], span: Span) -> Typed {
        let source = self.expr(source);
        let source = self.require(source, ty::AGGREGATE, "QUERY reads an aggregate");
        let element = source.ty.element().clone();
        let (variable, condition) = self.with_inner_variable(
            name,
            element,
            Assignment::Forbidden("a query's variable"),
            |this| this.condition(condition, "a query's condition"),
        );
        let ty = match source.ty {
            Ty::Aggregate(..) | Ty::Faulty => source.ty,
            _ => Ty::aggregate(AggregateKind::General, Ty::Any),
        };
        let kind = ExprKind::Query {
            variable,
            source: Box::new(source.expr),
            condition: Box::new(condition),
        };
        Typed::new(kind, span, ty)
    }
}
