//! What defines a type, function, constant or global rule, as labelled facts and lists.

use super::attributes::type_code;
use super::catalog::{Catalog, Member};
use super::code::{Code, Link};
use super::mentions::Use;
use super::passage::Passage;
use super::rules::ancestry;
use super::{Reference, highlight};
use crate::ir::{DeclarationId, Enumeration, FunctionId, Named, TypeId, Underlying};

/// One line of a declaration's head, such as "Defined as" or "Returns".
#[derive(Debug)]
pub struct Fact {
    pub label: &'static str,
    pub value: Code,
}

#[derive(Debug)]
pub struct Item {
    pub name: String,
    pub anchor: String,
    pub description: Passage,
}

/// Members of a SELECT: those that it lists, or all that one of them leads to.
#[derive(Debug)]
pub struct MemberGroup {
    pub through: Option<Link>,
    pub links: Vec<Link>,
}

pub fn facts(reference: &Reference<'_>, id: DeclarationId) -> Vec<Fact> {
    let catalog = &reference.catalog;
    let schema = catalog.schema;
    let origin = schema.declaration(id).1;
    let mut facts = Vec::new();
    let mut add = |label: &'static str, value: Code| {
        if !value.is_empty() {
            facts.push(Fact { label, value });
        }
    };
    if !origin.schema.eq_ignore_ascii_case(&schema.name) {
        add("From schema", text(&origin.schema));
    }
    add("Declared in", list(catalog, origin.parent));
    match id {
        DeclarationId::Entity(_) => {}
        DeclarationId::Type(ty) => {
            add("Defined as", underlying_chain(catalog, ty));
            let (extensible, based_on) = match &schema[ty].underlying {
                Underlying::Type(_) => (None, None),
                Underlying::Enumeration(e) => (e.extensible.then_some("yes"), e.based_on),
                Underlying::Select(s) if s.generic_entity => (Some("by entities"), s.based_on),
                Underlying::Select(s) => (s.extensible.then_some("yes"), s.based_on),
            };
            add("Based on", list(catalog, based_on));
            add("Extensible", text(extensible.unwrap_or_default()));
            add("Extended by", list(catalog, extensions(reference, ty)));
        }
        DeclarationId::Constant(constant) => {
            add("Type", type_code(catalog, &schema[constant].ty));
            let part = highlight::Part::Value;
            add(
                "Value",
                highlight::highlight(reference, id, origin.span, part),
            );
        }
        DeclarationId::Function(function) => {
            add("Parameters", parameters(catalog, function));
            if let Some(result) = &schema[function].result {
                add("Returns", type_code(catalog, result));
            }
        }
        DeclarationId::Rule(rule) => {
            add("For", list(catalog, schema[rule].entities.iter().copied()));
        }
    }
    facts
}

pub fn extensions(reference: &Reference<'_>, ty: TypeId) -> Vec<TypeId> {
    let uses = reference.mentions.uses(ty).iter();
    let extensions = uses.filter_map(|&place| match place {
        Use::Extension(extension) => Some(extension),
        _ => None,
    });
    extensions.collect()
}

fn text(text: &str) -> Code {
    let mut code = Code::default();
    code.push_plain(text);
    code
}

fn joined(parts: impl IntoIterator<Item = Code>, separator: &str) -> Code {
    let mut code = Code::default();
    for part in parts {
        if !code.is_empty() {
            code.push_plain(separator);
        }
        code.tokens.extend(part.tokens);
    }
    code
}

fn list<Id: Into<DeclarationId>>(catalog: &Catalog<'_>, ids: impl IntoIterator<Item = Id>) -> Code {
    let links = ids.into_iter().map(|id| {
        let mut code = Code::default();
        code.push_link(catalog.link(id));
        code
    });
    joined(links, ", ")
}

/// `IfcLengthMeasure → REAL`
fn underlying_chain(catalog: &Catalog<'_>, ty: TypeId) -> Code {
    let steps = underlying_types(catalog, ty).filter_map(|underlying| match underlying {
        Underlying::Type(ty) => Some(type_code(catalog, ty)),
        _ => None,
    });
    joined(steps, " → ")
}

fn underlying_types<'a>(catalog: &Catalog<'a>, ty: TypeId) -> impl Iterator<Item = &'a Underlying> {
    let schema = catalog.schema;
    let ancestry = ancestry(schema, ty.into()).into_iter();
    ancestry.filter_map(|id| match id {
        DeclarationId::Type(id) => Some(&schema[id].underlying),
        _ => None,
    })
}

fn parameters(catalog: &Catalog<'_>, function: FunctionId) -> Code {
    let declared = catalog.schema[function].parameters.iter();
    let lines = declared.filter(|p| !p.captured).map(|parameter| {
        let var = if parameter.by_reference { "VAR " } else { "" };
        let name = text(&format!("{var}{}", parameter.variable.name));
        joined([name, type_code(catalog, &parameter.ty)], " : ")
    });
    joined(lines, "\n")
}

/// Also those of the enumeration that the type is defined as.
pub fn items(catalog: &Catalog<'_>, ty: TypeId) -> Vec<Item> {
    let Some(Underlying::Enumeration(Enumeration { items, .. })) =
        underlying_types(catalog, ty).last()
    else {
        return Vec::new();
    };
    let items = items.iter().map(|item| Item {
        name: item.name.clone(),
        anchor: Member::Item.anchor(&item.name),
        description: Passage::new(&item.description, DeclarationId::Type(ty)),
    });
    items.collect()
}

/// Also those of the SELECT that the type is defined as.
pub fn member_groups(catalog: &Catalog<'_>, ty: TypeId) -> Vec<MemberGroup> {
    let select = |ty| match underlying_types(catalog, ty).last()? {
        Underlying::Select(select) => Some(select),
        _ => None,
    };
    let Some(outer) = select(ty) else {
        return Vec::new();
    };
    let mut groups = vec![MemberGroup {
        through: None,
        links: catalog.sorted_links(&outer.members),
    }];
    for member in catalog.sorted(&outer.members) {
        if let Named::Type(member) = member
            && let Some(nested) = select(member)
        {
            groups.push(MemberGroup {
                through: Some(catalog.link(member)),
                links: catalog.sorted_links(&nested.leaves),
            });
        }
    }
    groups.retain(|group| !group.links.is_empty());
    groups
}
