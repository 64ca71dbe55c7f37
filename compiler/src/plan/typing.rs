//! The kind of every attribute, variable and result, and from those the kind of each value.
//!
//! Speed depends on these kinds, but no verdict does. Typed code checks a value where it unboxes it, and at the first
//! that does not fit, the runtime runs the rule again without types.

use super::code::{Operator, Value};
use super::kind::{Kind, Leaf};
use crate::ir::{AttributeId, EntityId, Named};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Signature {
    /// Of SELF.
    pub this: Kind,
    pub variables: Vec<Kind>,
    pub result: Kind,
}

/// Each list runs beside the plan's.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Kinds {
    /// A first declaration's kind covers all its redeclarations.
    pub attributes: Vec<Kind>,
    pub codes: Vec<Signature>,
    pub functions: Vec<Signature>,
}

/// Gives the kinds of the values in one body.
#[derive(Clone, Copy)]
pub struct Typing<'k> {
    pub kinds: &'k Kinds,
    pub own: &'k Signature,
}

fn instance_of(entity: EntityId) -> Kind {
    Leaf::Instance(Some(Named::Entity(entity))).into()
}

impl Typing<'_> {
    pub fn of(self, value: &Value) -> Kind {
        match value {
            Value::Indeterminate | Value::Fault(_) => Kind::default(),
            Value::Integer(_)
            | Value::Real(_)
            | Value::Count(_)
            | Value::CountTypes(..)
            | Value::ByValue(..) => Leaf::Number.into(),
            Value::Text(_) | Value::TypeName(_) => Leaf::Text.into(),
            Value::Binary(_) | Value::RoleName(_) | Value::Host(..) => Leaf::Mixed.into(),
            Value::Item(..) => Leaf::Item.into(),
            Value::Truth(_) => Leaf::Truth.into(),
            Value::This => self.own.this,
            Value::Variable(variable) | Value::Early(variable, _) => {
                self.own.variables[variable.0 as usize]
            }
            Value::Constant(code) => self.kinds.codes[code.0 as usize].result,
            Value::Call(function, _) => self.kinds.functions[function.index()].result,
            Value::Population(entity)
            | Value::Candidates(entity, ..)
            | Value::UsedIn(_, entity, _) => instance_of(*entity).in_list(),
            Value::Sifted(sieve) => self.of(&sieve.guard.source),
            Value::Get(base, candidates) => self.attribute(self.of(base), candidates),
            Value::Group(base, entity) => match self.of(base) {
                base if base.leaf == Leaf::Made => base.boxed(),
                _ => instance_of(*entity),
            },
            Value::Partial(..) | Value::Construct(..) => Leaf::Made.into(),
            Value::Operation(operator, operands) => self.operation(*operator, operands),
            Value::Nvl(value, substitute) => self.of(value).join(self.of(substitute)),
            Value::Amended(both) => self.joined(both.iter()),
            Value::Aggregate(elements) => self.joined(elements.iter()).in_list(),
            Value::Repeated(runs) => self.joined(runs.iter().map(|(value, _)| value)).in_list(),
            Value::Query(query) => self.of(&query.source),
            Value::Conform(value, _) | Value::Suspects(value, _) => self.of(value),
            Value::Bounded(_, operands) => self.of(&operands[0]),
        }
    }

    /// The kind of these operands if they all have the same one, and that is no aggregate.
    pub fn common(self, operands: &[Value]) -> Option<Leaf> {
        let mut leaves = operands
            .iter()
            .map(|operand| match self.of(operand).scalar() {
                Some(Leaf::Instance(_)) => Some(Leaf::Instance(None)),
                other => other,
            });
        let first = leaves.next()?;
        first.filter(|_| leaves.all(|leaf| leaf == first))
    }

    fn joined<'v>(self, values: impl Iterator<Item = &'v Value>) -> Kind {
        values.fold(Kind::default(), |kind, value| kind.join(self.of(value)))
    }

    fn attribute(self, base: Kind, candidates: &[AttributeId]) -> Kind {
        let kinds = candidates
            .iter()
            .map(|id| self.kinds.attributes[id.index()]);
        let declared = kinds.fold(Kind::default(), Kind::join);
        match base.leaf {
            Leaf::Made => declared.given(base, declared),
            _ => declared,
        }
    }

    fn operation(self, operator: Operator, operands: &[Value]) -> Kind {
        match operator {
            Operator::Add | Operator::Subtract | Operator::Multiply => {
                let sum = self.of(&operands[0]).union(self.of(&operands[1]));
                match sum.scalar() {
                    None | Some(Leaf::Number | Leaf::Open) => sum,
                    Some(_) => sum.boxed(),
                }
            }
            Operator::Index => self.of(&operands[0]).element(),
            Operator::Combine => Leaf::Made.into(),
            Operator::Slice | Operator::Format => Leaf::Mixed.into(),
            Operator::TypeOf => Kind::from(Leaf::Text).in_list(),
            Operator::RolesOf => Kind::from(Leaf::Mixed).in_list(),
            Operator::UsedIn => Kind::from(Leaf::Instance(None)).in_list(),
            _ => Leaf::Number.into(),
        }
    }
}
