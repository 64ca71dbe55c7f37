//! Lays out what always takes several lines: declarations, and statements that hold others.
//!
//! ```text
//! ENTITY post
//!   SUBTYPE OF (part);
//!   height : REAL;
//! WHERE
//!   tall : height > 1.0;
//! END_ENTITY;
//! ```

use pretty::DocAllocator;

use super::gaps::{Doc, Gap, INDENT, Printer};
use crate::syntax::concrete::{Node, Rule};

impl<'a> Printer<'a> {
    pub fn unit(&self, parts: &[Node]) -> Doc<'a> {
        match parts {
            [only] => self.clause(only),
            constants => self.block(Rule::unit, constants),
        }
    }

    /// A part that begins a line.
    fn clause(&self, node: &Node) -> Doc<'a> {
        match node.rule {
            Some(rule) if is_block(rule) => self.block(rule, &node.parts),
            Some(Rule::case_action) => self.case_action(&node.parts),
            _ => self.part(node),
        }
    }

    fn block(&self, rule: Rule, parts: &[Node]) -> Doc<'a> {
        let mut doc = self.arena.nil();
        let mut in_variables = false;
        for (position, line) in self.lines_of(rule, parts).into_iter().enumerate() {
            let word = self.word(&line[0]);
            let content = match line {
                [only] if only.rule.is_some() => self.clause(only),
                _ if word == "OTHERWISE" => self.case_action(line),
                [_, condition, _] if matches!(word, "IF" | "CASE") => {
                    self.condition(line, condition)
                }
                _ => self.phrase(rule, line),
            };
            if position == 0 {
                doc = content;
                continue;
            }
            let is_section = matches!(word, "DERIVE" | "INVERSE" | "UNIQUE" | "WHERE" | "ELSE");
            let closes = word.starts_with("END");
            let depth = match closes || is_section {
                true => isize::from(in_variables),
                false => 1 + isize::from(in_variables),
            };
            in_variables = matches!(word, "LOCAL" | "CONSTANT") || (in_variables && !closes);
            let gap = if closes || is_section {
                Gap::ClosingLine
            } else {
                Gap::Line
            };
            doc += (self.gap(line[0].tokens.start, gap) + content).nest(depth * INDENT);
        }
        doc
    }

    fn lines_of<'n>(&self, rule: Rule, parts: &'n [Node]) -> Vec<&'n [Node]> {
        let (mut lines, mut start, mut open) = (Vec::new(), 0, 0);
        for (position, pair) in parts.windows(2).enumerate() {
            let (before, next) = (self.word(&pair[0]), self.word(&pair[1]));
            open += i32::from(before == "(") - i32::from(before == ")");
            let is_otherwise = self.word(&parts[start]) == "OTHERWISE" && before == ":";
            let ends_line = before == ";" || pair[0].rule.is_some_and(is_clause);
            let begins_line = match pair[1].rule {
                Some(next) => is_clause(next) || next == Rule::subtype_declaration,
                None => {
                    rule == Rule::entity_decl
                        && (next == "ABSTRACT" || (next == "SUPERTYPE" && before != "ABSTRACT"))
                        || next.starts_with("END")
                        || next == "OTHERWISE"
                }
            };
            if open == 0 && !is_otherwise && (ends_line || begins_line) {
                lines.push(&parts[start..=position]);
                start = position + 1;
            }
        }
        lines.push(&parts[start..]);
        lines
    }

    /// `IF condition THEN`, on one line or on three.
    fn condition(&self, line: &[Node], condition: &Node) -> Doc<'a> {
        let inner = self.gap(condition.tokens.start, Gap::SpaceOrLine) + self.part(condition);
        let last = self.gap(condition.tokens.end, Gap::SpaceOrLine) + self.part(&line[2]);
        (self.part(&line[0]) + inner.nest(INDENT) + last).group()
    }

    /// A short statement stays beside its labels.
    fn case_action(&self, parts: &[Node]) -> Doc<'a> {
        let (labels, statement) = parts.split_at(parts.len() - 1);
        let action =
            self.gap(statement[0].tokens.start, Gap::SpaceOrLine) + self.clause(&statement[0]);
        self.phrase(Rule::case_action, labels) + action.nest(INDENT).group()
    }
}

fn is_block(rule: Rule) -> bool {
    matches!(
        rule,
        Rule::entity_decl
            | Rule::type_decl
            | Rule::function_decl
            | Rule::procedure_decl
            | Rule::rule_decl
            | Rule::subtype_constraint_decl
            | Rule::alias_stmt
            | Rule::case_stmt
            | Rule::compound_stmt
            | Rule::if_stmt
            | Rule::repeat_stmt
    )
}

/// Whether it has lines of its own.
fn is_clause(rule: Rule) -> bool {
    is_block(rule)
        || matches!(
            rule,
            Rule::explicit_attr
                | Rule::derived_attr
                | Rule::inverse_attr
                | Rule::unique_rule
                | Rule::domain_rule
                | Rule::total_over
                | Rule::constant_body
                | Rule::local_variable
                | Rule::case_action
                | Rule::assignment_stmt
                | Rule::escape_stmt
                | Rule::null_stmt
                | Rule::procedure_call_stmt
                | Rule::return_stmt
                | Rule::skip_stmt
        )
}
