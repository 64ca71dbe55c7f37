//! Finds the queries that the runtime can answer from an index: `QUERY(y <* entity | f(x, y) AND …)`,
//! where `f` only asks whether one attribute of `y` overlaps with something, and passes `y` to itself.

use super::code::{Block, Condition, Function, Operator, Query, Statement, Test, Value, Variable};
use crate::ir::{AttributeId, FunctionId};

const SECOND_PARAMETER: Variable = Variable(1);

/// The query over only those instances that can pass it, where they can be looked up.
pub(super) fn indexed(query: Query, functions: &[Function]) -> Query {
    let Value::Population(entity) = query.source else {
        return query;
    };
    let required = match &query.condition {
        Condition::And(all) => all,
        only => std::slice::from_ref(only),
    };
    let candidates = required.iter().find_map(|condition| {
        let (id, first) = call_passing(condition, query.variable)?;
        let attribute = overlapped_attribute(id, functions.get(id.index())?)?;
        let probe = Value::Call(id, vec![first.clone(), Value::Indeterminate]);
        Some(Value::Candidates(entity, attribute, Box::new(probe)))
    });
    Query {
        source: candidates.unwrap_or(query.source),
        ..query
    }
}

/// Of `f(x, variable)`, the function and `x`.
fn call_passing(condition: &Condition, variable: Variable) -> Option<(FunctionId, &Value)> {
    let Condition::Of(Value::Call(id, arguments)) = condition else {
        return None;
    };
    let [first, Value::Variable(second)] = &arguments[..] else {
        return None;
    };
    (*second == variable && !first.mentions(variable)).then_some((*id, first))
}

fn overlapped_attribute(id: FunctionId, function: &Function) -> Option<AttributeId> {
    let mut attributes = Vec::new();
    let is_all = function.is_memoised && only_overlaps(&function.body, id, &mut attributes);
    attributes.dedup();
    attributes.pop().filter(|_| is_all && attributes.is_empty())
}

/// Whether the block does nothing else with the second parameter. Gathers the attributes.
fn only_overlaps(block: &Block, id: FunctionId, attributes: &mut Vec<AttributeId>) -> bool {
    let is_free = |value: &Value| !value.mentions(SECOND_PARAMETER);
    block.iter().all(|statement| match statement {
        Statement::Branch(arms, otherwise) => {
            arms.iter().all(|(condition, arm)| {
                let overlapped = overlap(condition);
                attributes.extend(overlapped);
                let is_fine = overlapped.is_some()
                    || call_passing(condition, SECOND_PARAMETER).is_some_and(|(f, _)| f == id)
                    || !condition.contains(&|value| value.is(SECOND_PARAMETER));
                is_fine && only_overlaps(arm, id, attributes)
            }) && only_overlaps(otherwise, id, attributes)
        }
        Statement::For(_, bounds, body) => {
            bounds.iter().all(is_free) && only_overlaps(body, id, attributes)
        }
        Statement::Let(_, value) | Statement::Set(_, value) | Statement::Append(_, value) => {
            is_free(value)
        }
        Statement::Return(value) => value.iter().all(is_free),
        Statement::Retype(..) | Statement::Break | Statement::Continue => true,
        _ => false,
    })
}

/// The attribute in `SIZEOF(other * parameter.attribute) > 0`.
fn overlap(condition: &Condition) -> Option<AttributeId> {
    if let Condition::Test(Test::Greater, sides) = condition
        && let [Value::Operation(Operator::SizeOf, of), Value::Integer(0)] = &sides[..]
        && let [Value::Operation(Operator::Multiply, operands)] = &of[..]
        && let [other, Value::Get(base, candidates)] = &operands[..]
        && let [attribute] = candidates[..]
    {
        (base.is(SECOND_PARAMETER) && !other.mentions(SECOND_PARAMETER)).then_some(attribute)
    } else {
        None
    }
}
