//! Entities, types, constants and algorithms.

use super::Builder;
use crate::syntax::ast::{self, AttributeKind, AttributeRef, DeclarationKind, Role, SupertypeExpr};
use crate::syntax::grammar::{Pair, Pairs, Rule, required};

impl Builder<'_> {
    pub(super) fn declaration(&mut self, pair: Pair<'_>) -> ast::Declaration {
        let (rule, span) = (pair.as_rule(), self.phrase.span(&pair));
        let semicolon = self
            .phrase
            .tokens_of(&pair)
            .iter()
            .find(|token| token.terminal == ";");
        let mut head_end = semicolon.map_or(span.end, |token| token.span.end);
        let mut parts = pair.into_inner();
        let name = self.phrase.name(&required(&mut parts));
        let kind = match rule {
            Rule::entity_decl => DeclarationKind::Entity(self.entity(parts)),
            Rule::type_decl => DeclarationKind::Type(ast::DefinedType {
                underlying: self.underlying(required(&mut parts)),
                where_rules: parts.map(|rule| self.domain_rule(rule)).collect(),
            }),
            Rule::constant_body => DeclarationKind::Constant(ast::Constant {
                ty: self.ty(required(&mut parts)),
                value: self.expression(required(&mut parts)),
            }),
            Rule::subtype_constraint_decl => {
                let entity = self.phrase.name(&required(&mut parts));
                let mut subtypes = ast::Subtypes::default();
                parts.for_each(|part| self.constrain(&mut subtypes, part));
                DeclarationKind::SubtypeConstraint(entity, subtypes)
            }
            Rule::rule_decl => DeclarationKind::Rule(self.algorithm(parts, &mut head_end)),
            _ => DeclarationKind::Function(self.algorithm(parts, &mut head_end)),
        };
        ast::Declaration {
            name,
            span,
            head_end,
            kind,
        }
    }

    fn entity(&mut self, parts: Pairs<'_>) -> ast::Entity {
        let mut entity = ast::Entity::default();
        for part in parts {
            match part.as_rule() {
                Rule::subtype_declaration => entity.supertypes = self.phrase.names(part),
                Rule::explicit_attr | Rule::derived_attr | Rule::inverse_attr => {
                    entity.attributes.push(self.attribute_clause(part));
                }
                Rule::unique_rule => {
                    entity.unique_rules.push(self.labelled(part, |this, parts| {
                        parts
                            .map(|attribute| this.attribute_ref(attribute))
                            .collect()
                    }))
                }
                Rule::domain_rule => entity.where_rules.push(self.domain_rule(part)),
                _ => self.constrain(&mut entity.subtypes, part),
            }
        }
        entity
    }

    fn constrain(&self, subtypes: &mut ast::Subtypes, part: Pair<'_>) {
        match part.as_rule() {
            Rule::abstract_marker => subtypes.is_abstract = true,
            Rule::total_over => subtypes.total_over = self.phrase.names(part),
            _ => {
                let span = self.phrase.span(&part);
                subtypes.expression = Some((self.supertype_expression(part), span));
            }
        }
    }

    fn supertype_expression(&self, pair: Pair<'_>) -> SupertypeExpr {
        let rule = pair.as_rule();
        if rule == Rule::id {
            return SupertypeExpr::Entity(self.phrase.name(&pair));
        }
        let mut operands: Vec<_> = pair
            .into_inner()
            .map(|part| self.supertype_expression(part))
            .collect();
        match rule {
            Rule::one_of => SupertypeExpr::OneOf(operands),
            _ if operands.len() == 1 => operands.remove(0),
            Rule::supertype_factor => SupertypeExpr::And(operands),
            _ => SupertypeExpr::AndOr(operands),
        }
    }

    fn attribute_clause(&mut self, pair: Pair<'_>) -> ast::AttributeClause {
        let (rule, span) = (pair.as_rule(), self.phrase.span(&pair));
        let mut parts = pair.into_inner();
        let mut names = Vec::with_capacity(1);
        let ty = loop {
            let part = required(&mut parts);
            match part.as_rule() {
                Rule::id => names.push(ast::AttributeName {
                    name: self.phrase.name(&part),
                    redeclares: None,
                }),
                Rule::redeclared_attribute => {
                    let mut halves = part.into_inner();
                    let old = self.attribute_ref(required(&mut halves));
                    let name = halves.next().map_or(old.name, |new| self.phrase.name(&new));
                    names.push(ast::AttributeName {
                        name,
                        redeclares: Some(old),
                    });
                }
                _ => break part,
            }
        };
        let kind = match rule {
            Rule::derived_attr => AttributeKind::Derived(self.expression(required(&mut parts))),
            Rule::inverse_attr => AttributeKind::Inverse(self.qualified_name(parts)),
            _ => AttributeKind::Explicit {
                optional: self.phrase.before(&ty).terminal == "OPTIONAL",
            },
        };
        ast::AttributeClause {
            span,
            names,
            ty: self.ty(ty),
            kind,
        }
    }

    fn attribute_ref(&self, pair: Pair<'_>) -> AttributeRef {
        match pair.as_rule() {
            Rule::id => AttributeRef {
                entity: None,
                name: self.phrase.name(&pair),
            },
            _ => self.qualified_name(pair.into_inner()),
        }
    }

    fn qualified_name(&self, mut ids: Pairs<'_>) -> AttributeRef {
        let first = self.phrase.name(&required(&mut ids));
        match ids.next() {
            Some(second) => AttributeRef {
                entity: Some(first),
                name: self.phrase.name(&second),
            },
            None => AttributeRef {
                entity: None,
                name: first,
            },
        }
    }

    fn domain_rule(&mut self, pair: Pair<'_>) -> ast::Rule<ast::Expr> {
        self.labelled(pair, |this, mut parts| {
            this.expression(required(&mut parts))
        })
    }

    fn labelled<T>(
        &mut self,
        pair: Pair<'_>,
        body: impl FnOnce(&mut Self, Pairs<'_>) -> T,
    ) -> ast::Rule<T> {
        let span = self.phrase.span(&pair);
        let mut parts = pair.into_inner();
        let has_label = parts
            .peek()
            .is_some_and(|first| first.as_rule() == Rule::rule_label);
        let label = has_label.then(|| self.phrase.name(&required(&mut parts)));
        ast::Rule {
            label,
            span,
            body: body(self, parts),
        }
    }

    fn algorithm(&mut self, parts: Pairs<'_>, head_end: &mut u32) -> ast::Algorithm {
        let mut algorithm = ast::Algorithm::default();
        for part in parts {
            match part.as_rule() {
                Rule::id => algorithm.entities.push(self.phrase.name(&part)),
                Rule::parameter_type => algorithm.result = Some(self.ty(part)),
                Rule::head_end => *head_end = self.phrase.span(&part).end,
                Rule::formal_parameter | Rule::constant_body | Rule::local_variable => {
                    algorithm.variables.push(self.variables(part));
                }
                Rule::entity_decl
                | Rule::type_decl
                | Rule::function_decl
                | Rule::procedure_decl
                | Rule::subtype_constraint_decl => {
                    algorithm.declarations.push(self.declaration(part))
                }
                Rule::domain_rule => algorithm.where_rules.push(self.domain_rule(part)),
                _ => self.statement(part, &mut algorithm.body),
            }
        }
        algorithm
    }

    fn variables(&mut self, pair: Pair<'_>) -> ast::Variables {
        let role = match pair.as_rule() {
            Rule::constant_body => Role::Constant,
            Rule::local_variable => Role::Local,
            _ if self.phrase.before(&pair).terminal == "VAR" => Role::VarParameter,
            _ => Role::Parameter,
        };
        let mut parts = pair.into_inner();
        let mut names = Vec::with_capacity(1);
        let ty = loop {
            match required(&mut parts) {
                id if id.as_rule() == Rule::id => names.push(self.phrase.name(&id)),
                ty => break self.ty(ty),
            }
        };
        let initial = parts.next().map(|value| self.expression(value));
        ast::Variables {
            role,
            names,
            ty,
            initial,
        }
    }
}
