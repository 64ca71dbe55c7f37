//! Reduces a checked group of schemas to the root's long form: what the root declares and
//! interfaces, and what that needs in turn.
//!
//! ```text
//! SCHEMA garden; USE FROM botany (tree); END_SCHEMA;
//! SCHEMA botany; ENTITY tree; bark : colour; END_ENTITY; ENTITY moss; END_ENTITY; … END_SCHEMA;
//! ```
//!
//! The long form of `garden` has `tree`, and `colour` because a tree needs it, but no `moss`. STEP is written as
//! hundreds of such modules, while a model is always of one long form.

mod names;
mod renumber;
mod selection;

use crate::ir;
use crate::resolve::{Program, Target, domains};

/// `extra` is an expression from outside the schema, whose needs count too.
pub fn long_form(program: Program<'_>, extra: &mut [ir::Expr]) -> ir::Schema {
    let is_alone = program.schemas.len() == 1;
    let mut visible: Vec<_> = program.scopes[0]
        .names
        .values()
        .filter_map(|binding| match binding.target {
            Target::Declaration(id) => {
                Some((id, binding.cause, program.sources.text(binding.spelling)))
            }
            _ => None,
        })
        .collect();
    visible.sort_unstable();
    let visible: Vec<_> = visible
        .into_iter()
        .map(|(id, _, name)| (id, name))
        .collect();
    let mut schema = program.ir;
    if is_alone {
        names::assign(&mut schema, &visible, |_| true);
        return schema;
    }
    let selected = selection::select(&schema, visible.iter().map(|(id, _)| *id), extra);
    names::assign(&mut schema, &visible, |id| selected.contains(&id));
    renumber::retain(&mut schema, &selected, extra);
    domains::complete(&mut schema);
    schema
}
