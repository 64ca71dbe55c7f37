//! Runs a schema's rules without compiling Rust.
//!
//! It walks the same plan that the generator prints and calls the same runtime, so it holds no
//! EXPRESS operator of its own. A schema lives until the process ends, as a generated one does.

mod expressions;
mod statements;
mod tables;

use express_compiler::plan::{Body, Plan};
use express_compiler::{Schema as CompiledSchema, ir};
use express_runtime::__private::{CodeId, Context, Datum, Program};
use express_runtime::Schema;

use expressions::Frame;

pub struct Evaluator {
    plan: &'static Plan,
}

impl Evaluator {
    /// `expression` is for [`Self::run_expression`].
    pub fn load(
        schema: &CompiledSchema,
        expression: Option<&ir::Expr>,
    ) -> (&'static Self, &'static Schema) {
        let plan = leak(Plan::with_expression(schema.ir(), expression));
        let evaluator = leak(Self { plan });
        (
            evaluator,
            leak(Schema::new(
                leak(tables::build(schema.ir(), plan)),
                evaluator,
            )),
        )
    }

    pub fn run_expression<'m>(&self, cx: &Context<'m>, this: &Datum<'m>) -> Datum<'m> {
        self.run(CodeId(self.plan.codes.len() as u32 - 1), cx, this)
    }
}

impl Program for Evaluator {
    fn run<'m>(&self, code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Datum<'m> {
        let code = &self.plan.codes[code.index()];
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

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
