//! From the IR to what runs: flat tables, and code in terms of the runtime's operators.
//!
//! The IR says what the author wrote; the plan says how to work it out.
//!
//! ```text
//! WHERE wr1 : SIZEOF(QUERY(p <* parts | NOT ('GARDEN.TREE' IN TYPEOF(p)))) = 0;
//! ```
//!
//! Taken by its words, this builds a set of names for each part, and a set of parts only to count it. Its plan
//! is "no part fails this bit test", and ends at the first that does.
//!
//! The Rust generator and the runtime's interpreter both translate a [`Plan`] node for node, so every decision and
//! every speed-up is made here, once.

mod body;
mod code;
mod conditions;
mod conversions;
mod culprits;
mod excuses;
mod expressions;
mod holders;
mod image;
mod inference;
mod invariants;
mod joins;
mod kind;
mod ranges;
mod shapes;
mod statements;
mod table_builder;
mod tables;
mod types;
mod typing;
pub(crate) mod visit;
mod walks;
mod wrappers;

pub use code::*;
pub(crate) use conversions::bare;
pub use kind::*;
pub use tables::*;
pub use types::*;
pub use typing::*;

use crate::ir::{self, AttributeKind};
use body::BodyBuilder;
use table_builder::TableBuilder;

impl Plan {
    pub fn new(schema: &ir::Schema) -> Self {
        Self::with_expressions(schema, &[])
    }

    /// `expressions`, which may mention SELF, become the last of the codes.
    pub fn with_expressions(schema: &ir::Schema, expressions: &[ir::Expr]) -> Self {
        Self::build(schema, expressions, true).typed(schema)
    }

    /// Takes every rule by its words, so that tests can show that no verdict depends on a shortcut.
    pub fn without_shortcuts(schema: &ir::Schema) -> Self {
        Self::build(schema, &[], false)
    }

    /// Has the shortcuts that need no types. Tests hold typed code against it.
    pub fn without_types(schema: &ir::Schema) -> Self {
        Self::build(schema, &[], true)
    }

    fn typed(self, schema: &ir::Schema) -> Self {
        crate::parallel::with_big_stack(|| Self {
            is_typed: true,
            lengths: shapes::lengths(schema, &self),
            decided_by_shape: shapes::decided_by_shape(&self),
            decided_by_holders: holders::decided(&self),
            ranges: ranges::list(&self),
            ..self
        })
    }

    fn build(schema: &ir::Schema, expressions: &[ir::Expr], has_shortcuts: bool) -> Self {
        crate::parallel::with_big_stack(|| {
            let mut tables = TableBuilder::new(schema, has_shortcuts);
            let lower = |function| BodyBuilder::new(&mut tables).function(function);
            tables.plan.functions = schema.function_ids().map(lower).collect();
            if has_shortcuts {
                walks::find(&mut tables.plan);
            }
            tables.subjects.extend(
                expressions
                    .iter()
                    .map(|expression| (Subject::Expression, Some(expression))),
            );
            for (subject, expression) in std::mem::take(&mut tables.subjects) {
                let builder = BodyBuilder::new(&mut tables);
                let (variables, body) = match (subject, expression) {
                    (Subject::GlobalRule(id), _) => builder.global_rule(&schema[id]),
                    (Subject::EntityRule(id, place), _) => {
                        builder.condition(&schema[id].where_rules[place].condition)
                    }
                    (Subject::TypeRule(id, place), _) => {
                        builder.condition(&schema[id].where_rules[place].condition)
                    }
                    (Subject::Constant(id), _) => {
                        builder.typed_value(&schema[id].value, &schema[id].ty)
                    }
                    (Subject::Derived(id), _) => match &schema[id].kind {
                        AttributeKind::Derived(value) => builder.typed_value(value, &schema[id].ty),
                        _ => unreachable!("only derived attributes have code"),
                    },
                    (_, expression) => builder.typed_value(
                        expression.expect("a bound has one"),
                        &ir::Type::Generic(None),
                    ),
                };
                tables.plan.codes.push(Code {
                    subject,
                    variables,
                    body,
                });
            }
            tables.plan.excuses = excuses::list(schema, &tables.plan);
            tables.plan.wrapped_leaves = wrappers::list(schema);
            tables.plan.kinds = inference::infer(schema, &tables.plan);
            tables.plan
        })
    }
}
