//! Runs a schema's rules without compiling Rust.
//!
//! It walks the same plan that the generator prints and calls the same runtime, so it holds no
//! EXPRESS operator of its own.

mod expressions;
mod extras;
mod statements;
mod tables;

use express_compiler::ir;
use express_compiler::plan::{Body, Code, Plan};
use express_runtime::__private::{CodeId, Context, Datum, Program};
use express_runtime::Schema;

use expressions::Frame;

pub struct Interpreter {
    plan: &'static Plan,
}

impl Interpreter {
    /// Both live until the process ends, as generated code does.
    pub fn leak(schema: &ir::Schema, plan: Plan) -> (&'static Self, &'static Schema) {
        let plan = leak(plan);
        let interpreter = leak(Self { plan });
        let (tables, extras) = (
            leak(tables::build(schema, plan)),
            leak(extras::build(schema, plan)),
        );
        (
            interpreter,
            leak(Schema::with_extras(tables, extras, interpreter)),
        )
    }

    pub fn run_code<'m>(&self, code: &'m Code, cx: &Context<'m>, this: &Datum<'m>) -> Datum<'m> {
        let frame = Frame::new(self.plan, cx, this, Vec::new(), code.variables.len());
        match &code.body {
            Body::Condition(condition) => Datum::logical(frame.test(condition)),
            Body::Value(value) => frame.value(value),
            Body::GlobalRule(block, clauses) => {
                let _ = frame.block(block);
                clauses
                    .iter()
                    .for_each(|clause| cx.clause(&|| frame.test(clause)));
                Datum::Indeterminate
            }
        }
    }
}

impl Program for Interpreter {
    fn run<'m>(&self, code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Datum<'m> {
        self.run_code(&self.plan.codes[code.index()], cx, this)
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
