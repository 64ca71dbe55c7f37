//! Strings that name a type or a role: `'SCHEMA.ENTITY'` and `'SCHEMA.ENTITY.ATTRIBUTE'`.
//!
//! Where a string meets TYPEOF, ROLESOF or USEDIN it is read generously. Anywhere else it becomes
//! a name only if the name's value is that very string.

use super::checker::Checker;
use super::ty::NameKind;
use crate::diagnostic::{Code, Report};
use crate::ir::{AttributeId, AttributeKind, BinaryOp, EntityId, Expr, ExprKind, Named};
use crate::resolve::{ScopeId, Target};
use crate::source::Span;

#[rustfmt::skip]
const SIMPLE_NAMES: [&str; 12] = [
    "ARRAY", "BAG", "BINARY", "BOOLEAN", "INTEGER", "LIST", "LOGICAL", "NUMBER", "REAL", "SET",
    "STRING", "AGGREGATE",
];

const ROOT: ScopeId = 0;

impl Checker<'_> {
    pub fn string(&self, text: &str) -> ExprKind {
        self.exact_name(text)
            .unwrap_or_else(|| ExprKind::String(text.to_owned()))
    }

    fn exact_name(&self, text: &str) -> Option<ExprKind> {
        let (program, ir) = (self.program, &self.program.ir);
        let (prefix, rest) = text.split_once('.')?;
        // In a rule file, its own name and that of any version stand for the schema at hand.
        let stands_for_root = || {
            let own = program.scopes[self.scope].schema;
            let own_name = program.text(program.scopes[own].name);
            ir.rule_schemas.iter().any(|name| name == own_name)
                && self.schema_named(prefix).is_some()
        };
        if text.bytes().any(|byte| byte.is_ascii_lowercase())
            || !(prefix.eq_ignore_ascii_case(&ir.name) || stands_for_root())
        {
            return None;
        }
        let (name, attribute) = rest
            .split_once('.')
            .map_or((rest, None), |(name, attribute)| (name, Some(attribute)));
        let named = program.find(ROOT, program.symbols.get(name)?, Target::named)?;
        match (named, attribute) {
            _ if !ir.name_of(named).eq_ignore_ascii_case(name) => None,
            (_, None) => Some(ExprKind::TypeName(named)),
            (Named::Entity(entity), Some(name)) => {
                let attribute = self.role(entity, name)?;
                let is_exact =
                    ir[attribute].owner == entity && ir[attribute].name.eq_ignore_ascii_case(name);
                is_exact.then_some(ExprKind::RoleName { entity, attribute })
            }
            (Named::Type(_), Some(_)) => None,
        }
    }

    /// For strings that are compared with TYPEOF or ROLESOF, or given to USEDIN.
    pub fn read_as_names(&mut self, expr: &mut Expr, kind: NameKind) {
        let is_aggregate = |expr: &Expr| matches!(expr.kind, ExprKind::Aggregate(_));
        match &mut expr.kind {
            ExprKind::String(text) => {
                if let Some(name) = self.resolve_name(text, kind, expr.span) {
                    expr.kind = name;
                }
            }
            ExprKind::TypeName(named) if kind == NameKind::Role => {
                let message = format!(
                    "this names `{}`, but no attribute of it",
                    self.program.ir.name_of(*named)
                );
                self.report(
                    Report::new(Code::UnknownRoleString, expr.span, message).help(ROLE_FORM),
                );
            }
            ExprKind::Aggregate(elements) => elements
                .iter_mut()
                .for_each(|(element, _)| self.read_as_names(element, kind)),
            ExprKind::Operation(
                BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply,
                left,
                right,
            ) if is_aggregate(left) || is_aggregate(right) => {
                self.read_as_names(left, kind);
                self.read_as_names(right, kind);
            }
            _ => {}
        }
    }

    /// A function may pass its argument on to TYPEOF or USEDIN, so warn of one that looks misspelt.
    pub fn lint_argument(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Aggregate(elements) => elements
                .iter()
                .for_each(|(element, _)| self.lint_argument(element)),
            ExprKind::String(text) => {
                let parts: Vec<&str> = text.split('.').collect();
                if matches!(parts.len(), 2 | 3)
                    && !parts.contains(&"")
                    && self.schema_named(parts[0]).is_some()
                {
                    self.resolve_name(
                        text,
                        if parts.len() == 2 {
                            NameKind::Type
                        } else {
                            NameKind::Role
                        },
                        expr.span,
                    );
                }
            }
            _ => {}
        }
    }

    /// "Did you mean" for one of the parts between the dots of a string.
    fn suggest_part(&self, report: Report, text: &str, part: usize, name: Option<&str>) -> Report {
        let place = self.places_of_parts(text, report.span).get(part).copied();
        Report {
            fix: place.zip(name.map(str::to_ascii_uppercase)),
            ..report.suggest(name)
        }
    }

    fn resolve_name(&mut self, text: &str, kind: NameKind, span: Span) -> Option<ExprKind> {
        let (program, ir) = (self.program, &self.program.ir);
        let parts: Vec<&str> = text.split('.').collect();
        self.note_string(text, span, true);
        match (kind, parts.as_slice()) {
            (NameKind::Role, [""]) => None,
            (NameKind::Type, [simple])
                if SIMPLE_NAMES
                    .iter()
                    .any(|name| name.eq_ignore_ascii_case(simple)) =>
            {
                None
            }
            (NameKind::Type, [prefix, name]) => self
                .named_in(text, [prefix, name], Code::UnknownTypeString, span)
                .map(ExprKind::TypeName),
            (NameKind::Role, [prefix, name, role]) => {
                let named = self.named_in(text, [prefix, name], Code::UnknownRoleString, span)?;
                let entity = match named {
                    Named::Entity(entity) if let Some(attribute) = self.role(entity, role) => {
                        return Some(ExprKind::RoleName { entity, attribute });
                    }
                    _ if program.incomplete.contains(&named) => return None,
                    Named::Entity(entity) => Some(entity),
                    Named::Type(_) => None,
                };
                let message = format!(
                    "`{}` has no explicit attribute `{role:.80}`, so this role matches nothing",
                    ir.name_of(named)
                );
                let explicit = entity
                    .iter()
                    .flat_map(|entity| &ir[*entity].layout)
                    .map(|slot| ir[slot.root].name.as_str());
                let report = Report::new(Code::UnknownRoleString, span, message);
                self.report(self.suggest_part(report, text, 2, program.suggestion(role, explicit)));
                None
            }
            (NameKind::Type, _) => {
                let report = Report::new(
                    Code::UnknownTypeString,
                    span,
                    "TYPEOF never gives this string",
                );
                self.report(match program.suggestion(text, SIMPLE_NAMES) {
                    Some(simple) => self.suggest_part(report, text, 0, Some(simple)),
                    None => report
                        .help("the name of an entity or defined type has the form 'SCHEMA.NAME'"),
                });
                None
            }
            (NameKind::Role, _) => {
                self.report(
                    Report::new(Code::UnknownRoleString, span, "this string names no role")
                        .help(ROLE_FORM),
                );
                None
            }
        }
    }

    /// What `prefix.name` means, with a warning if the prefix is wrong or there is no such name.
    fn named_in(
        &mut self,
        text: &str,
        [prefix, name]: [&str; 2],
        unknown: Code,
        span: Span,
    ) -> Option<Named> {
        let program = self.program;
        let (schema, symbol) = (self.schema_named(prefix), program.symbols.get(name));
        let in_scope = |scope| program.find(scope, symbol?, Target::named);
        if let Some(named) = schema.and_then(in_scope) {
            return Some(named);
        }
        let anywhere = || program.named.get(&symbol?)?.first().copied();
        let Some(named) = in_scope(self.scope).or_else(anywhere) else {
            let own_schema = program.scopes[self.scope].schema;
            if !symbol.is_some_and(|symbol| program.is_lost(symbol))
                && !program.scopes[own_schema].is_incomplete
            {
                let message = format!(
                    "there is no entity or type `{}`, so this string matches nothing",
                    shown(name)
                );
                let names = program.visible_names(schema.unwrap_or(self.scope), Target::named);
                let report = Report::new(unknown, span, message);
                self.report(self.suggest_part(report, text, 1, program.suggestion(name, names)));
            }
            return None;
        };
        let declarer = &program.ir.declaration(named.into()).1.schema;
        let message = match schema {
            Some(schema) if schema == ROOT || declarer.eq_ignore_ascii_case(prefix) => {
                return Some(named);
            }
            Some(_) => format!("`{name}` is not in the schema `{prefix}`"),
            None => format!("there is no schema `{}`", shown(prefix)),
        };
        let meaning = format!("{declarer}.{name}").to_ascii_uppercase();
        self.report(
            Report::new(Code::ForeignPrefix, span, message)
                .help(format!("it is read as '{meaning}'")),
        );
        Some(named)
    }

    /// The root of the explicit attribute with this name.
    fn role(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        let ir = &self.program.ir;
        let found = self
            .program
            .attributes_of(entity, self.program.symbols.get(name)?);
        found
            .iter()
            .map(|id| ir[*id].root)
            .find(|root| matches!(ir[*root].kind, AttributeKind::Explicit { .. }))
    }
}

const ROLE_FORM: &str = "a role has the form 'SCHEMA.ENTITY.ATTRIBUTE'";

/// A part of a string, fit for a one-line message.
fn shown(text: &str) -> String {
    text.chars()
        .take(120)
        .flat_map(char::escape_debug)
        .collect()
}
