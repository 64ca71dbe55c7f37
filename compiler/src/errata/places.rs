//! The part of a declaration that an erratum names, and the whole expressions in it.

use crate::source::{Sources, Span};
use crate::syntax::ast::{
    AttributeClause, AttributeKind, Declaration, DeclarationKind, Expr, Name, Rule, Schema,
    Statement, StatementKind,
};

pub(super) struct Part<'a> {
    pub span: Span,
    /// The outermost ones, of which none holds another.
    pub expressions: Vec<Span>,
    pub attribute: Option<&'a AttributeClause>,
}

/// A WHERE rule or an attribute; without `member`, the whole declaration.
pub(super) fn find<'a>(
    schema: &'a Schema,
    sources: &Sources,
    declaration: &str,
    member: Option<&str>,
) -> Option<Part<'a>> {
    let is_named = |name: Name, wanted: &str| sources.text(name.span).eq_ignore_ascii_case(wanted);
    let declaration =
        (schema.declarations.iter()).find(|found| is_named(found.name, declaration))?;
    let (attributes, rules) = members(declaration);
    let Some(member) = member else {
        let mut expressions = Vec::new();
        in_declaration(declaration, &mut expressions);
        return Some(Part {
            span: declaration.span,
            expressions,
            attribute: None,
        });
    };
    let rule = (1..).zip(rules).find(|(place, rule)| match rule.label {
        Some(label) => is_named(label, member),
        None => member.parse() == Ok(*place),
    });
    if let Some((_, rule)) = rule {
        return Some(Part {
            span: rule.span,
            expressions: vec![rule.body.span],
            attribute: None,
        });
    }
    let clause = (attributes.iter())
        .find(|clause| clause.names.iter().any(|own| is_named(own.name, member)))?;
    Some(Part {
        span: clause.span,
        expressions: derivation(clause).into_iter().collect(),
        attribute: Some(clause),
    })
}

fn members(declaration: &Declaration) -> (&[AttributeClause], &[Rule<Expr>]) {
    match &declaration.kind {
        DeclarationKind::Entity(entity) => (&entity.attributes, &entity.where_rules),
        DeclarationKind::Type(defined) => (&[], &defined.where_rules),
        DeclarationKind::Rule(rule) => (&[], &rule.where_rules),
        _ => (&[], &[]),
    }
}

fn derivation(clause: &AttributeClause) -> Option<Span> {
    match &clause.kind {
        AttributeKind::Derived(value) => Some(value.span),
        _ => None,
    }
}

fn spans<'e>(expressions: impl IntoIterator<Item = &'e Expr>) -> impl Iterator<Item = Span> {
    expressions.into_iter().map(|expression| expression.span)
}

fn in_declaration(declaration: &Declaration, found: &mut Vec<Span>) {
    let (attributes, rules) = members(declaration);
    found.extend(attributes.iter().filter_map(derivation));
    found.extend(rules.iter().map(|rule| rule.body.span));
    match &declaration.kind {
        DeclarationKind::Constant(constant) => found.push(constant.value.span),
        DeclarationKind::Function(algorithm) | DeclarationKind::Rule(algorithm) => {
            found.extend(spans(
                algorithm.variables.iter().flat_map(|all| &all.initial),
            ));
            algorithm
                .declarations
                .iter()
                .for_each(|inner| in_declaration(inner, found));
            in_block(&algorithm.body, found);
        }
        _ => {}
    }
}

/// Only what is read: an erratum cannot change where a statement puts its result.
fn in_block(block: &[Statement], found: &mut Vec<Span>) {
    for statement in block {
        match &statement.kind {
            StatementKind::Assign(_, value) => found.push(value.span),
            StatementKind::Alias(_, _, body) => in_block(body, found),
            StatementKind::If(condition, then, otherwise) => {
                found.push(condition.span);
                in_block(then, found);
                in_block(otherwise, found);
            }
            StatementKind::Case(selector, actions, otherwise) => {
                found.push(selector.span);
                for (labels, body) in actions {
                    found.extend(spans(labels));
                    in_block(body, found);
                }
                in_block(otherwise, found);
            }
            StatementKind::Repeat(repeat) => {
                if let Some(counter) = &repeat.counter {
                    found.extend(spans([&counter.from, &counter.to]).chain(spans(&counter.by)));
                }
                found.extend(spans(&repeat.while_condition).chain(spans(&repeat.until_condition)));
                in_block(&repeat.body, found);
            }
            StatementKind::Insert(arguments) | StatementKind::Remove(arguments) => {
                found.extend(spans(arguments.iter().skip(1)));
            }
            StatementKind::Return(value) => found.extend(spans(value)),
            StatementKind::Call(..) | StatementKind::Escape | StatementKind::Skip => {}
        }
    }
}
