//! What is kept of each definition once the front end's tables are gone.

use super::answers::Kind;
use crate::ir::{self, AttributeId, AttributeKind, DeclarationId, EntityId, Underlying};
use crate::resolve::Program;
use crate::resolve::definitions::{Definition, Subject};
use crate::source::Span;
use crate::syntax::ast::Role;

/// Other entries are referred to by the spans of their names.
pub struct Entry {
    pub kind: Kind,
    pub extent: Span,
    pub parent: Option<Span>,
    /// Itself, or for a redeclared attribute the first declaration.
    pub root: Span,
    /// The word before its name in a declaration; may be empty.
    pub keyword: &'static str,
    /// What follows the name.
    pub tail: String,
    pub remarks: String,
    pub supertypes: Vec<Span>,
    /// An entity's own and inherited ones: the explicit, the derived and the inverse.
    pub attributes: [Vec<Span>; 3],
}

impl Entry {
    pub fn new(name: Span, kind: Kind, tail: String) -> Self {
        Self {
            kind,
            extent: name,
            parent: None,
            root: name,
            keyword: "",
            tail,
            remarks: String::new(),
            supertypes: Vec::new(),
            attributes: Default::default(),
        }
    }

    pub fn detail(&self) -> &str {
        self.tail.trim_start_matches([' ', ':', '='])
    }
}

pub fn describe(program: &Program<'_>, definition: &Definition) -> Entry {
    let (ir, name) = (&program.ir, definition.name);
    let entry = |kind, keyword, tail, remarks: &str| Entry {
        extent: definition.extent,
        parent: definition.parent,
        keyword,
        remarks: remarks.to_owned(),
        ..Entry::new(name, kind, tail)
    };
    match definition.subject {
        Subject::Schema(scope) => entry(
            Kind::Schema,
            "SCHEMA",
            String::new(),
            &program.schema_remarks(scope),
        ),
        Subject::SubtypeConstraint => entry(Kind::Rule, "SUBTYPE_CONSTRAINT", String::new(), ""),
        Subject::Declaration(id) => {
            let (kind, keyword, tail) = declaration(program, id);
            let mut entry = entry(kind, keyword, tail, &ir.declaration(id).1.description);
            if let DeclarationId::Entity(id) = id {
                add_inheritance(program, id, &mut entry);
            }
            entry
        }
        Subject::Attribute(id) => Entry {
            root: program.attribute_name(ir[id].root).span,
            ..entry(
                Kind::Attribute,
                "",
                attribute(program, id),
                &ir[id].description,
            )
        },
        Subject::Item(id, position) => {
            let remarks = match &ir[id].underlying {
                Underlying::Enumeration(enumeration) => {
                    enumeration.own_items[position].description.as_str()
                }
                _ => "",
            };
            entry(Kind::Item, "", format!(" : {}", ir[id].name), remarks)
        }
        Subject::Variable(scope, position) => {
            let syntax = program.scopes[scope].variables[position].syntax;
            let (kind, keyword) = match syntax.role {
                Role::Parameter => (Kind::Parameter, ""),
                Role::VarParameter => (Kind::Parameter, "VAR"),
                Role::Constant => (Kind::Constant, "CONSTANT"),
                Role::Local => (Kind::Variable, ""),
            };
            entry(
                kind,
                keyword,
                format!(" : {}", written(program, syntax.ty.span)),
                "",
            )
        }
        Subject::Label(id) => {
            let unique = match id {
                DeclarationId::Entity(id) => ir[id].unique_rules.as_slice(),
                _ => &[],
            };
            let unique = unique.iter().map(|rule| (rule.span, &rule.description));
            let mut rules = ir
                .where_rules(id)
                .iter()
                .map(|rule| (rule.span, &rule.description))
                .chain(unique);
            let rule = rules.find(|(span, _)| *span == definition.extent);
            entry(
                Kind::Rule,
                "",
                String::new(),
                rule.map_or("", |(_, remarks)| remarks),
            )
        }
    }
}

/// The text on one line. Unlike the IR, it has a type that did not resolve.
fn written(program: &Program<'_>, span: Span) -> String {
    program
        .sources
        .text(span)
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    format!("({})", names.collect::<Vec<_>>().join(", "))
}

fn declaration(program: &Program<'_>, id: DeclarationId) -> (Kind, &'static str, String) {
    let ir = &program.ir;
    let entities = |ids: &[EntityId]| list(ids.iter().map(|id| ir[*id].name.as_str()));
    match id {
        DeclarationId::Entity(id) => {
            let mut tail = if ir[id].is_abstract { " ABSTRACT" } else { "" }.to_owned();
            if !ir[id].supertypes.is_empty() {
                tail += &format!(" SUBTYPE OF {}", entities(&ir[id].supertypes));
            }
            (Kind::Entity, "ENTITY", tail)
        }
        DeclarationId::Type(id) => match &ir[id].underlying {
            Underlying::Type(ty) => (Kind::Type, "TYPE", format!(" = {}", type_text(ir, ty))),
            Underlying::Enumeration(enumeration) => {
                let items = list(enumeration.items.iter().map(|item| item.name.as_str()));
                (
                    Kind::Enumeration,
                    "TYPE",
                    format!(" = ENUMERATION OF {items}"),
                )
            }
            Underlying::Select(select) => {
                let members = list(select.members.iter().map(|member| ir.name_of(*member)));
                (Kind::Type, "TYPE", format!(" = SELECT {members}"))
            }
        },
        DeclarationId::Constant(id) => {
            let syntax = program.constants[id.index()].syntax;
            (
                Kind::Constant,
                "CONSTANT",
                format!(" : {}", written(program, syntax.ty.span)),
            )
        }
        DeclarationId::Function(id) => {
            let syntax = program.functions[id.index()].syntax;
            let parameters = syntax
                .variables
                .iter()
                .filter(|group| group.role.is_parameter())
                .map(|group| {
                    let mode = if group.role == Role::VarParameter {
                        "VAR "
                    } else {
                        ""
                    };
                    format!(
                        "{mode}{}",
                        written(program, group.names[0].span.to(group.ty.span))
                    )
                });
            let parameters = match parameters.collect::<Vec<_>>().join("; ") {
                none if none.is_empty() => none,
                some => format!("({some})"),
            };
            match &syntax.result {
                Some(ty) => (
                    Kind::Function,
                    "FUNCTION",
                    format!("{parameters} : {}", written(program, ty.span)),
                ),
                None => (Kind::Function, "PROCEDURE", parameters),
            }
        }
        DeclarationId::Rule(id) => (
            Kind::Rule,
            "RULE",
            format!(" FOR {}", entities(&ir[id].entities)),
        ),
    }
}

fn type_text(ir: &ir::Schema, ty: &ir::Type) -> String {
    match crate::resolve::is_unresolved(ty) {
        true => "?".to_owned(),
        false => ir.type_text(ty),
    }
}

fn attribute(program: &Program<'_>, id: AttributeId) -> String {
    let (ir, ty) = (
        &program.ir,
        written(program, program.attributes[id.index()].1.ty.span),
    );
    match ir[id].kind {
        AttributeKind::Explicit { optional: true } => format!(" : OPTIONAL {ty}"),
        AttributeKind::Inverse { attribute, .. } if attribute != id => {
            format!(" : {ty} FOR {}", ir[attribute].name)
        }
        _ => format!(" : {ty}"),
    }
}

fn add_inheritance(program: &Program<'_>, id: EntityId, entry: &mut Entry) {
    let entity = &program.ir[id];
    let name = |id: &AttributeId| program.attribute_name(*id).span;
    let slots = |derived| {
        entity
            .layout
            .iter()
            .filter(move |slot| slot.derived == derived)
            .map(|slot| &slot.effective)
    };
    entry.supertypes = entity
        .supertypes
        .iter()
        .map(|id| program.entities[id.index()].name.span)
        .collect();
    entry.attributes = [
        slots(false).map(name).collect(),
        slots(true).chain(&entity.derived).map(name).collect(),
        entity.inverses.iter().map(name).collect(),
    ];
}
