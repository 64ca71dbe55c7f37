//! Finds what a rule would work out again and again, so that typed code does it once: a path from SELF for each element
//! of a query, and a call for each instance with the same values.
//!
//! ```text
//! WHERE same : SIZEOF(QUERY(p <* points | p.dim <> points[1].dim)) = 0;
//! WHERE apart : cross_product(axis, ref_direction).magnitude > 0.0;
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

/// Marks each call that the rule compares with a number. `sites` counts those of the whole schema.
pub(super) fn remember_calls(condition: &mut Condition, sites: &mut u32) {
    match condition {
        Condition::Not(inner) => remember_calls(inner, sites),
        Condition::And(all) | Condition::Or(all) => all
            .iter_mut()
            .for_each(|inner| remember_calls(inner, sites)),
        Condition::Test(_, operands) => {
            if let [value, Value::Integer(_) | Value::Real(_)] = &mut operands[..]
                && let Some(paths) = paths_passed(value)
            {
                let call = std::mem::replace(value, Value::Indeterminate);
                *value = Value::ByValue(*sites, paths, Box::new(call));
                *sites += 1;
            }
        }
        _ => {}
    }
}

/// Of `f(…)` or `f(…).attribute`, the arguments that are paths; if there are any, and the others are constant.
fn paths_passed(value: &Value) -> Option<Vec<Value>> {
    match value {
        Value::Get(base, _) => paths_passed(base),
        Value::Call(_, arguments) => {
            let varies = |value: &Value| matches!(value, Value::This | Value::Variable(_));
            let paths = arguments
                .iter()
                .filter(|argument| argument.contains(&varies));
            let paths: Vec<Value> = paths.cloned().collect();
            (!paths.is_empty() && paths.iter().all(is_path)).then_some(paths)
        }
        _ => None,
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
