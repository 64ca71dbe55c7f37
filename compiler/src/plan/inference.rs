//! Finds the kinds of a plan: each place begins as it is declared, and widens with what flows into it.

use super::code::{Argument, Body, Statement, Step, Value, Variable, VariableInfo};
use super::kind::{Kind, Leaf};
use super::tables::{Plan, Role, Subject};
use super::typing::{Kinds, Signature, Typing};
use super::visit::{Node, visit_block};
use crate::ir::{self, Named};

/// Published schemas settle sooner. Stopping early only makes some rules run again without types.
const MAX_ROUNDS: usize = 8;

#[derive(Clone, Copy)]
enum Owner {
    Code(usize),
    Function(usize),
}

#[derive(Clone, Copy)]
enum Place {
    Variable(Owner, Variable),
    Result(Owner),
}

struct Inference {
    declared: Kinds,
    kinds: Kinds,
    has_changed: bool,
}

pub(super) fn infer(schema: &ir::Schema, plan: &Plan) -> Kinds {
    let declared = declared(schema, plan);
    let mut inference = Inference {
        kinds: declared.clone(),
        declared,
        has_changed: false,
    };
    for _ in 0..MAX_ROUNDS {
        inference.round(schema, plan);
        if !std::mem::take(&mut inference.has_changed) {
            break;
        }
    }
    inference.kinds
}

fn declared(schema: &ir::Schema, plan: &Plan) -> Kinds {
    let of = |ty: &ir::Type| Kind::declared(schema, ty);
    let variables = |all: &[VariableInfo]| all.iter().map(|variable| variable.declared).collect();
    let view = |entity| Leaf::Instance(Some(Named::Entity(entity))).into();
    // A file may have anything where GENERIC is declared.
    let stored = |ty: &ir::Type| match of(ty) {
        kind if kind.leaf == Leaf::Open => kind.with_leaf(Leaf::Mixed),
        kind => kind,
    };
    let codes = plan.codes.iter().map(|code| Signature {
        this: match code.subject {
            Subject::EntityRule(entity, _) => view(entity),
            Subject::Derived(attribute) => view(schema[attribute].owner),
            Subject::TypeRule(id, _) => stored(&ir::Type::Defined(id)),
            _ => Leaf::Made.into(),
        },
        variables: variables(&code.variables),
        result: match code.subject {
            Subject::Constant(id) => of(&schema[id].ty),
            Subject::Derived(id) => of(&schema[id].ty),
            _ => Kind::default(),
        },
    });
    let functions = plan.functions.iter().zip(&schema.functions);
    let functions = functions.map(|(function, def)| Signature {
        this: Leaf::Made.into(),
        variables: variables(&function.variables),
        result: def.result.as_ref().map(of).unwrap_or_default(),
    });
    Kinds {
        attributes: schema
            .attributes
            .iter()
            .map(|def| stored(&def.ty))
            .collect(),
        codes: codes.collect(),
        functions: functions.collect(),
    }
}

impl Kinds {
    fn signature(&mut self, owner: Owner) -> &mut Signature {
        match owner {
            Owner::Code(place) => &mut self.codes[place],
            Owner::Function(place) => &mut self.functions[place],
        }
    }

    fn at(&mut self, place: Place) -> &mut Kind {
        match place {
            Place::Variable(owner, variable) => {
                &mut self.signature(owner).variables[variable.0 as usize]
            }
            Place::Result(owner) => &mut self.signature(owner).result,
        }
    }
}

impl Inference {
    fn round(&mut self, schema: &ir::Schema, plan: &Plan) {
        for (place, code) in plan.codes.iter().enumerate() {
            let owner = Owner::Code(place);
            code.body.visit(&mut |node| self.node(owner, node));
            if let Body::Value(value) = &code.body {
                self.flow(owner, value, Place::Result(owner));
            }
        }
        for (place, function) in plan.functions.iter().enumerate() {
            let owner = Owner::Function(place);
            for (variable, _) in (0..).zip(&function.by_reference).filter(|(_, is)| **is) {
                self.set(
                    Place::Variable(owner, Variable(variable)),
                    Leaf::Made.into(),
                );
            }
            visit_block(&function.body, &mut |node| self.node(owner, node));
        }
        for (def, (_, role)) in schema.attributes.iter().zip(&plan.attributes) {
            if let Role::Derived(code) = role {
                let root = def.root.index();
                let value = self.kinds.codes[code.0 as usize].result;
                let before = self.kinds.attributes[root];
                self.kinds.attributes[root] = before.given(value, self.declared.attributes[root]);
                self.has_changed |= self.kinds.attributes[root] != before;
            }
        }
    }

    fn kind(&self, owner: Owner, value: &Value) -> Kind {
        let kinds = &self.kinds;
        let own = match owner {
            Owner::Code(place) => &kinds.codes[place],
            Owner::Function(place) => &kinds.functions[place],
        };
        Typing { kinds, own }.of(value)
    }

    fn set(&mut self, place: Place, kind: Kind) {
        self.has_changed |= std::mem::replace(self.kinds.at(place), kind) != kind;
    }

    fn give(&mut self, place: Place, value: Kind) {
        let kind = self.kinds.at(place).given(value, *self.declared.at(place));
        self.set(place, kind);
    }

    fn flow(&mut self, owner: Owner, value: &Value, place: Place) {
        self.give(place, self.kind(owner, value));
    }

    /// The runtime changes the variable in place, so it must be a `Datum` or an aggregate. `part` is put into it.
    fn change(&mut self, place: Place, part: Kind) {
        let kind = *self.kinds.at(place);
        match kind.scalar() {
            Some(_) => self.set(place, kind.union(part).boxed()),
            None => self.give(place, kind.with_leaf(part.leaf)),
        }
    }

    fn node(&mut self, owner: Owner, node: Node) {
        match node {
            Node::Query(query) => {
                let element = self.kind(owner, &query.source).element();
                self.set(Place::Variable(owner, query.variable), element);
            }
            Node::Value(Value::Call(function, arguments)) => {
                for (place, argument) in (0..).zip(arguments) {
                    let callee = Owner::Function(function.index());
                    self.flow(owner, argument, Place::Variable(callee, Variable(place)));
                }
            }
            Node::Value(Value::Early(variable, value)) => {
                self.flow(owner, value, Place::Variable(owner, *variable))
            }
            Node::Statement(statement) => self.statement(owner, statement),
            Node::Value(_) | Node::Condition(_) => {}
        }
    }

    fn statement(&mut self, owner: Owner, statement: &Statement) {
        let own = |variable: &Variable| Place::Variable(owner, *variable);
        match statement {
            Statement::Let(variable, value) | Statement::Set(variable, value) => {
                self.flow(owner, value, own(variable))
            }
            Statement::Assign(variable, path, _)
                if path.iter().any(|step| matches!(step, Step::Attribute(_))) =>
            {
                self.change(own(variable), Leaf::Made.into())
            }
            Statement::Assign(variable, _, value)
            | Statement::Append(variable, value)
            | Statement::Insert(variable, value, _) => {
                self.change(own(variable), self.kind(owner, value))
            }
            Statement::Remove(variable, _) | Statement::Retype(variable, _) => {
                self.change(own(variable), Kind::default())
            }
            Statement::For(variable, ..) => self.give(own(variable), Leaf::Number.into()),
            Statement::Call(procedure, arguments) => {
                let callee = Owner::Function(procedure.index());
                for (place, argument) in (0..).zip(arguments) {
                    match argument {
                        Argument::Value(value) => {
                            self.flow(owner, value, Place::Variable(callee, Variable(place)))
                        }
                        Argument::Variable(variable) => {
                            self.change(own(variable), Leaf::Made.into())
                        }
                    }
                }
            }
            Statement::Return(Some(value)) => self.flow(owner, value, Place::Result(owner)),
            _ => {}
        }
    }
}
