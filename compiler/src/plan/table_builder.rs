//! Builds the tables of a plan, and numbers all that needs code.

use rustc_hash::FxHashMap;

use super::tables::*;
use super::types::*;
use crate::ir::{self, AggregateKind, AttributeKind, Named};

/// Where a type stands, which decides what becomes of its bounds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// In an explicit or inverse attribute or a TYPE: a bound that is an expression gets code.
    Declaration,
    /// In a variable or result: such a bound is evaluated where a value is assigned.
    Variable,
    /// In a formal parameter: the argument keeps its own bounds, but for an array's fixed ones.
    Parameter,
}

pub(super) struct TableBuilder<'s> {
    pub schema: &'s ir::Schema,
    pub plan: Plan,
    pub has_shortcuts: bool,
    /// What each code is for. The constants come first, so a constant's id is its code's.
    pub subjects: Vec<(Subject, Option<&'s ir::Expr>)>,
    /// For each root attribute, whether any entity derives it.
    pub is_ever_derived: Vec<bool>,
    /// What errata put in the place of expressions, by the spans of those.
    pub twins: FxHashMap<ir::Span, &'s ir::Expr>,
    pub remembered_calls: u32,
    aggregates: FxHashMap<Aggregate, AggregateId>,
    symbols: FxHashMap<String, Symbol>,
}

impl<'s> TableBuilder<'s> {
    pub fn new(schema: &'s ir::Schema, has_shortcuts: bool) -> Self {
        let mut tables = Self {
            schema,
            plan: Plan::default(),
            has_shortcuts,
            subjects: schema
                .constant_ids()
                .map(|id| (Subject::Constant(id), None))
                .collect(),
            is_ever_derived: vec![false; schema.attributes.len()],
            twins: schema
                .errata
                .iter()
                .filter_map(|erratum| Some((erratum.span, erratum.twin()?)))
                .collect(),
            remembered_calls: 0,
            aggregates: FxHashMap::default(),
            symbols: FxHashMap::default(),
        };
        // The runtime counts on these coming first, in this order.
        for kind in [
            AggregateKind::General,
            AggregateKind::List,
            AggregateKind::Bag,
            AggregateKind::Set,
            AggregateKind::Array,
        ] {
            tables.intern(Aggregate {
                kind,
                low: Bound::Carried,
                high: Bound::Carried,
                optional: false,
                unique: false,
                element: Type::Any,
            });
        }
        for name in ["F", "U", "T"] {
            tables.symbol(name);
        }
        schema.type_ids().for_each(|id| tables.add_type(id));
        schema
            .attribute_ids()
            .for_each(|id| tables.add_attribute(id));
        schema.entity_ids().for_each(|id| tables.add_entity(id));
        for id in schema.rule_ids() {
            let code = tables.code(Subject::GlobalRule(id), None);
            let clauses = schema[id]
                .where_rules
                .iter()
                .map(|clause| rule(schema, &schema[id].name, clause, code));
            tables.plan.global_rules.push(GlobalRule {
                code,
                clauses: clauses.collect(),
            });
        }
        tables
    }

    fn code(&mut self, subject: Subject, expression: Option<&'s ir::Expr>) -> CodeId {
        self.subjects.push((subject, expression));
        CodeId(self.subjects.len() as u32 - 1)
    }

    fn rules(
        &mut self,
        declarer: &str,
        rules: &[ir::WhereRule],
        subject: impl Fn(usize) -> Subject,
    ) -> Vec<Rule> {
        let numbered = rules.iter().enumerate();
        numbered
            .map(|(place, clause)| {
                rule(
                    self.schema,
                    declarer,
                    clause,
                    self.code(subject(place), None),
                )
            })
            .collect()
    }

    fn add_type(&mut self, id: ir::TypeId) {
        let def = &self.schema[id];
        let underlying = match &def.underlying {
            ir::Underlying::Type(ty) => Underlying::Type(self.ty(ty, Scope::Declaration)),
            ir::Underlying::Enumeration(enumeration) => Underlying::Enumeration(
                enumeration
                    .items
                    .iter()
                    .map(|item| self.symbol(&item.name))
                    .collect(),
            ),
            ir::Underlying::Select(select) => {
                let (entities, types) = split(&select.leaves);
                Underlying::Select {
                    entities,
                    types,
                    nested: select.nested.clone(),
                }
            }
        };
        let rules = self.rules(&def.name, &def.where_rules, |place| {
            Subject::TypeRule(id, place)
        });
        self.plan.types.push(underlying);
        self.plan.type_rules.push(rules);
    }

    fn add_attribute(&mut self, id: ir::AttributeId) {
        let def = &self.schema[id];
        let (role, scope) = match def.kind {
            AttributeKind::Explicit { optional: true } => (Role::Optional, Scope::Declaration),
            AttributeKind::Explicit { optional: false } => (Role::Required, Scope::Declaration),
            AttributeKind::Inverse { entity, attribute } => {
                (Role::Inverse(entity, attribute), Scope::Declaration)
            }
            AttributeKind::Derived(_) => {
                self.is_ever_derived[def.root.index()] = true;
                (
                    Role::Derived(self.code(Subject::Derived(id), None)),
                    Scope::Variable,
                )
            }
        };
        let ty = self.ty(&def.ty, scope);
        self.plan.attributes.push((ty, role));
    }

    fn add_entity(&mut self, id: ir::EntityId) {
        let (schema, def) = (self.schema, &self.schema[id]);
        let rules = self.rules(&def.name, &def.where_rules, |place| {
            Subject::EntityRule(id, place)
        });
        let unique = def.unique_rules.iter().map(|rule| UniqueRule {
            name: format!("{}.{}", def.name, rule.label),
            text: schema.excerpt(rule.span),
            attributes: rule.attributes.clone(),
        });
        self.plan.entity_rules.push(rules);
        self.plan.unique_rules.push(unique.collect());
    }

    pub fn symbol(&mut self, name: &str) -> Symbol {
        *self
            .symbols
            .entry(name.to_ascii_uppercase())
            .or_insert_with_key(|name| {
                self.plan.symbols.push(name.clone());
                Symbol(self.plan.symbols.len() as u32 - 1)
            })
    }

    fn intern(&mut self, aggregate: Aggregate) -> AggregateId {
        *self.aggregates.entry(aggregate).or_insert_with(|| {
            self.plan.aggregates.push(aggregate);
            AggregateId(self.plan.aggregates.len() as u32 - 1)
        })
    }

    pub fn ty(&mut self, ty: &'s ir::Type, scope: Scope) -> Type {
        let mut width = |width: &'s Option<ir::Width>| {
            width.as_ref().map(|width| Width {
                limit: self.bound(&width.limit, scope),
                fixed: width.fixed,
            })
        };
        match ty {
            ir::Type::Boolean => Type::Boolean,
            ir::Type::Logical => Type::Logical,
            ir::Type::Integer => Type::Integer,
            ir::Type::Number => Type::Number,
            // A precision is the least that an implementation must keep, and constrains no value.
            ir::Type::Real { .. } => Type::Real,
            ir::Type::String(limit) => Type::String(width(limit)),
            ir::Type::Binary(limit) => Type::Binary(width(limit)),
            ir::Type::Entity(id) => Type::Entity(*id),
            ir::Type::Defined(id) => Type::Defined(*id),
            ir::Type::Generic(_) => Type::Any,
            ir::Type::GenericEntity(_) => Type::AnyEntity,
            ir::Type::Aggregate(aggregate) => {
                let ir::Aggregate {
                    kind,
                    optional,
                    unique,
                    ..
                } = **aggregate;
                let (low, high) = self.bounds(aggregate, scope);
                let element = self.ty(&aggregate.element, scope);
                Type::Aggregate(self.intern(Aggregate {
                    kind,
                    low,
                    high,
                    optional,
                    unique,
                    element,
                }))
            }
        }
    }

    fn bounds(&mut self, aggregate: &'s ir::Aggregate, scope: Scope) -> (Bound, Bound) {
        let is_array = aggregate.kind == AggregateKind::Array;
        let bounds = match &aggregate.bounds {
            _ if scope == Scope::Parameter && !is_array => None,
            Some((low, high)) => Some((self.bound(low, scope), self.bound(high, scope))),
            None => (!is_array).then_some((Bound::Fixed(0), Bound::Unbounded)),
        };
        bounds
            .filter(|&(low, high)| low != Bound::Carried && high != Bound::Carried)
            .unwrap_or((Bound::Carried, Bound::Carried))
    }

    fn bound(&mut self, bound: &'s ir::Bound, scope: Scope) -> Bound {
        match bound {
            ir::Bound::Fixed(value) => Bound::Fixed(*value),
            ir::Bound::Unbounded => Bound::Unbounded,
            ir::Bound::Computed(value) if scope == Scope::Declaration => {
                Bound::Computed(self.code(Subject::Bound(value.span), Some(value)))
            }
            ir::Bound::Computed(_) => Bound::Carried,
        }
    }
}

fn rule(schema: &ir::Schema, declarer: &str, clause: &ir::WhereRule, code: CodeId) -> Rule {
    Rule {
        name: format!("{declarer}.{}", clause.label),
        text: schema.excerpt(clause.span),
        code,
    }
}

/// The entities and the types, each in order.
pub(super) fn split(names: &[Named]) -> (Vec<ir::EntityId>, Vec<ir::TypeId>) {
    let (mut entities, mut types) = (Vec::new(), Vec::new());
    for named in names {
        match *named {
            Named::Entity(id) => entities.push(id),
            Named::Type(id) => types.push(id),
        }
    }
    (entities, types)
}
