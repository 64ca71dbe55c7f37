//! Calls of functions, procedures, built-in functions and entity constructors.

use super::checker::{Checker, Typed};
use super::ty::{self, Kinds, NameKind, Ty};
use crate::diagnostic::{Code, Report};
use crate::ir::{
    AggregateKind, AttributeId, AttributeKind, Builtin, DeclarationId, EntityId, Expr, ExprKind,
    FunctionId, Named,
};
use crate::resolve::Target;
use crate::source::Span;
use crate::syntax::ast::{self, Name, Role};
use crate::syntax::{BUILTINS, Symbol};

impl Checker<'_> {
    pub fn call(&mut self, name: Name, arguments: &[ast::Expr], span: Span) -> Typed {
        let program = self.program;
        let pick = |target| match target {
            Target::Declaration(DeclarationId::Function(id)) if program.ir[id].result.is_none() => {
                None
            }
            Target::Declaration(id @ (DeclarationId::Function(_) | DeclarationId::Entity(_))) => {
                Some(id)
            }
            _ => None,
        };
        match program.expect(
            self.scope,
            name,
            (Code::UnknownName, "function or entity"),
            pick,
        ) {
            Ok(DeclarationId::Function(id)) => match self.arguments(id, name, arguments) {
                Ok((arguments, ty)) => Typed::new(ExprKind::Call(id, arguments), span, ty),
                Err(message) => Typed::new(ExprKind::Fault(message), span, Ty::Faulty),
            },
            Ok(DeclarationId::Entity(id)) => self.construct(id, name, arguments, span),
            other => {
                self.check_only(arguments);
                let builtins = BUILTINS.iter().map(|(name, _)| *name);
                let report = other.err().flatten().map(|report| match report.help {
                    None if report.code == Code::UnknownName => {
                        Box::new(report.suggest(program.suggestion(program.text(name), builtins)))
                    }
                    _ => report,
                });
                match self.lookup_fault(report, span) {
                    absent if matches!(absent.expr.kind, ExprKind::Aggregate(_)) => {
                        Typed::new(ExprKind::Indeterminate, span, absent.ty)
                    }
                    fault => fault,
                }
            }
        }
    }

    /// Finds the faults in expressions that a fault around them will replace.
    pub fn check_only(&mut self, expressions: &[ast::Expr]) {
        for expression in expressions {
            self.expr(expression);
        }
    }

    pub fn wrong_count(
        &mut self,
        name: &str,
        span: Span,
        wanted: usize,
        arguments: &[ast::Expr],
    ) -> Report {
        self.check_only(arguments);
        let plural = if wanted == 1 { "" } else { "s" };
        Report::new(
            Code::ArgumentCount,
            span,
            format!(
                "`{name}` takes {wanted} argument{plural}, but is given {}",
                arguments.len()
            ),
        )
    }

    /// The arguments with the captured variables, and the result's type. The error is a fault's message.
    pub fn arguments(
        &mut self,
        id: FunctionId,
        name: Name,
        arguments: &[ast::Expr],
    ) -> Result<(Vec<Expr>, Ty), String> {
        let program = self.program;
        let callee = program.functions[id.index()];
        let parameters =
            &program.scopes[callee.scope].variables[..self.parameter_count(callee.scope)];
        if parameters.len() != arguments.len() {
            let report =
                self.wrong_count(program.text(name), name.span, parameters.len(), arguments);
            return Err(self.report(report.label(callee.name.span, "declared here")));
        }
        let mut lowered = Vec::with_capacity(arguments.len());
        let (result, mut labelled) = (callee.syntax.result.as_ref(), None::<Ty>);
        for (parameter, argument) in parameters.iter().zip(arguments) {
            let wanted = self.facts.ty(&parameter.ty);
            let value = match parameter.syntax.role {
                Role::VarParameter => self.place(argument, true)?,
                _ => self.expr_like(argument, &wanted),
            };
            self.lint_argument(&value.expr);
            if result
                .and_then(type_label)
                .is_some_and(|label| type_label(&parameter.syntax.ty) == Some(label))
            {
                let given = value.ty.inside(parameter.syntax.ty.aggregations.len());
                labelled =
                    Some(labelled.map_or_else(|| given.clone(), |earlier| earlier.or(given)));
            }
            let value = self.coerce(value, &wanted, Some(parameter.syntax.ty.span));
            if let (Role::VarParameter, ExprKind::Fault(message)) =
                (parameter.syntax.role, &value.kind)
            {
                return Err(message.clone());
            }
            lowered.push(value);
        }
        let captures = self.captures(callee.scope).to_vec();
        if !captures.is_empty() && !self.in_algorithm {
            let message =
                "a nested type's call of a function that uses outer variables is not evaluated";
            return Err(self.report(Report::new(Code::OuterVariable, name.span, message)));
        }
        for (slot, is_assigned) in captures {
            if is_assigned {
                self.write(slot, name.span)?;
            }
            lowered.push(Expr {
                kind: ExprKind::Variable(self.read(slot)),
                span: name.span,
            });
        }
        let ty = match (result.zip(labelled), &program.ir[id].result) {
            (Some((result, base)), _) => result
                .aggregations
                .iter()
                .rfold(base, |element, level| Ty::aggregate(level.kind, element)),
            (None, declared) => declared.as_ref().map_or(Ty::Any, |ty| self.facts.ty(ty)),
        };
        Ok((lowered, ty))
    }

    fn construct(
        &mut self,
        id: EntityId,
        name: Name,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Typed {
        let (program, ir) = (self.program, &self.program.ir);
        let is_own_slot = |attribute: &AttributeId| {
            ir[*attribute].redeclares.is_none()
                && matches!(ir[*attribute].kind, AttributeKind::Explicit { .. })
        };
        let mut attributes: Vec<AttributeId> = ir[id]
            .attributes
            .iter()
            .copied()
            .filter(is_own_slot)
            .collect();
        let own_count = attributes.len();
        if own_count != arguments.len() {
            attributes = ir[id].layout.iter().map(|slot| slot.root).collect();
        }
        if attributes.len() != arguments.len() {
            let report = self
                .wrong_count(program.text(name), name.span, own_count, arguments)
                .label(program.entities[id.index()].name.span, "declared here")
                .help("give its own explicit attributes, and join supertypes with `||`");
            let is_echo = program.incomplete.contains(&Named::Entity(id));
            return self.lookup_fault((!is_echo).then(|| Box::new(report)), span);
        }
        let set = attributes
            .into_iter()
            .zip(arguments)
            .map(|(attribute, argument)| {
                let declared = program.attributes[attribute.index()].1.ty.span;
                (
                    attribute,
                    self.value_for(argument, &self.facts.ty(&ir[attribute].ty), declared),
                )
            });
        Typed::new(ExprKind::Construct(id, set.collect()), span, Ty::Entity(id))
    }

    pub fn builtin(
        &mut self,
        builtin: Builtin,
        name: Name,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Typed {
        let (text, parameters) = (self.program.text(name), parameters(builtin));
        if parameters.len() != arguments.len() {
            let report = self.wrong_count(text, name.span, parameters.len(), arguments);
            return self.fault(report);
        }
        let mut values: Vec<Typed> = Vec::with_capacity(arguments.len());
        for (&(kinds, noun), argument) in parameters.iter().zip(arguments) {
            let value =
                self.expr_like(argument, values.first().map_or(&Ty::Any, |first| &first.ty));
            values.push(self.require(value, kinds, format_args!("`{text}` takes {noun}")));
        }
        let names = |kind| Ty::aggregate(AggregateKind::Set, Ty::Name(kind));
        let ty = match builtin {
            Builtin::Abs if values[0].ty == Ty::Integer => Ty::Integer,
            Builtin::Blength
            | Builtin::Hibound
            | Builtin::Hiindex
            | Builtin::Length
            | Builtin::Lobound
            | Builtin::Loindex
            | Builtin::Sizeof => Ty::Integer,
            Builtin::Exists | Builtin::Odd | Builtin::ValueIn | Builtin::ValueUnique => Ty::Logical,
            Builtin::Format => Ty::String,
            Builtin::Nvl => values[0].ty.clone().or(&values[1].ty),
            Builtin::Typeof => names(NameKind::Type),
            Builtin::Rolesof => names(NameKind::Role),
            Builtin::Usedin => {
                let role = &mut values[1].expr;
                self.read_as_names(role, NameKind::Role);
                Ty::aggregate(
                    AggregateKind::Bag,
                    match role.kind {
                        ExprKind::RoleName { entity, .. } => Ty::Entity(entity),
                        _ => Ty::AnyEntity,
                    },
                )
            }
            _ => Ty::Real,
        };
        Typed::new(
            ExprKind::Builtin(
                builtin,
                values.into_iter().map(|value| value.expr).collect(),
            ),
            span,
            ty,
        )
    }
}

/// The `t` of `GENERIC : t`, which ties a result's type to an argument's.
fn type_label(ty: &ast::Type) -> Option<Symbol> {
    match ty.base {
        ast::BaseType::Generic(label) | ast::BaseType::GenericEntity(label) => Some(label?.symbol),
        _ => None,
    }
}

fn parameters(builtin: Builtin) -> &'static [(Kinds, &'static str)] {
    const ANY: (Kinds, &str) = (ty::ANY, "any value");
    const NUMBER: (Kinds, &str) = (ty::NUMBER, "a number");
    const STRING: (Kinds, &str) = (ty::STRING, "a string");
    const AGGREGATE: (Kinds, &str) = (ty::AGGREGATE, "an aggregate");
    match builtin {
        Builtin::Abs
        | Builtin::Acos
        | Builtin::Asin
        | Builtin::Cos
        | Builtin::Exp
        | Builtin::Log
        | Builtin::Log2
        | Builtin::Log10
        | Builtin::Odd
        | Builtin::Sin
        | Builtin::Sqrt
        | Builtin::Tan => &[NUMBER],
        Builtin::Atan => &[NUMBER, NUMBER],
        Builtin::Blength => &[(ty::BINARY, "a binary")],
        Builtin::Exists | Builtin::Typeof | Builtin::Rolesof => &[ANY],
        Builtin::Format => &[NUMBER, STRING],
        Builtin::Hibound
        | Builtin::Hiindex
        | Builtin::Lobound
        | Builtin::Loindex
        | Builtin::Sizeof
        | Builtin::ValueUnique => &[AGGREGATE],
        Builtin::Length | Builtin::Value => &[STRING],
        Builtin::Nvl => &[ANY, ANY],
        Builtin::Usedin => &[ANY, STRING],
        Builtin::ValueIn => &[AGGREGATE, ANY],
    }
}
