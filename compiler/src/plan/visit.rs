//! Visits every node of a piece of code, each before those inside it.

use super::code::{Argument, Block, Body, Condition, Query, Statement, Step, Value, Variable};

#[derive(Clone, Copy)]
pub(crate) enum Node<'c> {
    Value(&'c Value),
    Condition(&'c Condition),
    Query(&'c Query),
    Statement(&'c Statement),
}

type Visitor<'v, 'c> = &'v mut dyn FnMut(Node<'c>);

fn values<'c>(values: &'c [Value], visit: Visitor<'_, 'c>) {
    values.iter().for_each(|value| value.visit(visit));
}

fn conditions<'c>(conditions: &'c [Condition], visit: Visitor<'_, 'c>) {
    conditions.iter().for_each(|inner| inner.visit(visit));
}

pub(crate) fn visit_block<'c>(block: &'c Block, visit: Visitor<'_, 'c>) {
    block.iter().for_each(|statement| statement.visit(visit));
}

/// Whether `walk` comes to a value that passes `test`.
fn finds<'c>(walk: impl FnOnce(Visitor<'_, 'c>), test: &impl Fn(&Value) -> bool) -> bool {
    let mut is_found = false;
    walk(&mut |node| is_found |= matches!(node, Node::Value(value) if test(value)));
    is_found
}

impl Value {
    pub(crate) fn visit<'c>(&'c self, visit: Visitor<'_, 'c>) {
        visit(Node::Value(self));
        match self {
            Self::Truth(condition) => condition.visit(visit),
            Self::Get(base, _)
            | Self::Group(base, _)
            | Self::Partial(base, _)
            | Self::Conform(base, _)
            | Self::CountTypes(base, ..)
            | Self::UsedIn(base, ..)
            | Self::Suspects(base, _)
            | Self::Early(_, base)
            | Self::ByValue(.., base)
            | Self::Candidates(.., base) => base.visit(visit),
            Self::Operation(_, all)
            | Self::Aggregate(all)
            | Self::Call(_, all)
            | Self::Host(_, all) => values(all, visit),
            Self::Bounded(_, all) => values(&all[..], visit),
            Self::Amended(both) => values(&both[..], visit),
            Self::Nvl(value, substitute) => {
                value.visit(visit);
                substitute.visit(visit);
            }
            Self::Repeated(runs) => runs.iter().for_each(|(value, count)| {
                value.visit(visit);
                count.visit(visit);
            }),
            Self::Query(query) | Self::Count(query) => query.visit(visit),
            Self::Sifted(sieve) => sieve.guard.visit(visit),
            Self::Construct(_, given) => given.iter().for_each(|(_, value)| value.visit(visit)),
            Self::Indeterminate
            | Self::Integer(_)
            | Self::Real(_)
            | Self::Text(_)
            | Self::Binary(_)
            | Self::TypeName(_)
            | Self::RoleName(_)
            | Self::Item(..)
            | Self::This
            | Self::Variable(_)
            | Self::Constant(_)
            | Self::Population(_)
            | Self::Fault(_) => {}
        }
    }

    /// Whether it, or any value in it, passes `test`.
    pub(super) fn contains(&self, test: &impl Fn(&Self) -> bool) -> bool {
        finds(|visit| self.visit(visit), test)
    }

    pub(super) fn mentions(&self, variable: Variable) -> bool {
        self.contains(&|value| value.is(variable))
    }

    pub(super) fn is(&self, variable: Variable) -> bool {
        matches!(self, Self::Variable(other) if *other == variable)
    }
}

impl Query {
    fn visit<'c>(&'c self, visit: Visitor<'_, 'c>) {
        visit(Node::Query(self));
        self.source.visit(visit);
        self.condition.visit(visit);
    }
}

impl Condition {
    pub(crate) fn visit<'c>(&'c self, visit: Visitor<'_, 'c>) {
        visit(Node::Condition(self));
        match self {
            Self::Constant(_) => {}
            Self::Of(value) | Self::IsA(value, _) | Self::HasType(value, _) => value.visit(visit),
            Self::Not(inner) => inner.visit(visit),
            Self::And(all) | Self::Or(all) => conditions(all, visit),
            Self::Xor(both) => conditions(&both[..], visit),
            Self::Test(_, all) => values(all, visit),
            Self::Interval(all, _) => values(&all[..], visit),
            Self::Any(query) | Self::Blame(query) => query.visit(visit),
        }
    }

    pub(super) fn contains(&self, test: &impl Fn(&Value) -> bool) -> bool {
        finds(|visit| self.visit(visit), test)
    }

    /// The values in it that typed code works out first, each with its variable.
    pub(crate) fn early(&self) -> Vec<(Variable, &Value)> {
        let mut found = Vec::new();
        self.visit(&mut |node| {
            if let Node::Value(Value::Early(variable, value)) = node {
                found.push((*variable, &**value));
            }
        });
        found
    }
}

impl Statement {
    fn visit<'c>(&'c self, visit: Visitor<'_, 'c>) {
        visit(Node::Statement(self));
        match self {
            Self::Let(_, value)
            | Self::Set(_, value)
            | Self::Append(_, value)
            | Self::Remove(_, value)
            | Self::Return(Some(value)) => value.visit(visit),
            Self::Assign(_, path, value) => {
                for step in path {
                    match step {
                        Step::Attribute(_) => {}
                        Step::Index(index) => index.visit(visit),
                        Step::Slice(low, high) => {
                            low.visit(visit);
                            high.visit(visit);
                        }
                    }
                }
                value.visit(visit);
            }
            Self::Insert(_, element, after) => {
                element.visit(visit);
                after.visit(visit);
            }
            Self::Branch(arms, otherwise) => {
                for (condition, arm) in arms {
                    condition.visit(visit);
                    visit_block(arm, visit);
                }
                visit_block(otherwise, visit);
            }
            Self::For(_, range, body) => {
                values(&range[..], visit);
                visit_block(body, visit);
            }
            Self::Loop(body) => visit_block(body, visit),
            Self::BreakUnless(condition) => condition.visit(visit),
            Self::Call(_, arguments) => {
                for argument in arguments {
                    if let Argument::Value(value) = argument {
                        value.visit(visit);
                    }
                }
            }
            Self::Retype(..) | Self::Break | Self::Continue | Self::Return(None) => {}
            Self::Fault(_) => {}
        }
    }
}

impl Body {
    pub(crate) fn visit<'c>(&'c self, visit: Visitor<'_, 'c>) {
        match self {
            Self::Condition(condition) => condition.visit(visit),
            Self::Value(value) => value.visit(visit),
            Self::GlobalRule(block, clauses) => {
                visit_block(block, visit);
                conditions(clauses, visit);
            }
        }
    }
}
