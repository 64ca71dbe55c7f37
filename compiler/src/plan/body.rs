//! Lowers one function, rule or expression, and keeps track of its variables.

use rustc_hash::FxHashMap;

use super::code::{Block, Body, Function, Statement, Step, Value, Variable, VariableInfo};
use super::culprits;
use super::invariants;
use super::kind::Kind;
use super::shapes;
use super::table_builder::TableBuilder;
use crate::ir;

/// A variable, or part of one.
#[derive(Clone)]
pub(super) struct Place<'s> {
    pub root: Variable,
    pub path: Vec<Step>,
    /// The declared type of the root, if it has one.
    pub root_type: Option<&'s ir::Type>,
}

pub(super) struct BodyBuilder<'t, 's> {
    pub tables: &'t mut TableBuilder<'s>,
    pub schema: &'s ir::Schema,
    pub variables: Vec<VariableInfo>,
    /// What each variable of the IR stands for; an alias stands for its target.
    pub places: FxHashMap<ir::VariableId, Place<'s>>,
    pub result: Option<&'s ir::Type>,
    /// The UNTIL condition of each enclosing REPEAT.
    pub until_conditions: Vec<Option<&'s ir::Expr>>,
    /// The variables that have had an element assigned to.
    pub filled_by_index: Vec<Variable>,
    /// The functions that it calls.
    pub called: Vec<ir::FunctionId>,
    /// It is within an expression that has a twin.
    pub is_amending: bool,
}

impl<'t, 's> BodyBuilder<'t, 's> {
    pub fn new(tables: &'t mut TableBuilder<'s>) -> Self {
        Self {
            schema: tables.schema,
            tables,
            variables: Vec::new(),
            places: FxHashMap::default(),
            result: None,
            until_conditions: Vec::new(),
            filled_by_index: Vec::new(),
            called: Vec::new(),
            is_amending: false,
        }
    }

    pub fn condition(mut self, condition: &'s ir::Expr) -> (Vec<VariableInfo>, Body) {
        let mut condition = self.test(condition);
        if self.tables.has_shortcuts {
            invariants::hoist(&mut condition, &mut self.variables);
            invariants::remember_calls(&mut condition, &mut self.tables.remembered_calls);
        }
        (self.variables, Body::Condition(condition))
    }

    pub fn typed_value(
        mut self,
        value: &'s ir::Expr,
        ty: &'s ir::Type,
    ) -> (Vec<VariableInfo>, Body) {
        let body = Body::Value(self.converted(value, ty));
        (self.variables, body)
    }

    pub fn global_rule(mut self, rule: &'s ir::GlobalRule) -> (Vec<VariableInfo>, Body) {
        let block = self.algorithm(&rule.locals, &rule.body);
        let mut clauses: Vec<_> = rule
            .where_rules
            .iter()
            .map(|clause| culprits::naming(self.test(&clause.condition)))
            .collect();
        if self.tables.has_shortcuts {
            for clause in &mut clauses {
                shapes::sift(clause, &self.tables.plan.functions);
            }
        }
        (self.variables, Body::GlobalRule(block, clauses))
    }

    pub fn function(mut self, id: ir::FunctionId) -> Function {
        let function = &self.schema[id];
        self.result = function.result.as_ref();
        let mut body = Block::new();
        for parameter in &function.parameters {
            let variable = self.declare(&parameter.variable, Some(&parameter.ty));
            let is_given = !parameter.by_reference && !parameter.captured;
            body.extend(
                self.parameter_type(&parameter.ty)
                    .filter(|_| is_given)
                    .map(|ty| Statement::Retype(variable, ty)),
            );
        }
        if let Some(name) = &function.host {
            let arguments = (0..self.variables.len() as u32)
                .map(Variable)
                .map(Value::Variable);
            let mut result = Value::Host(name.to_ascii_lowercase(), arguments.collect());
            if let Some(ty) = self.result {
                result = self.convert(result, ty);
            }
            body.push(Statement::Return(Some(result)));
        } else {
            body.extend(self.algorithm(&function.locals, &function.body));
        }
        let by_reference = function
            .parameters
            .iter()
            .map(|parameter| parameter.by_reference)
            .collect();
        let is_instance = |ty: &ir::Type| match ty {
            ir::Type::Defined(id) => {
                matches!(self.schema[*id].underlying, ir::Underlying::Select(_))
            }
            _ => matches!(ty, ir::Type::Entity(_)),
        };
        let mut parameters = function.parameters.iter().zip(&self.variables);
        let is_memoised = self.tables.has_shortcuts
            && self.called.contains(&id)
            && matches!(function.parameters.len(), 1 | 2)
            && parameters
                .all(|(parameter, variable)| is_instance(&parameter.ty) && !variable.is_changed);
        Function {
            is_memoised,
            walk: None,
            variables: self.variables,
            by_reference,
            is_procedure: function.result.is_none(),
            body,
        }
    }

    fn algorithm(&mut self, locals: &'s [ir::Local], body: &'s ir::Block) -> Block {
        let variables: Vec<Variable> = locals
            .iter()
            .map(|local| self.declare(&local.variable, Some(&local.ty)))
            .collect();
        let body = self.block(body);
        let mut block = Block::new();
        let mut is_declared = vec![false; self.variables.len()];
        is_declared[..variables.first().map_or(0, |first| first.0 as usize)].fill(true);
        for (local, &variable) in locals.iter().zip(&variables) {
            let value = match &local.initial {
                Some(initial) => self.converted(initial, &local.ty),
                None if self.filled_by_index.contains(&variable) => self.vacant(&local.ty),
                None => Value::Indeterminate,
            };
            // A bound may name a local that comes later, which is `?` until then.
            for &later in variables
                .iter()
                .filter(|&&later| !is_declared[later.0 as usize] && value.mentions(later))
            {
                block.push(Statement::Let(later, Value::Indeterminate));
            }
            block.push(Statement::Let(variable, value));
            is_declared[variable.0 as usize] = true;
        }
        block.extend(body);
        block
    }

    pub fn declare(
        &mut self,
        variable: &ir::Variable,
        root_type: Option<&'s ir::Type>,
    ) -> Variable {
        let root = self.temporary(&variable.name);
        if let Some(ty) = root_type {
            self.variables[root.0 as usize].declared = Kind::declared(self.schema, ty);
        }
        self.places.insert(
            variable.id,
            Place {
                root,
                path: Vec::new(),
                root_type,
            },
        );
        root
    }

    pub fn temporary(&mut self, name: &str) -> Variable {
        self.variables.push(VariableInfo {
            name: name.to_owned(),
            is_changed: false,
            declared: Kind::default(),
        });
        Variable(self.variables.len() as u32 - 1)
    }

    pub fn changed(&mut self, variable: Variable) -> Variable {
        self.variables[variable.0 as usize].is_changed = true;
        variable
    }

    /// Evaluates `value` now, and gives what stands for it from here on.
    pub fn hold(&mut self, name: &str, value: Value, block: &mut Block) -> Value {
        if matches!(value, Value::Integer(_)) {
            return value;
        }
        let variable = self.temporary(name);
        block.push(Statement::Let(variable, value));
        Value::Variable(variable)
    }
}
