//! `tables.rs`: the schema as static data, for reading, validation and reflection.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::generator::{Generator, slice};
use super::print;
use super::spelling::ident;
use crate::ir::{self, EntityId, SupertypeExpr};
use crate::plan::{Body, Bound, Role, Rule, Type, Underlying, Width};

type Rows<'g, 's> = fn(&'g Generator<'s>) -> Vec<TokenStream>;

impl<'s> Generator<'s> {
    pub(super) fn tables_file<'g>(&'g self) -> String {
        let (name, extras) = (&self.schema.name, self.extras());
        let head = quote! {
            use ::express_runtime::__private::*;
            use super::ids::{aggregate, attr, code, entity, item, ty};
            use super::rules;

            pub static SCHEMA: ::express_runtime::Schema = ::express_runtime::Schema::with_extras(&TABLES, &EXTRAS, &Functions(CODE));
            static EXTRAS: Extras = #extras;

            static TABLES: Tables = Tables {
                name: #name,
                entities: ENTITIES,
                attributes: ATTRIBUTES,
                types: TYPES,
                aggregates: AGGREGATES,
                symbols: SYMBOLS,
                global_rules: GLOBAL_RULES,
            };
        };
        let tables: [(&str, &str, Rows<'g, 's>); 7] = [
            ("ENTITIES", "EntityDef", |g| {
                g.schema.entity_ids().map(|id| g.entity_row(id)).collect()
            }),
            ("ATTRIBUTES", "AttributeDef", |g| {
                g.schema
                    .attribute_ids()
                    .map(|id| g.attribute_row(id))
                    .collect()
            }),
            ("TYPES", "TypeDef", |g| {
                g.schema.type_ids().map(|id| g.type_row(id)).collect()
            }),
            ("AGGREGATES", "AggregateDef", Self::aggregate_rows),
            ("SYMBOLS", "&str", |g| {
                g.plan.symbols.iter().map(|name| quote!(#name)).collect()
            }),
            ("GLOBAL_RULES", "GlobalRuleDef", Self::global_rule_rows),
            ("CODE", "Function", Self::code_rows),
        ];
        print::file(head, &tables, |(name, row, rows)| {
            let (name, row, rows) = (
                ident(name),
                row.parse::<TokenStream>().expect("a type"),
                rows(self),
            );
            quote!(static #name: &[#row] = &[#(#rows),*];)
        })
    }

    fn entity_row(&self, id: EntityId) -> TokenStream {
        let def = &self.schema[id];
        let (name, lineage, other_names) = (
            &def.name,
            slice(&def.lineage, |id| self.entity(id)),
            &def.other_names,
        );
        let unique = self.plan.unique_rules[id.index()].iter().map(|rule| {
            let (name, text, attributes) = (
                &rule.name,
                &rule.text,
                slice(&rule.attributes, |id| self.attribute(id)),
            );
            quote!(UniqueDef { name: #name, text: #text, attributes: #attributes })
        });
        let constraints = def.constraints.iter().flat_map(|constraint| {
            let total = (!constraint.total_over.is_empty())
                .then(|| slice(&constraint.total_over, |id| self.entity(id)));
            let expression = constraint
                .expression
                .as_ref()
                .map(|expression| self.constraint(expression));
            expression
                .into_iter()
                .chain(total.map(|entities| quote!(Constraint::TotalOver(#entities))))
        });
        let is_abstract = def.is_abstract.then(|| quote!(is_abstract: true,));
        let lists = [
            listed("other_names", other_names.iter().map(|name| quote!(#name))),
            listed(
                "supertypes",
                def.supertypes.iter().map(|&id| self.entity(id)),
            ),
            listed(
                "attributes",
                def.attributes.iter().map(|&id| self.attribute(id)),
            ),
            listed("rules", self.rule_rows(&self.plan.entity_rules[id.index()])),
            listed("unique", unique),
            listed("constraints", constraints),
        ];
        quote!(EntityDef { name: #name, #is_abstract lineage: #lineage, #(#lists)* ..EntityDef::PLAIN })
    }

    fn constraint(&self, expression: &SupertypeExpr) -> TokenStream {
        let (kind, operands) = match expression {
            SupertypeExpr::Entity(id) => {
                let entity = self.entity(*id);
                return quote!(Constraint::Entity(#entity));
            }
            SupertypeExpr::OneOf(operands) => (ident("OneOf"), operands),
            SupertypeExpr::And(operands) => (ident("And"), operands),
            SupertypeExpr::AndOr(operands) => (ident("AndOr"), operands),
        };
        let operands = operands.iter().map(|operand| self.constraint(operand));
        quote!(Constraint::#kind(&[#(#operands),*]))
    }

    fn rule_rows(&self, rules: &[Rule]) -> impl Iterator<Item = TokenStream> {
        rules.iter().map(|Rule { name, text, code }| {
            let code = self.code(*code);
            quote!(RuleDef { name: #name, text: #text, code: #code })
        })
    }

    fn attribute_row(&self, id: ir::AttributeId) -> TokenStream {
        let (def, (ty, role)) = (&self.schema[id], self.plan.attributes[id.index()]);
        let (name, owner, root, ty) = (
            &def.name,
            self.entity(def.owner),
            self.attribute(def.root),
            self.type_value(ty),
        );
        let role = match role {
            Role::Required => quote!(Required),
            Role::Optional => quote!(Optional),
            Role::Derived(code) => variant("Derived", self.code(code)),
            Role::Inverse(entity, attribute) => {
                let (entity, attribute) = (self.entity(entity), self.attribute(attribute));
                quote!(Inverse(#entity, #attribute))
            }
        };
        quote!(AttributeDef { name: #name, owner: #owner, root: #root, ty: #ty, role: Role::#role })
    }

    fn type_row(&self, id: ir::TypeId) -> TokenStream {
        let underlying = match &self.plan.types[id.index()] {
            Underlying::Type(ty) => variant("Type", self.type_value(*ty)),
            Underlying::Enumeration(items) => {
                variant("Enumeration", slice(items, |id| self.symbol(id)))
            }
            Underlying::Select {
                entities,
                types,
                nested,
            } => {
                let (entities, [types, nested]) = (
                    slice(entities, |id| self.entity(id)),
                    [types, nested].map(|ids| slice(ids, |id| self.defined(id))),
                );
                quote!(Select { entities: #entities, types: #types, nested: #nested })
            }
        };
        let (name, other_names, rules) = (
            &self.schema[id].name,
            &self.schema[id].other_names,
            self.rule_rows(&self.plan.type_rules[id.index()]),
        );
        quote!(TypeDef { name: #name, other_names: &[#(#other_names),*], underlying: Underlying::#underlying, rules: &[#(#rules),*] })
    }

    fn aggregate_rows(&self) -> Vec<TokenStream> {
        let rows = self.plan.aggregates.iter().map(|def| {
            let (kind, optional, unique) = (format_ident!("{}", format!("{:?}", def.kind)), def.optional, def.unique);
            let (low, high, element) = (self.bound(def.low), self.bound(def.high), self.type_value(def.element));
            quote!(AggregateDef { kind: AggregateKind::#kind, low: #low, high: #high, optional: #optional, unique: #unique, element: #element })
        });
        rows.collect()
    }

    fn global_rule_rows(&self) -> Vec<TokenStream> {
        let rows = self.plan.global_rules.iter().zip(&self.schema.rules).map(|(rule, def)| {
            let (code, entities, clauses) = (self.code(rule.code), slice(&def.entities, |id| self.entity(id)), self.rule_rows(&rule.clauses));
            quote!(GlobalRuleDef { code: #code, entities: #entities, clauses: &[#(#clauses),*] })
        });
        rows.collect()
    }

    fn code_rows(&self) -> Vec<TokenStream> {
        let rows = self
            .plan
            .codes
            .iter()
            .zip(&self.private.codes)
            .map(|(code, name)| match (&code.body, ident(name)) {
                _ if !self.selection.has_code_for(code.subject) => quote!(Function::Omitted),
                (Body::Condition(_), name) => quote!(Function::Rule(rules::#name)),
                (Body::Value(_), name) => quote!(Function::Value(rules::#name)),
                (Body::GlobalRule(..), name) => quote!(Function::Global(rules::#name)),
            });
        rows.collect()
    }

    pub(super) fn type_value(&self, ty: Type) -> TokenStream {
        let width = |width: Option<Width>| match width {
            Some(Width { limit, fixed }) => {
                let limit = self.bound(limit);
                quote!(Some(&Width { limit: #limit, fixed: #fixed }))
            }
            None => quote!(None),
        };
        let ty = match ty {
            Type::Boolean => quote!(Boolean),
            Type::Logical => quote!(Logical),
            Type::Integer => quote!(Integer),
            Type::Real => quote!(Real),
            Type::Number => quote!(Number),
            Type::AnyEntity => quote!(AnyEntity),
            Type::Any => quote!(Any),
            Type::String(limit) => variant("String", width(limit)),
            Type::Binary(limit) => variant("Binary", width(limit)),
            Type::Entity(id) => variant("Entity", self.entity(id)),
            Type::Defined(id) => variant("Defined", self.defined(id)),
            Type::Aggregate(id) => variant("Aggregate", self.aggregate(id)),
        };
        quote!(Type::#ty)
    }

    fn bound(&self, bound: Bound) -> TokenStream {
        match bound {
            Bound::Fixed(value) => {
                let value = Literal::i64_unsuffixed(value);
                quote!(Bound::Fixed(#value))
            }
            Bound::Computed(code) => {
                let code = self.code(code);
                quote!(Bound::Computed(#code))
            }
            Bound::Unbounded => quote!(Bound::Unbounded),
            Bound::Carried => quote!(Bound::Carried),
        }
    }
}

fn variant(name: &str, content: TokenStream) -> TokenStream {
    let name = ident(name);
    quote!(#name(#content))
}

/// `field: &[…],` unless the list is empty.
fn listed(field: &str, rows: impl Iterator<Item = TokenStream>) -> Option<TokenStream> {
    let (field, rows) = (ident(field), rows.collect::<Vec<_>>());
    (!rows.is_empty()).then(|| quote!(#field: &[#(#rows),*],))
}
