//! Compiles code against a schema. Rule files and expressions both come this way.

use std::path::PathBuf;
use std::sync::Arc;

use express_compiler::{Config, Diagnostic, Error, Input};
use express_runtime::__private::Supplement;
use express_runtime::Schema;

use crate::loaded::Loaded;
use crate::outline::outline;

pub(crate) struct Compiled {
    pub code: Arc<Supplement>,
    pub warnings: Vec<Diagnostic>,
    pub files: Vec<PathBuf>,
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
    let warnings = std::mem::take(&mut compiled.warnings);
    let files = std::mem::take(&mut compiled.files);
    let code = schema.supplement(&compiled.image(loaded.is_none()));
    Ok(Compiled {
        code: Arc::new(code.expect("the runtime reads what its own compiler writes")),
        warnings,
        files,
    })
}
