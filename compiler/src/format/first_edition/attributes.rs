//! RENAMED, `FOR entity.attribute`, and the GENERIC attributes of abstract entities.
//!
//! ```text
//! SELF\part.size RENAMED height : REAL;    becomes    SELF\part.size : REAL; DERIVE height : REAL := SELF\part.size;
//! ```

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::rewriter::Rewriter;
use crate::Error;
use crate::ir::{AggregateKind, AttributeId, AttributeKind, EntityId, Named};
use crate::resolve::definitions::Subject;
use crate::resolve::domains::without_repeats;
use crate::source::Span;
use crate::syntax::ast::{self, BaseType};

pub fn convert(rewriter: &mut Rewriter<'_>) -> Result<(), Error> {
    close_generic_types(rewriter)?;
    restore_first_names(rewriter);
    let ir = &rewriter.plan.program.ir;
    for entity in ir.entity_ids() {
        let mut derived = String::new();
        for &id in &ir[entity].attributes {
            derived.extend(undo_renaming(rewriter, id));
            unqualify_inverse(rewriter, id);
        }
        add_derived(rewriter, entity, &derived);
    }
    Ok(())
}

/// A new name becomes a derived attribute, which is no role for USEDIN and cannot be assigned to.
fn restore_first_names(rewriter: &mut Rewriter<'_>) {
    let plan = rewriter.plan;
    let ir = &plan.program.ir;
    for &name in plan.mentions.keys() {
        let Some(Subject::Attribute(id)) = plan.subject_of(name) else {
            continue;
        };
        let first = &ir[ir[id].root].name;
        let before = plan
            .tokens(Span {
                start: 0,
                end: name.start,
                ..name
            })
            .last();
        let after = plan
            .tokens(Span {
                start: name.end,
                end: u32::MAX,
                ..name
            })
            .first();
        if first.eq_ignore_ascii_case(&ir[id].name) {
            continue;
        } else if before.is_some_and(|token| token.span.contains(name)) {
            rewriter.edits.replace(name, first.to_ascii_uppercase());
        } else if after.is_some_and(|token| token.terminal == ":=") {
            rewriter.edits.replace(name, first);
        }
    }
}

/// Gives the derived attribute that takes the place of a new name.
fn undo_renaming(rewriter: &mut Rewriter<'_>, id: AttributeId) -> Option<String> {
    let plan = rewriter.plan;
    let (declared, clause) = plan.program.attributes[id.index()];
    let redeclared = declared.redeclares?;
    let ir = &plan.program.ir;
    let first = &ir[ir[id].root];
    let owner = &ir[first.owner].name;
    let is_first = |name| first.name.eq_ignore_ascii_case(plan.program.text(name));
    if !is_first(redeclared.name) {
        rewriter.edits.replace(redeclared.entity?.span, owner);
        rewriter.edits.replace(redeclared.name.span, &first.name);
    }
    if declared.name.span == redeclared.name.span {
        return None;
    }
    rewriter.replace(
        &plan.tokens(redeclared.name.span.to(declared.name.span))[1..],
        " ",
    );
    let is_new = !is_first(declared.name) && declared.name.symbol != redeclared.name.symbol;
    let ty = rewriter.edits.apply(clause.ty.span);
    is_new.then(|| format!("{} : {ty} := SELF\\{owner}.{};", ir[id].name, first.name))
}

fn unqualify_inverse(rewriter: &mut Rewriter<'_>, id: AttributeId) {
    let program = &rewriter.plan.program;
    let written = &program.attributes[id.index()].1.kind;
    if let (ast::AttributeKind::Inverse(written), AttributeKind::Inverse { attribute, .. }) =
        (written, &program.ir[id].kind)
    {
        let whole = written
            .entity
            .unwrap_or(written.name)
            .span
            .to(written.name.span);
        rewriter.replace(rewriter.plan.tokens(whole), &program.ir[*attribute].name);
    }
}

fn add_derived(rewriter: &mut Rewriter<'_>, entity: EntityId, derived: &str) {
    let tokens = rewriter
        .plan
        .tokens(rewriter.plan.program.ir[entity].origin.span);
    let has_clause = tokens.iter().any(|token| token.terminal == "DERIVE");
    let next_clause = tokens.windows(2).find(|pair| {
        pair[0].terminal == ";"
            && matches!(
                pair[1].terminal,
                "INVERSE" | "UNIQUE" | "WHERE" | "END_ENTITY"
            )
    });
    if let Some(pair) = next_clause.filter(|_| !derived.is_empty()) {
        let keyword = if has_clause { "" } else { "DERIVE" };
        rewriter.insert_before(&pair[1], &format!("{keyword} {derived}"));
    }
}

fn has_general_aggregate(ty: &ast::Type) -> bool {
    ty.aggregations
        .iter()
        .any(|level| level.kind == AggregateKind::General)
}

fn is_open(ty: &ast::Type) -> bool {
    has_general_aggregate(ty)
        || matches!(ty.base, BaseType::Generic(_) | BaseType::GenericEntity(_))
}

fn close_generic_types(rewriter: &mut Rewriter<'_>) -> Result<(), Error> {
    let program = &rewriter.plan.program;
    let ir = &program.ir;
    let written = |id: AttributeId| &program.attributes[id.index()].1.ty;
    let mut closed: FxHashMap<AttributeId, Vec<AttributeId>> = FxHashMap::default();
    for id in ir.attribute_ids().filter(|&id| !is_open(written(id))) {
        closed.entry(ir[id].root).or_default().push(id);
    }
    // Attributes that are declared together share their type.
    let mut open: BTreeMap<Span, (AttributeId, Vec<AttributeId>)> = BTreeMap::new();
    for id in ir.attribute_ids().filter(|&id| is_open(written(id))) {
        let is_below = |other: &&AttributeId| ir[ir[**other].owner].lineage.contains(&ir[id].owner);
        let redeclarations = closed
            .get(&ir[id].root)
            .into_iter()
            .flatten()
            .filter(is_below);
        open.entry(written(id).span)
            .or_insert((id, Vec::new()))
            .1
            .extend(redeclarations);
    }
    open.values()
        .try_for_each(|(id, redeclarations)| close(rewriter, *id, redeclarations))
}

/// The type becomes the one that all its redeclarations have, or else a SELECT of theirs.
fn close(
    rewriter: &mut Rewriter<'_>,
    id: AttributeId,
    redeclarations: &[AttributeId],
) -> Result<(), Error> {
    let plan = rewriter.plan;
    let ir = &plan.program.ir;
    let written = |id: &AttributeId| &plan.program.attributes[id.index()].1.ty;
    let ty = written(&id);
    let tokens = plan.tokens(ty.span);
    let texts = redeclarations
        .iter()
        .map(|id| plan.program.sources.text(written(id).span));
    if let [only] = without_repeats(texts.collect())[..] {
        rewriter.replace(tokens, only);
        return Ok(());
    }
    // Part 21 writes the name of any type but an entity before a value in a SELECT, so files would change.
    let is_for_entities = matches!(ty.base, BaseType::GenericEntity(_));
    let member = |id: &AttributeId| {
        let is_alike = written(id).aggregations.len() == ty.aggregations.len();
        ir[*id]
            .ty
            .innermost_name()
            .filter(|named| is_alike && (is_for_entities || matches!(named, Named::Entity(_))))
    };
    let members: Option<Vec<Named>> = redeclarations.iter().map(member).collect();
    let generic = tokens
        .iter()
        .rposition(|token| token.terminal.starts_with("GENERIC"));
    let owner = &ir[ir[id].owner].name;
    let Some((members, generic)) = members.zip(generic).filter(|_| !has_general_aggregate(ty))
    else {
        return Err(Error::message(format!(
            "the first edition has no type for `{owner}.{}` that covers those with which it is redeclared; give it a SELECT",
            ir[id].name
        )));
    };
    let name = rewriter.unused_name(&format!("{owner}_{}_select", ir[id].name));
    let select = rewriter.select(&without_repeats(members));
    rewriter.declarations += &format!("TYPE {name} = {select}; END_TYPE;\n\n");
    rewriter.replace(&tokens[generic..], &name);
    Ok(())
}
