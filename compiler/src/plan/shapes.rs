//! Finds the code that comes out the same for all instances of one shape, so that it runs once for each shape.
//!
//! ```text
//! RULE named FOR (item); WHERE SIZEOF(QUERY(i <* item | ('S.TEXT' IN TYPEOF(i)) AND (i.name = ''))) = 0; END_RULE;
//! ```
//!
//! The first operand of AND is FALSE for every point or for none. So one point is tried, and the rest are skipped.

use super::code::{Body, Condition, Function, Operator, Query, Sieve, Test, Value, Variable};
use super::tables::{Code, Length, Plan, Subject};
use super::types::{CodeId, Type};
use super::visit::{Node, visit_block};
use crate::ir::{self, AttributeId, EntityId};

/// Counts the mentions of an instance, and those of them that ask only for its types or for its users in a role.
struct Mentions<'p> {
    is_subject: &'p dyn Fn(&Value) -> bool,
    /// Those to which it may be passed.
    functions: &'p [Function],
    all: usize,
    harmless: usize,
    roles: Vec<(EntityId, AttributeId)>,
}

impl<'p> Mentions<'p> {
    fn new(is_subject: &'p dyn Fn(&Value) -> bool, functions: &'p [Function]) -> Self {
        Self {
            is_subject,
            functions,
            all: 0,
            harmless: 0,
            roles: Vec::new(),
        }
    }

    fn note(&mut self, node: Node) {
        let is_subject = self.is_subject;
        self.all += usize::from(matches!(node, Node::Value(value) if is_subject(value)));
        self.harmless += match node {
            Node::Condition(Condition::IsA(value, _) | Condition::HasType(value, _)) => {
                usize::from(is_subject(value))
            }
            Node::Condition(Condition::Test(Test::Exists, of))
            | Node::Value(Value::Operation(Operator::TypeOf, of)) => {
                usize::from(is_subject(&of[0]))
            }
            Node::Value(Value::CountTypes(value, ..)) => usize::from(is_subject(value)),
            Node::Value(Value::UsedIn(value, entity, attribute)) if is_subject(value) => {
                self.roles.push((*entity, *attribute));
                1
            }
            Node::Value(Value::Call(id, arguments)) => {
                let callee = self.functions.get(id.index());
                let passed = (0..).zip(arguments).filter(|(_, value)| is_subject(value));
                passed
                    .filter(|&(place, _)| callee.is_some_and(|f| asks_only_types(f, place)))
                    .count()
            }
            _ => 0,
        };
    }

    fn are_harmless(&self) -> bool {
        self.all == self.harmless
    }

    fn ask_only_types(&self) -> bool {
        self.are_harmless() && self.roles.is_empty()
    }
}

fn asks_only_types(function: &Function, parameter: u32) -> bool {
    let is_subject = |value: &Value| value.is(Variable(parameter));
    let mut mentions = Mentions::new(&is_subject, &[]);
    visit_block(&function.body, &mut |node| mentions.note(node));
    mentions.ask_only_types() && !function.variables[parameter as usize].is_changed
}

/// The rules of entities that ask nothing of SELF but its types.
pub(super) fn decided_by_shape(plan: &Plan) -> Vec<CodeId> {
    let is_subject = |value: &Value| matches!(value, Value::This);
    let is_decided = |code: &Code| {
        let mut mentions = Mentions::new(&is_subject, &plan.functions);
        code.body.visit(&mut |node| mentions.note(node));
        mentions.ask_only_types()
    };
    let codes = (0..).map(CodeId).zip(&plan.codes);
    let rules = codes.filter(|(_, code)| matches!(code.subject, Subject::EntityRule(..)));
    rules
        .filter(|(_, code)| is_decided(code))
        .map(|(id, _)| id)
        .collect()
}

/// Gives a sieve to each query over a population that a clause of a global rule runs once.
pub(super) fn sift(condition: &mut Condition, functions: &[Function]) {
    match condition {
        Condition::Not(inner) => sift(inner, functions),
        Condition::And(all) | Condition::Or(all) => {
            all.iter_mut().for_each(|inner| sift(inner, functions))
        }
        Condition::Of(value) => sift_value(value, functions),
        Condition::Test(_, all) => all.iter_mut().for_each(|of| sift_value(of, functions)),
        Condition::Any(query) | Condition::Blame(query) => sift_query(query, functions),
        _ => {}
    }
}

fn sift_value(value: &mut Value, functions: &[Function]) {
    match value {
        Value::Truth(condition) => sift(condition, functions),
        Value::Operation(_, all) => all.iter_mut().for_each(|of| sift_value(of, functions)),
        Value::Amended(both) => both.iter_mut().for_each(|of| sift_value(of, functions)),
        Value::Suspects(value, _) => sift_value(value, functions),
        Value::Query(query) | Value::Count(query) => sift_query(query, functions),
        _ => {}
    }
}

fn sift_query(query: &mut Query, functions: &[Function]) {
    let Value::Population(entity) = query.source else {
        return sift_value(&mut query.source, functions);
    };
    let required = match &query.condition {
        Condition::And(all) => all,
        only => std::slice::from_ref(only),
    };
    let is_subject = |value: &Value| value.is(query.variable);
    let mut roles = Vec::new();
    let mut guards = Vec::new();
    for condition in required {
        let mut mentions = Mentions::new(&is_subject, functions);
        condition.visit(&mut |node| mentions.note(node));
        if !mentions.are_harmless() {
            break;
        }
        roles.append(&mut mentions.roles);
        guards.push(condition.clone());
    }
    let condition = match guards.len() {
        0 => return,
        1 => guards.remove(0),
        _ => Condition::And(guards),
    };
    roles.sort_unstable();
    roles.dedup();
    let guard = Query {
        variable: query.variable,
        source: Value::Population(entity),
        condition,
    };
    query.source = Value::Sifted(Box::new(Sieve {
        entity,
        roles,
        guard,
    }));
}

/// The derived attributes such as `Dim : IfcDimensionCount := HIINDEX(Coordinates)`.
pub(super) fn lengths(schema: &ir::Schema, plan: &Plan) -> Vec<Length> {
    let length = |(place, code): (u32, &Code)| {
        let (Subject::Derived(id), Body::Value(value)) = (code.subject, &code.body) else {
            return None;
        };
        let (size, ty) = match value {
            Value::Conform(size, Type::Defined(ty)) => (&**size, Some(*ty)),
            size => (size, None),
        };
        let Value::Operation(Operator::SizeOf | Operator::HiIndex, of) = size else {
            return None;
        };
        let Value::Get(base, candidates) = &of[0] else {
            return None;
        };
        let (Value::This, &[list]) = (&**base, &candidates[..]) else {
            return None;
        };
        let declared = super::conversions::bare(schema, &schema[id].ty);
        matches!(declared, ir::Type::Integer).then_some(Length {
            code: CodeId(place),
            list,
            ty,
        })
    };
    (0..).zip(&plan.codes).filter_map(length).collect()
}
