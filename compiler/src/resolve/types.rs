//! Data types, and the signatures of constants and algorithms.

use super::{Program, ScopeId};
use crate::diagnostic::{Code, Report};
use crate::ir::{self, AggregateKind, Bound, Named, Type, UnaryOp};
use crate::syntax::ast::{self, BaseType, ExprKind};

impl Program<'_> {
    /// Bounds that are not literals are left blank.
    fn try_type(&self, scope: ScopeId, syntax: &ast::Type) -> Result<Type, Option<Box<Report>>> {
        let width = |width: &Option<(Box<ast::Expr>, bool)>| {
            width.as_ref().map(|(limit, fixed)| ir::Width {
                limit: bound(limit),
                fixed: *fixed,
            })
        };
        let label = |label: &Option<ast::Name>| label.map(|label| self.text(label).to_owned());
        let base = match &syntax.base {
            BaseType::Boolean => Type::Boolean,
            BaseType::Logical => Type::Logical,
            BaseType::Integer => Type::Integer,
            BaseType::Number => Type::Number,
            BaseType::Real(precision) => Type::Real {
                precision: precision.as_deref().map(bound),
            },
            BaseType::String(limit) => Type::String(width(limit)),
            BaseType::Binary(limit) => Type::Binary(width(limit)),
            BaseType::Generic(name) => Type::Generic(label(name)),
            BaseType::GenericEntity(name) => Type::GenericEntity(label(name)),
            BaseType::Named(name) => match self.expect_named(scope, *name) {
                Ok(Named::Entity(id)) => Type::Entity(id),
                Ok(Named::Type(id)) => Type::Defined(id),
                Err(Some(report))
                    if report.is_of_unknown_name() && self.is_versioned(name.span) =>
                {
                    self.report(*report);
                    unresolved()
                }
                Err(report) => return Err(report),
            },
        };
        Ok(syntax
            .aggregations
            .iter()
            .rev()
            .fold(base, |element, level| {
                Type::Aggregate(Box::new(ir::Aggregate {
                    kind: level.kind,
                    bounds: level
                        .bounds
                        .as_ref()
                        .map(|(low, high)| (bound(low), bound(high))),
                    optional: level.optional,
                    unique: level.unique,
                    element,
                }))
            }))
    }

    pub(super) fn resolve_type(&self, scope: ScopeId, syntax: &ast::Type) -> Type {
        self.reported(self.try_type(scope, syntax))
            .unwrap_or_else(unresolved)
    }

    /// For a defined type or a constant, which need a type that values can have.
    pub(super) fn resolve_instantiable_type(&self, scope: ScopeId, syntax: &ast::Type) -> Type {
        let is_general = matches!(
            syntax.base,
            BaseType::Generic(_) | BaseType::GenericEntity(_)
        ) || syntax
            .aggregations
            .iter()
            .any(|level| level.kind == AggregateKind::General);
        if is_general {
            let message = "GENERIC and AGGREGATE are for parameters, variables and attributes only";
            self.report(Report::new(Code::Misplaced, syntax.span, message));
        }
        if syntax
            .aggregations
            .iter()
            .any(|level| level.kind == AggregateKind::Array && level.bounds.is_none())
        {
            self.report(Report::new(
                Code::InvalidBounds,
                syntax.span,
                "this ARRAY needs bounds, such as `[1:3]`",
            ));
        }
        self.resolve_type(scope, syntax)
    }

    pub(super) fn resolve_signatures(&mut self) {
        for (index, constant) in self.constants.iter().enumerate() {
            self.ir.constants[index].ty =
                self.resolve_instantiable_type(constant.scope, &constant.syntax.ty);
        }
        for (index, function) in self.functions.iter().enumerate() {
            let result = function.syntax.result.as_ref();
            self.ir.functions[index].result =
                result.map(|ty| self.resolve_type(function.scope, ty));
        }
        for (index, rule) in self.rules.iter().enumerate() {
            let entities = rule.syntax.entities.iter();
            let entities =
                entities.filter_map(|name| self.reported(self.expect_entity(rule.scope, *name)));
            self.ir.rules[index].entities = entities.collect();
        }
        for scope in 0..self.scopes.len() {
            for index in 0..self.scopes[scope].variables.len() {
                let syntax = self.scopes[scope].variables[index].syntax;
                match self.try_type(scope, &syntax.ty) {
                    Ok(ty) => self.scopes[scope].variables[index].ty = ty,
                    Err(None) => {}
                    Err(Some(report)) => {
                        self.scopes[scope].variables[index].fault = Some(report.message.clone());
                        self.report(report.confined(!syntax.role.is_parameter()));
                    }
                }
            }
        }
    }
}

/// Holds an expression's place until it is checked.
pub(super) fn blank(expr: &ast::Expr) -> ir::Expr {
    ir::Expr {
        kind: ir::ExprKind::Indeterminate,
        span: expr.span,
    }
}

/// Stands for a type with a reported fault. No text can give this empty label.
pub(super) fn unresolved() -> Type {
    Type::Generic(Some(String::new()))
}

pub fn is_unresolved(ty: &Type) -> bool {
    matches!(ty, Type::Generic(Some(label)) if label.is_empty())
}

fn bound(expr: &ast::Expr) -> Bound {
    match &expr.kind {
        ExprKind::Indeterminate => Bound::Unbounded,
        ExprKind::Integer(value) => Bound::Fixed(*value),
        ExprKind::Unary(op @ (UnaryOp::Plus | UnaryOp::Negate), operand)
            if let ExprKind::Integer(value) = operand.kind =>
        {
            Bound::Fixed(if *op == UnaryOp::Negate {
                -value
            } else {
                value
            })
        }
        _ => Bound::Computed(Box::new(blank(expr))),
    }
}
