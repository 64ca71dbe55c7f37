//! Visits every type, expression and statement of a declaration, outer ones first.

/// The one walk, for reading or with `mut` for changing. It expects a type `Visit`.
macro_rules! walk {
    ($($mut:tt)?) => {
        use crate::ir::{
            AttributeKind, Bound, DeclarationId, Expr, ExprKind, Local, Schema, Span, Statement,
            StatementKind, Type, Underlying, WhereRule,
        };

        pub enum Part<'a> {
            Type(&'a $($mut)? Type),
            Expr(&'a $($mut)? ExprKind, Span),
            Statement(&'a $($mut)? StatementKind, Span),
        }

        /// An entity includes its own attributes.
        pub fn declaration<'a>(schema: &'a $($mut)? Schema, id: DeclarationId, visit: Visit<'_, 'a>) {
            match id {
                DeclarationId::Entity(id) => {
                    let entity = &$($mut)? schema.entities[id.index()];
                    for id in &entity.attributes {
                        let attribute = &$($mut)? schema.attributes[id.index()];
                        ty(&$($mut)? attribute.ty, visit);
                        if let AttributeKind::Derived(value) = &$($mut)? attribute.kind {
                            expr(value, visit);
                        }
                    }
                    rules(&$($mut)? entity.where_rules, visit);
                }
                DeclarationId::Type(id) => {
                    let defined = &$($mut)? schema.types[id.index()];
                    if let Underlying::Type(underlying) = &$($mut)? defined.underlying {
                        ty(underlying, visit);
                    }
                    rules(&$($mut)? defined.where_rules, visit);
                }
                DeclarationId::Constant(id) => {
                    let constant = &$($mut)? schema.constants[id.index()];
                    ty(&$($mut)? constant.ty, visit);
                    expr(&$($mut)? constant.value, visit);
                }
                DeclarationId::Function(id) => {
                    let function = &$($mut)? schema.functions[id.index()];
                    for parameter in &$($mut)? function.parameters {
                        ty(&$($mut)? parameter.ty, visit);
                    }
                    if let Some(result) = &$($mut)? function.result {
                        ty(result, visit);
                    }
                    locals(&$($mut)? function.locals, visit);
                    block(&$($mut)? function.body, visit);
                }
                DeclarationId::Rule(id) => {
                    let rule = &$($mut)? schema.rules[id.index()];
                    locals(&$($mut)? rule.locals, visit);
                    block(&$($mut)? rule.body, visit);
                    rules(&$($mut)? rule.where_rules, visit);
                }
            }
        }

        fn rules<'a>(rules: &'a $($mut)? [WhereRule], visit: Visit<'_, 'a>) {
            for rule in rules {
                expr(&$($mut)? rule.condition, visit);
            }
        }

        fn locals<'a>(locals: &'a $($mut)? [Local], visit: Visit<'_, 'a>) {
            for local in locals {
                ty(&$($mut)? local.ty, visit);
                exprs(&$($mut)? local.initial, visit);
            }
        }

        pub fn ty<'a>(declared: &'a $($mut)? Type, visit: Visit<'_, 'a>) {
            visit(Part::Type(declared));
            match declared {
                Type::Real { precision: Some(precision) } => bound(precision, visit),
                Type::String(Some(width)) | Type::Binary(Some(width)) => {
                    bound(&$($mut)? width.limit, visit)
                }
                Type::Aggregate(aggregate) => {
                    if let Some((low, high)) = &$($mut)? aggregate.bounds {
                        bound(low, visit);
                        bound(high, visit);
                    }
                    ty(&$($mut)? aggregate.element, visit);
                }
                _ => {}
            }
        }

        fn bound<'a>(bound: &'a $($mut)? Bound, visit: Visit<'_, 'a>) {
            if let Bound::Computed(value) = bound {
                expr(value, visit);
            }
        }

        fn exprs<'a>(all: impl IntoIterator<Item = &'a $($mut)? Expr>, visit: Visit<'_, 'a>) {
            all.into_iter().for_each(|one| expr(one, visit));
        }

        pub fn expr<'a>(whole: &'a $($mut)? Expr, visit: Visit<'_, 'a>) {
            visit(Part::Expr(&$($mut)? whole.kind, whole.span));
            match &$($mut)? whole.kind {
                ExprKind::Attribute { base, .. }
                | ExprKind::Group { base, .. }
                | ExprKind::Unary(_, base) => expr(base, visit),
                ExprKind::Index { base: first, index: second }
                | ExprKind::Operation(_, first, second)
                | ExprKind::Query { source: first, condition: second, .. } => {
                    exprs([&$($mut)? **first, second], visit)
                }
                ExprKind::Slice { base: first, low: second, high }
                | ExprKind::Interval { low: first, item: second, high, .. } => {
                    exprs([&$($mut)? **first, second, high], visit)
                }
                ExprKind::Aggregate(elements) => {
                    for (value, repetitions) in elements {
                        expr(value, visit);
                        exprs(repetitions, visit);
                    }
                }
                ExprKind::Call(_, arguments) | ExprKind::Builtin(_, arguments) => {
                    exprs(arguments, visit)
                }
                ExprKind::Construct(_, arguments) => {
                    for (_, value) in arguments {
                        expr(value, visit);
                    }
                }
                ExprKind::Indeterminate
                | ExprKind::Logical(_)
                | ExprKind::Integer(_)
                | ExprKind::Real(_)
                | ExprKind::String(_)
                | ExprKind::Binary(_)
                | ExprKind::TypeName(_)
                | ExprKind::RoleName { .. }
                | ExprKind::Item { .. }
                | ExprKind::SelfValue
                | ExprKind::Variable(_)
                | ExprKind::Constant(_)
                | ExprKind::Population(_)
                | ExprKind::Fault(_) => {}
            }
        }

        fn block<'a>(statements: &'a $($mut)? [Statement], visit: Visit<'_, 'a>) {
            for statement in statements {
                visit(Part::Statement(&$($mut)? statement.kind, statement.span));
                match &$($mut)? statement.kind {
                    StatementKind::Assign { place, value }
                    | StatementKind::Remove { place, position: value } => {
                        exprs([place, value], visit)
                    }
                    StatementKind::Insert { place, element, position } => {
                        exprs([place, element, position], visit)
                    }
                    StatementKind::Alias { target, body, .. } => {
                        expr(target, visit);
                        block(body, visit);
                    }
                    StatementKind::If { condition, then, otherwise } => {
                        expr(condition, visit);
                        block(then, visit);
                        block(otherwise, visit);
                    }
                    StatementKind::Case { selector, actions, otherwise } => {
                        expr(selector, visit);
                        for (labels, body) in actions {
                            exprs(labels, visit);
                            block(body, visit);
                        }
                        block(otherwise, visit);
                    }
                    StatementKind::Repeat(repeat) => {
                        if let Some(counter) = &$($mut)? repeat.counter {
                            exprs([&$($mut)? counter.from, &$($mut)? counter.to], visit);
                            exprs(&$($mut)? counter.by, visit);
                        }
                        exprs(&$($mut)? repeat.while_condition, visit);
                        exprs(&$($mut)? repeat.until_condition, visit);
                        block(&$($mut)? repeat.body, visit);
                    }
                    StatementKind::Call(_, arguments) => exprs(arguments, visit),
                    StatementKind::Return(value) => exprs(value, visit),
                    StatementKind::Escape | StatementKind::Skip | StatementKind::Fault(_) => {}
                }
            }
        }
    };
}

type Visit<'v, 'a> = &'v mut dyn FnMut(Part<'a>);

walk!();

pub mod changing {
    type Visit<'v, 'a> = &'v mut dyn FnMut(Part<'_>);

    walk!(mut);
}
