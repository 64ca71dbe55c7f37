//! From syntax trees to the IR's declarations: names, interfaces, hierarchies and layouts.
//!
//! ```text
//! ENTITY oak SUBTYPE OF (tree); SELF\plant.name : latin_name; END_ENTITY;
//! ```
//!
//! A name may be declared later, in any letter case, or in another schema. So all are declared first; then `tree`
//! and `latin_name` are looked up, and `name` is found to *redeclare* an attribute of `plant`: it narrows the
//! type, and keeps its place in the record.
//!
//! Expressions and statements are left blank for `check` to fill. A name that does not resolve
//! becomes GENERIC or is left out, so that later passes say nothing more about it.

mod attribute_lookup;
mod attributes;
mod declare;
mod defined_types;
#[cfg(feature = "format")]
pub mod definitions;
mod descriptions;
pub mod domains;
mod hierarchy;
mod interfaces;
mod layouts;
mod lookup;
mod note_taking;
mod notes;
mod program;
mod rule_settings;
mod scopes;
#[cfg(feature = "format")]
pub mod tags;
mod types;

pub use notes::Notes;
pub use program::{Declared, LinkedSchema, Program};
pub use scopes::{ScopeId, Target};
pub use types::is_unresolved;

use crate::errata::Corrections;
use crate::source::Sources;
use crate::syntax::Symbols;

/// The first of `schemas` is the root; the rest are all that it interfaces.
pub fn resolve<'a>(
    schemas: &'a [LinkedSchema<'a>],
    sources: &'a Sources,
    symbols: &'a Symbols,
    corrections: &'a Corrections,
    notes: Option<Notes>,
) -> Program<'a> {
    let mut program = Program::new(schemas, sources, symbols, corrections);
    program.notes = notes.map(Into::into);
    program.declare_schemas();
    program.read_rule_settings();
    program.link_interfaces();
    program.resolve_defined_types();
    program.resolve_signatures();
    let supertypes_first = program.resolve_hierarchy();
    program.resolve_attributes(&supertypes_first);
    layouts::complete(&mut program.ir);
    program.report_stray_tags();
    program
}
