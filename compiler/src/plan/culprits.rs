//! Makes the clause of a global rule say which instances break it.
//!
//! Nearly every clause demands that a query find nothing, or that an aggregate be small:
//!
//! ```text
//! RULE sized FOR (bolt); WHERE SIZEOF(QUERY(b <* bolt | b.size < 1)) = 0; END_RULE;
//! ```
//!
//! What is found there is at fault. For any other clause the runtime has to search.

use super::code::{Condition, Operator, Query, Test, Value};

/// The same condition, which notes its culprits when it is FALSE.
pub(super) fn naming(mut condition: Condition) -> Condition {
    name(&mut condition);
    condition
}

/// Says whether it could.
fn name(condition: &mut Condition) -> bool {
    match condition {
        Condition::And(all) => all.iter_mut().map(name).filter(|&could| could).count() > 0,
        // In `NOT premise OR demand`, the instances of the premise are not at fault.
        Condition::Or(all) => all.iter_mut().rev().any(name),
        Condition::Of(Value::Amended(both)) => {
            let twins = both.iter_mut().filter_map(|twin| match twin {
                Value::Truth(twin) => Some(name(twin)),
                _ => None,
            });
            twins.filter(|&could| could).count() > 0
        }
        Condition::Not(inner) => {
            let Condition::Any(query) = &**inner else {
                return false;
            };
            *condition = Condition::Blame(query.clone());
            true
        }
        Condition::Test(test, sides) => {
            if let Some(failing) = those_that_fail(*test, sides) {
                *condition = Condition::Blame(Box::new(failing));
                return true;
            }
            limited(*test, sides)
                .map(|(aggregate, most)| {
                    let inner = std::mem::replace(aggregate, Value::Indeterminate);
                    *aggregate = Value::Suspects(Box::new(inner), most);
                })
                .is_some()
        }
        _ => false,
    }
}

/// For `SIZEOF(QUERY(x <* entity | good)) = SIZEOF(entity)`, the query for the others.
fn those_that_fail(test: Test, sides: &[Value]) -> Option<Query> {
    let ([Value::Count(query), Value::Operation(Operator::SizeOf, all)]
    | [Value::Operation(Operator::SizeOf, all), Value::Count(query)]) = sides
    else {
        return None;
    };
    let is_whole =
        matches!((&query.source, &all[0]), (Value::Population(a), Value::Population(b)) if a == b);
    // UNKNOWN fails here too.
    let sides = [query.condition.clone(), Condition::Constant(Some(true))];
    let sides = sides.map(|side| Value::Truth(Box::new(side)));
    (test == Test::Equal && is_whole).then(|| Query {
        condition: Condition::Test(Test::NotEqual, sides.into()),
        ..(**query).clone()
    })
}

/// An aggregate whose size the comparison limits, and the most that it may have.
fn limited(test: Test, sides: &mut [Value]) -> Option<(&mut Value, i64)> {
    let (size, most) = match (test, sides) {
        (
            Test::Equal,
            [aggregate, Value::Aggregate(none)] | [Value::Aggregate(none), aggregate],
        ) => {
            return none.is_empty().then_some((aggregate, 0));
        }
        (Test::Equal | Test::LessEqual, [size, Value::Integer(most)])
        | (Test::Equal | Test::GreaterEqual, [Value::Integer(most), size]) => (size, *most),
        (Test::Less, [size, Value::Integer(limit)])
        | (Test::Greater, [Value::Integer(limit), size]) => (size, limit.saturating_sub(1)),
        _ => return None,
    };
    if let Value::Count(query) = size {
        *size = Value::Operation(Operator::SizeOf, vec![Value::Query(query.clone())]);
    }
    match size {
        Value::Operation(Operator::SizeOf, of) => Some((&mut of[0], most)),
        _ => None,
    }
}
