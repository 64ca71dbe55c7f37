//! Translates the ids in generated code into those of a model's schema.
//!
//! They are the same if the module's own `Model` read the file. They may differ if the evaluator loaded the schema or
//! the schema extends the module's, and they always do for a module of common views.

#![allow(missing_docs)]

use std::sync::OnceLock;

use crate::correspondence::Correspondence;
use crate::reflect::Schema;
use crate::schema::{AttributeId, Dictionary, EntityId, Type, TypeId};
use crate::value::Value;

/// One generated module, with its binding to each schema that it has met.
pub struct Module {
    versions: &'static [fn() -> &'static Schema],
    common: Option<CommonNames>,
    bindings: OnceLock<Box<Link>>,
}

/// The declarations of a module of common views, in the order of their ids. A row has the name in each version,
/// separated by blanks, or one name if that serves for all.
pub struct CommonNames {
    pub entities: &'static [&'static str],
    /// As `Declarer.Name`.
    pub attributes: &'static [&'static str],
    /// Only the types that have been renamed. The module uses the last name.
    pub renamed_types: &'static [&'static str],
}

/// A list that only grows, so that reading it takes no lock.
struct Link {
    schema: &'static Schema,
    binding: Result<Binding, String>,
    next: OnceLock<Box<Link>>,
}

pub(crate) struct Binding {
    /// `None` if the ids are the same.
    ids: Option<Ids>,
    /// Each type that the module and the model call differently, by both names.
    renamed_types: Vec<(&'static str, &'static str)>,
    /// Whether the model's schema has all of the module's entities.
    pub is_complete: bool,
}

struct Ids {
    entities: Vec<Option<EntityId>>,
    attributes: Vec<Option<AttributeId>>,
}

pub(super) static IDENTITY: Binding = Binding {
    ids: None,
    renamed_types: Vec::new(),
    is_complete: true,
};

impl Module {
    pub const fn new(schema: &'static [fn() -> &'static Schema; 1]) -> Self {
        Self {
            versions: schema,
            common: None,
            bindings: OnceLock::new(),
        }
    }

    pub const fn common(versions: &'static [fn() -> &'static Schema], names: CommonNames) -> Self {
        Self {
            versions,
            common: Some(names),
            bindings: OnceLock::new(),
        }
    }

    #[inline]
    pub(super) fn is_common(&self) -> bool {
        self.common.is_some()
    }

    pub(super) fn versions(
        &self,
    ) -> impl DoubleEndedIterator<Item = &'static Schema> + Clone + use<> {
        self.versions.iter().map(|schema| schema())
    }

    /// Fails with the reason why the module cannot read a model of this schema.
    pub(super) fn binding(&self, schema: &'static Schema) -> Result<&Binding, &str> {
        let mut place = &self.bindings;
        loop {
            let link = place.get_or_init(|| {
                Box::new(Link {
                    schema,
                    binding: self.bind(schema),
                    next: OnceLock::new(),
                })
            });
            if std::ptr::eq(link.schema, schema) {
                return link.binding.as_ref().map_err(String::as_str);
            }
            place = &link.next;
        }
    }

    fn bind(&self, schema: &'static Schema) -> Result<Binding, String> {
        let theirs = schema.dictionary();
        let mut refusal = None;
        let mut partial = None;
        for (place, version) in self.versions().enumerate() {
            let ours = version.dictionary();
            match Correspondence::new(ours, theirs) {
                Ok(found) if found.is_complete() => {
                    return self.through(place, ours, theirs, found);
                }
                Ok(found) if found.entities.iter().any(Option::is_some) => {
                    partial = Some(self.through(place, ours, theirs, found));
                }
                Ok(_) => {}
                Err(declaration) => {
                    refusal = Some(format!(
                        "the model's schema {} does not match the {} that this code was generated from: they differ in {declaration}",
                        theirs.name, ours.name
                    ));
                }
            }
        }
        partial.unwrap_or_else(|| Err(refusal.unwrap_or_else(|| self.other_schema(schema))))
    }

    pub(super) fn other_schema(&self, schema: &Schema) -> String {
        let names: Vec<_> = self.versions().map(Schema::name).collect();
        format!(
            "the model is of the schema {}, not of {}",
            schema.name(),
            names.join(" or ")
        )
    }

    /// The binding to `theirs`, which is or extends the version at `place`.
    fn through(
        &self,
        place: usize,
        ours: &'static Dictionary,
        theirs: &'static Dictionary,
        found: Correspondence,
    ) -> Result<Binding, String> {
        let own_name = |row: &'static str| row.split(' ').nth(place).unwrap_or(row);
        let module_name = |name: &'static str| {
            let mut rows = self.common.iter().flat_map(|names| names.renamed_types);
            let row = rows.find(|row| own_name(row) == name);
            row.and_then(|row| row.rsplit(' ').next()).unwrap_or(name)
        };
        let types = ours.types.iter().zip(&found.types);
        let renamed_types = types
            .filter_map(|(def, &other)| Some((module_name(def.name), theirs[other?].name)))
            .filter(|(ours, theirs)| ours != theirs)
            .collect();
        let is_complete = found.is_complete();
        let ids = match &self.common {
            None => Ids {
                entities: found.entities,
                attributes: found.attributes,
            },
            Some(names) => {
                let out_of_step = |name: &str| {
                    format!(
                        "the common views were generated from a {} that has {name}, but the module beside them lacks it; generate them together",
                        ours.name
                    )
                };
                let entity = |name: &str| {
                    let id = ours
                        .find_entity(name.as_bytes())
                        .ok_or_else(|| out_of_step(name));
                    id.map(|id| found.entities[id.index()])
                };
                let attribute = |name: &str| {
                    let id = find_attribute(ours, name).ok_or_else(|| out_of_step(name));
                    id.map(|id| found.attributes[id.index()])
                };
                let own_names = |rows: &'static [&'static str]| rows.iter().copied().map(own_name);
                Ids {
                    entities: own_names(names.entities)
                        .map(entity)
                        .collect::<Result<_, _>>()?,
                    attributes: own_names(names.attributes)
                        .map(attribute)
                        .collect::<Result<_, _>>()?,
                }
            }
        };
        Ok(Binding {
            ids: Some(ids),
            renamed_types,
            is_complete,
        })
    }
}

fn find_attribute(schema: &Dictionary, qualified: &str) -> Option<AttributeId> {
    let (declarer, name) = qualified.split_once('.')?;
    let mut own = schema[schema.find_entity(declarer.as_bytes())?]
        .attributes
        .iter()
        .copied();
    own.find(|&id| schema[id].root == id && schema[id].name == name)
}

/// A type that the schema has renamed with `AS`. A SELECT of an extension's base knows only the declared name.
fn declared_as(schema: &Dictionary, name: &str) -> Option<TypeId> {
    let is_name = |qualified: &&str| {
        qualified
            .split_once('.')
            .is_some_and(|(_, own)| own.eq_ignore_ascii_case(name))
    };
    let place = schema
        .types
        .iter()
        .position(|def| def.other_names.iter().any(is_name))?;
    Some(TypeId(place as u32))
}

impl Binding {
    #[inline]
    pub fn entity(&self, id: EntityId) -> Option<EntityId> {
        self.ids
            .as_ref()
            .map_or(Some(id), |ids| ids.entities[id.index()])
    }

    #[inline]
    pub fn attribute(&self, id: AttributeId) -> Option<AttributeId> {
        self.ids
            .as_ref()
            .map_or(Some(id), |ids| ids.attributes[id.index()])
    }

    /// What the module calls a type of the model's schema.
    pub fn module_name(&self, name: &'static str) -> &'static str {
        let renamed = self
            .renamed_types
            .iter()
            .find(|(_, theirs)| *theirs == name);
        renamed.map_or(name, |(ours, _)| ours)
    }

    /// Makes a value of the module's types one for the type `declared` in the model's schema.
    pub fn adapt(&self, value: &mut Value, declared: Type, schema: &Dictionary) {
        match value {
            Value::List(elements) => {
                elements
                    .iter_mut()
                    .for_each(|element| self.adapt(element, declared, schema));
            }
            Value::Typed(name, inner) => {
                let renamed = self.renamed_types.iter().find(|(ours, _)| ours == name);
                let own = schema.find_type(
                    renamed
                        .map_or(name.as_str(), |(_, theirs)| theirs)
                        .as_bytes(),
                );
                if let Some(id) = own.or_else(|| declared_as(schema, name)) {
                    schema[id].name.clone_into(name);
                    self.adapt(inner, Type::Defined(id), schema);
                }
            }
            // A common view has `f64` where only some versions have INTEGER.
            Value::Real(real)
                if self.ids.is_some() && schema.innermost(declared) == Type::Integer =>
            {
                let whole = *real as i64;
                if whole as f64 == *real && whole != i64::MAX {
                    *value = Value::Integer(whole);
                }
            }
            _ => {}
        }
    }
}
