//! The declarations in an image, one to a line.

use super::words::Words;
use crate::ir::{self, SupertypeExpr};
use crate::plan::tables::{Excuse, Plan, Role, Rule, Underlying};
use crate::plan::types::Aggregate;

pub(super) fn write(words: &mut Words, schema: &ir::Schema, plan: &Plan, omits_rules: bool) {
    words.text(&schema.name);
    for count in [
        schema.entities.len(),
        schema.attributes.len(),
        schema.types.len(),
        plan.aggregates.len(),
        plan.symbols.len(),
        plan.codes.len(),
        plan.functions.len(),
    ] {
        words.word(count);
    }
    words.flag(plan.is_typed).end_line();
    for id in schema.entity_ids() {
        entity(words, schema, plan, id).end_line();
    }
    for (def, &(ty, role)) in schema.attributes.iter().zip(&plan.attributes) {
        words.text(&def.name).word(def.owner.0).word(def.root.0);
        attribute_role(words.ty(ty), role).end_line();
    }
    for id in schema.type_ids() {
        defined_type(words, schema, plan, id).end_line();
    }
    for &def in &plan.aggregates {
        aggregate(words, def).end_line();
    }
    for symbol in &plan.symbols {
        words.text(symbol).end_line();
    }
    words.list(
        schema.rules.iter().zip(&plan.global_rules),
        |words, (def, global)| {
            words.word(global.code.0).ids(&def.entities, |id| id.0);
            words.list(&global.clauses, rule).end_line()
        },
    );
    extras(words, schema, plan);
    notes(words, schema, plan);
    heads(words, schema).flag(omits_rules).end_line();
}

pub(super) fn aggregate(words: &mut Words, def: Aggregate) -> &mut Words {
    words
        .word(def.kind.keyword())
        .bound(def.low)
        .bound(def.high);
    words.flag(def.optional).flag(def.unique).ty(def.element)
}

fn notes<'w>(words: &'w mut Words, schema: &ir::Schema, plan: &Plan) -> &'w mut Words {
    let clauses = schema
        .rules
        .iter()
        .zip(&plan.global_rules)
        .flat_map(|(def, global)| {
            let both = def.where_rules.iter().zip(&global.clauses);
            both.map(move |(clause, planned)| (def, clause, &planned.name))
        });
    // A rule file may also be loaded as a schema of its own.
    let noted = clauses.filter(|(def, clause, _)| {
        schema.is_from_rule_file(&def.origin) || clause.is_warning || clause.agreement.is_some()
    });
    words.list(Vec::from_iter(noted), |words, (def, clause, name)| {
        note(words.text(name), def, clause).end_line()
    })
}

pub(super) fn note<'w>(
    words: &'w mut Words,
    rule: &ir::GlobalRule,
    clause: &ir::WhereRule,
) -> &'w mut Words {
    words.list(rule.explanation(clause), Words::text);
    words.list(clause.agreement.as_deref(), Words::text);
    words.flag(clause.is_warning)
}

/// What a rule file or an expression must know to use the functions and constants, where the schema's text is not at hand.
fn heads<'w>(words: &'w mut Words, schema: &ir::Schema) -> &'w mut Words {
    for function in &schema.functions {
        match function.origin.parent {
            None if !schema.is_from_rule_file(&function.origin) => {
                words.text(&function.name).text(&schema.head_text(function))
            }
            _ => words.text("").text(""),
        };
        words.end_line();
    }
    words.list(&schema.constants, |words, def| {
        match schema.is_from_rule_file(&def.origin) {
            true => words.text(""),
            false => words.text(&schema.outline_text(&def.ty)),
        }
    })
}

fn names<'w>(words: &'w mut Words, name: &str, others: &[String]) -> &'w mut Words {
    words
        .text(name)
        .list(others, |words, name| words.text(name))
}

fn rule<'w>(words: &'w mut Words, rule: &Rule) -> &'w mut Words {
    words.text(&rule.name).text(&rule.text).word(rule.code.0)
}

fn attribute_role(words: &mut Words, role: Role) -> &mut Words {
    match role {
        Role::Required => words.word("required"),
        Role::Optional => words.word("optional"),
        Role::Derived(code) => words.word("derived").word(code.0),
        Role::Inverse(entity, forward) => words.word("inverse").word(entity.0).word(forward.0),
    }
}

fn entity<'w>(
    words: &'w mut Words,
    schema: &ir::Schema,
    plan: &Plan,
    id: ir::EntityId,
) -> &'w mut Words {
    let def = &schema[id];
    names(words, &def.name, &def.other_names).flag(def.is_abstract);
    words.ids(&def.supertypes, |id| id.0);
    words.ids(&def.lineage, |id| id.0);
    words.ids(&def.attributes, |id| id.0);
    words.list(&plan.entity_rules[id.index()], rule);
    words.list(&plan.unique_rules[id.index()], |words, rule| {
        words.text(&rule.name).text(&rule.text);
        words.ids(&rule.attributes, |id| id.0)
    });
    let count = |given: &ir::SubtypeConstraint| {
        usize::from(given.expression.is_some()) + usize::from(!given.total_over.is_empty())
    };
    words.word(def.constraints.iter().map(count).sum::<usize>());
    for given in &def.constraints {
        given.expression.iter().fold(&mut *words, constraint);
        if !given.total_over.is_empty() {
            words.word("total-over").ids(&given.total_over, |id| id.0);
        }
    }
    words
}

fn constraint<'w>(words: &'w mut Words, expression: &SupertypeExpr) -> &'w mut Words {
    match expression {
        SupertypeExpr::Entity(id) => words.word("entity").word(id.0),
        SupertypeExpr::OneOf(operands) => words.word("one-of").list(operands, constraint),
        SupertypeExpr::And(operands) => words.word("and").list(operands, constraint),
        SupertypeExpr::AndOr(operands) => words.word("and-or").list(operands, constraint),
    }
}

fn defined_type<'w>(
    words: &'w mut Words,
    schema: &ir::Schema,
    plan: &Plan,
    id: ir::TypeId,
) -> &'w mut Words {
    names(words, &schema[id].name, &schema[id].other_names);
    match &plan.types[id.index()] {
        Underlying::Type(ty) => words.word("type").ty(*ty),
        Underlying::Enumeration(items) => words.word("enumeration").ids(items, |id| id.0),
        Underlying::Select {
            entities,
            types,
            nested,
        } => {
            words.word("select").ids(entities, |id| id.0);
            words.ids(types, |id| id.0).ids(nested, |id| id.0)
        }
    };
    words.list(&plan.type_rules[id.index()], rule)
}

fn extras<'w>(words: &'w mut Words, schema: &ir::Schema, plan: &Plan) -> &'w mut Words {
    words.list(&schema.constants, |words, def| words.text(&def.name));
    words.list(&plan.wrapped_leaves, |words, types| {
        types.iter().fold(words, |words, id| words.word(id.0))
    });
    words.list(&plan.excuses, |words, (own, reason)| {
        excuse(words, own).text(reason).end_line()
    });
    words.list(&schema.edition, |words, edition| {
        words.text(edition.name);
        words.list(edition.aliases, |words, alias| words.text(alias));
        words.list(&edition.identifiers, |words, ([part, version], name)| {
            words.word(part).word(version).text(name)
        })
    });
    words.list(&plan.lengths, |words, length| {
        words.word(length.code.0).word(length.list.0);
        words.ids(length.ty.as_slice(), |id| id.0)
    });
    words.ids(&plan.decided_by_shape, |code| code.0);
    words.list(&plan.decided_by_holders, |words, (code, function)| {
        words.word(code.0).word(function.0)
    });
    words.list(&plan.ranges, |words, (code, range)| {
        let bounds = format_args!("{:?} {:?}", range.start(), range.end());
        words.word(code.0).word(bounds)
    })
}

fn excuse<'w>(words: &'w mut Words, excuse: &Excuse) -> &'w mut Words {
    match excuse {
        Excuse::Rule(name) => words.word("rule").text(name),
        Excuse::Bounds(attribute, low, high) => {
            words.word("bounds").word(attribute.0).word(low);
            words.list(high, |words, high| words.word(high))
        }
        Excuse::Explicit(attribute) => words.word("explicit").word(attribute.0),
    }
}
