//! The clauses of a rule file, as a section on the page of each entity that they are about.

use std::collections::BTreeMap;

use crate::ir::walk::{self, Part};
use crate::ir::{self, EntityId, ExprKind, GlobalRule, WhereRule};
use crate::prose::{Element, Entry, Prose, Role, Text};

pub(super) fn sections(schema: &ir::Schema) -> Prose {
    let mut texts: BTreeMap<_, Text> = BTreeMap::new();
    let rules = schema.rules.iter();
    for rule in rules.filter(|rule| schema.is_from_rule_file(&rule.origin)) {
        for clause in &rule.where_rules {
            let text = clause_text(schema, rule, clause);
            for entity in subjects(rule, clause) {
                let section = texts.entry((entity, &rule.origin.schema)).or_default();
                section.push(text.clone());
            }
        }
    }
    let entries = texts.into_iter().map(|((entity, rule_file), text)| {
        let section = Entry::new(format!("Rules of {rule_file}")).text(text);
        Entry::new(&schema[entity].name).part(Role::Section, section)
    });
    entries.collect()
}

/// The populations that the clause names; or all that its rule is FOR, if it goes by the rule's variables.
fn subjects(rule: &GlobalRule, clause: &WhereRule) -> Vec<EntityId> {
    let mut entities = Vec::new();
    walk::expr(&clause.condition, &mut |part| match part {
        Part::Expr(ExprKind::Population(entity), _) => entities.push(*entity),
        Part::Expr(ExprKind::Variable(id), _)
            if rule.locals.iter().any(|local| local.variable.id == *id) =>
        {
            entities.extend(&rule.entities)
        }
        _ => {}
    });
    if entities.is_empty() {
        entities.extend(&rule.entities);
    }
    entities.sort_unstable();
    entities.dedup();
    entities
}

fn clause_text(schema: &ir::Schema, rule: &GlobalRule, clause: &WhereRule) -> Text {
    let severity = if clause.is_warning {
        "warning"
    } else {
        "error"
    };
    let marks = Vec::from_iter(clause.agreement.as_deref().into_iter().chain([severity]));
    let title = format!("{}.{} ({})", rule.name, clause.label, marks.join(", "));
    let explanation = match clause.description.is_empty() {
        true => &rule.origin.description,
        false => &clause.description,
    };
    let mut text = Text::new().with(Element::Heading, title);
    text.push(explanation.text().clone());
    text.with(Element::CodeBlock, schema.excerpt(clause.span))
}
