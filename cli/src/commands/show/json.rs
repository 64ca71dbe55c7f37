//! `show --format json`.

use std::collections::BTreeMap;

use express_compiler::ir::{
    self, AttributeId, AttributeKind, DeclarationId, EntityId, FunctionId, Slot, TypeId, Underlying,
};
use express_compiler::site::outline::{Catalog, Outline};
use serde::Serialize;

#[derive(Default, Serialize)]
pub struct Schema<'a> {
    schema: &'a str,
    version: Option<&'a str>,
    description: &'a str,
    entities: Vec<Declaration<'a>>,
    types: Vec<Declaration<'a>>,
    functions: Vec<Declaration<'a>>,
    rules: Vec<Declaration<'a>>,
    constants: Vec<Declaration<'a>>,
}

/// A declaration on its own, with the parts too long to list for a whole schema.
#[derive(Serialize)]
pub struct Named<'a> {
    schema: &'a str,
    #[serde(flatten)]
    declaration: Declaration<'a>,
    rules: Vec<Rule<'a>>,
    used_by: Vec<&'a str>,
    source: String,
}

#[derive(Serialize)]
struct Declaration<'a> {
    name: &'a str,
    kind: &'static str,
    description: &'a str,
    #[serde(flatten)]
    definition: Definition<'a>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Definition<'a> {
    Entity {
        r#abstract: bool,
        supertypes: Vec<&'a str>,
        subtypes: Vec<&'a str>,
        attributes: Vec<Explicit<'a>>,
        derived: Vec<Attribute<'a>>,
        inverses: Vec<Inverse<'a>>,
    },
    /// A defined type or a constant.
    Typed {
        r#type: String,
    },
    Enumeration {
        extensible: bool,
        based_on: Option<&'a str>,
        items: Vec<&'a str>,
        #[serde(skip_serializing_if = "BTreeMap::is_empty")]
        item_descriptions: BTreeMap<&'a str, &'a str>,
    },
    Select {
        extensible: bool,
        based_on: Option<&'a str>,
        members: Vec<&'a str>,
    },
    Function {
        parameters: Vec<Parameter<'a>>,
        returns: Option<String>,
    },
    Rule {
        entities: Vec<&'a str>,
    },
}

#[derive(Serialize)]
struct Attribute<'a> {
    /// As `declared_by` declares it.
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    renamed: Option<&'a str>,
    declared_by: &'a str,
    r#type: String,
    #[serde(skip_serializing_if = "str::is_empty")]
    description: &'a str,
}

#[derive(Serialize)]
struct Explicit<'a> {
    #[serde(flatten)]
    common: Attribute<'a>,
    optional: bool,
    derived: bool,
}

#[derive(Serialize)]
struct Inverse<'a> {
    #[serde(flatten)]
    common: Attribute<'a>,
    entity: &'a str,
    attribute: &'a str,
}

#[derive(Serialize)]
struct Parameter<'a> {
    name: &'a str,
    r#type: String,
    var: bool,
}

#[derive(Serialize)]
struct Rule<'a> {
    label: &'a str,
    kind: &'static str,
    declared_by: &'a str,
    text: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    description: String,
}

pub fn schema<'a>(catalog: &Catalog<'a>) -> Schema<'a> {
    let mut json = Schema {
        schema: &catalog.schema.name,
        version: catalog.schema.version.as_deref(),
        description: &catalog.schema.description,
        ..Schema::default()
    };
    for &id in &catalog.declarations {
        let list = match id {
            DeclarationId::Entity(_) => &mut json.entities,
            DeclarationId::Type(_) => &mut json.types,
            DeclarationId::Function(_) => &mut json.functions,
            DeclarationId::Rule(_) => &mut json.rules,
            DeclarationId::Constant(_) => &mut json.constants,
        };
        list.push(declaration(catalog.schema, id));
    }
    json
}

pub fn named<'a>(schema: &'a ir::Schema, id: DeclarationId, outline: &'a Outline) -> Named<'a> {
    let rules = outline.rules.iter().flat_map(|group| {
        group.rules.iter().map(|rule| Rule {
            label: &rule.label.text,
            kind: rule.kind,
            declared_by: &group.declared_by.text,
            text: rule.code.plain(),
            description: rule.description.plain(),
        })
    });
    let users = outline.uses.iter().flat_map(|group| &group.links);
    Named {
        schema: &schema.name,
        declaration: declaration(schema, id),
        rules: rules.collect(),
        used_by: users.map(|link| link.text.as_str()).collect(),
        source: outline.source.plain(),
    }
}

fn declaration(schema: &ir::Schema, id: DeclarationId) -> Declaration<'_> {
    let (kind, definition) = match id {
        DeclarationId::Entity(id) => ("entity", entity(schema, id)),
        DeclarationId::Type(id) => defined_type(schema, id),
        DeclarationId::Function(id) => function(schema, id),
        DeclarationId::Constant(id) => {
            let r#type = schema.type_text(&schema[id].ty);
            ("constant", Definition::Typed { r#type })
        }
        DeclarationId::Rule(id) => {
            let entities = names(schema, &schema[id].entities);
            ("rule", Definition::Rule { entities })
        }
    };
    let (name, origin) = schema.declaration(id);
    Declaration {
        name,
        kind,
        description: &origin.description,
        definition,
    }
}

fn names<'a>(schema: &'a ir::Schema, entities: &[EntityId]) -> Vec<&'a str> {
    entities.iter().map(|&id| &*schema[id].name).collect()
}

fn entity(schema: &ir::Schema, id: EntityId) -> Definition<'_> {
    let entity = &schema[id];
    let common = |id: AttributeId| {
        let (last, first) = (&schema[id], &schema[schema[id].root]);
        Attribute {
            name: &first.name,
            renamed: (!last.name.eq_ignore_ascii_case(&first.name)).then_some(&last.name),
            declared_by: &schema[first.owner].name,
            r#type: schema.type_text(&last.ty),
            description: if last.description.is_empty() {
                &first.description
            } else {
                &last.description
            },
        }
    };
    let explicit = |slot: &Slot| {
        let declared = if slot.derived {
            slot.root
        } else {
            slot.effective
        };
        Explicit {
            common: common(slot.effective),
            optional: matches!(
                schema[declared].kind,
                AttributeKind::Explicit { optional: true }
            ),
            derived: slot.derived,
        }
    };
    let inverse = |&id: &AttributeId| match schema[id].kind {
        AttributeKind::Inverse { entity, attribute } => Some(Inverse {
            common: common(id),
            entity: &schema[entity].name,
            attribute: &schema[attribute].name,
        }),
        _ => None,
    };
    Definition::Entity {
        r#abstract: entity.is_abstract,
        supertypes: names(schema, &entity.supertypes),
        subtypes: names(schema, &entity.subtypes),
        attributes: entity.layout.iter().map(explicit).collect(),
        derived: entity.derived.iter().copied().map(common).collect(),
        inverses: entity.inverses.iter().filter_map(inverse).collect(),
    }
}

fn defined_type(schema: &ir::Schema, id: TypeId) -> (&'static str, Definition<'_>) {
    let name = |id: TypeId| &*schema[id].name;
    match &schema[id].underlying {
        Underlying::Type(ty) => {
            let r#type = schema.type_text(ty);
            ("type", Definition::Typed { r#type })
        }
        Underlying::Enumeration(enumeration) => {
            let described = enumeration
                .items
                .iter()
                .filter(|item| !item.description.is_empty());
            let definition = Definition::Enumeration {
                item_descriptions: described
                    .map(|item| (&*item.name, item.description.as_str()))
                    .collect(),
                extensible: enumeration.extensible,
                based_on: enumeration.based_on.map(name),
                items: enumeration.items.iter().map(|item| &*item.name).collect(),
            };
            ("enumeration", definition)
        }
        Underlying::Select(select) => {
            let definition = Definition::Select {
                extensible: select.extensible,
                based_on: select.based_on.map(name),
                members: select.members.iter().map(|&m| schema.name_of(m)).collect(),
            };
            ("select", definition)
        }
    }
}

fn function(schema: &ir::Schema, id: FunctionId) -> (&'static str, Definition<'_>) {
    let function = &schema[id];
    let declared = function.parameters.iter().filter(|p| !p.captured);
    let parameters = declared.map(|parameter| Parameter {
        name: &parameter.variable.name,
        r#type: schema.type_text(&parameter.ty),
        var: parameter.by_reference,
    });
    let returns = function.result.as_ref().map(|ty| schema.type_text(ty));
    let kind = if returns.is_some() {
        "function"
    } else {
        "procedure"
    };
    let parameters = parameters.collect();
    (
        kind,
        Definition::Function {
            parameters,
            returns,
        },
    )
}
