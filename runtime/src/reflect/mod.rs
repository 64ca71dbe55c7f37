//! A schema's declarations as data, for programs that work on any schema.
//!
//! ```text
//! TYPE label = STRING(255); END_TYPE;
//! ENTITY tree SUBTYPE OF (plant); names : LIST [1:?] OF label; END_ENTITY;
//! ```
//!
//! `tree` is an [`EntityInfo`], and `names` an [`AttributeInfo`] whose [`ValueType`] is an aggregate; the
//! elements of that are of the [`TypeInfo`] `label`, which is an alias of a string with a width. Each
//! is a position in the schema's tables, so it is `Copy` and borrows nothing.

mod entities;
mod types;

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

pub use entities::{AttributeInfo, AttributeKind, EntityInfo};
pub use types::{AggregateInfo, AggregateKind, Bound, TypeInfo, ValueType, Width};

use crate::error::{Error, ErrorKind, Result};
use crate::eval::{Program, evaluate};
use crate::image::{Damaged, Image, Native, Supplement};
use crate::schema::{Dictionary, EntityId, Extras, Tables, TypeId};
use crate::store::Store;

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
    definition: Definition,
    loaded: OnceLock<(&'static Dictionary, &'static dyn Program)>,
    bases: OnceLock<&'static [fn() -> &'static Schema]>,
}

enum Definition {
    /// As the first two interfaces of generated code give it.
    Tables(&'static Tables, &'static Extras, &'static dyn Program),
    Image(&'static str, Option<Native>),
}

impl Definition {
    fn load(&self) -> Result<(&'static Dictionary, &'static dyn Program), Damaged> {
        let (tables, extras, program): (_, _, &dyn Program) = match *self {
            Self::Tables(tables, extras, program) => (tables, extras, program),
            Self::Image(text, native) => {
                let image = &*Box::leak(Box::new(Image::read(text, native)?));
                (&image.tables, &image.extras, image)
            }
        };
        Ok((
            Box::leak(Box::new(Dictionary::with_extras(tables, extras))),
            program,
        ))
    }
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
            definition: Definition::Tables(tables, extras, program),
            loaded: OnceLock::new(),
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

    /// The image is read when the schema is first used.
    #[doc(hidden)]
    pub const fn generated(image: &'static str, native: Native) -> Self {
        Self {
            definition: Definition::Image(image, Some(native)),
            loaded: OnceLock::new(),
            bases: OnceLock::new(),
        }
    }

    #[doc(hidden)]
    pub fn from_image(image: &'static str) -> Result<Self, Damaged> {
        let definition = Definition::Image(image, None);
        Ok(Self {
            loaded: definition.load()?.into(),
            definition,
            bases: OnceLock::new(),
        })
    }

    /// `None` for a schema that an earlier release generated.
    #[doc(hidden)]
    pub fn image(&self) -> Option<&'static str> {
        match self.definition {
            Definition::Image(text, _) => Some(text),
            Definition::Tables(..) => None,
        }
    }

    /// Links code that was compiled against this schema.
    #[doc(hidden)]
    pub fn supplement(&self, image: &str) -> Result<Supplement, Damaged> {
        Supplement::read(image, self.dictionary(), self.program())
    }

    /// Its declarations, from which the evaluator writes the text that a generated schema lacks.
    #[doc(hidden)]
    pub fn tables(&self) -> (&'static Tables, &'static Extras) {
        (self.dictionary().tables, self.dictionary().extras)
    }

    /// Reads every body of its image now, for tests and fuzzing. Otherwise each is read when it first runs.
    #[doc(hidden)]
    pub fn has_readable_code(&self) -> bool {
        let store = Store::new(self.dictionary(), Vec::new());
        let image = self
            .program()
            .as_any()
            .and_then(<dyn Any>::downcast_ref::<Image>);
        image.is_none_or(|image| evaluate(&store, image, |cx| image.check(cx)) == Ok(true))
    }

    #[inline]
    fn loaded(&self) -> (&'static Dictionary, &'static dyn Program) {
        let load = || {
            self.definition
                .load()
                .unwrap_or_else(|damaged| panic!("{damaged}"))
        };
        *self.loaded.get_or_init(load)
    }

    #[inline]
    pub(crate) fn dictionary(&self) -> &'static Dictionary {
        self.loaded().0
    }

    pub(crate) fn program(&self) -> &'static dyn Program {
        self.loaded().1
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
        self.dictionary().name
    }

    /// Its name in the catalog of official schemas, such as `AP242E2`, if it is known to be one.
    pub fn edition(&self) -> Option<&'static str> {
        Some(self.dictionary().extras.edition.as_ref()?.name)
    }

    /// All entities.
    pub fn entities(&'static self) -> impl Iterator<Item = EntityInfo> {
        (0..self.dictionary().entities.len() as u32)
            .map(|id| EntityInfo::new(self.dictionary(), EntityId(id)))
    }

    /// The entity of this name.
    pub fn entity(&'static self, name: &str) -> Option<EntityInfo> {
        Some(EntityInfo::new(
            self.dictionary(),
            self.entity_id(name).ok()?,
        ))
    }

    /// All defined types: aliases, enumerations and SELECTs.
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

    /// The name of every WHERE, UNIQUE and global rule, such as `IfcColumn.CorrectTypeAssigned`.
    pub fn rules(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.dictionary().rule_names()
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
