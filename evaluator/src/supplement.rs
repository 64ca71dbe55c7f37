//! Compiles code against a schema. Rule files and expressions both come this way.
//!
//! The code is compiled against an outline of the declarations that it names, which is written from the schema's
//! tables. So the schema's text is not needed, and its size hardly matters. If there is anything to report, the code is
//! compiled again against the whole schema, which "did you mean" and the places in diagnostics need.

use std::sync::Arc;

use express_compiler::{Config, Diagnostic, Error, Input};
use express_runtime::__private::Supplement;
use express_runtime::Schema;

use crate::loaded::Loaded;
use crate::outline::outline;
use crate::selection::{Selection, Words};
use crate::versions::{is_absent, is_pack};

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
    let (tables, extras) = schema.tables();
    let outlined = |selection| {
        let name = format!("<{}>", schema.name());
        vec![Input::text(name, outline(schema, &selection))]
    };
    let finish =
        |mut compiled: express_compiler::Supplement, file_count: usize, is_outline| Compiled {
            warnings: std::mem::take(&mut compiled.warnings),
            interfaces_files: compiled.file_count > file_count + 1,
            image: compiled.image(is_outline),
        };
    // A pack is for several versions, and its absent names are never shown.
    let is_pack = rules.is_some_and(is_pack);
    if let Some(words) = words(schema, rules, expressions) {
        let inputs = outlined(Selection::named(tables, extras, &words));
        // A file that the rules interface has words of its own.
        if let Ok(compiled) = config.supplement(&inputs, rules, expressions)
            && compiled
                .warnings
                .iter()
                .all(|one| is_absent(one) && is_pack)
            && compiled.file_count <= 2
        {
            return Ok(finish(compiled, 1, true));
        }
    }
    let loaded = Loaded::of(schema);
    let inputs = loaded.map_or_else(|| outlined(Selection::all(tables, extras)), Loaded::inputs);
    let compiled = config.supplement(&inputs, rules, expressions)?;
    Ok(finish(compiled, inputs.len(), loaded.is_none()))
}

/// `None` where an outline will not do: for a rule file in a pipe, which can be read only once, or for one against
/// several schemas, any of which it may name.
fn words(schema: &Schema, rules: Option<&Input>, expressions: &[(&[&str], &str)]) -> Option<Words> {
    let mut words = Words::default();
    if let Some(rules) = rules {
        let mut entities = schema.tables().0.entities.iter();
        if entities.any(|def| !def.other_names.is_empty()) {
            return None;
        }
        words.add(&rules.current_text()?);
    }
    for (entities, text) in expressions {
        words.add(&entities.join(" "));
        words.add(text);
    }
    Some(words)
}

pub(crate) fn link(schema: &Schema, image: &str) -> Arc<Supplement> {
    let linked = schema.supplement(image);
    Arc::new(linked.expect("the runtime reads what its own compiler writes"))
}
