//! Statements.

use super::Builder;
use crate::syntax::ast::{Counter, Repeat, Statement, StatementKind};
use crate::syntax::grammar::{Pair, Pairs, Rule, required};

impl Builder<'_> {
    /// Adds nothing for a null statement, and the contents of a compound one.
    pub(super) fn statement(&mut self, pair: Pair<'_>, block: &mut Vec<Statement>) {
        let (rule, span) = (pair.as_rule(), self.phrase.span(&pair));
        let first = self.phrase.tokens_of(&pair)[0];
        let mut parts = pair.into_inner();
        let kind = match rule {
            Rule::assignment_stmt => StatementKind::Assign(
                self.factor(required(&mut parts)),
                self.expression(required(&mut parts)),
            ),
            Rule::alias_stmt => StatementKind::Alias(
                self.phrase.name(&required(&mut parts)),
                self.factor(required(&mut parts)),
                self.block(parts),
            ),
            Rule::if_stmt => StatementKind::If(
                self.expression(required(&mut parts)),
                self.block(required(&mut parts).into_inner()),
                self.block(parts.flat_map(Pair::into_inner)),
            ),
            Rule::case_stmt => self.case(parts),
            Rule::repeat_stmt => StatementKind::Repeat(Box::new(self.repeat(parts))),
            Rule::procedure_call_stmt => {
                let arguments = parts.flat_map(Pair::into_inner);
                let arguments = arguments
                    .map(|argument| self.expression(argument))
                    .collect();
                match first.terminal {
                    "INSERT" => StatementKind::Insert(arguments),
                    "REMOVE" => StatementKind::Remove(arguments),
                    _ => StatementKind::Call(first.name(), arguments),
                }
            }
            Rule::return_stmt => {
                StatementKind::Return(parts.next().map(|value| self.expression(value)))
            }
            Rule::escape_stmt => StatementKind::Escape,
            Rule::skip_stmt => StatementKind::Skip,
            _ => return parts.for_each(|inner| self.statement(inner, block)),
        };
        block.push(Statement { kind, span });
    }

    fn block<'p>(&mut self, statements: impl Iterator<Item = Pair<'p>>) -> Vec<Statement> {
        let mut block = Vec::new();
        statements.for_each(|statement| self.statement(statement, &mut block));
        block
    }

    fn case(&mut self, mut parts: Pairs<'_>) -> StatementKind {
        let selector = self.expression(required(&mut parts));
        let (mut actions, mut otherwise) = (Vec::new(), Vec::new());
        for part in parts {
            if part.as_rule() != Rule::case_action {
                self.statement(part, &mut otherwise);
                continue;
            }
            let (mut labels, mut body) = (Vec::new(), Vec::new());
            for piece in part.into_inner() {
                match piece.as_rule() {
                    Rule::expression => labels.push(self.expression(piece)),
                    _ => self.statement(piece, &mut body),
                }
            }
            actions.push((labels, body));
        }
        StatementKind::Case(selector, actions, otherwise)
    }

    fn repeat(&mut self, parts: Pairs<'_>) -> Repeat {
        let mut repeat = Repeat::default();
        for part in parts {
            let mut inner = part.clone().into_inner();
            match part.as_rule() {
                Rule::increment_control => {
                    repeat.counter = Some(Counter {
                        name: self.phrase.name(&required(&mut inner)),
                        from: self.expression(required(&mut inner)),
                        to: self.expression(required(&mut inner)),
                        by: inner.next().map(|step| self.expression(step)),
                    });
                }
                Rule::while_control => {
                    repeat.while_condition = Some(self.expression(required(&mut inner)))
                }
                Rule::until_control => {
                    repeat.until_condition = Some(self.expression(required(&mut inner)))
                }
                _ => self.statement(part, &mut repeat.body),
            }
        }
        repeat
    }
}
