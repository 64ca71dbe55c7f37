//! Where a value takes the type of the place that it is put in.

use super::body::BodyBuilder;
use super::code::{Operator, Value};
use super::table_builder::Scope;
use super::types::Type;
use crate::ir::{self, AggregateKind, Underlying};

impl<'s> BodyBuilder<'_, 's> {
    /// The aggregate that a type is, under any number of new names. `AGGREGATE OF` is none, since it
    /// leaves a value as it is.
    pub fn as_aggregate(&self, ty: &'s ir::Type) -> Option<&'s ir::Aggregate> {
        match bare(self.schema, ty) {
            ir::Type::Aggregate(aggregate) if aggregate.kind != AggregateKind::General => {
                Some(aggregate)
            }
            _ => None,
        }
    }

    pub fn parameter_type(&mut self, ty: &'s ir::Type) -> Option<Type> {
        self.as_aggregate(ty)
            .map(|_| self.tables.ty(ty, Scope::Parameter))
    }

    /// `expression` as a value of `ty`.
    pub fn converted(&mut self, expression: &'s ir::Expr, ty: &'s ir::Type) -> Value {
        let value = self.value(expression);
        let own_type = match (&expression.kind, &value) {
            (ir::ExprKind::Variable(id), Value::Variable(_)) => self.places[id].root_type,
            (ir::ExprKind::Call(function, _), Value::Call(..)) => {
                self.schema[*function].result.as_ref()
            }
            _ => None,
        };
        let has_type = self.as_aggregate(ty).is_some()
            && !has_computed_bounds(ty)
            && own_type.is_some_and(|own| {
                self.tables.ty(own, Scope::Variable) == self.tables.ty(ty, Scope::Variable)
            });
        if has_type {
            value
        } else {
            self.convert(value, ty)
        }
    }

    pub fn convert(&mut self, value: Value, ty: &'s ir::Type) -> Value {
        let has_own_name = matches!(ty, ir::Type::Defined(id) if matches!(self.schema[*id].underlying, Underlying::Type(_)));
        let mut value = match (value, ty) {
            (Value::Indeterminate, _) => return Value::Indeterminate,
            (Value::Integer(whole), ir::Type::Real { .. }) => return Value::Real(whole as f64),
            (value, _) if has_own_name || self.as_aggregate(ty).is_some() => {
                Value::Conform(Box::new(value), self.tables.ty(ty, Scope::Variable))
            }
            (value, _) => return value,
        };
        for (level, aggregate) in (0..).zip(levels(ty)) {
            if let Some((low, high)) = aggregate
                .bounds
                .as_ref()
                .filter(|bounds| is_computed(bounds))
            {
                value = Value::Bounded(level, Box::new([value, self.bound(low), self.bound(high)]));
            }
        }
        value
    }

    /// The first value of a local that is filled element by element: an array of `?`, or an empty
    /// aggregate.
    pub fn vacant(&mut self, ty: &'s ir::Type) -> Value {
        let value = self.vacant_elements(ty);
        self.convert(value, ty)
    }

    fn vacant_elements(&mut self, ty: &'s ir::Type) -> Value {
        match self.as_aggregate(ty) {
            Some(ir::Aggregate {
                kind: AggregateKind::Array,
                bounds: Some((low, high)),
                element,
                ..
            }) => {
                let span =
                    Value::Operation(Operator::Subtract, vec![self.bound(high), self.bound(low)]);
                let count = Value::Operation(Operator::Add, vec![span, Value::Integer(1)]);
                Value::Repeated(vec![(self.vacant_elements(element), count)])
            }
            Some(_) => Value::Aggregate(Vec::new()),
            None => Value::Indeterminate,
        }
    }

    fn bound(&mut self, bound: &'s ir::Bound) -> Value {
        match bound {
            ir::Bound::Fixed(value) => Value::Integer(*value),
            ir::Bound::Unbounded => Value::Indeterminate,
            ir::Bound::Computed(value) => self.value(value),
        }
    }
}

/// A type without its new names. An enumeration or SELECT stays `Defined`.
pub(crate) fn bare<'s>(schema: &'s ir::Schema, mut ty: &'s ir::Type) -> &'s ir::Type {
    while let ir::Type::Defined(id) = ty
        && let Underlying::Type(underlying) = &schema[*id].underlying
    {
        ty = underlying;
    }
    ty
}

/// The aggregates that a type spells out, from the outermost.
fn levels(ty: &ir::Type) -> impl Iterator<Item = &ir::Aggregate> {
    fn aggregate(ty: &ir::Type) -> Option<&ir::Aggregate> {
        if let ir::Type::Aggregate(aggregate) = ty {
            Some(aggregate)
        } else {
            None
        }
    }
    std::iter::successors(aggregate(ty), |outer| aggregate(&outer.element))
}

fn is_computed((low, high): &(ir::Bound, ir::Bound)) -> bool {
    matches!(low, ir::Bound::Computed(_)) || matches!(high, ir::Bound::Computed(_))
}

fn has_computed_bounds(ty: &ir::Type) -> bool {
    levels(ty).any(|aggregate| aggregate.bounds.as_ref().is_some_and(is_computed))
}
