//! Joins the edited schemas: the root's head, every constant, then a section for each schema that gives something.

use super::edits::Edits;
use super::plan::Plan;
use super::remarks;
use crate::ir::DeclarationId;
use crate::resolve::definitions::Subject;
use crate::source::Span;
use crate::syntax::{ast, concrete};

pub fn join(plan: &Plan<'_>, mut edits: Edits<'_>) -> String {
    let mut constants = String::new();
    let schemas = plan.program.schemas.iter().map(|schema| schema.syntax);
    let gives_something = |schema: &&ast::Schema| {
        schema
            .declarations
            .iter()
            .any(|one| !plan.is_dropped(one.name.span))
    };
    let root = plan.program.schemas[0].syntax;
    let others: Vec<_> = schemas.skip(1).filter(gives_something).collect();
    for definition in plan
        .definitions
        .values()
        .filter(|one| plan.is_dropped(one.name))
    {
        edits.remove(plan.with_remarks(definition.extent));
    }
    let (head, body, end) = parts(plan, root);
    let kept = [&[root][..], &others].concat();
    let moved = remarks::sort(plan, &kept, header(plan, root).to(end), &mut edits);
    for schema in kept {
        take_constants(plan, schema, &mut edits, &mut constants);
    }

    let mut text = edits.apply(header(plan, root).to(head)) + "\n\n";
    if !constants.is_empty() {
        text += &format!("CONSTANT\n{constants}END_CONSTANT;\n\n");
    }
    text += &edits.apply(body);
    for schema in others {
        let (head, body, end) = parts(plan, schema);
        let name = plan.program.text(schema.name);
        let version = plan
            .tokens(head)
            .iter()
            .find(|token| token.terminal == "string");
        let version = version.map_or("", |token| plan.program.sources.text(token.span));
        text += &format!(
            "\n\n-- From {name} {}\n\n",
            version.replace(['\r', '\n'], " ")
        );
        text += &remarks_in(plan, &edits, header(plan, schema).to(head));
        text += "\n";
        text.extend(moved.about_modules.get(&schema.name.span).cloned());
        text += &format!("{}\n\n", edits.apply(body));
        let start = plan.with_remark_beside(schema.span).end;
        text += &(remarks_in(plan, &edits, Span { start, ..end }) + "\n");
    }
    text + &edits.apply(end) + "\n\n" + &moved.at_end
}

/// Each on a line.
fn remarks_in(plan: &Plan<'_>, edits: &Edits<'_>, span: Span) -> String {
    let texts = plan.remarks(span).iter().map(|remark| edits.apply(*remark));
    let left = texts.filter(|text| !text.trim().is_empty());
    left.map(|text| text + "\n").collect()
}

/// The remarks before `SCHEMA`, where the copyright stands.
fn header(plan: &Plan<'_>, schema: &ast::Schema) -> Span {
    let before = plan
        .tokens(Span {
            start: 0,
            end: schema.span.start,
            ..schema.span
        })
        .last();
    let start = before.map_or(0, |token| plan.with_remark_beside(token.span).end);
    Span {
        start,
        end: schema.span.start,
        ..schema.span
    }
}

/// The head with the remarks that describe the schema, the declarations, and the end.
fn parts(plan: &Plan<'_>, schema: &ast::Schema) -> (Span, Span, Span) {
    let span = |start, end| Span {
        start,
        end,
        ..schema.span
    };
    let after_head = plan.tokens(span(schema.head_end, schema.span.end));
    let first = match after_head {
        [end, _] => end.span.start,
        _ => plan.with_remarks_above(after_head[0].span).start,
    };
    let last = after_head[after_head.len() - 2].span.start;
    let is_last_in_file = plan.tokens(span(schema.span.end, u32::MAX)).is_empty();
    let end = match is_last_in_file {
        true => plan.program.sources.files[schema.span.file as usize]
            .text
            .len() as u32,
        false => plan.with_remark_beside(schema.span).end,
    };
    (
        span(schema.span.start, first),
        span(first, last),
        span(last, end),
    )
}

/// A schema has one CONSTANT block, before its declarations. The interfaces are removed too.
fn take_constants(
    plan: &Plan<'_>,
    schema: &ast::Schema,
    edits: &mut Edits<'_>,
    constants: &mut String,
) {
    for declaration in &schema.declarations {
        if let Some(Subject::Declaration(id @ DeclarationId::Constant(_))) =
            plan.subject_of(declaration.name.span)
            && plan.keeps(id)
        {
            let whole = plan.with_remarks(declaration.span);
            *constants += &(edits.apply(whole) + "\n");
            edits.remove(whole);
        }
    }
    let tokens = plan.tokens(schema.span);
    for unit in concrete::units(tokens) {
        let (first, last) = (&tokens[unit.start], &tokens[unit.end - 1]);
        match first.terminal {
            "USE" | "REFERENCE" => edits.remove(plan.with_remarks(first.span.to(last.span))),
            "CONSTANT" => {
                edits.remove(first.span);
                edits.replace(tokens[unit.end - 2].span.to(last.span), "\n\n");
            }
            _ => {}
        }
    }
}
