//! Finds the functions that walk from an instance up through its users, as STEP's do for every item.
//!
//! ```text
//! FUNCTION above(item : part; visited : SET OF part) : SET OF part; …
//!   found := [];  path := visited + item;
//!   next := QUERY(z <* as_set(USEDIN(item, '')) | 'S.PART' IN TYPEOF(z));
//!   REPEAT i := 1 TO HIINDEX(next);
//!     IF NOT (next[i] IN path) THEN found := found + next[i] + above(next[i], path); END_IF;
//!   END_REPEAT;
//!   RETURN (found);
//! ```
//!
//! That is a *closure*. A function *gathers* if it adds up `USEDIN(x, role)` for an item and for each of its closure.
//!
//! The conditions: the statements are these and no others, under any names; the variables are flat SETs or BAGs,
//! and those that are added to are SETs; the QUERY only tests for entities; a loop may stand in
//! `IF SIZEOF(…) > 0`; and `as_set`, if it is there, only adds each element to an empty SET.

use super::code::{Condition, Function, Operator, Statement, Test, Value, Variable, Walk};
use super::tables::{Plan, Underlying};
use super::types::Type;
use crate::ir::{AggregateKind, AttributeId, EntityId, FunctionId};

const ITEM: Variable = Variable(0);
const VISITED: Variable = Variable(1);

type Role = (EntityId, AttributeId);

pub(super) fn find(plan: &mut Plan) {
    for matcher in [closure, gathering] {
        for place in 0..plan.functions.len() {
            let function = &plan.functions[place];
            if function.walk.is_none() && !function.by_reference.contains(&true) {
                plan.functions[place].walk = matcher(plan, FunctionId(place as u32));
            }
        }
    }
}

/// The statements of a function of so many parameters, without those that only declare.
fn statements(function: &Function, parameters: usize) -> Option<Vec<&Statement>> {
    let declares = |statement: &&Statement| {
        matches!(
            statement,
            Statement::Retype(..) | Statement::Let(_, Value::Indeterminate)
        )
    };
    let is_kept = |place: usize| !function.variables[place].is_changed;
    (function.by_reference.len() == parameters && (0..parameters).all(is_kept)).then(|| {
        function
            .body
            .iter()
            .filter(|statement| !declares(statement))
            .collect()
    })
}

/// The kind of a SET or BAG whose elements are no aggregates.
fn flat_kind(plan: &Plan, ty: Type) -> Option<AggregateKind> {
    let Type::Aggregate(id) = ty else { return None };
    let def = &plan.aggregates[id.0 as usize];
    let is_flat = match def.element {
        Type::Defined(id) => matches!(plan.types[id.index()], Underlying::Select { .. }),
        other => matches!(other, Type::Entity(_) | Type::AnyEntity | Type::Any),
    };
    (is_flat && matches!(def.kind, AggregateKind::Set | AggregateKind::Bag)).then_some(def.kind)
}

/// Of `variable := value` on a flat SET or BAG: the variable, the value, and its type if it is converted.
fn assignment<'p>(
    plan: &Plan,
    statement: &'p Statement,
) -> Option<(Variable, &'p Value, Option<Type>)> {
    match statement {
        Statement::Let(variable, value) | Statement::Set(variable, value) => match value {
            Value::Conform(value, ty) => {
                flat_kind(plan, *ty).map(|_| (*variable, &**value, Some(*ty)))
            }
            value => Some((*variable, value, None)),
        },
        _ => None,
    }
}

/// Of `set := []`, the variable and its type.
fn emptied(plan: &Plan, statement: &Statement) -> Option<(Variable, Type)> {
    match assignment(plan, statement)? {
        (variable, Value::Aggregate(none), Some(ty))
            if none.is_empty() && flat_kind(plan, ty) == Some(AggregateKind::Set) =>
        {
            Some((variable, ty))
        }
        _ => None,
    }
}

/// Of `RETURN (set)`, the type of the result; `own` is that of the variable.
fn returned(plan: &Plan, statement: &Statement, set: Variable, own: Type) -> Option<Type> {
    match statement {
        Statement::Return(Some(Value::Conform(value, ty)))
            if value.is(set) && flat_kind(plan, *ty) == Some(AggregateKind::Set) =>
        {
            Some(*ty)
        }
        Statement::Return(Some(value)) => value.is(set).then_some(own),
        _ => None,
    }
}

fn is_operation(value: &Value, wanted: Operator, variables: &[Variable]) -> bool {
    let Value::Operation(operator, operands) = value else {
        return false;
    };
    let mut pairs = operands.iter().zip(variables);
    *operator == wanted
        && operands.len() == variables.len()
        && pairs.all(|(operand, &variable)| operand.is(variable))
}

/// Of a loop over all of an aggregate, the counter and the body.
fn each(statement: &Statement, all: Variable) -> Option<(Variable, &[Statement])> {
    let is_size = |value| {
        is_operation(value, Operator::SizeOf, &[all])
            || is_operation(value, Operator::HiIndex, &[all])
    };
    match statement {
        Statement::For(counter, range, body) => match &**range {
            [Value::Integer(1), to, Value::Integer(1)] if is_size(to) => Some((*counter, body)),
            _ => None,
        },
        _ => match only_if(statement)? {
            (Condition::Test(Test::Greater, sides), [inner]) if matches!(&sides[..], [size, Value::Integer(0)] if is_size(size)) => {
                each(inner, all)
            }
            _ => None,
        },
    }
}

fn only_if(statement: &Statement) -> Option<(&Condition, &[Statement])> {
    match statement {
        Statement::Branch(arms, otherwise) if arms.len() == 1 && otherwise.is_empty() => {
            Some((&arms[0].0, &arms[0].1))
        }
        _ => None,
    }
}

/// Whether it adds each element of `all` to `set`.
fn adds_each(statement: &Statement, all: Variable, set: Variable) -> bool {
    let Some((counter, [Statement::Append(target, element)])) = each(statement, all) else {
        return false;
    };
    all != set && *target == set && is_operation(element, Operator::Index, &[all, counter])
}

/// Whether a function only makes a SET of its argument.
fn makes_a_set(plan: &Plan, id: FunctionId) -> bool {
    let Some([start, turns, end]) =
        statements(&plan.functions[id.index()], 1).and_then(|all| <[_; 3]>::try_from(all).ok())
    else {
        return false;
    };
    emptied(plan, start).is_some_and(|(set, ty)| {
        adds_each(turns, ITEM, set) && returned(plan, end, set, ty).is_some()
    })
}

/// The entities in `QUERY(z <* USEDIN(item, '') | 'S.A' IN TYPEOF(z) OR …)`.
fn users(plan: &Plan, value: &Value) -> Option<Vec<EntityId>> {
    let Value::Query(query) = value else {
        return None;
    };
    let source = match &query.source {
        Value::Call(id, arguments) if makes_a_set(plan, *id) => &arguments[0],
        source => source,
    };
    let Value::Operation(Operator::UsedIn, operands) = source else {
        return None;
    };
    matches!(&operands[..], [item, Value::Text(role)] if item.is(ITEM) && role.is_empty())
        .then_some(())?;
    let tests = match &query.condition {
        Condition::Or(tests) => tests,
        only => std::slice::from_ref(only),
    };
    let entity = |test: &Condition| match test {
        Condition::IsA(value, entity) if value.is(query.variable) => Some(*entity),
        _ => None,
    };
    tests.iter().map(entity).collect()
}

fn closure(plan: &Plan, id: FunctionId) -> Option<Walk> {
    let [prelude @ .., turns, end] =
        <[_; 5]>::try_from(statements(&plan.functions[id.index()], 2)?).ok()?;
    let assignments = || {
        prelude
            .iter()
            .filter_map(|statement| assignment(plan, statement))
    };
    let (found, ty) = prelude
        .iter()
        .find_map(|statement| emptied(plan, statement))?;
    let (path, ..) =
        assignments().find(|(_, value, _)| is_operation(value, Operator::Add, &[VISITED, ITEM]))?;
    let (next, entities) =
        assignments().find_map(|(next, value, _)| Some((next, users(plan, value)?)))?;
    let (counter, [step]) = each(turns, next)? else {
        return None;
    };
    let is_next = |value| is_operation(value, Operator::Index, &[next, counter]);
    let (
        Condition::Not(is_visited),
        [
            Statement::Append(first, user),
            Statement::Append(second, Value::Call(callee, arguments)),
        ],
    ) = only_if(step)?
    else {
        return None;
    };
    let is_closure = matches!(&**is_visited, Condition::Test(Test::In, sides) if is_next(&sides[0]) && sides[1].is(path))
        && [*first, *second] == [found; 2]
        && is_next(user)
        && *callee == id
        && is_next(&arguments[0])
        && arguments[1].is(path)
        && found != path
        && found != next
        && path != next;
    Some(Walk {
        entities,
        role: None,
        result: returned(plan, end, found, ty).filter(|_| is_closure)?,
    })
}

/// The role in `bag := USEDIN(item, role);` and a loop that adds each of the bag to `set`.
fn holders_added(
    plan: &Plan,
    [fetch, turns]: [&Statement; 2],
    is_item: impl Fn(&Value) -> bool,
    set: Variable,
) -> Option<(Variable, Role)> {
    match assignment(plan, fetch)? {
        (bag, Value::UsedIn(item, entity, attribute), _)
            if is_item(item) && adds_each(turns, bag, set) =>
        {
            Some((bag, (*entity, *attribute)))
        }
        _ => None,
    }
}

fn gathering(plan: &Plan, id: FunctionId) -> Option<Walk> {
    let [start, fetch, own, walk, turns, end] =
        <[_; 6]>::try_from(statements(&plan.functions[id.index()], 1)?).ok()?;
    let (found, ty) = emptied(plan, start)?;
    let (_, role) = holders_added(plan, [fetch, own], |item| item.is(ITEM), found)?;
    let (above, Value::Call(callee, arguments), _) = assignment(plan, walk)? else {
        return None;
    };
    let closure = plan.functions[callee.index()]
        .walk
        .as_ref()
        .filter(|walk| walk.role.is_none())?;
    let (counter, [fetch, inner]) = each(turns, above)? else {
        return None;
    };
    let (bag, inner_role) = holders_added(
        plan,
        [fetch, inner],
        |item| is_operation(item, Operator::Index, &[above, counter]),
        found,
    )?;
    let is_gathering = matches!(&arguments[..], [item, Value::Aggregate(none)] if item.is(ITEM) && none.is_empty())
        && inner_role == role
        && above != found
        && above != bag;
    Some(Walk {
        entities: closure.entities.clone(),
        role: Some(role),
        result: returned(plan, end, found, ty).filter(|_| is_gathering)?,
    })
}
