//! Everything that has a name, as one list: what the [notes](super::Notes) point to.

use super::{Program, ScopeId, Target};
use crate::ir::{AttributeId, DeclarationId};
use crate::source::Span;
use crate::syntax::ast::{self, DeclarationKind, Name};

#[derive(Clone, Copy)]
pub struct Definition {
    pub name: Span,
    /// The whole declaration or clause.
    pub extent: Span,
    /// The name of what it is declared in.
    pub parent: Option<Span>,
    pub subject: Subject,
}

#[derive(Clone, Copy)]
#[cfg_attr(
    not(feature = "query"),
    allow(dead_code, reason = "only queries read all of it")
)]
pub enum Subject {
    Schema(ScopeId),
    Declaration(DeclarationId),
    SubtypeConstraint,
    Attribute(AttributeId),
    Item(crate::ir::TypeId, usize),
    Variable(ScopeId, usize),
    /// Of a WHERE or UNIQUE rule.
    Label(DeclarationId),
}

impl Program<'_> {
    pub fn definitions(&self) -> Vec<Definition> {
        let mut all = Vec::new();
        let mut add = |name: Span, extent, parent, subject| {
            // A name that error recovery has put in is empty.
            if name.start < name.end {
                all.push(Definition {
                    name,
                    extent,
                    parent,
                    subject,
                });
            }
        };
        for (id, scope) in self.scopes.iter().enumerate() {
            let parent = Some(scope.name.span);
            for (position, variable) in scope.variables.iter().enumerate() {
                let name = variable.name.span;
                add(
                    name,
                    name.to(variable.syntax.ty.span),
                    parent,
                    Subject::Variable(id, position),
                );
            }
            let declarations = match scope.algorithm {
                Some(DeclarationId::Function(id)) => {
                    &self.functions[id.index()].syntax.declarations
                }
                Some(DeclarationId::Rule(id)) => &self.rules[id.index()].syntax.declarations,
                _ => {
                    add(scope.name.span, scope.span, None, Subject::Schema(id));
                    &self.schemas[id].syntax.declarations
                }
            };
            for declaration in declarations {
                if matches!(declaration.kind, DeclarationKind::SubtypeConstraint(..)) {
                    add(
                        declaration.name.span,
                        declaration.span,
                        parent,
                        Subject::SubtypeConstraint,
                    );
                }
            }
        }
        for id in self.ir.declaration_ids() {
            let Some(name) = self.meaning(Target::Declaration(id)) else {
                continue;
            };
            let (scope, labels) = self.scope_and_labels(id);
            let parent = scope.map(|scope| self.scopes[scope].name.span);
            add(
                name,
                self.ir.declaration(id).1.span,
                parent,
                Subject::Declaration(id),
            );
            for (label, extent) in labels {
                add(label.span, extent, Some(name), Subject::Label(id));
            }
            if let DeclarationId::Type(id) = id {
                for (position, item) in self.item_spans(id).enumerate() {
                    add(item, item, Some(name), Subject::Item(id, position));
                }
            }
        }
        for id in self.ir.attribute_ids() {
            let (attribute, name) = (&self.ir[id], self.attribute_name(id).span);
            let owner = self.entities[attribute.owner.index()].name.span;
            add(name, attribute.span, Some(owner), Subject::Attribute(id));
        }
        all
    }

    /// The IR has only the root's.
    #[cfg(feature = "query")]
    pub fn schema_remarks(&self, schema: ScopeId) -> String {
        self.describe_schema(schema).to_string()
    }

    /// The scope that it is declared in, and its labelled rules.
    fn scope_and_labels(&self, id: DeclarationId) -> (Option<ScopeId>, Vec<(Name, Span)>) {
        fn labels<T>(rules: &[ast::Rule<T>]) -> Vec<(Name, Span)> {
            rules
                .iter()
                .filter_map(|rule| Some((rule.label?, rule.span)))
                .collect()
        }
        match id {
            DeclarationId::Entity(id) => {
                let entity = self.entities[id.index()];
                let both = [
                    labels(&entity.syntax.unique_rules),
                    labels(&entity.syntax.where_rules),
                ];
                (Some(entity.scope), both.concat())
            }
            DeclarationId::Type(id) => {
                let ty = self.types[id.index()];
                (Some(ty.scope), labels(&ty.syntax.where_rules))
            }
            DeclarationId::Constant(id) => (Some(self.constants[id.index()].scope), Vec::new()),
            DeclarationId::Function(id) => (
                self.scopes[self.functions[id.index()].scope].parent,
                Vec::new(),
            ),
            DeclarationId::Rule(id) => {
                let rule = self.rules[id.index()];
                (
                    self.scopes[rule.scope].parent,
                    labels(&rule.syntax.where_rules),
                )
            }
        }
    }
}
