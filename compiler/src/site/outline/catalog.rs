//! A schema's declarations by name, and the address of each.

use rustc_hash::FxHashMap;

use super::code::Link;
use crate::ir::{AttributeId, DeclarationId, Schema, TypeId, Underlying};
use crate::prose::Role;
use crate::site::file_names::FileNames;

#[derive(Debug)]
pub struct Catalog<'a> {
    pub schema: &'a Schema,
    /// In alphabetical order.
    pub declarations: Vec<DeclarationId>,
    by_name: FxHashMap<String, DeclarationId>,
    pages: FxHashMap<DeclarationId, String>,
    /// With those of the pages taken.
    pub(in crate::site) file_names: FileNames,
}

/// The declarations of one kind.
#[derive(Debug)]
pub struct List {
    pub title: String,
    pub anchor: String,
    pub links: Vec<Link>,
}

impl<'a> Catalog<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        let mut declarations: Vec<_> = (schema.entity_ids().map(DeclarationId::Entity))
            .chain(schema.type_ids().map(DeclarationId::Type))
            .chain(schema.function_ids().map(DeclarationId::Function))
            .chain(schema.rule_ids().map(DeclarationId::Rule))
            .chain(schema.constant_ids().map(DeclarationId::Constant))
            .collect();
        // Of two that share a name, the one that is not nested comes first and gets it.
        declarations.sort_by_cached_key(|&id| {
            let (name, origin) = schema.declaration(id);
            (name.to_ascii_lowercase(), origin.parent.is_some())
        });
        let mut file_names = FileNames::without("index");
        let mut by_name = FxHashMap::default();
        let mut pages = FxHashMap::default();
        for &id in &declarations {
            let name = schema.declaration(id).0;
            by_name
                .entry(path(schema, id).to_ascii_lowercase())
                .or_insert(id);
            by_name.entry(name.to_ascii_lowercase()).or_insert(id);
            pages.insert(id, format!("{}.html", file_names.claim(name)));
        }
        for &id in &declarations {
            for alias in aliases(schema, id) {
                by_name.entry(alias.to_ascii_lowercase()).or_insert(id);
            }
        }
        Self {
            schema,
            declarations,
            by_name,
            pages,
            file_names,
        }
    }

    /// By name or [path](Self::path), in any letter case. A SUBTYPE_CONSTRAINT's name finds its entity.
    pub fn find(&self, name: &str) -> Option<DeclarationId> {
        self.by_name.get(&name.to_ascii_lowercase()).copied()
    }

    /// The name, after those of the declarations around it: `outer.inner`.
    pub fn path(&self, id: DeclarationId) -> String {
        path(self.schema, id)
    }

    /// The address of one of a declaration's own [members](Self::members).
    pub fn find_member(&self, id: DeclarationId, name: &str) -> Option<String> {
        let mut members = self.members(id);
        let (kind, name) = members.find(|(_, other)| other.eq_ignore_ascii_case(name))?;
        Some(self.member_href(id, kind, name))
    }

    pub fn name(&self, id: impl Into<DeclarationId>) -> &'a str {
        self.schema.declaration(id.into()).0
    }

    pub fn page(&self, id: impl Into<DeclarationId>) -> &str {
        &self.pages[&id.into()]
    }

    pub fn link(&self, id: impl Into<DeclarationId>) -> Link {
        let id = id.into();
        Link {
            text: self.name(id).to_owned(),
            href: self.page(id).to_owned(),
        }
    }

    pub fn sorted_links<Id: Into<DeclarationId> + Copy>(&self, ids: &[Id]) -> Vec<Link> {
        let links = self.sorted(ids).into_iter();
        links.map(|id| self.link(id)).collect()
    }

    pub fn sorted<Id: Into<DeclarationId> + Copy>(&self, ids: &[Id]) -> Vec<Id> {
        let mut ids = ids.to_vec();
        ids.sort_by_cached_key(|&id| self.name(id).to_ascii_lowercase());
        ids
    }

    /// The attribute's row on the page of the entity that first declares it.
    pub fn attribute_href(&self, id: AttributeId) -> String {
        let root = &self.schema[self.schema[id].root];
        self.member_href(root.owner, Member::Attribute, &root.name)
    }

    pub fn item_href(&self, ty: TypeId, item: &str) -> String {
        self.member_href(ty, Member::Item, item)
    }

    pub fn member_href(&self, id: impl Into<DeclarationId>, kind: Member, name: &str) -> String {
        format!("{}#{}", self.page(id), kind.anchor(name))
    }

    /// The attributes, rules and items that have an anchor on a declaration's page. A
    /// redeclaration has none.
    pub fn members(&self, id: DeclarationId) -> impl Iterator<Item = (Member, &'a str)> {
        let schema = self.schema;
        let (attributes, unique, items) = match id {
            DeclarationId::Entity(id) => {
                (&*schema[id].attributes, &*schema[id].unique_rules, &[][..])
            }
            DeclarationId::Type(id) => match &schema[id].underlying {
                Underlying::Enumeration(enumeration) => (&[][..], &[][..], &*enumeration.own_items),
                _ => Default::default(),
            },
            _ => Default::default(),
        };
        let roots = attributes.iter().filter(|&&id| schema[id].root == id);
        let rules = schema.where_rules(id).iter();
        (roots.map(|&id| (Member::Attribute, &*schema[id].name)))
            .chain(unique.iter().map(|rule| (Member::Unique, &*rule.label)))
            .chain(items.iter().map(|item| (Member::Item, &*item.name)))
            .chain(rules.map(|rule| (Member::Where, &*rule.label)))
    }

    /// All declarations by kind, without the kinds that the schema lacks.
    pub fn lists(&self) -> Vec<List> {
        let kinds: [(&str, &[&str]); 8] = [
            ("Entities", &["entity", "abstract entity"]),
            ("Defined types", &["defined type"]),
            ("Enumerations", &["enumeration"]),
            ("Selects", &["select"]),
            ("Functions", &["function"]),
            ("Procedures", &["procedure"]),
            ("Global rules", &["global rule"]),
            ("Constants", &["constant"]),
        ];
        let link = |id| Link {
            text: self.path(id),
            ..self.link(id)
        };
        let lists = kinds.into_iter().map(|(title, kinds)| {
            let ids = self.declarations.iter().copied();
            let ids = ids.filter(|&id| kinds.contains(&self.kind(id)));
            List {
                title: title.to_owned(),
                anchor: title.to_ascii_lowercase().replace(' ', "-"),
                links: ids.map(link).collect(),
            }
        });
        lists.filter(|list| !list.links.is_empty()).collect()
    }

    /// What a declaration is, in a word or two.
    pub fn kind(&self, id: DeclarationId) -> &'static str {
        match id {
            DeclarationId::Entity(id) if self.schema[id].is_abstract => "abstract entity",
            DeclarationId::Entity(_) => "entity",
            DeclarationId::Type(id) => match self.schema[id].underlying {
                Underlying::Type(_) => "defined type",
                Underlying::Enumeration(_) => "enumeration",
                Underlying::Select(_) => "select",
            },
            DeclarationId::Constant(_) => "constant",
            DeclarationId::Function(id) if self.schema[id].result.is_none() => "procedure",
            DeclarationId::Function(_) => "function",
            DeclarationId::Rule(_) => "global rule",
        }
    }
}

fn path(schema: &Schema, id: DeclarationId) -> String {
    let (name, origin) = schema.declaration(id);
    match origin.parent {
        Some(parent) => format!("{}.{name}", path(schema, parent)),
        None => name.to_owned(),
    }
}

/// Its names in the schemas that it was interfaced from, and those of its constraints.
fn aliases(schema: &Schema, id: DeclarationId) -> Vec<&str> {
    let (other_names, constraints) = match id {
        DeclarationId::Entity(id) => (&schema[id].other_names, &schema[id].constraints[..]),
        DeclarationId::Type(id) => (&schema[id].other_names, &[][..]),
        _ => return Vec::new(),
    };
    let unqualified = other_names.iter().filter_map(|n| n.rsplit('.').next());
    let constraints = constraints.iter().filter_map(|c| c.name.as_deref());
    unqualified.chain(constraints).collect()
}

/// The kinds of named part that a page has anchors for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Attribute,
    Where,
    Unique,
    Item,
}

impl Member {
    pub fn word(self) -> &'static str {
        match self {
            Self::Attribute => "attribute",
            Self::Where => "where",
            Self::Unique => "unique",
            Self::Item => "item",
        }
    }

    pub fn role(self) -> Role {
        match self {
            Self::Attribute => Role::Attribute,
            Self::Where | Self::Unique => Role::Rule,
            Self::Item => Role::Item,
        }
    }

    pub fn anchor(self, name: &str) -> String {
        format!("{}-{name}", self.word())
    }
}

impl From<crate::ir::EntityId> for DeclarationId {
    fn from(id: crate::ir::EntityId) -> Self {
        Self::Entity(id)
    }
}

impl From<TypeId> for DeclarationId {
    fn from(id: TypeId) -> Self {
        Self::Type(id)
    }
}
