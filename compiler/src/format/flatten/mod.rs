//! Writes a long form as EXPRESS, by editing the text of its schemas and joining them.
//!
//! ```text
//! SCHEMA botany; TYPE plant = SELECT (tree, moss); END_TYPE; … 'BOTANY.TREE' …
//! SCHEMA garden; USE FROM botany (plant, tree AS shade); END_SCHEMA;
//!
//! SCHEMA garden; TYPE plant = SELECT (shade); END_TYPE; … 'GARDEN.SHADE' …
//! ```
//!
//! What stays, and under which name, is decided where the IR's long form is, so the two agree.

pub mod edits;
mod hiding;
mod lists;
mod names;
pub mod plan;
mod remarks;
mod sections;

use crate::load::{self, Library};
use crate::resolve::Notes;
use crate::{Config, Diagnostic, Error, Input, Schema};

pub fn long_form(config: &Config, input: Input, modular: &Schema) -> Result<String, Error> {
    let mut library = Library::new(&config.include_dirs).with_lookup(config.lookup);
    let root = load::read_inputs(&mut library, &[input])?.pop();
    let root = root.ok_or_else(|| Error::message("the input has no schema"))?;
    let text = load::inspect(&library, root, Some(Notes::default()), |program| {
        let plan = plan::Plan::new(program);
        let hidden = hiding::find(&plan);
        if !hidden.is_empty() {
            return Err(Error::faults(config.judge(hidden, &library.sources)));
        }
        let mut edits = edits::Edits::new(&library.sources);
        names::rewrite(&plan, &mut edits);
        lists::prune(&plan, &mut edits);
        Ok(sections::join(&plan, edits))
    })?;
    let text = super::file::format(&text.replace("\r\n", "\n").replace('\r', "\n"));
    verify(&text, modular, "as one schema")?;
    Ok(text)
}

/// Refuses a text with a fault that the original lacks. In one scope, names that the schemas kept apart may meet.
pub fn verify(text: &str, modular: &Schema, manner: &str) -> Result<(), Error> {
    let flat = Config::new().load_text(format!("the long form of {}", modular.name()), text)?;
    let faults = |schema: &Schema| -> Vec<Diagnostic> {
        let warnings = schema.warnings().iter();
        warnings
            .filter(|warning| warning.is_tolerated_error())
            .cloned()
            .collect()
    };
    let (old, new) = (faults(modular), faults(&flat));
    let count =
        |faults: &[Diagnostic], code| faults.iter().filter(|fault| fault.code() == code).count();
    match new
        .iter()
        .find(|fault| count(&new, fault.code()) > count(&old, fault.code()))
    {
        Some(fault) => Err(Error::message(format!(
            "`{}` cannot be written {manner}, which would give this fault:\n{fault}",
            modular.name()
        ))),
        None => Ok(()),
    }
}
