//! Evaluates one facet on one instance.

use express_runtime::{AttributeInfo, AttributeKind, Instance, Value, ValueType};
use rustc_hash::FxHashMap;

use super::constraint::Constraint;
use super::facet::{Cardinality, Clause, EntityFacet, Facet};
use super::model_index::ModelIndex;
use super::part_of::Ancestry;
use super::property::Properties;
use super::verdict::{Seen, Verdict};
use crate::classifications::{Classification, classifications};
use crate::materials;
use crate::relations::{Belonging, predefined_type};
use crate::units::attribute_unit;

/// One thread's caches. Those for a facet go by its address.
pub(super) struct Evaluator<'a, 'm> {
    pub index: &'a ModelIndex<'a, 'm>,
    pub properties: Properties<'a, 'm>,
    ancestries: FxHashMap<(*const EntityFacet, Option<Belonging>), Ancestry<'m>>,
    /// Whether a material, or a set of them, has the wanted name.
    materials: FxHashMap<(*const Constraint, Instance<'m>), bool>,
    /// What the message of a failure says of a material, or of a set of them.
    pub material_findings: FxHashMap<(*const Option<Constraint>, Instance<'m>), String>,
}

impl<'a, 'm> Evaluator<'a, 'm> {
    pub fn new(index: &'a ModelIndex<'a, 'm>) -> Self {
        Self {
            index,
            properties: Properties::new(index),
            ancestries: FxHashMap::default(),
            materials: FxHashMap::default(),
            material_findings: FxHashMap::default(),
        }
    }

    /// Drops what is cached for the facets so far, so that memory does not grow with their number.
    pub fn forget_facets(&mut self) {
        self.properties.forget_facets();
        self.ancestries.clear();
        self.materials.clear();
        self.material_findings.clear();
    }

    pub fn meets(&mut self, clause: &Clause, instance: Instance<'m>) -> bool {
        let facet = &clause.facet;
        match (clause.cardinality, facet) {
            (Cardinality::Required, _) => self.verdict(facet, instance) == Verdict::Matches,
            (Cardinality::Optional, _) => self.verdict(facet, instance) != Verdict::Differs,
            // What is prohibited whatever its value must not be there at all, even empty.
            (_, Facet::Property(property)) if property.value.is_none() => {
                !self.properties.outcome(property, instance).exists
            }
            (_, Facet::Attribute { value: None, .. }) => {
                self.verdict(facet, instance) == Verdict::Absent
            }
            _ => self.verdict(facet, instance) != Verdict::Matches,
        }
    }

    fn verdict(&mut self, facet: &Facet, instance: Instance<'m>) -> Verdict {
        match facet {
            Facet::Entity(entity) => Verdict::of(true, is_entity(self.index, entity, instance)),
            Facet::Attribute { name, value } => self.has_attribute(name, value.as_ref(), instance),
            Facet::Property(facet) => self.properties.outcome(facet, instance).verdict,
            Facet::Classification { system, value } => {
                let matches = |one: &Classification| {
                    admits_any(system, one.system()) && admits_any(value, one.codes())
                };
                let all = classifications(instance);
                Verdict::of(!all.is_empty(), all.iter().any(matches))
            }
            Facet::Material(wanted) => self.has_material(wanted.as_ref(), instance),
            Facet::PartOf(whole, way) if self.is_part_of(whole, *way, instance) => Verdict::Matches,
            Facet::PartOf(_, way) => {
                let mut wholes = super::part_of::wholes(instance, *way);
                Verdict::of(wholes.next().is_some(), false)
            }
        }
    }

    pub fn is_part_of(
        &mut self,
        whole: &EntityFacet,
        way: Option<Belonging>,
        part: Instance<'m>,
    ) -> bool {
        let index = self.index;
        let ancestry = self.ancestries.entry((whole, way)).or_default();
        ancestry.has_whole(part, way, |other| is_entity(index, whole, other))
    }

    fn has_attribute(
        &self,
        name: &Constraint,
        wanted: Option<&Constraint>,
        instance: Instance<'m>,
    ) -> Verdict {
        let mut best = Verdict::Absent;
        for attribute in explicit_attributes(instance, name) {
            let value = self.attribute_value(instance, attribute);
            match Seen::new(&value, || Some(attribute.value_type())).verdict(wanted) {
                Verdict::Matches => return Verdict::Matches,
                Verdict::Differs => best = Verdict::Differs,
                Verdict::Absent => {}
            }
        }
        best
    }

    fn has_material(&mut self, wanted: Option<&Constraint>, instance: Instance<'m>) -> Verdict {
        let Some(assigned) = materials::assigned(instance) else {
            return Verdict::Absent;
        };
        let has_name = |wanted: &Constraint| {
            let search = || material_words(assigned).any(|word| wanted.admits_text(word));
            *self
                .materials
                .entry((wanted, assigned))
                .or_insert_with(search)
        };
        Verdict::of(true, wanted.is_none_or(has_name))
    }

    /// A measure comes in SI units.
    pub fn attribute_value(
        &self,
        instance: Instance<'m>,
        attribute: AttributeInfo,
    ) -> Value<Instance<'m>> {
        let value = instance.get(attribute.name()).unwrap_or_default();
        let (ValueType::Defined(measure), Value::Integer(_) | Value::Real(_), Some(number)) =
            (attribute.value_type(), &value, value.as_f64())
        else {
            return value;
        };
        let unit = attribute_unit(instance, measure.name());
        match self.index.units.to_si(number, measure.name(), unit) {
            Ok(converted) if converted != number => Value::Real(converted),
            _ => value,
        }
    }
}

fn admits_any<'t>(wanted: &Option<Constraint>, texts: impl IntoIterator<Item = &'t str>) -> bool {
    let Some(wanted) = wanted else { return true };
    texts.into_iter().any(|text| wanted.admits_text(text))
}

pub(super) fn has_name<'m>(
    index: &ModelIndex<'_, 'm>,
    wanted: &Constraint,
    instance: Instance<'m>,
) -> bool {
    let class = index.class_of(instance);
    wanted.admits_text(&class.name)
        || class
            .name_by_type(instance)
            .is_some_and(|name| wanted.admits_text(name))
}

fn is_entity<'m>(index: &ModelIndex<'_, 'm>, facet: &EntityFacet, instance: Instance<'m>) -> bool {
    let has_type = |wanted: &Constraint| {
        predefined_type(instance).is_some_and(|(item, word)| {
            wanted.admits_text(item) || word.is_some_and(|word| wanted.admits_text(word))
        })
    };
    has_name(index, &facet.name, instance) && facet.predefined_type.as_ref().is_none_or(has_type)
}

pub(super) fn explicit_attributes(
    instance: Instance<'_>,
    name: &Constraint,
) -> impl Iterator<Item = AttributeInfo> {
    // Most facets name one attribute, which spares listing them all.
    let candidates: Vec<_> = match &name.literals.texts[..] {
        [only] => instance.attribute(only).into_iter().collect(),
        _ => instance.attributes().collect(),
    };
    candidates.into_iter().filter(|attribute| {
        attribute.kind() == AttributeKind::Explicit && name.admits_text(attribute.name())
    })
}

/// The names and categories of the materials in an assignment, and of the sets, layers, profiles and constituents
/// that hold them.
pub(super) fn material_words(assigned: Instance<'_>) -> impl Iterator<Item = &str> {
    materials::definitions(assigned)
        .flat_map(|definition| {
            ["Name", "LayerSetName", "Category"].map(|attribute| definition.text(attribute))
        })
        .flatten()
}
