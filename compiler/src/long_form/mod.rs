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

mod faults;
mod names;
mod renumber;
mod selection;

use rustc_hash::FxHashSet;

use crate::ir::{self, DeclarationId};
use crate::resolve::{Program, Target, domains};

/// `extra` is an expression from outside the schema, whose needs count too.
pub fn long_form(mut program: Program<'_>, extra: &mut [ir::Expr]) -> ir::Schema {
    for rule in &mut program.ir.rules {
        let clauses = &mut rule.where_rules;
        clauses.retain(|clause| !program.left_out.contains(&clause.span));
    }
    let selected = select_and_name(&mut program, extra);
    let mut schema = program.ir;
    if let Some(selected) = selected {
        renumber::retain(&mut schema, &selected, extra);
        domains::complete(&mut schema);
    }
    schema
}

/// Gives the declarations the names that they have in the long form. Returns those that are in it, or
/// `None` if all are.
pub fn select_and_name(
    program: &mut Program<'_>,
    extra: &[ir::Expr],
) -> Option<FxHashSet<DeclarationId>> {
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
    if program.schemas.len() == 1 {
        names::assign(&mut program.ir, &visible, |_| true);
        return None;
    }
    let selected = selection::select(program, visible.iter().map(|(id, _)| *id), extra);
    names::assign(&mut program.ir, &visible, |id| selected.contains(&id));
    Some(selected)
}
