//! Lays out what goes on one line if it fits: clauses, types and expressions.
//!
//! What does not fit is broken from the outside in: after `:` or `:=`, before the operators that
//! bind least, and inside brackets, with one item a line.
//!
//! ```text
//! held :
//!   SIZEOF(QUERY(
//!     holder <* USEDIN(SELF, 'SHOP.HOLDER.HELD') |
//!     holder.is_sealed
//!     AND NOT holder.is_lost
//!   )) = 1;
//! ```

use pretty::DocAllocator;

use super::gaps::{Doc, Gap, INDENT, Printer};
use crate::syntax::concrete::{Node, Rule};

/// Tokens of no more characters than this together are not worth a line of their own.
const SHORT: usize = 8;

impl<'a> Printer<'a> {
    /// The terminal, if the node is a token.
    pub fn word(&self, node: &Node) -> &'static str {
        match node.rule {
            Some(_) => "",
            None => self.terminal(node.tokens.start),
        }
    }

    pub fn part(&self, node: &Node) -> Doc<'a> {
        match node.rule {
            None => self.token(node.tokens.start),
            Some(
                Rule::expression
                | Rule::operand
                | Rule::supertype_expression
                | Rule::supertype_factor,
            ) => self.chain(&node.parts, 0),
            Some(rule) => self.phrase(rule, &node.parts),
        }
    }

    /// Operands and operators. `indent` is for the lines after the first.
    fn chain(&self, parts: &[Node], indent: isize) -> Doc<'a> {
        let strength_of = |node: &Node| strength(self.word(node));
        let Some(weakest) = parts.iter().filter_map(strength_of).min() else {
            return self.phrase(Rule::expression, parts);
        };
        let mut operands = parts.split(|node| strength_of(node) == Some(weakest));
        let mut doc = self.chain(operands.next().unwrap_or_default(), INDENT);
        for operand in operands {
            let start = operand[0].tokens.start;
            let is_pair = operand.len() + 2 == parts.len() || weakest == COMPARISON;
            let gap = if is_pair && self.is_short(operand) {
                Gap::Space
            } else {
                Gap::SpaceOrLine
            };
            let operator = self.gap(start - 1, gap) + self.token(start - 1);
            let rest = operator + self.gap(start, Gap::Space) + self.chain(operand, INDENT);
            doc += rest.nest(indent);
        }
        doc.group()
    }

    /// Parts of a `rule`, outside any of its brackets.
    pub fn phrase(&self, rule: Rule, parts: &[Node]) -> Doc<'a> {
        let (mut doc, mut position) = (self.arena.nil(), 0);
        while let Some(node) = parts.get(position) {
            let length = self.bracket_length(&parts[position..]);
            let piece = match length {
                1 => self.part(node),
                _ => self.brackets(rule, &parts[position..position + length]),
            };
            let at = node.tokens.start;
            doc += match position
                .checked_sub(1)
                .map(|before| self.spacing(rule, &parts[before], node))
            {
                None => piece,
                Some(gap @ (Gap::Tight | Gap::Space)) => self.gap(at, gap) + piece,
                Some(gap) => (self.gap(at, gap) + piece).nest(INDENT).group(),
            };
            position += length;
        }
        doc
    }

    /// How many parts the first one and its closing bracket span; 1 if it opens none.
    fn bracket_length(&self, parts: &[Node]) -> usize {
        let mut open = 0;
        let closing = parts.iter().position(|node| {
            match self.word(node) {
                "(" | "[" | "{" => open += 1,
                ")" | "]" | "}" => open -= 1,
                _ => {}
            }
            open == 0
        });
        closing.map_or(1, |position| position + 1)
    }

    fn brackets(&self, rule: Rule, parts: &[Node]) -> Doc<'a> {
        let (inside, close) = (&parts[1..parts.len() - 1], &parts[parts.len() - 1]);
        let has_remark = self.has_remark(parts[0].tokens.start, close.tokens.start);
        let is_snug = (self.is_short(inside) && !has_remark)
            || matches!(inside, [only] if self.has_own_brackets(only));
        let edge = if is_snug {
            Gap::Tight
        } else {
            Gap::TightOrLine
        };
        let ends_item = |node: &Node| matches!(self.word(node), "," | ";" | "|");
        let mut items = self.arena.nil();
        for (position, item) in inside.split_inclusive(ends_item).enumerate() {
            let gap = match position {
                0 => edge,
                _ if is_snug => Gap::Space,
                _ => Gap::SpaceOrLine,
            };
            items += self.gap(item[0].tokens.start, gap) + self.phrase(rule, item);
        }
        let items = if is_snug { items } else { items.nest(INDENT) };
        (self.part(&parts[0]) + items + self.gap(close.tokens.start, edge) + self.part(close))
            .group()
    }

    /// Whether it is one bracket with at most a short word before it, as `QUERY(…)` is.
    fn has_own_brackets(&self, node: &Node) -> bool {
        match (node.rule, node.parts.as_slice()) {
            (Some(Rule::query_expression | Rule::one_of | Rule::aggregate_initializer), _) => true,
            (Some(Rule::primary), [name, arguments]) => {
                self.word(name) == "builtin" && arguments.rule == Some(Rule::actual_parameter_list)
            }
            (
                Some(Rule::expression | Rule::supertype_expression | Rule::supertype_factor),
                [only],
            ) => self.has_own_brackets(only),
            _ => false,
        }
    }

    fn is_short(&self, parts: &[Node]) -> bool {
        let mut length = 0;
        parts.iter().flat_map(|node| node.tokens.clone()).all(|at| {
            length += self.spelling(at).len();
            length <= SHORT
        })
    }

    fn spacing(&self, rule: Rule, before: &Node, next: &Node) -> Gap {
        let words = (
            self.terminal(before.tokens.end - 1),
            self.terminal(next.tokens.start),
        );
        // The `:` of `[1:?]` has an expression on either side, unlike that of `AGGREGATE : label`.
        let is_range = matches!(
            rule,
            Rule::aggregation | Rule::inverse_aggregation | Rule::qualifier
        ) && [before.rule, next.rule].contains(&Some(Rule::expression));
        match words {
            (_, "," | ";") | ("." | "\\", _) => Gap::Tight,
            (_, "." | "\\")
                if self.is_short(std::slice::from_ref(before)) && before.rule.is_none() =>
            {
                Gap::Tight
            }
            (_, "." | "\\") => Gap::TightOrLine,
            _ if is_range => Gap::Tight,
            _ if matches!(
                next.rule,
                Some(Rule::qualifier | Rule::actual_parameter_list)
            ) =>
            {
                Gap::Tight
            }
            ("-" | "+", _) if rule == Rule::unary => Gap::Tight,
            ("QUERY" | "REAL" | "STRING" | "BINARY", "(") => Gap::Tight,
            ("name", "(") if matches!(rule, Rule::function_decl | Rule::procedure_decl) => {
                Gap::Tight
            }
            // Parameters are broken before the result is.
            (":", _)
                if rule == Rule::function_decl && self.terminal(before.tokens.start - 1) == ")" =>
            {
                Gap::Space
            }
            (":" | ":=" | "<*", _) if self.is_short(std::slice::from_ref(next)) => Gap::Space,
            (":" | ":=" | "<*" | ",", _) => Gap::SpaceOrLine,
            ("OF" | "UNIQUE" | "OPTIONAL", _)
                if matches!(rule, Rule::parameter_type | Rule::inverse_type) =>
            {
                Gap::SpaceOrLine
            }
            ("OPTIONAL" | "BASED_ON", _) => Gap::SpaceOrLine,
            ("=", _) if next.rule == Some(Rule::parameter_type) => Gap::SpaceOrLine,
            (_, "FOR" | "RENAMED" | "AS" | "TO" | "BY" | "WHILE" | "UNTIL" | "<" | "<=") => {
                Gap::SpaceOrLine
            }
            _ if next.rule == Some(Rule::schema_version_id) => Gap::SpaceOrLine,
            _ => Gap::Space,
        }
    }
}

const COMPARISON: u8 = 1;

/// How tightly an operator binds.
fn strength(terminal: &str) -> Option<u8> {
    Some(match terminal {
        "ANDOR" => 2,
        _ => crate::syntax::binary_operator(terminal)?.1,
    })
}
