//! Indexes of a model that are built once and shared by all specifications.

use std::sync::OnceLock;

use express_runtime::{EntityInfo, Instance, Schema};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::relations::type_object;
use crate::units::Units;

type Population<'a, 'm> = &'a (dyn Fn(&str) -> Vec<Instance<'m>> + Sync);

pub(super) struct ModelIndex<'a, 'm> {
    pub schema: &'static Schema,
    pub units: Units<'m>,
    pub classes: Vec<Class<'m>>,
    /// Every name that an entity facet can match.
    pub names: FxHashSet<String>,
    places: FxHashMap<EntityInfo, usize>,
    population: Population<'a, 'm>,
}

pub(super) struct Class<'m> {
    pub entity: EntityInfo,
    /// In upper case.
    pub name: String,
    /// What IFC2X3 has no entity for, and says through the type: the name in later versions, and that type.
    pub by_type: Vec<(String, EntityInfo)>,
    instances: OnceLock<Vec<Instance<'m>>>,
}

impl<'a, 'm> ModelIndex<'a, 'm> {
    pub fn new(schema: &'static Schema, units: Units<'m>, population: Population<'a, 'm>) -> Self {
        let classes = schema.entities().map(|entity| Class {
            entity,
            name: entity.name().to_ascii_uppercase(),
            by_type: Vec::new(),
            instances: OnceLock::new(),
        });
        let mut index = Self {
            schema,
            units,
            classes: classes.collect(),
            names: FxHashSet::default(),
            places: schema.entities().zip(0..).collect(),
            population,
        };
        let occurrence = |ty: EntityInfo| schema.entity(ty.name().strip_suffix("Type")?);
        let types = schema
            .entity("IfcElementType")
            .into_iter()
            .flat_map(EntityInfo::all_subtypes);
        for ty in types.filter(|&ty| occurrence(ty).is_none() && ty.name().ends_with("Type")) {
            // IDS gives two types other occurrences than those of their supertypes.
            let special = match ty.name() {
                "IfcVibrationIsolatorType" => schema.entity("IfcElementComponent"),
                "IfcSpaceHeaterType" => schema.entity("IfcFlowTerminal"),
                _ => None,
            };
            let general = [special, ty.supertypes().find_map(occurrence)];
            let name = ty.name().trim_end_matches("Type").to_ascii_uppercase();
            for class in index.classes.iter_mut().filter(|class| {
                general
                    .iter()
                    .flatten()
                    .any(|&general| class.entity.is_a(general))
            }) {
                class.by_type.push((name.clone(), ty));
            }
        }
        let names = index.classes.iter().flat_map(Class::names);
        index.names = names.map(str::to_owned).collect();
        index
    }

    pub fn class_of(&self, instance: Instance<'_>) -> &Class<'m> {
        &self.classes[self.places[&instance.entity()]]
    }

    /// Without those of subtypes.
    pub fn instances<'c>(&self, class: &'c Class<'m>) -> &'c [Instance<'m>] {
        class.instances.get_or_init(|| {
            (self.population)(class.entity.name())
                .into_iter()
                .filter(|instance| instance.entity() == class.entity)
                .collect()
        })
    }
}

impl Class<'_> {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        [&self.name]
            .into_iter()
            .chain(self.by_type.iter().map(|(name, _)| name))
            .map(String::as_str)
    }

    /// The name that an instance of it has through its type.
    pub fn name_by_type(&self, instance: Instance<'_>) -> Option<&str> {
        let ty = (!self.by_type.is_empty())
            .then(|| type_object(instance))??
            .entity();
        self.by_type
            .iter()
            .find(|(_, other)| *other == ty)
            .map(|(name, _)| name.as_str())
    }
}
