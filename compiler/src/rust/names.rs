//! The Rust name of everything that a schema declares. Lists run beside those of the IR or the plan.

use rustc_hash::FxHashMap;

use super::spelling::{as_type, as_value, camel, distinct, shouty, snake};
use crate::ir::{self, Named};
use crate::plan::{Plan, Subject, Type};

/// The names that users see.
pub(super) struct PublicNames {
    entities: Vec<String>,
    types: Vec<String>,
    /// In snake case, distinct within their entity, and not yet kept from keywords.
    pub attributes: Vec<String>,
}

impl PublicNames {
    pub fn new(schema: &ir::Schema) -> Self {
        let declared = schema
            .entities
            .iter()
            .map(|def| &def.name)
            .chain(schema.types.iter().map(|def| &def.name));
        let mut entities: Vec<String> =
            distinct(declared, camel).into_iter().map(as_type).collect();
        let types = entities.split_off(schema.entities.len());
        let mut attributes = vec![String::new(); schema.attributes.len()];
        for entity in &schema.entities {
            let names = distinct(entity.attributes.iter().map(|&id| &schema[id].name), snake);
            entity
                .attributes
                .iter()
                .zip(names)
                .for_each(|(id, name)| attributes[id.index()] = name);
        }
        Self {
            entities,
            types,
            attributes,
        }
    }

    pub fn of(&self, named: Named) -> &str {
        match named {
            Named::Entity(id) => &self.entities[id.index()],
            Named::Type(id) => &self.types[id.index()],
        }
    }
}

/// The names of ids and of code, which only the generated module uses.
#[derive(Default)]
pub(super) struct PrivateNames {
    pub entities: Vec<String>,
    pub types: Vec<String>,
    pub attributes: Vec<String>,
    pub symbols: Vec<String>,
    pub aggregates: Vec<String>,
    pub codes: Vec<String>,
    pub functions: Vec<String>,
}

impl PrivateNames {
    /// Of entities, types and attributes alone.
    fn of_declarations(schema: &ir::Schema) -> Self {
        let mut namesakes = FxHashMap::<String, usize>::default();
        schema
            .attributes
            .iter()
            .for_each(|def| *namesakes.entry(def.name.to_ascii_lowercase()).or_default() += 1);
        let shortest = |def: &ir::Attribute| {
            if namesakes[&def.name.to_ascii_lowercase()] == 1 {
                def.name.clone()
            } else {
                with_owner(schema, def)
            }
        };
        Self {
            entities: distinct(schema.entities.iter().map(|def| &def.name), shouty),
            types: distinct(schema.types.iter().map(|def| &def.name), shouty),
            attributes: distinct(schema.attributes.iter().map(shortest), shouty),
            ..Self::default()
        }
    }

    pub fn new(schema: &ir::Schema, plan: &Plan) -> Self {
        let codes = plan.codes.iter().map(|code| match code.subject {
            Subject::Constant(id) => schema[id].name.clone(),
            Subject::Derived(id) => with_owner(schema, &schema[id]),
            Subject::EntityRule(id, place) => plan.entity_rules[id.index()][place].name.clone(),
            Subject::TypeRule(id, place) => plan.type_rules[id.index()][place].name.clone(),
            Subject::GlobalRule(id) => schema[id].name.clone(),
            Subject::Bound(_) | Subject::Expression => "bound".to_owned(),
        });
        let aggregates = plan.aggregates.iter().map(|def| {
            format!(
                "{}_of_{}",
                def.kind.keyword(),
                element_name(schema, plan, def.element)
            )
        });
        Self {
            symbols: distinct(&plan.symbols, shouty),
            aggregates: numbered(aggregates.map(|name| shouty(&name))),
            codes: numbered(codes.map(|name| as_value(snake(&name)))),
            functions: function_names(schema),
            ..Self::of_declarations(schema)
        }
    }
}

fn with_owner(schema: &ir::Schema, attribute: &ir::Attribute) -> String {
    format!("{}_{}", schema[attribute.owner].name, attribute.name)
}

pub(super) fn function_names(schema: &ir::Schema) -> Vec<String> {
    numbered(
        schema
            .functions
            .iter()
            .map(|def| as_value(snake(&def.name))),
    )
}

fn element_name<'s>(schema: &'s ir::Schema, plan: &Plan, element: Type) -> &'s str {
    match element {
        Type::Entity(id) => &schema[id].name,
        Type::Defined(id) => &schema[id].name,
        Type::Aggregate(id) => plan.aggregates[id.0 as usize].kind.keyword(),
        Type::Boolean | Type::Logical => "logical",
        Type::Integer | Type::Real | Type::Number => "number",
        Type::String(_) => "string",
        Type::Binary(_) => "binary",
        Type::AnyEntity | Type::Any => "generic",
    }
}

/// Gives each repeat of a name the next free number.
pub(super) fn numbered(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut repeats = FxHashMap::<String, usize>::default();
    let number = |name: String| {
        let mut free = name.clone();
        while repeats.contains_key(&free) {
            let count = repeats
                .get_mut(&name)
                .expect("the first try was the name itself");
            *count += 1;
            free = format!("{}_{count}", name.trim_end_matches('_'));
        }
        repeats.insert(free.clone(), 1);
        free
    };
    names.map(number).collect()
}
