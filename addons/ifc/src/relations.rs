//! An element's type, container and parents.

use std::collections::VecDeque;

use express_runtime::Instance;
use rustc_hash::FxHashSet;

use crate::layout::{Layout, related};

/// The first instance in an attribute.
pub(crate) fn one<'m>(instance: Instance<'m>, attribute: &str) -> Option<Instance<'m>> {
    instance.related(attribute).next()
}

/// What the relationships of an inverse attribute have at their other end.
pub(crate) fn across<'m>(
    instance: Instance<'m>,
    inverse: &'static str,
    end: &'static str,
) -> impl Iterator<Item = Instance<'m>> {
    instance
        .related(inverse)
        .flat_map(move |link| link.related(end))
}

pub(crate) fn type_object(instance: Instance<'_>) -> Option<Instance<'_>> {
    let mut links = related(instance, Layout::of(instance).is_typed_by);
    links.find_map(|link| link.related_by(Layout::of(link).relating_type?).next())
}

/// The text in which an instance says what it is, where the enumeration has no item for that.
pub(crate) fn own_word(instance: Instance<'_>) -> Option<&str> {
    ["ObjectType", "ElementType", "ProcessType", "ResourceType"]
        .into_iter()
        .find_map(|attribute| instance.text(attribute))
}

/// The item, and with USERDEFINED the text. The type object decides, unless it leaves that open.
pub(crate) fn predefined_type(instance: Instance<'_>) -> Option<(&str, Option<&str>)> {
    let is_decided = |object: &Instance| {
        object
            .text("PredefinedType")
            .is_some_and(|item| item != "NOTDEFINED")
    };
    let decider = type_object(instance).filter(is_decided).unwrap_or(instance);
    let item = decider.text("PredefinedType")?;
    let word = || own_word(decider).or_else(|| own_word(instance));
    Some((item, (item == "USERDEFINED").then(word).flatten()))
}

/// A way in which one object belongs to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Belonging {
    Aggregated,
    Nested,
    /// A door in its opening, or an opening in its wall.
    Embedded,
    Contained,
    #[cfg(feature = "audit")]
    Grouped,
}

impl Belonging {
    pub fn wholes(self, part: Instance<'_>) -> Vec<Instance<'_>> {
        let paths: &[(&str, &str, &str)] = match self {
            Self::Aggregated => &[("Decomposes", "IfcRelAggregates", "RelatingObject")],
            Self::Nested => &[
                ("Nests", "IfcRelNests", "RelatingObject"),
                ("Decomposes", "IfcRelNests", "RelatingObject"),
            ],
            Self::Embedded => &[
                ("FillsVoids", "IfcRelFillsElement", "RelatingOpeningElement"),
                (
                    "VoidsElements",
                    "IfcRelVoidsElement",
                    "RelatingBuildingElement",
                ),
            ],
            Self::Contained => &[(
                "ContainedInStructure",
                "IfcRelContainedInSpatialStructure",
                "RelatingStructure",
            )],
            #[cfg(feature = "audit")]
            Self::Grouped => &[("HasAssignments", "IfcRelAssignsToGroup", "RelatingGroup")],
        };
        let follow = |&(inverse, entity, end): &(&str, &'static str, &'static str)| {
            part.related(inverse)
                .filter(move |link| link.is_a(entity))
                .filter_map(move |link| one(link, end))
        };
        paths.iter().flat_map(follow).collect()
    }
}

pub(crate) fn parent(instance: Instance<'_>) -> Option<Instance<'_>> {
    [
        Belonging::Aggregated,
        Belonging::Nested,
        Belonging::Embedded,
        Belonging::Contained,
    ]
    .into_iter()
    .find_map(|way| way.wholes(instance).first().copied())
}

/// `start` and each that `next` leads to, until one repeats.
pub(crate) fn chain<'m>(
    start: Instance<'m>,
    next: impl Fn(Instance<'m>) -> Option<Instance<'m>>,
) -> impl Iterator<Item = Instance<'m>> {
    let mut seen = FxHashSet::default();
    std::iter::successors(Some(start), move |&at| next(at))
        .take_while(move |at| seen.insert(at.id()))
}

/// `start` and all that `next` leads to, each once and the nearest first.
pub(crate) fn reach<'m, Next: IntoIterator<Item = Instance<'m>>>(
    start: Instance<'m>,
    next: impl Fn(Instance<'m>) -> Next,
) -> impl Iterator<Item = Instance<'m>> {
    let mut queue = VecDeque::from([start]);
    let mut seen = FxHashSet::from_iter([start]);
    std::iter::from_fn(move || {
        let at = queue.pop_front()?;
        queue.extend(next(at).into_iter().filter(|&other| seen.insert(other)));
        Some(at)
    })
}

pub(crate) fn container(instance: Instance<'_>) -> Option<Instance<'_>> {
    chain(instance, parent).find_map(|at| Belonging::Contained.wholes(at).first().copied())
}

pub(crate) fn parts(whole: Instance<'_>) -> Vec<Instance<'_>> {
    ["IsDecomposedBy", "IsNestedBy"]
        .into_iter()
        .flat_map(|inverse| across(whole, inverse, "RelatedObjects"))
        .collect()
}
