//! The sets that an element has, its own laid over its type's.

use express_runtime::{AttributeKind, Instance};
use rustc_hash::{FxHashMap, FxHashSet};

use super::links::{members_attribute, own_sets};
use super::property::Property;
use crate::relations::type_object;

/// All that an element has in the property or quantity sets of one name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PropertySet<'m> {
    name: &'m str,
    instance: Instance<'m>,
    properties: Vec<Property<'m>>,
}

impl<'m> PropertySet<'m> {
    fn new(instance: Instance<'m>, is_inherited: bool) -> Self {
        let properties = match members_attribute(instance) {
            Some(members) => instance
                .related(members)
                .map(|member| Property::new(member, is_inherited))
                .collect(),
            None => {
                let own = instance.attributes().filter(|attribute| {
                    attribute.kind() == AttributeKind::Explicit
                        && attribute.declared_by().name() != "IfcRoot"
                });
                own.map(|attribute| Property {
                    name: attribute.name(),
                    instance,
                    is_attribute: true,
                    is_inherited,
                })
                .collect()
            }
        };
        Self {
            name: name_of(instance),
            instance,
            properties,
        }
    }

    fn lay_over(&mut self, upper: Self) {
        let names: FxHashSet<_> = upper
            .properties
            .iter()
            .map(|property| property.name)
            .collect();
        self.properties
            .retain(|property| !names.contains(property.name));
        self.properties.extend(upper.properties);
        self.instance = upper.instance;
    }

    /// Its name; for a set that has none, that of its entity.
    pub fn name(&self) -> &'m str {
        self.name
    }

    /// The element's own set of this name, else its type's.
    pub fn instance(&self) -> Instance<'m> {
        self.instance
    }

    /// Those that only the type has, and then the element's own.
    pub fn properties(&self) -> &[Property<'m>] {
        &self.properties
    }

    /// The property of exactly this name; the last, if a faulty set repeats it.
    pub fn get(&self, name: &str) -> Option<Property<'m>> {
        self.properties
            .iter()
            .rfind(|property| property.name == name)
            .copied()
    }
}

pub(super) fn name_of(set: Instance<'_>) -> &str {
    set.text("Name").unwrap_or_else(|| set.entity().name())
}

/// Each with whether it is the type's; those come first.
fn sources(element: Instance<'_>) -> impl Iterator<Item = (Instance<'_>, bool)> {
    let inherited = type_object(element)
        .into_iter()
        .flat_map(own_sets)
        .map(|set| (set, true));
    inherited.chain(own_sets(element).into_iter().map(|set| (set, false)))
}

pub(crate) fn property_sets(element: Instance<'_>) -> Vec<PropertySet<'_>> {
    let (mut sets, mut places) = (Vec::<PropertySet>::new(), FxHashMap::default());
    for set in sources(element).map(|(set, is_inherited)| PropertySet::new(set, is_inherited)) {
        let place = *places.entry(set.name).or_insert(sets.len());
        match sets.get_mut(place) {
            Some(lower) => lower.lay_over(set),
            None => sets.push(set),
        }
    }
    sets
}

pub(crate) fn find_set<'m>(element: Instance<'m>, name: &str) -> Option<PropertySet<'m>> {
    let named = sources(element).filter(|&(set, _)| name_of(set) == name);
    named
        .map(|(set, is_inherited)| PropertySet::new(set, is_inherited))
        .reduce(|mut lower, upper| {
            lower.lay_over(upper);
            lower
        })
}
