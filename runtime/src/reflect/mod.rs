//! A schema's declarations as data, for programs that work on any schema.
//!
//! ```text
//! TYPE label = STRING(255); END_TYPE;
//! ENTITY tree SUBTYPE OF (plant); names : LIST [1:?] OF label; END_ENTITY;
//! ```
//!
//! `tree` is an [`EntityInfo`], and `names` an [`AttributeInfo`] whose [`ValueType`] is an aggregate; the
//! elements of that are of the [`TypeInfo`] `label`, which is a new name for a string with a width. Each
//! is a position in the schema's tables, so it is `Copy` and borrows nothing.

mod entities;
mod types;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

pub use entities::{AttributeInfo, AttributeKind, EntityInfo};
pub use types::{AggregateInfo, AggregateKind, Bound, TypeInfo, ValueType, Width};

use crate::error::{Error, ErrorKind, Result};
use crate::eval::Program;
use crate::schema::{Dictionary, EntityId, Extras, Tables, TypeId};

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
    pub(crate) extras: &'static Extras,
    pub(crate) program: &'static dyn Program,
    dictionary: OnceLock<&'static Dictionary>,
    bases: OnceLock<&'static [fn() -> &'static Schema]>,
}

impl Schema {
    #[doc(hidden)]
    pub const fn new(tables: &'static Tables, program: &'static dyn Program) -> Self {
        Self::with_extras(tables, &Extras::NONE, program)
    }

    #[doc(hidden)]
    pub const fn with_extras(
        tables: &'static Tables,
        extras: &'static Extras,
        program: &'static dyn Program,
    ) -> Self {
        Self {
            tables,
            extras,
            program,
            dictionary: OnceLock::new(),
            bases: OnceLock::new(),
        }
    }

    /// Notes the schemas of other crates that it was generated as an extension of.
    #[doc(hidden)]
    pub fn extending(&self, bases: &'static [fn() -> &'static Schema]) -> &Self {
        self.bases.get_or_init(|| bases);
        self
    }

    pub(crate) fn bases(&self) -> impl Iterator<Item = &'static Schema> + use<> {
        self.bases
            .get()
            .copied()
            .unwrap_or_default()
            .iter()
            .map(|base| base())
    }

    pub(crate) fn dictionary(&self) -> &'static Dictionary {
        self.dictionary
            .get_or_init(|| Box::leak(Box::new(Dictionary::with_extras(self.tables, self.extras))))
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

    /// Its name in the catalog of official schemas, such as `AP242E2`, if it is known to be one.
    pub fn edition(&self) -> Option<&'static str> {
        Some(self.extras.edition.as_ref()?.name)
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
        let dictionary = self.dictionary();
        (0..dictionary.types.len() as u32).map(move |id| TypeInfo {
            dictionary,
            id: TypeId(id),
        })
    }

    /// The type of this name.
    pub fn defined_type(&'static self, name: &str) -> Option<TypeInfo> {
        Some(TypeInfo {
            dictionary: self.dictionary(),
            id: self.dictionary().find_type(name.as_bytes())?,
        })
    }

    /// Every WHERE, UNIQUE and global rule, as `Declarer.Label`.
    pub fn rules(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.tables.rule_names()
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

macro_rules! equal_by_declaration {
    ($($name:ident),*) => {$(
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self.dictionary, other.dictionary) && self.id == other.id
            }
        }

        impl Eq for $name {}

        impl Hash for $name {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.id.hash(state);
            }
        }
    )*};
}

equal_by_declaration!(EntityInfo, AttributeInfo, TypeInfo, AggregateInfo);
