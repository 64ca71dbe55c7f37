//! Writes declarations of a schema, loaded or generated, as EXPRESS, so that other code can be compiled against them.
//!
//! The text has names and types, and no code: `?` stands for each body, and a bound that is an expression is left out.
//! What is compiled against it is then linked with the real schema by name.

use express_runtime::__private::{
    AggregateKind, AttributeDef, Bound, Constraint, EntityDef, EntityId, Role, Tables, Type,
    TypeDef, Underlying,
};
use express_runtime::Schema;

use crate::selection::Selection;

fn selected<'s, T>(
    all: impl IntoIterator<Item = T> + 's,
    flags: &'s [bool],
) -> impl Iterator<Item = T> + 's {
    let flagged = all.into_iter().zip(flags);
    flagged.filter_map(|(one, &is_selected)| is_selected.then_some(one))
}

pub(crate) fn outline(schema: &Schema, selection: &Selection) -> String {
    let (tables, extras) = schema.tables();
    let mut lines = vec![format!("SCHEMA {};", tables.name)];
    let constants = extras.constants.iter().zip(extras.constant_types);
    let constants = selected(constants, &selection.constants);
    let constants = constants.filter(|(_, ty)| !ty.is_empty());
    let constants = constants.map(|((name, _), ty)| format!("{name} : {ty} := ?;"));
    let constants = Vec::from_iter(constants);
    if !constants.is_empty() {
        lines.push(format!("CONSTANT\n{}\nEND_CONSTANT;", constants.join("\n")));
    }
    lines.extend(selected(tables.types, &selection.types).map(|def| defined_type(tables, def)));
    lines.extend(
        selected(tables.entities, &selection.entities).map(|def| entity(tables, def, selection)),
    );
    let heads = selected(extras.function_heads, &selection.functions);
    lines.extend(heads.filter(|(name, _)| !name.is_empty()).map(
        |(name, head)| match head.is_empty() || head.ends_with(')') {
            true => format!("PROCEDURE {name}{head}; END_PROCEDURE;"),
            false => format!("FUNCTION {name}{head}; RETURN (?); END_FUNCTION;"),
        },
    ));
    lines.push("END_SCHEMA;\n".to_owned());
    lines.join("\n")
}

fn listed<T: AsRef<str>>(items: impl Iterator<Item = T>, separator: &str) -> String {
    let items = Vec::from_iter(items);
    format!(
        "({})",
        Vec::from_iter(items.iter().map(T::as_ref)).join(separator)
    )
}

fn entity_list(tables: &Tables, entities: &[EntityId]) -> String {
    listed(entities.iter().map(|&id| tables[id].name), ", ")
}

fn defined_type(tables: &Tables, def: &TypeDef) -> String {
    let underlying = match def.underlying {
        Underlying::Type(ty) => type_text(tables, ty),
        Underlying::Enumeration([]) => "EXTENSIBLE ENUMERATION".to_owned(),
        Underlying::Enumeration(items) => {
            format!(
                "ENUMERATION OF {}",
                listed(items.iter().map(|&id| tables[id]), ", ")
            )
        }
        Underlying::Select {
            entities: [],
            types: [],
            ..
        } => "EXTENSIBLE SELECT".to_owned(),
        Underlying::Select {
            entities, types, ..
        } => {
            let entities = entities.iter().map(|&id| tables[id].name);
            let leaves = entities.chain(types.iter().map(|&id| tables[id].name));
            format!("SELECT {}", listed(leaves, ", "))
        }
    };
    format!("TYPE {} = {underlying}; END_TYPE;", def.name)
}

fn entity(tables: &Tables, def: &EntityDef, selection: &Selection) -> String {
    let mut text = format!("ENTITY {}", def.name);
    if def.is_abstract {
        text += " ABSTRACT SUPERTYPE";
    }
    if !def.supertypes.is_empty() {
        text += &format!(" SUBTYPE OF {}", entity_list(tables, def.supertypes));
    }
    text += ";";
    let own = def
        .attributes
        .iter()
        .filter(|id| selection.attributes[id.index()]);
    let mut attributes = Vec::from_iter(own.map(|&id| &tables[id]));
    attributes.sort_by_key(|attribute| section(attribute));
    for alike in attributes.chunk_by(|a, b| section(a) == section(b)) {
        text += section(alike[0]);
        text.extend(alike.iter().map(|own| attribute(tables, own)));
    }
    text += "\nEND_ENTITY;";
    let exclusive = def
        .constraints
        .iter()
        .filter_map(|one| supertype_expression(tables, one, selection));
    for (place, expression) in exclusive.enumerate() {
        let name = def.name;
        text += &format!(
            "\nSUBTYPE_CONSTRAINT {name}_constraint_{place} FOR {name}; {expression}; END_SUBTYPE_CONSTRAINT;"
        );
    }
    text
}

/// The keywords sort as their sections follow each other.
fn section(attribute: &AttributeDef) -> &'static str {
    match attribute.role {
        Role::Required | Role::Optional => "",
        Role::Derived(_) => "\nDERIVE",
        Role::Inverse(..) => "\nINVERSE",
    }
}

fn attribute(tables: &Tables, def: &AttributeDef) -> String {
    let root = &tables[def.root];
    let name = match format!("SELF\\{}.{}", tables[root.owner].name, root.name) {
        _ if root.owner == def.owner => def.name.to_owned(),
        redeclared if root.name.eq_ignore_ascii_case(def.name) => redeclared,
        redeclared => format!("{redeclared} RENAMED {}", def.name),
    };
    let ty = type_text(tables, def.ty);
    match def.role {
        Role::Required => format!("\n  {name} : {ty};"),
        Role::Optional => format!("\n  {name} : OPTIONAL {ty};"),
        Role::Derived(_) => format!("\n  {name} : {ty} := ?;"),
        Role::Inverse(_, forward) => {
            let forward = &tables[forward];
            format!(
                "\n  {name} : {ty} FOR {}.{};",
                tables[forward.owner].name, forward.name
            )
        }
    }
}

/// `None` if it has no selected entity, and for TOTAL_OVER, which does not bear on the types of expressions.
fn supertype_expression(
    tables: &Tables,
    constraint: &Constraint,
    selection: &Selection,
) -> Option<String> {
    let operands = |all: &[Constraint], separator| {
        let each = |one| supertype_expression(tables, one, selection);
        let texts = Vec::from_iter(all.iter().filter_map(each));
        (!texts.is_empty()).then(|| listed(texts.iter(), separator))
    };
    match constraint {
        Constraint::Entity(id) => {
            selection.entities[id.index()].then(|| tables[*id].name.to_owned())
        }
        Constraint::OneOf(all) => Some(format!("ONEOF {}", operands(all, ", ")?)),
        Constraint::And(all) => operands(all, " AND "),
        Constraint::AndOr(all) => operands(all, " ANDOR "),
        Constraint::TotalOver(_) => None,
    }
}

fn type_text(tables: &Tables, ty: Type) -> String {
    let name = match ty {
        Type::Boolean => "BOOLEAN",
        Type::Logical => "LOGICAL",
        Type::Integer => "INTEGER",
        Type::Real => "REAL",
        Type::Number => "NUMBER",
        Type::String(_) => "STRING",
        Type::Binary(_) => "BINARY",
        Type::Entity(id) => tables[id].name,
        Type::Defined(id) => tables[id].name,
        Type::AnyEntity => "GENERIC_ENTITY",
        Type::Any => "GENERIC",
        Type::Aggregate(id) => {
            let def = &tables[id];
            let level = match (def.kind, def.low, def.high) {
                (AggregateKind::General, ..) => "AGGREGATE".to_owned(),
                (AggregateKind::List, ..) => "LIST".to_owned(),
                (AggregateKind::Bag, ..) => "BAG".to_owned(),
                (AggregateKind::Set, ..) => "SET".to_owned(),
                (AggregateKind::Array, Bound::Fixed(low), Bound::Fixed(high)) => {
                    format!("ARRAY [{low}:{high}]")
                }
                // Any expression will do, since the schema's own decides.
                (AggregateKind::Array, ..) => "ARRAY [(0 + 1):(0 + 1)]".to_owned(),
            };
            return format!("{level} OF {}", type_text(tables, def.element));
        }
    };
    name.to_owned()
}
