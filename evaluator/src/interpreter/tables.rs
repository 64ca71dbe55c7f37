//! The runtime's tables for a schema, built in memory.

use express_compiler::ir::{self, SupertypeExpr};
use express_compiler::plan::{self, Plan};
use express_runtime::__private::*;

pub fn build(schema: &ir::Schema, plan: &'static Plan) -> Tables {
    let attribute_def =
        |(def, &(declared, role)): (&ir::Attribute, &(plan::Type, plan::Role))| AttributeDef {
            name: text(&def.name),
            owner: entity(&def.owner),
            root: attribute(&def.root),
            ty: ty(declared),
            role: match role {
                plan::Role::Required => Role::Required,
                plan::Role::Optional => Role::Optional,
                plan::Role::Derived(code) => Role::Derived(CodeId(code.0)),
                plan::Role::Inverse(source, forward) => {
                    Role::Inverse(entity(&source), attribute(&forward))
                }
            },
        };
    let global_rule = |(def, rule): (&ir::GlobalRule, &'static plan::GlobalRule)| GlobalRuleDef {
        code: CodeId(rule.code.0),
        entities: all(&def.entities, entity),
        clauses: all(&rule.clauses, rule_def),
    };
    Tables {
        name: text(&schema.name),
        entities: all(schema.entity_ids(), |id| entity_def(schema, plan, id)),
        attributes: all(
            schema.attributes.iter().zip(&plan.attributes),
            attribute_def,
        ),
        types: all(schema.type_ids(), |id| type_def(schema, plan, id)),
        aggregates: all(&plan.aggregates, aggregate_def),
        symbols: all(&plan.symbols, String::as_str),
        global_rules: all(schema.rules.iter().zip(&plan.global_rules), global_rule),
    }
}

pub fn all<T, U>(items: impl IntoIterator<Item = T>, convert: impl FnMut(T) -> U) -> &'static [U] {
    items.into_iter().map(convert).collect::<Vec<U>>().leak()
}

pub fn text(text: impl Into<String>) -> &'static str {
    text.into().leak()
}

pub fn entity(id: &ir::EntityId) -> EntityId {
    EntityId(id.0)
}

pub fn attribute(id: &ir::AttributeId) -> AttributeId {
    AttributeId(id.0)
}

pub fn defined(id: &ir::TypeId) -> TypeId {
    TypeId(id.0)
}

fn entity_def(schema: &ir::Schema, plan: &'static Plan, id: ir::EntityId) -> EntityDef {
    let def = &schema[id];
    let constraints = def.constraints.iter().flat_map(|given| {
        let total = (!given.total_over.is_empty())
            .then(|| Constraint::TotalOver(all(&given.total_over, entity)));
        given.expression.iter().map(constraint).chain(total)
    });
    let unique = |rule: &'static plan::UniqueRule| UniqueDef {
        name: &rule.name,
        text: &rule.text,
        attributes: all(&rule.attributes, attribute),
    };
    EntityDef {
        name: text(&def.name),
        other_names: all(&def.other_names, text),
        is_abstract: def.is_abstract,
        supertypes: all(&def.supertypes, entity),
        lineage: all(&def.lineage, entity),
        attributes: all(&def.attributes, attribute),
        rules: all(&plan.entity_rules[id.index()], rule_def),
        unique: all(&plan.unique_rules[id.index()], unique),
        constraints: all(constraints, |constraint| constraint),
    }
}

fn constraint(expression: &SupertypeExpr) -> Constraint {
    match expression {
        SupertypeExpr::Entity(id) => Constraint::Entity(entity(id)),
        SupertypeExpr::OneOf(operands) => Constraint::OneOf(all(operands, constraint)),
        SupertypeExpr::And(operands) => Constraint::And(all(operands, constraint)),
        SupertypeExpr::AndOr(operands) => Constraint::AndOr(all(operands, constraint)),
    }
}

fn rule_def(rule: &'static plan::Rule) -> RuleDef {
    RuleDef {
        name: &rule.name,
        text: &rule.text,
        code: CodeId(rule.code.0),
    }
}

fn type_def(schema: &ir::Schema, plan: &'static Plan, id: ir::TypeId) -> TypeDef {
    TypeDef {
        name: text(&schema[id].name),
        other_names: all(&schema[id].other_names, text),
        rules: all(&plan.type_rules[id.index()], rule_def),
        underlying: match &plan.types[id.index()] {
            plan::Underlying::Type(underlying) => Underlying::Type(ty(*underlying)),
            plan::Underlying::Enumeration(items) => {
                Underlying::Enumeration(all(items, |item| Symbol(item.0)))
            }
            plan::Underlying::Select {
                entities,
                types,
                nested,
            } => Underlying::Select {
                entities: all(entities, entity),
                types: all(types, defined),
                nested: all(nested, defined),
            },
        },
    }
}

fn aggregate_def(def: &plan::Aggregate) -> AggregateDef {
    let kind = match def.kind {
        ir::AggregateKind::General => AggregateKind::General,
        ir::AggregateKind::List => AggregateKind::List,
        ir::AggregateKind::Bag => AggregateKind::Bag,
        ir::AggregateKind::Set => AggregateKind::Set,
        ir::AggregateKind::Array => AggregateKind::Array,
    };
    AggregateDef {
        kind,
        low: bound(def.low),
        high: bound(def.high),
        optional: def.optional,
        unique: def.unique,
        element: ty(def.element),
    }
}

/// A width is leaked on each call. Code conforms values only to defined and aggregate types, which
/// have none.
pub fn ty(ty: plan::Type) -> Type {
    let width = |width: Option<plan::Width>| {
        width.map(|width| {
            &*Box::leak(Box::new(Width {
                limit: bound(width.limit),
                fixed: width.fixed,
            }))
        })
    };
    match ty {
        plan::Type::Boolean => Type::Boolean,
        plan::Type::Logical => Type::Logical,
        plan::Type::Integer => Type::Integer,
        plan::Type::Real => Type::Real,
        plan::Type::Number => Type::Number,
        plan::Type::String(limit) => Type::String(width(limit)),
        plan::Type::Binary(limit) => Type::Binary(width(limit)),
        plan::Type::Entity(id) => Type::Entity(entity(&id)),
        plan::Type::Defined(id) => Type::Defined(defined(&id)),
        plan::Type::Aggregate(id) => Type::Aggregate(AggregateId(id.0)),
        plan::Type::AnyEntity => Type::AnyEntity,
        plan::Type::Any => Type::Any,
    }
}

fn bound(bound: plan::Bound) -> Bound {
    match bound {
        plan::Bound::Fixed(value) => Bound::Fixed(value),
        plan::Bound::Unbounded => Bound::Unbounded,
        plan::Bound::Computed(code) => Bound::Computed(CodeId(code.0)),
        plan::Bound::Carried => Bound::Carried,
    }
}
