//! Operators and intervals.

use super::checker::{Checker, Typed};
use super::facts::Fit;
use super::ty::{self, Kinds, Ty};
use crate::diagnostic::{Code, Report};
use crate::ir::{AggregateKind, BinaryOp, Expr, ExprKind, UnaryOp};
use crate::source::Span;
use crate::syntax::ast;

impl Checker<'_> {
    pub fn unary(&mut self, op: UnaryOp, operand: &ast::Expr, span: Span) -> Typed {
        let operand = self.expr(operand);
        let operand = match op {
            UnaryOp::Not => self.require(operand, ty::LOGICAL, "NOT takes a LOGICAL"),
            UnaryOp::Plus | UnaryOp::Negate => {
                self.require(operand, ty::NUMBER, "a sign needs a number")
            }
        };
        let ty = match operand.ty {
            Ty::Select(_) => Ty::Any,
            ty => ty,
        };
        Typed::new(ExprKind::Unary(op, Box::new(operand.expr)), span, ty)
    }

    pub fn operation(
        &mut self,
        op: BinaryOp,
        operator: Span,
        operands: &[ast::Expr; 2],
        span: Span,
    ) -> Typed {
        let [mut left, mut right] = self.operands(op, operands);
        if is_comparison(op) || matches!(op, BinaryOp::In | BinaryOp::Multiply | BinaryOp::Subtract)
        {
            if let Some(kind) = right.ty.name_kind() {
                self.read_as_names(&mut left.expr, kind);
            }
            if let Some(kind) = left.ty.name_kind() {
                self.read_as_names(&mut right.expr, kind);
            }
        }
        let Some(ty) = self.result(op, &left.ty, &right.ty, operator) else {
            return self.mismatch(op, operator, &left, &right);
        };
        if is_comparison(op) && is_same_value(&left.expr, &right.expr) {
            let report = Report::new(
                Code::SelfComparison,
                span,
                "this compares a value with itself",
            );
            self.report(report.help("one side was probably meant to be another value"));
        }
        Typed::new(
            ExprKind::Operation(op, Box::new(left.expr), Box::new(right.expr)),
            span,
            ty,
        )
    }

    /// Lets each side hint at the enumeration of a bare item on the other.
    fn operands(&mut self, op: BinaryOp, [left, right]: &[ast::Expr; 2]) -> [Typed; 2] {
        if let ast::ExprKind::Name(name) = left.kind
            && self.target(name).is_none()
            && self.program.items.contains_key(&name.symbol)
            && self.own_attributes(name).is_empty()
        {
            let right = self.expr(right);
            let hint = if op == BinaryOp::In {
                right.ty.element()
            } else {
                &right.ty
            };
            return [self.expr_like(left, hint), right];
        }
        let left = self.expr(left);
        let right = match op {
            BinaryOp::In => self.expr_like(
                right,
                &Ty::aggregate(AggregateKind::General, left.ty.clone()),
            ),
            _ => self.expr_like(right, &left.ty),
        };
        [left, right]
    }

    /// `None` if no values of these types could be operands.
    fn result(&mut self, op: BinaryOp, a: &Ty, b: &Ty, operator: Span) -> Option<Ty> {
        let shared = self.facts.kinds(a) & self.facts.kinds(b);
        let both = |kinds: Kinds, ty: Ty| (shared & kinds != 0).then_some(ty);
        match op {
            BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => both(ty::LOGICAL, Ty::Logical),
            BinaryOp::Like => both(ty::STRING, Ty::Logical),
            BinaryOp::Combine => both(ty::ENTITY, Ty::AnyEntity),
            BinaryOp::Div | BinaryOp::Mod => both(ty::NUMBER, Ty::Integer),
            BinaryOp::Divide => both(ty::NUMBER, Ty::Real),
            BinaryOp::Power => both(ty::NUMBER, arithmetic(a, b)),
            BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply => {
                self.overloaded(op, a, b, operator)
            }
            BinaryOp::In => (self.facts.may_be(b, ty::AGGREGATE)
                && self.comparable(a, b.element(), operator))
            .then_some(Ty::Logical),
            BinaryOp::Less | BinaryOp::Greater if shared & !(ty::ENTITY | ty::AGGREGATE) == 0 => {
                None
            }
            BinaryOp::LessEqual | BinaryOp::GreaterEqual if shared & !ty::ENTITY == 0 => None,
            _ => self.comparable(a, b, operator).then_some(Ty::Logical),
        }
    }

    /// Instances can always be compared, but the answer may be foregone.
    pub fn comparable(&mut self, a: &Ty, b: &Ty, span: Span) -> bool {
        if self.fit(a, b) == Fit::Possible {
            return true;
        }
        let (mut a, mut b) = (a, b);
        while let (Ty::Aggregate(_, inner_a), Ty::Aggregate(_, inner_b)) = (a, b) {
            (a, b) = (inner_a, inner_b);
        }
        let are_instances = self.facts.may_be(a, ty::ENTITY) && self.facts.may_be(b, ty::ENTITY);
        if are_instances {
            let message = format!(
                "no instance is both {} and {}",
                self.describe(a),
                self.describe(b)
            );
            self.report(Report::new(Code::UnrelatedTypes, span, message));
        }
        are_instances
    }

    /// `+`, `-` and `*`, which also work on aggregates.
    fn overloaded(&mut self, op: BinaryOp, a: &Ty, b: &Ty, operator: Span) -> Option<Ty> {
        let may_be_aggregate = |ty| self.facts.may_be(ty, ty::AGGREGATE);
        let on_aggregates = match op {
            BinaryOp::Add => may_be_aggregate(a) || may_be_aggregate(b),
            BinaryOp::Subtract => may_be_aggregate(a),
            _ => may_be_aggregate(a) && may_be_aggregate(b),
        };
        if !on_aggregates {
            let scalars = if op == BinaryOp::Add {
                ty::NUMBER | ty::STRING | ty::BINARY
            } else {
                ty::NUMBER
            };
            return match self.facts.kinds(a) & self.facts.kinds(b) & scalars {
                0 => None,
                ty::NUMBER => Some(arithmetic(a, b)),
                ty::STRING => Some(Ty::String),
                ty::BINARY => Some(Ty::Binary),
                _ => Some(Ty::Any),
            };
        }
        let (whole, kind, other) = match (a, b) {
            (Ty::Aggregate(kind, _), other) => (a, *kind, other),
            (other, Ty::Aggregate(kind, _)) => (b, *kind, other),
            (Ty::Faulty, _) | (_, Ty::Faulty) => return Some(Ty::Faulty),
            _ => return Some(Ty::Any),
        };
        let fits = |a, b| self.fit(a, b) != Fit::Impossible;
        let is_element = op != BinaryOp::Multiply && fits(whole.element(), other);
        let is_prefix = op == BinaryOp::Add
            && matches!(other, Ty::Aggregate(..))
            && fits(whole, other.element());
        let is_certain = !(is_element && may_be_aggregate(other) || is_prefix);
        let added = if matches!(other, Ty::Aggregate(..)) {
            other.element()
        } else {
            other
        };
        let are_instances =
            |a, b| self.facts.may_be(a, ty::ENTITY) && self.facts.may_be(b, ty::ENTITY);
        let is_valid = match op {
            // What receives a union decides which entities it may hold.
            BinaryOp::Add => {
                is_element
                    || is_prefix
                    || fits(whole, other)
                    || are_instances(whole.element(), added)
            }
            _ if may_be_aggregate(other) => is_element || self.comparable(whole, other, operator),
            _ => self.comparable(whole.element(), other, operator),
        };
        is_valid.then(|| match op {
            BinaryOp::Add if !is_certain && *added != Ty::Faulty => Ty::aggregate(kind, Ty::Any),
            BinaryOp::Add => Ty::aggregate(kind, whole.element().clone().or(added)),
            BinaryOp::Multiply if b.name_kind().is_some() => b.clone(),
            _ if matches!(a, Ty::Aggregate(..)) => a.clone(),
            _ => Ty::aggregate(kind, Ty::Any),
        })
    }

    fn mismatch(&mut self, op: BinaryOp, operator: Span, left: &Typed, right: &Typed) -> Typed {
        let spelling = self.program.sources.text(operator);
        let (a, b) = (self.describe(&left.ty), self.describe(&right.ty));
        let report = Report::new(
            Code::TypeMismatch,
            operator,
            format!("`{spelling}` cannot be applied to {a} and {b}"),
        )
        .label(left.expr.span, a)
        .label(right.expr.span, b);
        let help = "AND, OR and XOR bind more tightly than comparisons: \
                    put each comparison in parentheses";
        let mut fault = self.fault(match op {
            BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => report.help(help),
            _ => report,
        });
        fault.expr.span = left.expr.span.to(right.expr.span);
        fault
    }

    pub fn interval(
        &mut self,
        [low_op, high_op]: [BinaryOp; 2],
        operands: &[ast::Expr; 3],
        span: Span,
    ) -> Typed {
        let [low, item, high] = operands.each_ref().map(|operand| self.expr(operand));
        let item = self.require(
            item,
            !(ty::ENTITY | ty::AGGREGATE),
            "an interval needs a value that has an order",
        );
        let [low, high] = [low, high].map(|limit| Box::new(self.coerce(limit, &item.ty, None)));
        Typed::new(
            ExprKind::Interval {
                low,
                low_op,
                item: Box::new(item.expr),
                high_op,
                high,
            },
            span,
            Ty::Logical,
        )
    }
}

fn arithmetic(a: &Ty, b: &Ty) -> Ty {
    if (a, b) == (&Ty::Integer, &Ty::Integer) {
        Ty::Integer
    } else {
        Ty::Real
    }
}

fn is_comparison(op: BinaryOp) -> bool {
    use BinaryOp::{
        Equal, Greater, GreaterEqual, Identical, Less, LessEqual, NotEqual, NotIdentical,
    };
    matches!(
        op,
        Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Identical | NotIdentical
    )
}

/// Whether both read the same variable or attribute in the same way.
fn is_same_value(a: &Expr, b: &Expr) -> bool {
    let is_same_part = |a: &Expr, b: &Expr| match (&a.kind, &b.kind) {
        (ExprKind::Integer(a), ExprKind::Integer(b)) => a == b,
        _ => is_same_value(a, b),
    };
    let are_same = |a: &[Expr], b: &[Expr]| a.iter().zip(b).all(|(a, b)| is_same_part(a, b));
    match (&a.kind, &b.kind) {
        (ExprKind::SelfValue, ExprKind::SelfValue) => true,
        (ExprKind::Variable(a), ExprKind::Variable(b)) => a == b,
        (ExprKind::Constant(a), ExprKind::Constant(b)) => a == b,
        (ExprKind::Group { base, .. }, _) => is_same_value(base, b),
        (_, ExprKind::Group { base, .. }) => is_same_value(a, base),
        (
            ExprKind::Attribute {
                base: a,
                candidates: x,
            },
            ExprKind::Attribute {
                base: b,
                candidates: y,
            },
        ) => x == y && is_same_value(a, b),
        (ExprKind::Index { base: a, index: x }, ExprKind::Index { base: b, index: y }) => {
            is_same_part(x, y) && is_same_value(a, b)
        }
        (ExprKind::Builtin(f, a), ExprKind::Builtin(g, b)) => f == g && are_same(a, b),
        (ExprKind::Call(f, a), ExprKind::Call(g, b)) => f == g && are_same(a, b),
        _ => false,
    }
}
