//! Compares two versions of one element. A `Side` holds the caches of one of the two models.

use express_runtime::{Instance, Model, Value};

use super::change::Difference;
use super::properties::{self, Reading};
use super::tolerance::{Verdicts, Walk};
use crate::elements::digest::Digests;
use crate::elements::kinds::{Class, Kind, Tie, headed, memberships};
use crate::elements::measures::LENGTH;
use crate::elements::placement::{Anchored, Chains, Placement};
use crate::relations::{self, one};
use crate::units::Units;
use crate::wording::shortened;
use crate::{classifications, materials};

/// No real chain of placements has so many that are not local.
const MOST_ANCHORS: usize = 64;

/// Attributes of an object that are ignored, or are compared under another name.
const ELSEWHERE: [&str; 8] = [
    "GlobalId",
    "OwnerHistory",
    "ObjectPlacement",
    "Representation",
    "RepresentationMaps",
    "HasPropertySets",
    "RepresentationContexts",
    "UnitsInContext",
];

/// The name of an aspect other than attributes and properties, and a function that returns its instances.
type Aspect = (&'static str, for<'m> fn(Instance<'m>) -> Vec<Instance<'m>>);

const ASPECTS: [Aspect; 9] = [
    ("type", |element| {
        Vec::from_iter(relations::type_object(element))
    }),
    ("material", |element| {
        Vec::from_iter(materials::assigned(element))
    }),
    ("container", |element| heads(element, &[Tie::Content])),
    ("whole", |element| {
        heads(element, &[Tie::Part, Tie::Feature, Tie::Filling])
    }),
    ("groups", |element| heads(element, &[Tie::Group])),
    ("classification", |element| {
        let all = classifications::classifications(element);
        all.iter().map(|entry| entry.instance()).collect()
    }),
    ("shape", shapes),
    ("georeferencing", |project| {
        let contexts = project.related("RepresentationContexts");
        contexts
            .flat_map(|context| context.related("HasCoordinateOperation"))
            .collect()
    }),
    ("openings", |element| {
        let links = headed(element).filter(|(_, tie)| *tie == Tie::Feature);
        links
            .flat_map(|(link, _)| Kind::of(link).members_of(link))
            .collect()
    }),
];

fn shapes(element: Instance<'_>) -> Vec<Instance<'_>> {
    let own = relations::across(element, "Representation", "Representations");
    own.chain(element.related("RepresentationMaps")).collect()
}

/// The heads of a member's links. The project is left out, since a model has only one, whatever its GlobalId.
fn heads<'m>(member: Instance<'m>, ties: &[Tie]) -> Vec<Instance<'m>> {
    let links = memberships(member).filter(|(_, tie)| ties.contains(tie));
    let heads = links.filter_map(|(link, _)| Kind::of(link).head_of(link));
    heads.filter(|head| !head.is_a("IfcProject")).collect()
}

pub(in crate::elements) struct Side<'m> {
    pub digests: Digests<'m>,
    units: Units<'m>,
    chains: Chains<'m>,
    verdicts: Verdicts,
}

impl<'m> Side<'m> {
    pub fn new<S>(model: &'m Model<S>) -> Self {
        Self {
            digests: Digests::new(model, false),
            units: Units::of(model),
            chains: Chains::default(),
            verdicts: Verdicts::default(),
        }
    }

    pub fn in_metres(&self, position: Placement) -> Placement {
        position.scaled(self.digests.to_si.roughly(1.0, LENGTH))
    }

    /// Whether two object placements put a product at the same place in the world.
    pub fn is_same_place<'n>(
        &mut self,
        own: Instance<'m>,
        new: &mut Side<'n>,
        other: Instance<'n>,
    ) -> bool {
        let mut pair = (Some(own), Some(other));
        // Each round passes one placement on a grid or along a curve.
        for _ in 0..MOST_ANCHORS {
            let before = self.resolve(pair.0);
            let after = new.resolve(pair.1);
            if !before.position.is_near(&after.position) {
                return false;
            }
            let Some((own, other)) = before.anchor.zip(after.anchor) else {
                return before.anchor.is_none() && after.anchor.is_none();
            };
            if self.digests.of(own) == new.digests.of(other) {
                return true;
            }
            let left = references_but_parent(own);
            let right = references_but_parent(other);
            let walk = Walk::new(&mut self.digests, &mut new.digests);
            if !walk.are_alike(&left, &right, &mut self.verdicts) {
                return false;
            }
            pair = (one(own, "PlacementRelTo"), one(other, "PlacementRelTo"));
        }
        false
    }

    /// In metres. No placement stands for the world's origin.
    fn resolve(&mut self, placement: Option<Instance<'m>>) -> Anchored<'m> {
        let found = placement.map(|placement| self.chains.resolve(placement, |_| false));
        Anchored {
            anchor: found.and_then(|found| found.anchor),
            position: found.map_or(Placement::IDENTITY, |found| self.in_metres(found.position)),
        }
    }

    /// Hashes the shapes of these elements ahead of their comparison, which then finds the digests cached.
    pub fn hash_shapes(&mut self, elements: impl Iterator<Item = Instance<'m>>) {
        for shape in elements.flat_map(shapes) {
            self.digests.of(shape);
        }
    }

    /// The differences between `before` in this model and `after` in `new`.
    pub fn differences<'n>(
        &mut self,
        before: Instance<'m>,
        new: &mut Side<'n>,
        after: Instance<'n>,
    ) -> Vec<Difference> {
        let mut all = Vec::new();
        let mut note = |what: &str, values| {
            let what = what.to_owned();
            all.push(Difference { what, values });
        };
        let entities = [entity_names(before), entity_names(after)];
        if entities[0] != entities[1] {
            note("entity", entities.map(Some));
        }
        self.attributes(before, new, after, &mut note);
        if Kind::of(before).class != Class::Object {
            return all;
        }
        for (what, find) in ASPECTS {
            let left = find(before);
            let right = find(after);
            let walk = Walk::new(&mut self.digests, &mut new.digests);
            if !walk.are_alike(&left, &right, &mut self.verdicts) {
                let plain = [labels(&left, false), labels(&right, false)];
                let is_clear = plain[0] != plain[1];
                note(
                    what,
                    if is_clear {
                        plain
                    } else {
                        [labels(&left, true), labels(&right, true)]
                    },
                );
            }
        }
        match (
            one(before, "ObjectPlacement"),
            one(after, "ObjectPlacement"),
        ) {
            (None, None) => {}
            (Some(own), Some(other)) if self.is_same_place(own, new, other) => {}
            (own, other) => note(
                "placement",
                [self.describe_place(own), new.describe_place(other)],
            ),
        }
        all.extend(properties::differences(
            self.reading(before),
            new.reading(after),
        ));
        all
    }

    fn reading(&mut self, element: Instance<'m>) -> Reading<'_, 'm> {
        Reading {
            element,
            units: &self.units,
            digests: &mut self.digests,
        }
    }

    /// The name, digest and value of each attribute that is set.
    fn values(&mut self, instance: Instance<'m>) -> Vec<(&'static str, u64, Value<Instance<'m>>)> {
        let kind = Kind::of(instance);
        let mut values = Vec::new();
        for field in &kind.fields {
            let name = field.info.name();
            if kind.class != Class::Object || !ELSEWHERE.contains(&name) {
                match instance.get_by(field.info).unwrap_or_default() {
                    Value::Unset => {}
                    value => values.push((name, self.digests.of_field(instance, field), value)),
                }
            }
        }
        values
    }

    fn attributes<'n>(
        &mut self,
        before: Instance<'m>,
        new: &mut Side<'n>,
        after: Instance<'n>,
        note: &mut impl FnMut(&str, [Option<String>; 2]),
    ) {
        let mut right = new.values(after);
        for (name, digest, value) in self.values(before) {
            let place = right.iter().position(|(other, ..)| *other == name);
            match place.map(|place| right.remove(place)) {
                Some((_, other, _)) if other == digest => {}
                other => note(
                    name,
                    [Some(plain(&value)), other.map(|(.., value)| plain(&value))],
                ),
            }
        }
        for (name, _, value) in right {
            note(name, [None, Some(plain(&value))]);
        }
    }

    fn describe_place(&mut self, placement: Option<Instance<'m>>) -> Option<String> {
        let Some(world) = self.chains.world(placement?) else {
            return placement.map(|placement| placement.to_string());
        };
        let vector = |parts: [f64; 3]| {
            let [x, y, z] = parts.map(|part| (part * 1e7).round() / 1e7 + 0.0);
            format!("({x}, {y}, {z})")
        };
        let mut text = vector(world.origin);
        text.extend(
            self.units
                .symbol(LENGTH, None)
                .map(|symbol| format!(" {symbol}")),
        );
        for (name, axis) in [("x", 0), ("z", 2)] {
            if vector(world.axes[axis]) != vector(Placement::IDENTITY.axes[axis]) {
                text += &format!(", {name} along {}", vector(world.axes[axis]));
            }
        }
        Some(text)
    }
}

/// What positions a grid or linear placement within its parent.
fn references_but_parent(placement: Instance<'_>) -> Vec<Instance<'_>> {
    let kind = Kind::of(placement);
    let fields = kind
        .reference_fields()
        .filter(|field| field.info.name() != "PlacementRelTo");
    fields
        .flat_map(|field| placement.related_by(field.info))
        .collect()
}

fn entity_names(instance: Instance<'_>) -> String {
    Vec::from_iter(instance.entities().map(|entity| entity.name())).join("+")
}

fn plain(value: &Value<Instance<'_>>) -> String {
    match value.as_str() {
        Some(text) => text.to_owned(),
        None => shortened(&value.untyped().to_string()),
    }
}

pub(super) fn key_of(instance: Instance<'_>) -> String {
    let Some((_, key)) = &Kind::of(instance).identity else {
        return instance.id().to_string();
    };
    let parts = key
        .iter()
        .map(|&part| plain(&instance.get_by(part).unwrap_or_default()));
    Vec::from_iter(parts).join(", ")
}

/// Names instances for display. `is_exact` adds their keys, to tell apart two with the same name.
fn labels(instances: &[Instance<'_>], is_exact: bool) -> Option<String> {
    let label = |&instance: &Instance| {
        if instance.is_a("IfcCoordinateOperation") {
            return describe_georeferencing(instance);
        }
        let shape = one(instance, "MappedRepresentation").unwrap_or(instance);
        let materials = materials::definitions(instance).filter(|one| one.is_a("IfcMaterial"));
        let mut words = Vec::from_iter(materials.filter_map(|material| material.text("Name")));
        if words.is_empty() {
            let names = [
                "RepresentationIdentifier",
                "Identification",
                "ItemReference",
                "Name",
            ];
            words.extend(names.into_iter().find_map(|name| shape.text(name)));
        }
        match words.join(" + ") {
            words if words.is_empty() => {
                format!("{} {}", instance.entity().name(), key_of(instance))
            }
            words if is_exact => format!("{words} ({})", key_of(instance)),
            words => words,
        }
    };
    (!instances.is_empty()).then(|| Vec::from_iter(instances.iter().map(label)).join(", "))
}

/// The name of the coordinate reference system, and the numbers of the conversion to it.
fn describe_georeferencing(operation: Instance<'_>) -> String {
    let system = one(operation, "TargetCRS").and_then(|system| system.text("Name"));
    let mut parts = Vec::from_iter(system.map(str::to_owned));
    for field in &Kind::of(operation).fields {
        let number = operation.get_by(field.info).unwrap_or_default().as_f64();
        parts.extend(number.map(|number| format!("{} {number}", field.info.name())));
    }
    parts.join(", ")
}
