//! Gives every declaration its id and its place in a scope.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::scopes::{Binding, Scope, Variable};
use super::types::{blank, unresolved};
use super::{Declared, Program, ScopeId, Target};
use crate::ir::{self, ConstantId, DeclarationId, EntityId, FunctionId, RuleId, TypeId};
use crate::source::Span;
use crate::syntax::ast::{self, Declaration, DeclarationKind, Name};

impl<'a> Program<'a> {
    pub(super) fn declare_schemas(&mut self) {
        for schema in self.schemas {
            let scope = self.open_scope(schema.syntax.name, schema.syntax.span, None, None);
            self.scopes[scope].is_incomplete = schema.syntax.lost_interface;
        }
        for (scope, schema) in self.schemas.iter().enumerate() {
            for declaration in &schema.syntax.declarations {
                self.declare(scope, declaration);
            }
        }
        let root = &self.schemas[0];
        self.ir.name = self.text(root.syntax.name).to_owned();
        self.ir.version.clone_from(&root.syntax.version);
        self.ir.span = root.syntax.span;
        self.ir.header_remark = root
            .remarks
            .header(self.file_text(root.syntax.span), root.syntax.span.start);
        self.ir.description = self.describe_schema(0);
    }

    fn open_scope(
        &mut self,
        name: Name,
        span: Span,
        parent: Option<ScopeId>,
        algorithm: Option<DeclarationId>,
    ) -> ScopeId {
        let id = self.scopes.len();
        self.scopes.push(Scope {
            name,
            span,
            parent,
            schema: parent.map_or(id, |parent| self.scopes[parent].schema),
            algorithm,
            names: FxHashMap::default(),
            variables: Vec::new(),
            is_incomplete: false,
        });
        id
    }

    /// On a clash the first stays, and its span is the error.
    fn bind(&mut self, scope: ScopeId, name: Name, target: Target) -> Result<(), Span> {
        match self.scopes[scope].names.entry(name.symbol) {
            Entry::Occupied(first) => Err(first.get().spelling),
            Entry::Vacant(entry) => {
                entry.insert(Binding {
                    target,
                    spelling: name.span,
                    cause: name.span,
                });
                Ok(())
            }
        }
    }

    fn declare(&mut self, scope: ScopeId, declaration: &'a Declaration) {
        let target = self
            .allocate(scope, declaration)
            .map_or(Target::SubtypeConstraint, Target::Declaration);
        let name = declaration.name;
        if let Some(named) = target.named() {
            self.named.entry(name.symbol).or_default().push(named);
        }
        if let Err(first) = self.bind(scope, name, target) {
            self.report(self.duplicate(name, first));
        }
    }

    fn allocate(&mut self, scope: ScopeId, declaration: &'a Declaration) -> Option<DeclarationId> {
        let (name, text) = (declaration.name, self.text(declaration.name).to_owned());
        let origin = ir::Origin {
            span: declaration.span,
            name: text.clone(),
            schema: self
                .text(self.scopes[self.scopes[scope].schema].name)
                .to_owned(),
            parent: self.scopes[scope].algorithm,
            description: self.describe_declaration(scope, declaration),
        };
        let owner = (name.symbol, declaration.span);
        Some(match &declaration.kind {
            DeclarationKind::Entity(syntax) => {
                let unique_labels = syntax.unique_rules.iter().filter_map(|rule| rule.label);
                self.ir.entities.push(ir::Entity {
                    name: text,
                    origin,
                    where_rules: self.blank_rules(scope, owner, unique_labels, &syntax.where_rules),
                    ..ir::Entity::default()
                });
                self.entities.push(Declared {
                    name,
                    syntax,
                    scope,
                });
                DeclarationId::Entity(EntityId(self.entities.len() as u32 - 1))
            }
            DeclarationKind::Type(syntax) => {
                self.ir.types.push(ir::DefinedType {
                    name: text,
                    origin,
                    other_names: Vec::new(),
                    underlying: ir::Underlying::Type(unresolved()),
                    where_rules: self.blank_rules(scope, owner, [], &syntax.where_rules),
                });
                self.types.push(Declared {
                    name,
                    syntax,
                    scope,
                });
                DeclarationId::Type(TypeId(self.types.len() as u32 - 1))
            }
            DeclarationKind::Constant(syntax) => {
                let (ty, value) = (unresolved(), blank(&syntax.value));
                self.ir.constants.push(ir::Constant {
                    name: text,
                    origin,
                    ty,
                    value,
                });
                self.constants.push(Declared {
                    name,
                    syntax,
                    scope,
                });
                DeclarationId::Constant(ConstantId(self.constants.len() as u32 - 1))
            }
            DeclarationKind::Function(syntax) => {
                let id = DeclarationId::Function(FunctionId(self.functions.len() as u32));
                self.ir.functions.push(ir::Function {
                    name: text,
                    origin,
                    ..ir::Function::default()
                });
                let scope = self.open_scope(name, declaration.span, Some(scope), Some(id));
                self.functions.push(Declared {
                    name,
                    syntax,
                    scope,
                });
                self.declare_contents(scope, syntax);
                id
            }
            DeclarationKind::Rule(syntax) => {
                let id = DeclarationId::Rule(RuleId(self.rules.len() as u32));
                let where_rules = self.blank_rules(scope, owner, [], &syntax.where_rules);
                self.ir.rules.push(ir::GlobalRule {
                    name: text,
                    origin,
                    where_rules,
                    ..ir::GlobalRule::default()
                });
                let scope = self.open_scope(name, declaration.span, Some(scope), Some(id));
                self.rules.push(Declared {
                    name,
                    syntax,
                    scope,
                });
                self.declare_contents(scope, syntax);
                id
            }
            DeclarationKind::SubtypeConstraint(..) => {
                self.constraints.push((declaration, scope));
                return None;
            }
        })
    }

    fn declare_contents(&mut self, scope: ScopeId, algorithm: &'a ast::Algorithm) {
        for syntax in &algorithm.variables {
            for &name in &syntax.names {
                let target = Target::Variable(scope, self.scopes[scope].variables.len());
                let clash = self
                    .bind(scope, name, target)
                    .err()
                    .map(|first| self.duplicate(name, first));
                let fault = clash.as_ref().map(|report| report.message.clone());
                if let Some(report) = clash {
                    self.report(report.confined(!syntax.role.is_parameter()));
                }
                let ty = unresolved();
                self.scopes[scope].variables.push(Variable {
                    name,
                    syntax,
                    ty,
                    fault,
                });
            }
        }
        for declaration in &algorithm.declarations {
            self.declare(scope, declaration);
        }
    }

    fn blank_rules(
        &self,
        scope: ScopeId,
        owner: crate::syntax::Enclosing,
        earlier_labels: impl IntoIterator<Item = Name>,
        rules: &[ast::Rule<ast::Expr>],
    ) -> Vec<ir::WhereRule> {
        let labels = earlier_labels
            .into_iter()
            .chain(rules.iter().filter_map(|rule| rule.label));
        for (label, first) in Self::repeats(labels) {
            self.report(self.duplicate(label, first).confined(true));
        }
        let lower = |(position, rule): (usize, &ast::Rule<ast::Expr>)| ir::WhereRule {
            label: self.label(rule.label, position),
            span: rule.span,
            description: self.describe_part(scope, owner, rule.label, rule.span),
            condition: blank(&rule.body),
            is_warning: false,
            agreement: None,
        };
        rules.iter().enumerate().map(lower).collect()
    }

    pub(super) fn label(&self, label: Option<Name>, position: usize) -> String {
        label.map_or_else(
            || (position + 1).to_string(),
            |label| self.text(label).to_owned(),
        )
    }
}
