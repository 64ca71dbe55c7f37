//! Finds the rules of types that only bound a number, so that validation compares without running them.
//!
//! ```text
//! TYPE index = INTEGER; WHERE positive : SELF > 0; END_TYPE;
//! ```
//!
//! A mesh has three such values for each triangle.

use std::ops::RangeInclusive;

use super::code::{Body, Condition, Operator, Test, Value};
use super::tables::{Code, Plan, Subject};
use super::types::CodeId;

type Range = RangeInclusive<f64>;

/// Each with the numbers for which it is TRUE, in ascending order of their codes.
pub(super) fn list(plan: &Plan) -> Vec<(CodeId, Range)> {
    let range = |(id, code): (CodeId, &Code)| match (code.subject, &code.body) {
        (Subject::TypeRule(..), Body::Condition(condition)) => Some((id, range(condition)?)),
        _ => None,
    };
    let codes = (0..).map(CodeId).zip(&plan.codes);
    codes.filter_map(range).collect()
}

fn range(condition: &Condition) -> Option<Range> {
    match condition {
        Condition::Test(test, operands) => match &operands[..] {
            [Value::This, limit] => compared(*test, constant(limit)?),
            _ => None,
        },
        Condition::Interval(values, inclusive) => {
            let [low, Value::This, high] = &**values else {
                return None;
            };
            let above = [Test::Greater, Test::GreaterEqual][usize::from(inclusive[0])];
            let below = [Test::Less, Test::LessEqual][usize::from(inclusive[1])];
            let low = compared(above, constant(low)?)?;
            Some(overlap(low, compared(below, constant(high)?)?))
        }
        Condition::And(all) => {
            let mut ranges = all.iter().map(range);
            ranges.try_fold(f64::MIN..=f64::MAX, |so_far, next| {
                Some(overlap(so_far, next?))
            })
        }
        _ => None,
    }
}

fn compared(test: Test, limit: f64) -> Option<Range> {
    Some(match test {
        Test::Greater => limit.next_up()..=f64::MAX,
        Test::GreaterEqual => limit..=f64::MAX,
        Test::Less => f64::MIN..=limit.next_down(),
        Test::LessEqual => f64::MIN..=limit,
        _ => return None,
    })
}

fn overlap(first: Range, second: Range) -> Range {
    first.start().max(*second.start())..=first.end().min(*second.end())
}

/// Only integers that a real holds exactly.
fn constant(value: &Value) -> Option<f64> {
    match value {
        &Value::Integer(value) => i32::try_from(value).ok().map(f64::from),
        &Value::Real(value) => Some(value),
        Value::Operation(Operator::Negate, of) => constant(&of[0]).map(|value| -value),
        _ => None,
    }
}
