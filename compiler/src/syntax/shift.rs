//! Moves a syntax tree to another place in its file, after an edit before it.
//!
//! Each struct is taken apart in full, so a new field cannot be forgotten here.

use super::ast::*;
use crate::source::Span;

pub trait Shift {
    /// `by` is in bytes, and wraps around for a move towards the start.
    fn shift(&mut self, by: u32);
}

impl Shift for Span {
    fn shift(&mut self, by: u32) {
        (self.start, self.end) = (self.start.wrapping_add(by), self.end.wrapping_add(by));
    }
}

impl<T: Shift> Shift for [T] {
    fn shift(&mut self, by: u32) {
        self.iter_mut().for_each(|part| part.shift(by));
    }
}

impl<T: Shift> Shift for Vec<T> {
    fn shift(&mut self, by: u32) {
        self.as_mut_slice().shift(by);
    }
}

impl<T: Shift> Shift for Option<T> {
    fn shift(&mut self, by: u32) {
        self.as_mut_slice().shift(by);
    }
}

impl<A: Shift, B: Shift> Shift for (A, B) {
    fn shift(&mut self, by: u32) {
        self.0.shift(by);
        self.1.shift(by);
    }
}

impl<T: Shift> Shift for Rule<T> {
    fn shift(&mut self, by: u32) {
        let Self { label, span, body } = self;
        label.shift(by);
        span.shift(by);
        body.shift(by);
    }
}

impl Shift for Declaration {
    fn shift(&mut self, by: u32) {
        let Self {
            name,
            span,
            head_end,
            kind,
        } = self;
        *head_end = head_end.wrapping_add(by);
        name.shift(by);
        span.shift(by);
        kind.shift(by);
    }
}

/// For each type, its patterns, each with the bindings that hold spans.
macro_rules! shift_parts {
    ($($ty:ty: $($pattern:pat => [$($part:ident),*]),+;)*) => {$(
        impl Shift for $ty {
            fn shift(&mut self, by: u32) {
                match self {
                    $($pattern => { $($part.shift(by);)* })+
                }
            }
        }
    )*};
}

shift_parts! {
    Name: Self { span, symbol: _ } => [span];
    DeclarationKind:
        Self::Entity(entity) => [entity],
        Self::Type(ty) => [ty],
        Self::Constant(Constant { ty, value }) => [ty, value],
        Self::Function(algorithm) | Self::Rule(algorithm) => [algorithm],
        Self::SubtypeConstraint(entity, subtypes) => [entity, subtypes];
    Entity: Self { subtypes, supertypes, attributes, unique_rules, where_rules }
        => [subtypes, supertypes, attributes, unique_rules, where_rules];
    Subtypes: Self { total_over, expression, is_abstract: _ } => [total_over, expression];
    SupertypeExpr:
        Self::Entity(name) => [name],
        Self::OneOf(operands) | Self::And(operands) | Self::AndOr(operands) => [operands];
    AttributeClause: Self { span, names, ty, kind } => [span, names, ty, kind];
    AttributeName: Self { name, redeclares } => [name, redeclares];
    AttributeRef: Self { entity, name } => [entity, name];
    AttributeKind:
        Self::Explicit { optional: _ } => [],
        Self::Derived(value) => [value],
        Self::Inverse(reference) => [reference];
    DefinedType: Self { underlying, where_rules } => [underlying, where_rules];
    Underlying:
        Self::Type(ty) => [ty],
        Self::Enumeration(choices) | Self::Select(choices) => [choices];
    Choices: Self { based_on, names, extensible: _, generic_entity: _ } => [based_on, names];
    Type: Self { span, aggregations, base } => [span, aggregations, base];
    Aggregation: Self { bounds, kind: _, optional: _, unique: _ } => [bounds];
    BaseType:
        Self::Boolean | Self::Logical | Self::Integer | Self::Number => [],
        Self::Real(None) | Self::String(None) | Self::Binary(None) => [],
        Self::Real(Some(size)) | Self::String(Some((size, _))) | Self::Binary(Some((size, _))) => [size],
        Self::Named(name) => [name],
        Self::Generic(label) | Self::GenericEntity(label) => [label];
    Algorithm: Self { variables, result, entities, declarations, body, where_rules }
        => [variables, result, entities, declarations, body, where_rules];
    Variables: Self { names, ty, initial, role: _ } => [names, ty, initial];
    Statement: Self { kind, span } => [kind, span];
    StatementKind:
        Self::Assign(place, value) => [place, value],
        Self::Alias(name, target, body) => [name, target, body],
        Self::If(condition, then, otherwise) => [condition, then, otherwise],
        Self::Case(selector, actions, otherwise) => [selector, actions, otherwise],
        Self::Repeat(repeat) => [repeat],
        Self::Call(name, arguments) => [name, arguments],
        Self::Insert(arguments) | Self::Remove(arguments) => [arguments],
        Self::Return(value) => [value],
        Self::Escape | Self::Skip => [];
    Repeat: Self { counter, while_condition, until_condition, body }
        => [counter, while_condition, until_condition, body];
    Counter: Self { name, from, to, by } => [name, from, to, by];
    Expr: Self { kind, span, height: _ } => [kind, span];
    ExprKind:
        Self::Indeterminate | Self::SelfValue | Self::Logical(_) => [],
        Self::Integer(_) | Self::Real(_) | Self::String(_) | Self::Binary(_) => [],
        Self::Name(name) => [name],
        Self::Call(name, arguments) | Self::Builtin(_, name, arguments) => [name, arguments],
        Self::Attribute(base, name) | Self::Group(base, name) => [base, name],
        Self::Index(base, index, None) => [base, index],
        Self::Index(base, low, Some(high)) => [base, low, high],
        Self::Unary(_, operand) => [operand],
        Self::Operation(_, operator, operands) => [operator, operands],
        Self::Interval(_, operands) => [operands],
        Self::Aggregate(elements) => [elements],
        Self::Query(name, parts) => [name, parts];
}
