//! Finds the rules that come out the same for all instances with the same holders, so that they run once for those.
//!
//! ```text
//! WHERE used : SIZEOF(using_representations(SELF)) > 0;
//! ```

use super::code::Value;
use super::tables::{Code, Plan, Subject};
use super::types::CodeId;
use super::visit::Node;
use crate::ir::FunctionId;

/// Each with the one function to which it passes SELF.
pub(super) fn decided(plan: &Plan) -> Vec<(CodeId, FunctionId)> {
    let codes = (0..).map(CodeId).zip(&plan.codes);
    let rules = codes.filter(|(_, code)| matches!(code.subject, Subject::EntityRule(..)));
    rules
        .filter_map(|(id, code)| Some((id, only_gatherer(plan, code)?)))
        .collect()
}

fn only_gatherer(plan: &Plan, code: &Code) -> Option<FunctionId> {
    let gathers = |id: FunctionId| {
        let walk = plan.functions[id.index()].walk.as_ref();
        walk.is_some_and(|walk| walk.role.is_some())
    };
    let mut mentions = 0;
    let mut calls = Vec::new();
    code.body.visit(&mut |node| match node {
        Node::Value(Value::This) => mentions += 1,
        Node::Value(Value::Call(id, arguments)) if gathers(*id) => {
            calls.extend(matches!(arguments[..], [Value::This]).then_some(*id));
        }
        _ => {}
    });
    let first = *calls.first()?;
    (calls.len() == mentions && calls.iter().all(|&id| id == first)).then_some(first)
}
