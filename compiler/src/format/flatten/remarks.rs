//! Sorts the tagged remarks, which may stand anywhere in their schema's file. ISO's follow END_SCHEMA.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::edits::Edits;
use super::plan::Plan;
use crate::resolve::tags;
use crate::source::Span;
use crate::syntax::ast;

/// The remarks that cannot stay where they are, each with a blank line after it.
#[derive(Default)]
pub struct Moved {
    /// By the name of a module: those about that module as a whole. They lose their tags, since it is gone.
    pub about_modules: BTreeMap<Span, String>,
    /// Those that stood outside their schemas.
    pub at_end: String,
}

/// Removes those about what is left out, and takes out those that have to move. The first of `kept` is the root,
/// of which all text in `around_root` is copied.
pub fn sort(
    plan: &Plan<'_>,
    kept: &[&ast::Schema],
    around_root: Span,
    edits: &mut Edits<'_>,
) -> Moved {
    let sources = plan.program.sources;
    let by_name: FxHashMap<_, _> = kept
        .iter()
        .map(|schema| ((schema.span.file, schema.name.symbol), *schema))
        .collect();
    let mut seen = FxHashSet::default();
    let files = plan
        .program
        .schemas
        .iter()
        .filter(|schema| seen.insert(schema.syntax.span.file));
    let mut moved = Moved::default();
    for &(name, remark) in files.flat_map(|schema| &schema.remarks.owned) {
        let Some(tag) = tags::tag_of(sources, remark) else {
            continue;
        };
        let is_dropped = |word: &&str| plan.is_dropped(tags::place_in(sources, remark, word));
        let owner = by_name.get(&(remark.file, name));
        let Some(owner) = owner.filter(|_| !tag.names.iter().any(is_dropped)) else {
            edits.remove(remark);
            continue;
        };
        let is_root = owner.span == kept[0].span;
        let is_about_schema = matches!(tag.names[..], [only] if only.eq_ignore_ascii_case(plan.program.text(owner.name)));
        if is_about_schema && !is_root {
            let untagged = sources
                .text(remark)
                .replacen('"', " ", 1)
                .replacen('"', ":", 1);
            *moved.about_modules.entry(owner.name.span).or_default() += &(untagged + "\n\n");
            edits.remove(remark);
        } else if !(owner.span.contains(remark) || (is_root && around_root.contains(remark))) {
            moved.at_end += &(edits.apply(remark) + "\n\n");
            edits.remove(remark);
        }
    }
    moved
}
