//! Finds what a rule's query would work out again for each element, so that typed code does it once.
//!
//! ```text
//! WHERE same : SIZEOF(QUERY(p <* points | p.dim <> points[1].dim)) = 0;
//! ```

use super::code::{Condition, Operator, Query, Value, Variable, VariableInfo};
use super::kind::Kind;

/// Marks the operands of the query's comparison that are paths from SELF.
pub(super) fn hoist(condition: &mut Condition, variables: &mut Vec<VariableInfo>) {
    match condition {
        Condition::Not(inner) => hoist(inner, variables),
        Condition::Any(query) => hoist_from(query, variables),
        _ => {}
    }
}

fn hoist_from(query: &mut Query, variables: &mut Vec<VariableInfo>) {
    let Condition::Test(_, operands) = &mut query.condition else {
        return;
    };
    for operand in operands {
        if matches!(operand, Value::Get(..)) && is_path(operand) {
            let value = std::mem::replace(operand, Value::Indeterminate);
            *operand = Value::Early(Variable(variables.len() as u32), Box::new(value));
            variables.push(VariableInfo {
                name: "fixed".to_owned(),
                is_changed: false,
                declared: Kind::default(),
            });
        }
    }
}

fn is_path(value: &Value) -> bool {
    match value {
        Value::This => true,
        Value::Get(base, _) | Value::Group(base, _) => is_path(base),
        Value::Operation(Operator::Index, operands) => {
            is_path(&operands[0]) && matches!(operands[1], Value::Integer(_))
        }
        _ => false,
    }
}
