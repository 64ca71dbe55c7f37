//! The property facet.
//!
//! Many elements share one set, which may be large. So the members that a facet names are looked up once for each
//! set, and an outcome is worked out once for each combination of large sets.

use std::rc::Rc;

use express_runtime::{Instance, Value, ValueType};
use rustc_hash::FxHashMap;

use super::constraint::Constraint;
use super::facet::PropertyFacet;
use super::model_index::ModelIndex;
use super::verdict::{Seen, Verdict, noting, or_none, surprise};
use crate::properties::{Property, PropertySet, PropertyValue, merged, name_of, own_sets};
use crate::relations::type_object;
use crate::wording::{quoted, some_of};

/// Up to this many members, a search is quicker than a cache.
const FEW: usize = 32;

/// A set, and whether the element has it from its type.
type Source<'m> = (Instance<'m>, bool);
type Key<'m> = (*const PropertyFacet, Vec<Source<'m>>);

#[derive(Clone, Copy)]
pub(super) struct Outcome {
    pub verdict: Verdict,
    /// Some set has a property of the name, if only an empty one.
    pub exists: bool,
}

pub(super) struct Properties<'a, 'm> {
    index: &'a ModelIndex<'a, 'm>,
    /// The names and instances of an object's own sets, and its type.
    owners: FxHashMap<Instance<'m>, Rc<Owner<'m>>>,
    sets: FxHashMap<Source<'m>, Rc<PropertySet<'m>>>,
    /// Large sets, with only the members that a facet names.
    narrowed: FxHashMap<(*const PropertyFacet, Source<'m>), PropertySet<'m>>,
    outcomes: FxHashMap<Key<'m>, Outcome>,
    explanations: FxHashMap<Key<'m>, String>,
}

struct Owner<'m> {
    sets: Vec<(&'m str, Instance<'m>)>,
    type_object: Option<Instance<'m>>,
}

impl<'a, 'm> Properties<'a, 'm> {
    pub fn new(index: &'a ModelIndex<'a, 'm>) -> Self {
        Self {
            index,
            owners: FxHashMap::default(),
            sets: FxHashMap::default(),
            narrowed: FxHashMap::default(),
            outcomes: FxHashMap::default(),
            explanations: FxHashMap::default(),
        }
    }

    /// Drops what is cached for the facets so far.
    pub fn forget_facets(&mut self) {
        self.narrowed.clear();
        self.outcomes.clear();
        self.explanations.clear();
    }

    fn owner(&mut self, object: Instance<'m>) -> Rc<Owner<'m>> {
        let read = || Owner {
            sets: own_sets(object)
                .into_iter()
                .map(|set| (name_of(set), set))
                .collect(),
            type_object: type_object(object),
        };
        self.owners
            .entry(object)
            .or_insert_with(|| read().into())
            .clone()
    }

    fn set(&mut self, source: Source<'m>) -> Rc<PropertySet<'m>> {
        let read = || PropertySet::new(source.0, source.1).into();
        self.sets.entry(source).or_insert_with(read).clone()
    }

    /// The element's sets with a name that is wanted; its type's come first.
    fn sources(
        &mut self,
        element: Instance<'m>,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Vec<Source<'m>> {
        let own = self.owner(element);
        let inherited = own.type_object.map(|object| self.owner(object));
        let mut sources = Vec::new();
        for (owner, is_inherited) in [(inherited, true), (Some(own), false)] {
            let sets = owner.iter().flat_map(|owner| &owner.sets);
            let wanted = sets.filter(|(name, _)| is_wanted(name));
            sources.extend(wanted.map(|&(_, set)| (set, is_inherited)));
        }
        sources
    }

    /// The sets by name, with only the members that the facet names.
    fn narrow(&mut self, facet: &PropertyFacet, sources: &[Source<'m>]) -> Vec<PropertySet<'m>> {
        merged(sources.iter().map(|&source| {
            let set = self.set(source);
            let search = || set.filtered(|name| facet.name.admits_text(name));
            if set.properties().len() <= FEW {
                return search();
            }
            self.narrowed
                .entry((facet, source))
                .or_insert_with(search)
                .clone()
        }))
    }

    pub fn outcome(&mut self, facet: &PropertyFacet, element: Instance<'m>) -> Outcome {
        let key: Key = (
            facet,
            self.sources(element, |name| facet.set.admits_text(name)),
        );
        if let Some(&known) = self.outcomes.get(&key) {
            return known;
        }
        let sets = self.narrow(facet, &key.1);
        let properties = || sets.iter().flat_map(PropertySet::properties);
        // Every matching set needs a matching property, and every such property must satisfy the facet.
        let mut lacks_one = sets.is_empty() || sets.iter().any(|set| set.properties().is_empty());
        let mut differs = false;
        let mut work = 0;
        for &property in properties() {
            let value = self.value(facet, property);
            work += size(&value);
            let verdict = self.verdict(facet, property, value);
            lacks_one |= verdict == Verdict::Absent;
            differs |= verdict == Verdict::Differs;
        }
        let outcome = Outcome {
            verdict: Verdict::of(differs || !lacks_one, !differs),
            exists: properties().next().is_some(),
        };
        if work > FEW {
            self.outcomes.insert(key, outcome);
        }
        outcome
    }

    fn value(&self, facet: &PropertyFacet, property: Property<'m>) -> PropertyValue<Instance<'m>> {
        match facet.value {
            Some(_) => self.si_value(property),
            None => property.value(),
        }
    }

    /// A value in a unit that has no relation to SI is taken as it stands.
    fn si_value(&self, property: Property<'m>) -> PropertyValue<Instance<'m>> {
        let converted = property.si_value(&self.index.units);
        converted.unwrap_or_else(|_| property.value())
    }

    /// The name of its type, and how it counts.
    fn seen<'v>(&self, value: &'v Value<Instance<'m>>) -> (&'v str, Seen<'v>) {
        let name = match value {
            Value::Typed(name, _) => name.as_str(),
            _ => "",
        };
        let ty = || self.index.schema.defined_type(name).map(ValueType::Defined);
        (name, Seen::new(value.untyped(), ty))
    }

    /// One of its values must match. A range must hold for all of them.
    fn verdict(
        &self,
        facet: &PropertyFacet,
        property: Property<'m>,
        value: PropertyValue<Instance<'m>>,
    ) -> Verdict {
        let wanted = facet.value.as_ref();
        let is_open = wanted.is_some_and(|wanted| has_open_end(&value, wanted));
        let is_table = matches!(value, PropertyValue::Table(_));
        let values = value.into_values();
        let satisfies = |value: &Value<Instance<'m>>| {
            let (ty, seen) = self.seen(value);
            value.as_reference().is_none()
                && facet.admits_type(ty)
                && seen.verdict(wanted) == Verdict::Matches
        };
        let is_in_range = |range: &Constraint, value: &Value<Instance<'m>>| match self.seen(value) {
            (ty, _) if is_table && !facet.admits_type(ty) => true,
            (_, Seen::Scalar(scalar)) => range.is_in_range(scalar),
            _ => false,
        };
        let range = wanted.filter(|wanted| !wanted.bounds.is_empty());
        let matches = !is_open
            && values.iter().any(satisfies)
            && range.is_none_or(|range| values.iter().all(|value| is_in_range(range, value)));
        Verdict::of(!values.is_empty() || !property.parts().is_empty(), matches)
    }

    /// What the element has where the facet looked.
    pub fn found(&mut self, facet: &PropertyFacet, element: Instance<'m>) -> String {
        let key: Key = (
            facet,
            self.sources(element, |name| facet.set.admits_text(name)),
        );
        if key.1.is_empty() {
            let all = self.sources(element, |_| true);
            let names = all.into_iter().map(|(set, _)| name_of(set));
            return noting("no such set".to_owned(), surprise(Some(&facet.set), names));
        }
        if let Some(known) = self.explanations.get(&key) {
            return known.clone();
        }
        let mut members: FxHashMap<&str, Vec<Rc<PropertySet>>> = FxHashMap::default();
        for &source in &key.1 {
            let set = self.set(source);
            members.entry(set.name()).or_default().push(set);
        }
        let mut faults = Vec::new();
        let mut matches = Vec::new();
        for set in self.narrow(facet, &key.1) {
            if set.properties().is_empty() {
                let all = members[set.name()].iter().flat_map(|set| set.properties());
                let hint = surprise(Some(&facet.name), all.map(|property| property.name()));
                faults.push(noting(
                    format!("no such property in {}", quoted(set.name())),
                    hint,
                ));
            }
            for &property in set.properties() {
                let words = format!("{}.{}", set.name(), self.describe(facet, property));
                match self.verdict(facet, property, self.value(facet, property)) {
                    Verdict::Matches => matches.push(words),
                    _ => faults.push(words),
                }
            }
        }
        let found = some_of(if faults.is_empty() { matches } else { faults });
        self.explanations.insert(key, found.clone());
        found
    }

    fn describe(&self, facet: &PropertyFacet, property: Property<'m>) -> String {
        let value = self.si_value(property);
        let range = facet
            .value
            .as_ref()
            .filter(|wanted| !wanted.bounds.is_empty());
        let remark = match range {
            Some(range) if has_open_end(&value, range) => Some("its open end leaves the range"),
            Some(_) if size(&value) > 1 => Some("a range must hold for every value"),
            _ => None,
        };
        let describe = |value: &Value<Instance<'m>>| match self.seen(value) {
            (ty, seen) if facet.admits_type(ty) => seen.describe(value, facet.value.as_ref()),
            (ty, seen) => format!(
                "{} as {}",
                seen.describe(value, None),
                ty.to_ascii_uppercase()
            ),
        };
        let values = if property.parts().is_empty() {
            or_none(some_of(value.into_values().iter().map(describe)))
        } else {
            "a complex property, which IDS does not look into".to_owned()
        };
        let origin = if property.is_inherited() {
            " on its type"
        } else {
            ""
        };
        noting(format!("{} = {values}{origin}", property.name()), remark)
    }
}

/// How many values it has room for.
fn size(value: &PropertyValue<Instance<'_>>) -> usize {
    match value {
        PropertyValue::Enumerated(values) | PropertyValue::List(values) => values.len(),
        PropertyValue::Table(rows) => 2 * rows.len(),
        PropertyValue::Bounded { .. } => 3,
        _ => 1,
    }
}

/// Whether a bounded property goes on without end on a side where `wanted` has a bound.
fn has_open_end(value: &PropertyValue<Instance<'_>>, wanted: &Constraint) -> bool {
    let PropertyValue::Bounded { lower, upper, .. } = value else {
        return false;
    };
    wanted.bounds.iter().any(|bound| {
        let end = if bound.side.is_gt() { lower } else { upper };
        matches!(end, Value::Unset)
    })
}
