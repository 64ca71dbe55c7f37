//! Rewrites names, in code, strings and tags, to those of the long form.

use rustc_hash::FxHashSet;

use super::edits::Edits;
use super::plan::Plan;
use crate::ir::walk::{self, Part};
use crate::ir::{DeclarationId, ExprKind};
use crate::resolve::definitions::Subject;
use crate::resolve::domains;
use crate::source::Span;

pub fn rewrite(plan: &Plan<'_>, edits: &mut Edits<'_>) {
    let (sources, ir) = (plan.program.sources, &plan.program.ir);
    for &name in plan.mentions.keys() {
        let is_code = plan
            .tokens(name)
            .first()
            .is_some_and(|token| token.span == name);
        let next = || {
            sources.files[name.file as usize].text[name.end as usize..]
                .chars()
                .next()
        };
        let new = match plan.subject_of(name) {
            // In `type.item`, a type that only renames the enumeration is not needed.
            Some(Subject::Declaration(id @ DeclarationId::Type(ty)))
                if is_code && !plan.keeps(id) =>
            {
                &ir[domains::original(ir, ty)].name
            }
            Some(Subject::Declaration(id)) => ir.declaration(id).0,
            // A tag or a reference that means a whole module does not mean the root.
            Some(Subject::Schema(_)) if !matches!(next(), Some('"' | ',' | '>')) => &ir.name,
            _ => continue,
        };
        let old = sources.text(name);
        // Strings are compared letter by letter, so one keeps its case.
        let is_upper = !is_code && !old.bytes().any(|byte| byte.is_ascii_lowercase());
        if !old.eq_ignore_ascii_case(new) {
            edits.replace(
                name,
                if is_upper {
                    new.to_ascii_uppercase()
                } else {
                    new.to_owned()
                },
            );
        }
    }
    keep_constraints_apart(plan, edits);
    for id in ir.declaration_ids().filter(|id| plan.keeps(*id)) {
        walk::declaration(ir, id, &mut |part| {
            let Part::Expr(kind, span) = part else {
                return;
            };
            let is_lost = match kind {
                ExprKind::Attribute { candidates, .. } => !candidates
                    .iter()
                    .any(|id| plan.keeps(DeclarationId::Entity(ir[*id].owner))),
                _ => false,
            };
            if is_lost {
                edits.replace(span, indeterminate(plan, span));
            }
        });
    }
}

/// Stands for an attribute that only entities outside the long form have.
fn indeterminate(plan: &Plan<'_>, attribute: Span) -> String {
    let text = |span| plan.program.sources.text(span);
    let name = plan
        .tokens(attribute)
        .last()
        .map_or("", |token| text(token.span));
    let remarks = plan
        .remarks(attribute)
        .iter()
        .map(|remark| format!("{}\n", text(*remark)));
    format!(
        "? (* no entity here has `{name}` *) {}",
        remarks.collect::<String>()
    )
}

/// The IR does not name subtype constraints, which now share a scope with everything else.
fn keep_constraints_apart(plan: &Plan<'_>, edits: &mut Edits<'_>) {
    let (sources, ir) = (plan.program.sources, &plan.program.ir);
    let kept = ir.declaration_ids().filter(|id| plan.keeps(*id));
    let mut taken: FxHashSet<String> = kept
        .map(|id| ir.declaration(id).0.to_ascii_uppercase())
        .collect();
    for constraint in plan.definitions.values() {
        if !matches!(constraint.subject, Subject::SubtypeConstraint)
            || plan.is_dropped(constraint.name)
        {
            continue;
        }
        let owner = constraint.parent.map_or("", |parent| sources.text(parent));
        let mut name = sources.text(constraint.name).to_owned();
        while !taken.insert(name.to_ascii_uppercase()) {
            name = format!("{owner}_dot_{name}");
        }
        edits.replace(constraint.name, name);
    }
}
