//! Folds each SUBTYPE_CONSTRAINT into its entity's head. TOTAL_OVER becomes a global rule.

use super::rewriter::Rewriter;
use crate::ir::{EntityId, Schema, SupertypeExpr};
use crate::resolve::definitions::Subject;

pub fn fold(rewriter: &mut Rewriter<'_>) {
    let plan = rewriter.plan;
    let ir = &plan.program.ir;
    // A tag that names a constraint describes its entity.
    for (&name, meaning) in &plan.mentions {
        if matches!(plan.subject_of(name), Some(Subject::SubtypeConstraint)) {
            let entity = &plan.tokens(plan.definitions[meaning].extent)[3];
            rewriter
                .edits
                .replace(name, plan.program.sources.text(entity.span));
        }
    }
    for id in ir.entity_ids() {
        let mut has_named = false;
        for constraint in &ir[id].constraints {
            if let Some(name) = &constraint.name {
                let rule = total_over(rewriter, name, id, &constraint.total_over);
                rewriter.replace(plan.tokens(constraint.span), &format!("{rule}\n\n"));
                has_named = true;
            }
        }
        let tokens = &plan.tokens(ir[id].origin.span)[1..];
        let end = tokens
            .iter()
            .position(|token| matches!(token.terminal, "SUBTYPE" | ";"));
        let head = &tokens[..end.unwrap_or(1)];
        if has_named || head[head.len() - 1].terminal == "ABSTRACT" {
            let name = plan.program.sources.text(head[0].span);
            rewriter.replace(head, &format!("{name} {}", supertype_clause(ir, id)));
        }
    }
}

fn supertype_clause(ir: &Schema, id: EntityId) -> String {
    let constraints = ir[id].constraints.iter();
    let expressions = constraints.filter_map(|constraint| constraint.expression.as_ref());
    let all = Vec::from_iter(expressions.map(|expression| spelled(ir, expression))).join(" ANDOR ");
    match (ir[id].is_abstract, all.is_empty()) {
        (true, true) => "ABSTRACT SUPERTYPE".to_owned(),
        (true, false) => format!("ABSTRACT SUPERTYPE OF ({all})"),
        (false, true) => String::new(),
        (false, false) => format!("SUPERTYPE OF ({all})"),
    }
}

fn spelled(ir: &Schema, expression: &SupertypeExpr) -> String {
    let joined = |operands: &[SupertypeExpr], between| {
        Vec::from_iter(operands.iter().map(|operand| spelled(ir, operand))).join(between)
    };
    match expression {
        SupertypeExpr::Entity(id) => ir[*id].name.clone(),
        SupertypeExpr::OneOf(operands) => format!("ONEOF ({})", joined(operands, ", ")),
        SupertypeExpr::And(operands) => format!("({})", joined(operands, " AND ")),
        SupertypeExpr::AndOr(operands) => format!("({})", joined(operands, " ANDOR ")),
    }
}

/// Empty if there are no subtypes.
fn total_over(
    rewriter: &Rewriter<'_>,
    constraint: &str,
    entity: EntityId,
    subtypes: &[EntityId],
) -> String {
    if subtypes.is_empty() {
        return String::new();
    }
    let ir = &rewriter.plan.program.ir;
    let string = |id: &EntityId| format!("'{}.{}'", ir.name, ir[*id].name).to_ascii_uppercase();
    let strings = Vec::from_iter(subtypes.iter().map(string)).join(", ");
    let rule = rewriter.unused_name(&format!("total_over_{constraint}"));
    let one = rewriter.unused_name("one");
    let entity = &ir[entity].name;
    format!(
        "RULE {rule} FOR ({entity}); WHERE \
         wr1 : SIZEOF(QUERY({one} <* {entity} | SIZEOF([{strings}] * TYPEOF({one})) = 0)) = 0; END_RULE;"
    )
}
