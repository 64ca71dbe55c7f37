//! Takes what the long form leaves out of SELECTs and supertype expressions.
//!
//! ```text
//! ABSTRACT SUPERTYPE OF (ONEOF (oak, moss) ANDOR fern)   becomes   ABSTRACT SUPERTYPE OF (ONEOF (oak))
//! ```

use super::edits::Edits;
use super::plan::Plan;
use crate::ir::DeclarationId;
use crate::resolve::definitions::Subject;
use crate::syntax::Token;
use crate::syntax::concrete::{self, Node, Rule};

pub fn prune(plan: &Plan<'_>, edits: &mut Edits<'_>) {
    for definition in plan.definitions.values() {
        let has_lists = matches!(
            definition.subject,
            Subject::SubtypeConstraint
                | Subject::Declaration(DeclarationId::Entity(_) | DeclarationId::Type(_))
        );
        let tokens = plan.tokens(definition.extent);
        if has_lists
            && !plan.is_dropped(definition.name)
            && tokens.iter().any(|token| plan.is_dropped(token.span))
        {
            let mut pruner = Pruner {
                plan,
                edits,
                tokens,
            };
            for node in concrete::parse(tokens, 0..tokens.len()).unwrap_or_default() {
                pruner.declaration(&node.parts);
            }
        }
    }
}

struct Pruner<'a, 'e> {
    plan: &'a Plan<'a>,
    edits: &'a mut Edits<'e>,
    tokens: &'a [Token],
}

impl Pruner<'_, '_> {
    fn declaration(&mut self, parts: &[Node]) {
        for node in parts {
            let (start, end) = (node.tokens.start, node.tokens.end);
            match node.rule {
                Some(Rule::select_type | Rule::total_over) => {
                    let Some(open) = node
                        .parts
                        .iter()
                        .position(|part| self.word(part.tokens.start) == "(")
                    else {
                        continue;
                    };
                    let is_select = node.rule == Some(Rule::select_type);
                    let list =
                        &node.parts[open + 1..node.parts.len() - if is_select { 1 } else { 2 }];
                    if !self.operands(list) {
                        let open = node.parts[open].tokens.start;
                        self.remove(open - usize::from(self.word(open - 1) != "SELECT")..end);
                    }
                }
                Some(Rule::supertype_expression) if !self.operands(&node.parts) => {
                    // It stands in `[ABSTRACT] SUPERTYPE OF (…)`, or else before a `;`.
                    let words_before = match (self.word(start - 1), self.word(start - 4)) {
                        ("(", "ABSTRACT") => 2,
                        ("(", _) => 3,
                        _ => 0,
                    };
                    self.remove(start - words_before..end + 1);
                }
                _ => {}
            }
        }
    }

    /// Prunes operands that commas or operators stand between. Returns whether any is left.
    fn operands(&mut self, parts: &[Node]) -> bool {
        let (mut has_any, mut start, mut open) = (false, 0, 0);
        for end in 0..=parts.len() {
            let token = parts.get(end).filter(|part| part.rule.is_none());
            let word = token.map_or("", |part| self.word(part.tokens.start));
            open += i32::from(word == "(") - i32::from(word == ")");
            if end < parts.len() && (open > 0 || !matches!(word, "," | "AND" | "ANDOR")) {
                continue;
            }
            let operand = &parts[start..end];
            let tokens = operand[0].tokens.start..operand[operand.len() - 1].tokens.end;
            let stays = self.operand(operand);
            if start > 0 && !(stays && has_any) {
                self.remove(tokens.start - 1..tokens.start);
            }
            if !stays {
                let whole = self.tokens[tokens.start]
                    .span
                    .to(self.tokens[tokens.end - 1].span);
                let described = self.plan.with_remarks(whole);
                self.plan
                    .remarks(described)
                    .iter()
                    .for_each(|remark| self.edits.remove(*remark));
                self.remove(tokens);
            }
            (has_any, start) = (has_any || stays, end + 1);
        }
        has_any
    }

    fn operand(&mut self, parts: &[Node]) -> bool {
        match parts {
            [name] if name.rule.is_none() => {
                !self.plan.is_dropped(self.tokens[name.tokens.start].span)
            }
            [one_of] if one_of.rule == Some(Rule::one_of) => {
                self.operands(&one_of.parts[2..one_of.parts.len() - 1])
            }
            [inner] | [_, inner, _] => self.operands(&inner.parts),
            _ => true,
        }
    }

    fn word(&self, at: usize) -> &'static str {
        self.tokens[at].terminal
    }

    fn remove(&mut self, tokens: std::ops::Range<usize>) {
        for token in &self.tokens[tokens] {
            self.edits.remove(token.span);
        }
    }
}
