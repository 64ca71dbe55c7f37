//! Lowers expressions to conditions, with the shortcuts that rules gain most from.

use super::body::BodyBuilder;
use super::code::{Condition, Operator, Test, Value};
use crate::ir::{self, BinaryOp, Builtin, ExprKind, Named, UnaryOp};

impl<'s> BodyBuilder<'_, 's> {
    pub fn test(&mut self, expression: &'s ir::Expr) -> Condition {
        self.amended(expression)
            .map(Condition::Of)
            .or_else(|| self.logical_operation(expression))
            .unwrap_or_else(|| Condition::Of(self.value(expression)))
    }

    /// `None` unless the expression is one that always gives a LOGICAL.
    pub fn logical_operation(&mut self, expression: &'s ir::Expr) -> Option<Condition> {
        Some(match &expression.kind {
            ExprKind::Logical(value) => Condition::Constant(*value),
            ExprKind::Unary(UnaryOp::Not, operand) => not(self.test(operand)),
            ExprKind::Operation(BinaryOp::And, ..) => {
                Condition::And(self.chain(BinaryOp::And, expression))
            }
            ExprKind::Operation(BinaryOp::Or, ..) => {
                Condition::Or(self.chain(BinaryOp::Or, expression))
            }
            ExprKind::Operation(BinaryOp::Xor, left, right) => {
                Condition::Xor(Box::new([self.test(left), self.test(right)]))
            }
            ExprKind::Operation(operator, left, right) => {
                match (relation(*operator)?, self.value(left), self.value(right)) {
                    (test, left, right) if self.tables.has_shortcuts => {
                        comparison(test, left, right)
                    }
                    (test, left, right) => Condition::Test(test, vec![left, right]),
                }
            }
            ExprKind::Interval {
                low,
                low_op,
                item,
                high_op,
                high,
            } => {
                let inclusive = [low_op, high_op].map(|&operator| operator == BinaryOp::LessEqual);
                Condition::Interval(
                    Box::new([low, item, high].map(|operand| self.value(operand))),
                    inclusive,
                )
            }
            ExprKind::Builtin(builtin, arguments) => {
                let test = match builtin {
                    Builtin::Exists => Test::Exists,
                    Builtin::Odd => Test::Odd,
                    Builtin::ValueIn => Test::ValueIn,
                    Builtin::ValueUnique => Test::ValueUnique,
                    _ => return None,
                };
                Condition::Test(test, self.values(arguments))
            }
            _ => return None,
        })
    }

    /// The operands of a run of ANDs or of ORs. Their order means nothing in EXPRESS, so a call of
    /// a function waits for the plain comparisons after it, which often decide.
    fn chain(&mut self, operator: BinaryOp, expression: &'s ir::Expr) -> Vec<Condition> {
        let (mut operands, mut pending) = (Vec::<Condition>::new(), vec![expression]);
        while let Some(next) = pending.pop() {
            match &next.kind {
                ExprKind::Operation(inner, left, right) if *inner == operator => {
                    pending.extend([&**right, left])
                }
                _ => operands.push(self.test(next)),
            }
        }
        let calls =
            |condition: &Condition| condition.contains(&|value| matches!(value, Value::Call(..)));
        if let Some(first_call) = operands
            .iter()
            .position(calls)
            .filter(|_| self.tables.has_shortcuts)
        {
            operands[first_call..].sort_by_cached_key(|operand| !self.is_plain(operand));
        }
        operands
    }

    /// Whether it is quick and can meet no fault, so that it is safe to evaluate unguarded.
    fn is_plain(&self, condition: &Condition) -> bool {
        let is_costly = |value: &Value| match value {
            Value::Get(_, candidates) => candidates
                .iter()
                .any(|id| self.tables.is_ever_derived[id.index()]),
            Value::Operation(operator, _) => !matches!(
                operator,
                Operator::HiIndex | Operator::SizeOf | Operator::Index
            ),
            Value::Integer(_)
            | Value::Real(_)
            | Value::Text(_)
            | Value::Item(..)
            | Value::This
            | Value::Variable(_)
            | Value::Group(..) => false,
            _ => true,
        };
        matches!(condition, Condition::Test(..) | Condition::IsA(..))
            && !condition.contains(&is_costly)
    }
}

fn not(condition: Condition) -> Condition {
    match condition {
        Condition::Not(inner) => *inner,
        other => Condition::Not(Box::new(other)),
    }
}

fn relation(operator: BinaryOp) -> Option<Test> {
    Some(match operator {
        BinaryOp::Equal => Test::Equal,
        BinaryOp::NotEqual => Test::NotEqual,
        BinaryOp::Less => Test::Less,
        BinaryOp::LessEqual => Test::LessEqual,
        BinaryOp::Greater => Test::Greater,
        BinaryOp::GreaterEqual => Test::GreaterEqual,
        BinaryOp::Identical => Test::Identical,
        BinaryOp::NotIdentical => Test::NotIdentical,
        BinaryOp::In => Test::In,
        BinaryOp::Like => Test::Like,
        _ => return None,
    })
}

fn comparison(test: Test, left: Value, right: Value) -> Condition {
    match (test, left, right) {
        (Test::In, Value::TypeName(named), Value::Operation(Operator::TypeOf, mut of)) => {
            match named {
                Named::Entity(entity) => Condition::IsA(of.remove(0), entity),
                Named::Type(ty) => Condition::HasType(of.remove(0), ty),
            }
        }
        (Test::Greater | Test::NotEqual, Value::Count(query), Value::Integer(0))
        | (Test::GreaterEqual, Value::Count(query), Value::Integer(1))
        | (Test::Less | Test::NotEqual, Value::Integer(0), Value::Count(query)) => {
            Condition::Any(query)
        }
        (Test::Equal | Test::LessEqual, Value::Count(query), Value::Integer(0))
        | (Test::Less, Value::Count(query), Value::Integer(1))
        | (Test::Equal, Value::Integer(0), Value::Count(query)) => not(Condition::Any(query)),
        (test, left, right) => Condition::Test(test, vec![left, right]),
    }
}
