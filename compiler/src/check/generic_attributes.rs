//! Only an abstract entity may leave the type of an attribute open (ISO 10303-11, 9.4.1).
//!
//! ```text
//! ENTITY note ABSTRACT; subject : GENERIC_ENTITY; END_ENTITY;
//! ENTITY wall_note SUBTYPE OF (note); SELF\note.subject : wall; END_ENTITY;
//! ```

use crate::diagnostic::{Code, Report};
use crate::ir::{AggregateKind, AttributeId, EntityId, Named};
use crate::resolve::Program;
use crate::syntax::ast::BaseType;

pub fn check(program: &Program<'_>, id: EntityId) {
    let (ir, entity) = (&program.ir, &program.ir[id]);
    // A SUBTYPE_CONSTRAINT that did not parse may have made it abstract.
    let name = program.entities[id.index()].name;
    if entity.is_abstract
        || program.incomplete.contains(&Named::Entity(id))
        || program.may_hide_attribute(name.symbol)
    {
        return;
    }
    let effective = entity.layout.iter().map(|slot| slot.effective);
    for attribute in effective.chain(entity.derived.iter().copied()) {
        if !is_open(program, attribute) {
            continue;
        }
        let (owner, text) = (ir[attribute].owner, &ir[attribute].name);
        let ty = program.attributes[attribute.index()].1.ty.span;
        let is_first_heir = || {
            let mut between = entity.lineage.iter().filter(|other| **other != id);
            between.all(|other| ir[*other].is_abstract || !ir[*other].lineage.contains(&owner))
        };
        let report = if owner == id {
            let message =
                "only an ABSTRACT entity can have an attribute of a GENERIC or AGGREGATE type";
            Report::new(Code::Misplaced, ty, message).help(format!(
                "give the type, or make `{}` ABSTRACT and redeclare the attribute in its subtypes",
                entity.name
            ))
        } else if is_first_heir() {
            let message = format!(
                "`{}` is not ABSTRACT, but leaves the type of `{text}` open",
                entity.name
            );
            Report::new(Code::Misplaced, name.span, message)
                .label(ty, "declared here")
                .help(format!("redeclare it as `SELF\\{}.{text}`", ir[owner].name))
        } else {
            continue;
        };
        program.report(report.confined(true));
    }
}

fn is_open(program: &Program<'_>, attribute: AttributeId) -> bool {
    let ty = &program.attributes[attribute.index()].1.ty;
    let mut levels = ty.aggregations.iter();
    matches!(ty.base, BaseType::Generic(_) | BaseType::GenericEntity(_))
        || levels.any(|level| level.kind == AggregateKind::General)
}
