//! A schema's declarations, by name.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use crate::error::{Error, ErrorKind, Result};
use crate::eval::Program;
use crate::schema::{
    AttributeId, Dictionary, EntityId, Member, Role, Shape, Tables, TypeId, Underlying,
};

/// A schema at run time. A generated module gives its own from `schema()`.
///
/// Names are found in any letter case, and are given as the schema spells them.
///
/// ```
/// # let model = express_runtime::__private::example::Model::new();
/// let tree = model.schema().entity("TREE").expect("the schema has it");
/// let names: Vec<_> = tree.attributes().map(|attribute| attribute.name()).collect();
/// assert_eq!(names, ["Species", "Parent"]);
/// ```
pub struct Schema {
    tables: &'static Tables,
    pub(crate) program: &'static dyn Program,
    dictionary: OnceLock<Dictionary>,
}

impl Schema {
    #[doc(hidden)]
    pub const fn new(tables: &'static Tables, program: &'static dyn Program) -> Self {
        Self {
            tables,
            program,
            dictionary: OnceLock::new(),
        }
    }

    pub(crate) fn dictionary(&'static self) -> &'static Dictionary {
        self.dictionary.get_or_init(|| Dictionary::new(self.tables))
    }

    pub(crate) fn entity_id(&'static self, name: &str) -> Result<EntityId> {
        let unknown = || {
            Error::new(
                ErrorKind::UnknownName,
                format!("{} has no entity {name}", self.name()),
            )
        };
        self.dictionary()
            .find_entity(name.as_bytes())
            .ok_or_else(unknown)
    }

    /// The name after SCHEMA.
    pub fn name(&self) -> &'static str {
        self.tables.name
    }

    /// All entities.
    pub fn entities(&'static self) -> impl Iterator<Item = EntityInfo> {
        (0..self.tables.entities.len() as u32)
            .map(|id| EntityInfo::new(self.dictionary(), EntityId(id)))
    }

    /// The entity of this name.
    pub fn entity(&'static self, name: &str) -> Option<EntityInfo> {
        Some(EntityInfo::new(
            self.dictionary(),
            self.entity_id(name).ok()?,
        ))
    }

    /// All that TYPE declares.
    pub fn types(&self) -> impl Iterator<Item = TypeInfo> + use<> {
        let tables = self.tables;
        (0..tables.types.len() as u32).map(move |id| TypeInfo {
            tables,
            id: TypeId(id),
        })
    }

    /// The type of this name.
    pub fn defined_type(&'static self, name: &str) -> Option<TypeInfo> {
        Some(TypeInfo {
            tables: self.tables,
            id: self.dictionary().find_type(name.as_bytes())?,
        })
    }

    /// Every WHERE, UNIQUE and global rule, as `Declarer.Label`.
    pub fn rules(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.tables.rule_names()
    }
}

/// The declaration of an entity.
#[derive(Clone, Copy)]
pub struct EntityInfo {
    dictionary: &'static Dictionary,
    id: EntityId,
}

impl EntityInfo {
    pub(crate) fn new(dictionary: &'static Dictionary, id: EntityId) -> Self {
        Self { dictionary, id }
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.dictionary[self.id].name
    }

    /// Whether only its subtypes have instances.
    pub fn is_abstract(self) -> bool {
        self.dictionary[self.id].is_abstract
    }

    /// Its direct supertypes.
    pub fn supertypes(self) -> impl Iterator<Item = Self> {
        self.dictionary[self.id]
            .supertypes
            .iter()
            .map(move |&id| Self { id, ..self })
    }

    /// Its direct subtypes.
    pub fn subtypes(self) -> impl Iterator<Item = Self> {
        let all = (0..).map(EntityId).zip(self.dictionary.entities);
        all.filter(move |(_, def)| def.supertypes.contains(&self.id))
            .map(move |(id, _)| Self { id, ..self })
    }

    /// Own and inherited attributes: the values of a record in order, then derived and inverse ones.
    pub fn attributes(self) -> impl Iterator<Item = AttributeInfo> {
        AttributeInfo::all(self.dictionary, self.dictionary.simple_shape(self.id))
    }
}

impl PartialEq for EntityInfo {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.dictionary, other.dictionary) && self.id == other.id
    }
}

impl Eq for EntityInfo {}

impl Hash for EntityInfo {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

/// The declaration of an attribute, as last redeclared.
#[derive(Clone, Copy)]
pub struct AttributeInfo {
    dictionary: &'static Dictionary,
    id: AttributeId,
}

/// Where the value of an attribute comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AttributeKind {
    /// The record holds it.
    Explicit,
    /// The schema computes it.
    Derived,
    /// It lists the instances that refer to this one.
    Inverse,
}

impl AttributeInfo {
    pub(crate) fn all(
        dictionary: &'static Dictionary,
        shape: &Shape,
    ) -> impl Iterator<Item = Self> {
        let declared = shape
            .entities
            .iter()
            .flat_map(|&id| dictionary[id].attributes);
        let others =
            declared.filter(|&&id| !matches!(dictionary[id].role, Role::Required | Role::Optional));
        let others = others.filter_map(|&root| match shape.member(root)? {
            Member::Derived { attribute, .. } | Member::Inverse(attribute) => Some(attribute),
            Member::Stored { .. } => None,
        });
        shape
            .slots
            .iter()
            .map(|slot| slot.effective)
            .chain(others)
            .map(move |id| Self { dictionary, id })
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.dictionary[self.id].name
    }

    /// The entity that first declares it.
    pub fn declared_by(self) -> EntityInfo {
        EntityInfo::new(
            self.dictionary,
            self.dictionary[self.dictionary[self.id].root].owner,
        )
    }

    /// Explicit, derived or inverse.
    pub fn kind(self) -> AttributeKind {
        match self.dictionary[self.id].role {
            Role::Required | Role::Optional => AttributeKind::Explicit,
            Role::Derived(_) => AttributeKind::Derived,
            Role::Inverse(..) => AttributeKind::Inverse,
        }
    }

    /// Whether it is OPTIONAL.
    pub fn is_optional(self) -> bool {
        self.dictionary[self.id].role == Role::Optional
    }

    /// Its type in EXPRESS, such as `SET [1:?] OF IfcObject`.
    pub fn type_text(self) -> String {
        self.dictionary.type_text(self.dictionary[self.id].ty)
    }
}

/// The declaration of a type.
#[derive(Clone, Copy)]
pub struct TypeInfo {
    tables: &'static Tables,
    id: TypeId,
}

impl TypeInfo {
    /// Its name.
    pub fn name(self) -> &'static str {
        self.tables[self.id].name
    }

    /// What it is defined as: a type in EXPRESS, or the word `ENUMERATION` or `SELECT`.
    pub fn underlying_text(self) -> String {
        match self.tables[self.id].underlying {
            Underlying::Type(ty) => self.tables.type_text(ty),
            Underlying::Enumeration(_) => "ENUMERATION".to_owned(),
            Underlying::Select { .. } => "SELECT".to_owned(),
        }
    }

    /// An enumeration's items in upper case, or the entities and types that a SELECT can hold.
    pub fn choices(self) -> Vec<&'static str> {
        let tables = self.tables;
        match tables[self.id].underlying {
            Underlying::Type(_) => Vec::new(),
            Underlying::Enumeration(items) => items.iter().map(|&item| tables[item]).collect(),
            Underlying::Select {
                entities, types, ..
            } => entities
                .iter()
                .map(|&id| tables[id].name)
                .chain(types.iter().map(|&id| tables[id].name))
                .collect(),
        }
    }
}

macro_rules! debug_by_name {
    ($($name:ident),*) => {$(
        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.name()).finish()
            }
        }
    )*};
}

debug_by_name!(Schema, EntityInfo, AttributeInfo, TypeInfo);
