//! An element's property sets, merged with its type's.

use express_runtime::{AttributeKind, Instance};
use rustc_hash::{FxHashMap, FxHashSet};

use super::links::own_sets;
use super::property::Property;
use crate::layout::{self, Holder, Layout};
use crate::relations::type_object;

/// An element's property or quantity set, merged with the other sets of that name on the element and on its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PropertySet<'m> {
    name: &'m str,
    instance: Instance<'m>,
    properties: Vec<Property<'m>>,
}

impl<'m> PropertySet<'m> {
    pub(crate) fn new(instance: Instance<'m>, is_inherited: bool) -> Self {
        let properties = match Layout::of(instance).members {
            Some(attribute) => {
                let members = || instance.related_by(attribute);
                let mut properties = Vec::with_capacity(members().count());
                properties.extend(members().map(|member| Property::new(member, is_inherited)));
                properties
            }
            None => {
                let own = instance.attributes().filter(|attribute| {
                    attribute.kind() == AttributeKind::Explicit
                        && attribute.declared_by().name() != "IfcRoot"
                });
                own.map(|attribute| Property {
                    name: attribute.name(),
                    instance,
                    holder: Holder::Predefined(attribute),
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

    /// A copy with only the properties of some names.
    #[cfg(feature = "audit")]
    pub(crate) fn filtered(&self, is_wanted: impl Fn(&str) -> bool) -> Self {
        let properties = self.properties.iter().copied();
        Self {
            properties: properties
                .filter(|property| is_wanted(property.name))
                .collect(),
            ..*self
        }
    }

    /// Lays sets of the same name over it, the last on top. A property hides those of its name in lower sets.
    fn lay_over(&mut self, uppers: Vec<Self>) {
        let top = uppers.last().map_or(self.instance, |top| top.instance);
        let lowest = std::mem::take(&mut self.properties);
        let layers = [lowest]
            .into_iter()
            .chain(uppers.into_iter().map(|set| set.properties));
        let mut hidden = FxHashSet::default();
        for layer in layers.rev() {
            let visible = layer
                .iter()
                .rev()
                .filter(|property| !hidden.contains(property.name));
            self.properties.extend(visible);
            hidden.extend(layer.iter().map(|property| property.name));
        }
        self.properties.reverse();
        self.instance = top;
    }

    /// Its name; for a set that has none, that of its entity.
    pub fn name(&self) -> &'m str {
        self.name
    }

    /// The element's own set of this name, else its type's.
    pub fn instance(&self) -> Instance<'m> {
        self.instance
    }

    /// Its properties: first those inherited from the type, then the element's own.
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

pub(crate) fn name_of(set: Instance<'_>) -> &str {
    layout::name(set).unwrap_or_else(|| set.entity().name())
}

/// Each with whether it is the type's; those come first.
fn sources(element: Instance<'_>) -> impl Iterator<Item = (Instance<'_>, bool)> {
    let inherited = type_object(element).map(own_sets).unwrap_or_default();
    let inherited = inherited.into_iter().map(|set| (set, true));
    inherited.chain(own_sets(element).into_iter().map(|set| (set, false)))
}

/// One set for each name, in the order in which the names first come.
pub(crate) fn merged<'m>(layers: impl Iterator<Item = PropertySet<'m>>) -> Vec<PropertySet<'m>> {
    /// Up to this many sets, a search is quicker than a hash table.
    const FEW: usize = 16;
    let mut sets: Vec<PropertySet> = Vec::with_capacity(layers.size_hint().0);
    let mut later_places = FxHashMap::default();
    let mut uppers: FxHashMap<usize, Vec<PropertySet>> = FxHashMap::default();
    for set in layers {
        let early = sets
            .iter()
            .take(FEW)
            .position(|other| other.name == set.name);
        match early.or_else(|| later_places.get(set.name).copied()) {
            Some(place) => uppers.entry(place).or_default().push(set),
            None => {
                if sets.len() >= FEW {
                    later_places.insert(set.name, sets.len());
                }
                sets.push(set);
            }
        }
    }
    for (place, uppers) in uppers {
        sets[place].lay_over(uppers);
    }
    sets
}

pub(crate) fn property_sets(element: Instance<'_>) -> Vec<PropertySet<'_>> {
    merged(sources(element).map(|(set, is_inherited)| PropertySet::new(set, is_inherited)))
}

pub(crate) fn find_set<'m>(element: Instance<'m>, name: &str) -> Option<PropertySet<'m>> {
    let named = sources(element).filter(|&(set, _)| name_of(set) == name);
    merged(named.map(|(set, is_inherited)| PropertySet::new(set, is_inherited))).pop()
}
