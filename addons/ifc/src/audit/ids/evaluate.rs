//! Whether one instance has one facet.

use std::rc::Rc;

use express_runtime::{AttributeInfo, AttributeKind, Instance, Logical, Value, ValueType};
use rustc_hash::FxHashMap;

use super::constraint::{Constraint, Scalar};
use super::facet::{EntityFacet, Facet, PropertyFacet};
use super::model_index::ModelIndex;
use crate::classifications::classifications;
use crate::materials;
use crate::properties::{Property, PropertySet, property_sets};
use crate::relations::{Belonging, predefined_type, reach};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Matches,
    /// It has nothing there, or null. An optional facet allows that.
    Absent,
    Differs,
}

impl Verdict {
    fn of(is_there: bool, matches: bool) -> Self {
        match (is_there, matches) {
            (false, _) => Self::Absent,
            (_, true) => Self::Matches,
            _ => Self::Differs,
        }
    }
}

/// A value as IDS sees it.
pub(super) enum Seen<'a> {
    /// Null.
    Nothing,
    /// An empty text or aggregate, or UNKNOWN: it is there, but is no value.
    Blank,
    /// A reference, an aggregate or a SELECT, which no text can match.
    Opaque,
    Scalar(Scalar<'a>),
}

impl<'a> Seen<'a> {
    /// `ty` tells whether a number written without a point is a real.
    pub fn new(value: &'a Value<Instance<'_>>, ty: impl FnOnce() -> Option<ValueType>) -> Self {
        match value {
            Value::Unset => Self::Nothing,
            Value::Logical(Logical::Unknown) => Self::Blank,
            Value::Logical(truth) => Self::Scalar(Scalar::Boolean(truth.is_true())),
            Value::String(text) if text.is_empty() => Self::Blank,
            Value::List(elements) if elements.is_empty() => Self::Blank,
            Value::String(text) | Value::Enumeration(text) => Self::Scalar(Scalar::Text(text)),
            Value::Integer(whole)
                if matches!(
                    ty().map(ValueType::resolved),
                    Some(ValueType::Real | ValueType::Number)
                ) =>
            {
                Self::Scalar(Scalar::Real(*whole as f64))
            }
            Value::Integer(whole) => Self::Scalar(Scalar::Integer(*whole)),
            Value::Real(real) => Self::Scalar(Scalar::Real(*real)),
            _ => Self::Opaque,
        }
    }

    fn verdict(&self, wanted: Option<&Constraint>) -> Verdict {
        match self {
            Self::Nothing => Verdict::Absent,
            Self::Blank => Verdict::Differs,
            Self::Opaque => Verdict::of(true, wanted.is_none()),
            Self::Scalar(value) => {
                Verdict::of(true, wanted.is_none_or(|wanted| wanted.admits(*value)))
            }
        }
    }
}

pub(super) struct Evaluator<'a, 'm> {
    pub index: &'a ModelIndex<'a, 'm>,
    sets: FxHashMap<Instance<'m>, Rc<[PropertySet<'m>]>>,
}

impl<'a, 'm> Evaluator<'a, 'm> {
    pub fn new(index: &'a ModelIndex<'a, 'm>) -> Self {
        Self {
            index,
            sets: FxHashMap::default(),
        }
    }

    pub fn sets(&mut self, instance: Instance<'m>) -> Rc<[PropertySet<'m>]> {
        self.sets
            .entry(instance)
            .or_insert_with(|| property_sets(instance).into())
            .clone()
    }

    pub fn verdict(&mut self, facet: &Facet, instance: Instance<'m>) -> Verdict {
        let any_text = |wanted: &Option<Constraint>, mut texts: &mut dyn Iterator<Item = &str>| {
            wanted
                .as_ref()
                .is_none_or(|wanted| (&mut texts).any(|text| wanted.admits_text(text)))
        };
        match facet {
            Facet::Entity(entity) => Verdict::of(true, self.is_entity(entity, instance)),
            Facet::Attribute { name, value } => {
                let verdicts: Vec<_> = explicit_attributes(instance, name)
                    .map(|attribute| {
                        Seen::new(&self.attribute_value(instance, attribute), || {
                            Some(attribute.value_type())
                        })
                        .verdict(value.as_ref())
                    })
                    .collect();
                Verdict::of(
                    verdicts.iter().any(|&verdict| verdict != Verdict::Absent),
                    verdicts.contains(&Verdict::Matches),
                )
            }
            Facet::Property(facet) => self.has_properties(facet, instance),
            Facet::Classification { system, value } => {
                let all = classifications(instance);
                Verdict::of(
                    !all.is_empty(),
                    all.iter().any(|one| {
                        any_text(system, &mut one.system().into_iter())
                            && any_text(value, &mut one.codes())
                    }),
                )
            }
            Facet::Material(value) => Verdict::of(
                materials::assigned(instance).is_some(),
                value.is_none() || any_text(value, &mut material_words(instance)),
            ),
            Facet::PartOf(whole, way) => Verdict::of(
                true,
                wholes(instance, *way).any(|other| self.is_entity(whole, other)),
            ),
        }
    }

    pub fn has_name(&self, wanted: &Constraint, instance: Instance<'m>) -> bool {
        let class = self.index.class_of(instance);
        wanted.admits_text(&class.name)
            || class
                .name_by_type(instance)
                .is_some_and(|name| wanted.admits_text(name))
    }

    fn is_entity(&self, facet: &EntityFacet, instance: Instance<'m>) -> bool {
        let has_type = |wanted: &Constraint| {
            predefined_type(instance).is_some_and(|(item, word)| {
                wanted.admits_text(item) || word.is_some_and(|word| wanted.admits_text(word))
            })
        };
        self.has_name(&facet.name, instance) && facet.predefined_type.as_ref().is_none_or(has_type)
    }

    pub fn attribute_value(
        &self,
        instance: Instance<'m>,
        attribute: AttributeInfo,
    ) -> Value<Instance<'m>> {
        let value = instance.get(attribute.name()).unwrap_or_default();
        match (attribute.value_type(), &value, value.as_f64()) {
            (ValueType::Defined(ty), Value::Integer(_) | Value::Real(_), Some(number)) => self
                .index
                .units
                .to_si(number, ty.name(), None)
                .ok()
                .filter(|&si| si != number)
                .map_or(value, Value::Real),
            _ => value,
        }
    }

    /// Every matching set needs a matching property, and every such property must satisfy.
    fn has_properties(&mut self, facet: &PropertyFacet, instance: Instance<'m>) -> Verdict {
        let (mut has_set, mut lacks_one) = (false, false);
        for set in self
            .sets(instance)
            .iter()
            .filter(|set| facet.set.admits_text(set.name()))
        {
            let mut has_property = false;
            for &property in set
                .properties()
                .iter()
                .filter(|property| facet.name.admits_text(property.name()))
            {
                match self.property_verdict(facet, property) {
                    Verdict::Differs => return Verdict::Differs,
                    verdict => lacks_one |= verdict == Verdict::Absent,
                }
                has_property = true;
            }
            (has_set, lacks_one) = (true, lacks_one || !has_property);
        }
        Verdict::of(has_set && !lacks_one, true)
    }

    /// A value in a unit that has no relation to SI is taken as it stands.
    pub fn property_values(&self, property: Property<'m>) -> Vec<Value<Instance<'m>>> {
        property
            .si_value(&self.index.units)
            .unwrap_or_else(|_| property.value())
            .into_values()
    }

    pub fn seen<'v>(&self, value: &'v Value<Instance<'m>>) -> (&'v str, Seen<'v>) {
        let ty = if let Value::Typed(ty, _) = value {
            ty.as_str()
        } else {
            ""
        };
        (
            ty,
            Seen::new(value.untyped(), || {
                self.index.schema.defined_type(ty).map(ValueType::Defined)
            }),
        )
    }

    pub fn property_verdict(&self, facet: &PropertyFacet, property: Property<'m>) -> Verdict {
        let values = if facet.value.is_some() {
            self.property_values(property)
        } else {
            property.value().into_values()
        };
        let satisfies = |value: &Value<Instance<'m>>| {
            let (ty, seen) = self.seen(value);
            value.as_reference().is_none()
                && facet
                    .data_type
                    .as_ref()
                    .is_none_or(|wanted| wanted.eq_ignore_ascii_case(ty))
                && seen.verdict(facet.value.as_ref()) == Verdict::Matches
        };
        Verdict::of(
            !values.is_empty() || !property.parts().is_empty(),
            values.iter().any(satisfies),
        )
    }
}

pub(super) fn explicit_attributes(
    instance: Instance<'_>,
    name: &Constraint,
) -> impl Iterator<Item = AttributeInfo> {
    // Most facets name one attribute, which spares listing them all.
    let candidates: Vec<_> = match &name.literals[..] {
        [only] => instance.attribute(&only.text).into_iter().collect(),
        _ => instance.attributes().collect(),
    };
    candidates.into_iter().filter(|attribute| {
        attribute.kind() == AttributeKind::Explicit && name.admits_text(attribute.name())
    })
}

/// The names and categories of its materials, and of the sets, layers, profiles and constituents that hold them.
pub(super) fn material_words(instance: Instance<'_>) -> impl Iterator<Item = &str> {
    materials::definitions(instance)
        .into_iter()
        .flat_map(|definition| {
            ["Name", "LayerSetName", "Category"].map(|attribute| definition.text(attribute))
        })
        .flatten()
}

pub(super) fn wholes(
    part: Instance<'_>,
    way: Option<Belonging>,
) -> impl Iterator<Item = Instance<'_>> {
    let all = [
        Belonging::Aggregated,
        Belonging::Nested,
        Belonging::Embedded,
        Belonging::Contained,
        Belonging::Grouped,
    ];
    let above = |at| {
        all.into_iter()
            .filter(move |other| way.is_none_or(|way| way == *other))
            .flat_map(move |way| way.wholes(at))
    };
    reach(part, above).into_iter().skip(1)
}
