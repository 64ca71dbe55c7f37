//! Lowers expressions to values.

use super::body::{BodyBuilder, Place};
use super::code::{Operator, Query, Step, Value};
use super::joins;
use super::table_builder::split;
use super::types::CodeId;
use crate::ir::{self, BinaryOp, Builtin, ExprKind, UnaryOp};

impl<'s> BodyBuilder<'_, 's> {
    /// `None` unless an erratum gives the expression a twin.
    pub fn amended(&mut self, expression: &'s ir::Expr) -> Option<Value> {
        let twin = *self
            .tables
            .twins
            .get(&expression.span)
            .filter(|_| !self.is_amending)?;
        self.is_amending = true;
        let both = [self.value(expression), self.value(twin)];
        self.is_amending = false;
        Some(Value::Amended(Box::new(both)))
    }

    pub fn value(&mut self, expression: &'s ir::Expr) -> Value {
        if let Some(both) = self.amended(expression) {
            return both;
        }
        if let Some(condition) = self.logical_operation(expression) {
            return Value::Truth(Box::new(condition));
        }
        match &expression.kind {
            ExprKind::Indeterminate => Value::Indeterminate,
            ExprKind::Integer(value) => Value::Integer(*value),
            ExprKind::Real(value) => Value::Real(*value),
            ExprKind::String(text) => Value::Text(text.clone()),
            ExprKind::Binary(digits) => Value::Binary(digits.clone()),
            ExprKind::TypeName(named) => Value::TypeName(*named),
            ExprKind::RoleName { attribute, .. } => Value::RoleName(*attribute),
            ExprKind::Item { ty, name } => Value::Item(*ty, self.tables.symbol(name)),
            ExprKind::SelfValue => Value::This,
            ExprKind::Variable(id) => read(&self.places[id]),
            ExprKind::Constant(id) => Value::Constant(CodeId(id.0)),
            ExprKind::Population(entity) => Value::Population(*entity),
            ExprKind::Attribute { base, candidates } => Value::Get(
                Box::new(self.attribute_base(base, candidates)),
                candidates.clone(),
            ),
            ExprKind::Group { base, entity } => Value::Group(Box::new(self.value(base)), *entity),
            ExprKind::Index { base, index } => self.operation(Operator::Index, [&**base, index]),
            ExprKind::Slice { base, low, high } => {
                self.operation(Operator::Slice, [&**base, low, high])
            }
            ExprKind::Unary(UnaryOp::Negate, operand) => match self.value(operand) {
                Value::Integer(value @ 0..) => Value::Integer(-value),
                Value::Real(value) => Value::Real(-value),
                value => Value::Operation(Operator::Negate, vec![value]),
            },
            ExprKind::Unary(_, operand) => self.value(operand),
            ExprKind::Operation(BinaryOp::Combine, left, right) => self.combination(left, right),
            ExprKind::Operation(operator, left, right) => {
                self.operation(arithmetic(*operator), [&**left, right])
            }
            ExprKind::Aggregate(elements) if elements.iter().all(|(_, count)| count.is_none()) => {
                Value::Aggregate(self.values(elements.iter().map(|(element, _)| element)))
            }
            ExprKind::Aggregate(elements) => {
                let run = |(element, count): &'s (_, Option<_>)| {
                    (
                        self.value(element),
                        count.as_ref().map_or(Value::Integer(1), |n| self.value(n)),
                    )
                };
                Value::Repeated(elements.iter().map(run).collect())
            }
            ExprKind::Query {
                variable,
                source,
                condition,
            } => {
                let source = self.value(source);
                let query = Query {
                    source,
                    variable: self.declare(variable, None),
                    condition: self.test(condition),
                };
                Value::Query(Box::new(joins::indexed(query, &self.tables.plan.functions)))
            }
            ExprKind::Call(function, arguments) => {
                self.called.push(*function);
                Value::Call(*function, self.values(arguments))
            }
            ExprKind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            ExprKind::Construct(entity, arguments) => Value::Construct(
                vec![*entity],
                arguments
                    .iter()
                    .map(|(attribute, value)| (*attribute, self.value(value)))
                    .collect(),
            ),
            ExprKind::Fault(reason) => Value::Fault(reason.clone()),
            ExprKind::Logical(_) | ExprKind::Interval { .. } => {
                unreachable!("these are logical operations")
            }
        }
    }

    pub fn values(&mut self, expressions: impl IntoIterator<Item = &'s ir::Expr>) -> Vec<Value> {
        expressions
            .into_iter()
            .map(|expression| self.value(expression))
            .collect()
    }

    fn operation(
        &mut self,
        operator: Operator,
        operands: impl IntoIterator<Item = &'s ir::Expr>,
    ) -> Value {
        Value::Operation(operator, self.values(operands))
    }

    /// In `x\Entity.name` the group says nothing more if that entity declares the attribute.
    fn attribute_base(&mut self, base: &'s ir::Expr, candidates: &[ir::AttributeId]) -> Value {
        match (&base.kind, candidates) {
            (ExprKind::Group { base, entity }, [only]) if self.schema[*only].owner == *entity => {
                self.value(base)
            }
            _ => self.value(base),
        }
    }

    /// Constructors that are joined make one instance at once.
    fn combination(&mut self, left: &'s ir::Expr, right: &'s ir::Expr) -> Value {
        let [left, right] = [left, right].map(|operand| match self.value(operand) {
            Value::Group(base, entity) => Value::Partial(base, entity),
            other => other,
        });
        match (left, right) {
            (
                Value::Construct(mut entities, mut values),
                Value::Construct(more_entities, more_values),
            ) if self.tables.has_shortcuts => {
                entities.extend(more_entities);
                values.extend(more_values);
                Value::Construct(entities, values)
            }
            (left, right) => Value::Operation(Operator::Combine, vec![left, right]),
        }
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &'s [ir::Expr]) -> Value {
        let operator = match builtin {
            Builtin::Nvl => {
                return Value::Nvl(
                    Box::new(self.value(&arguments[0])),
                    Box::new(self.value(&arguments[1])),
                );
            }
            Builtin::Sizeof if self.tables.has_shortcuts => {
                return size_of(self.value(&arguments[0]));
            }
            Builtin::Sizeof => Operator::SizeOf,
            Builtin::Usedin => match arguments[1].kind {
                ExprKind::RoleName { entity, attribute } => {
                    return Value::UsedIn(Box::new(self.value(&arguments[0])), entity, attribute);
                }
                _ => Operator::UsedIn,
            },
            Builtin::Abs => Operator::Abs,
            Builtin::Acos => Operator::Acos,
            Builtin::Asin => Operator::Asin,
            Builtin::Atan => Operator::Atan,
            Builtin::Blength | Builtin::Length => Operator::Length,
            Builtin::Cos => Operator::Cos,
            Builtin::Exp => Operator::Exp,
            Builtin::Format => Operator::Format,
            Builtin::Hibound => Operator::HiBound,
            Builtin::Hiindex => Operator::HiIndex,
            Builtin::Lobound => Operator::LoBound,
            Builtin::Log => Operator::Log,
            Builtin::Log2 => Operator::Log2,
            Builtin::Log10 => Operator::Log10,
            Builtin::Loindex => Operator::LoIndex,
            Builtin::Rolesof => Operator::RolesOf,
            Builtin::Sin => Operator::Sin,
            Builtin::Sqrt => Operator::Sqrt,
            Builtin::Tan => Operator::Tan,
            Builtin::Typeof => Operator::TypeOf,
            Builtin::Value => Operator::Value,
            Builtin::Exists | Builtin::Odd | Builtin::ValueIn | Builtin::ValueUnique => {
                unreachable!("these are logical operations")
            }
        };
        self.operation(operator, arguments)
    }
}

fn arithmetic(operator: BinaryOp) -> Operator {
    match operator {
        BinaryOp::Add => Operator::Add,
        BinaryOp::Subtract => Operator::Subtract,
        BinaryOp::Multiply => Operator::Multiply,
        BinaryOp::Divide => Operator::Divide,
        BinaryOp::Div => Operator::Div,
        BinaryOp::Mod => Operator::Modulo,
        BinaryOp::Power => Operator::Power,
        _ => unreachable!("the others are logical operations"),
    }
}

pub(super) fn read(place: &Place) -> Value {
    place
        .path
        .iter()
        .cloned()
        .fold(Value::Variable(place.root), |base, step| match step {
            Step::Attribute(candidates) => Value::Get(Box::new(base), candidates),
            Step::Index(index) => Value::Operation(Operator::Index, vec![base, index]),
            Step::Slice(low, high) => Value::Operation(Operator::Slice, vec![base, low, high]),
        })
}

/// Counts without making the aggregate, where it can.
fn size_of(aggregate: Value) -> Value {
    if let Value::Operation(Operator::Multiply, operands) = &aggregate
        && let [
            Value::Aggregate(names),
            Value::Operation(Operator::TypeOf, of),
        ]
        | [
            Value::Operation(Operator::TypeOf, of),
            Value::Aggregate(names),
        ] = &operands[..]
        && let Some(mut names) = names.iter().map(as_type_name).collect::<Option<Vec<_>>>()
    {
        names.sort_unstable();
        names.dedup();
        let (entities, types) = split(&names);
        return Value::CountTypes(Box::new(of[0].clone()), entities, types);
    }
    match aggregate {
        Value::Query(query) => Value::Count(query),
        other => Value::Operation(Operator::SizeOf, vec![other]),
    }
}

fn as_type_name(value: &Value) -> Option<ir::Named> {
    if let Value::TypeName(named) = value {
        Some(*named)
    } else {
        None
    }
}
