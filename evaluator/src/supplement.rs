//! Compiles code against a schema. Rule files and expressions both come this way.

use std::sync::Arc;

use express_compiler::{Config, Diagnostic, Error, Input};
use express_runtime::__private::Supplement;
use express_runtime::Schema;

use crate::loaded::Loaded;
use crate::outline::outline;

pub(crate) struct Compiled {
    pub image: String,
    pub warnings: Vec<Diagnostic>,
    /// The rule file has brought in another.
    pub interfaces_files: bool,
}

pub(crate) fn compile(
    config: &Config,
    schema: &Schema,
    rules: Option<&Input>,
    expressions: &[(&[&str], &str)],
) -> Result<Compiled, Error> {
    let loaded = Loaded::of(schema);
    let generated = || vec![Input::text(format!("<{}>", schema.name()), outline(schema))];
    let inputs = loaded.map_or_else(generated, Loaded::inputs);
    let mut compiled = config.supplement(&inputs, rules, expressions)?;
    Ok(Compiled {
        warnings: std::mem::take(&mut compiled.warnings),
        interfaces_files: compiled.file_count > inputs.len() + 1,
        image: compiled.image(loaded.is_none()),
    })
}

pub(crate) fn link(schema: &Schema, image: &str) -> Arc<Supplement> {
    let linked = schema.supplement(image);
    Arc::new(linked.expect("the runtime reads what its own compiler writes"))
}
