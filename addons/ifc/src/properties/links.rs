//! How sets are attached to objects, types, materials and profiles.

use express_runtime::Instance;

use crate::layout::{Layout, related};

/// `None` for a predefined set, whose attributes are its properties.
pub(super) fn members_attribute(set: Instance<'_>) -> Option<&'static str> {
    Some(Layout::of(set).members?.name())
}

/// Without those of its type.
pub(crate) fn own_sets(owner: Instance<'_>) -> Vec<Instance<'_>> {
    let layout = Layout::of(owner);
    let definitions = |link| related(link, Layout::of(link).relating_definition);
    if let Some(inverse) = layout.is_defined_by {
        let mut sets = Vec::with_capacity(8);
        for link in owner.related_by(inverse) {
            definitions(link).for_each(|set| sets.push(set));
        }
        sets
    } else if let Some(attribute) = layout.has_property_sets {
        // Some exporters relate a type to its sets as they do an occurrence.
        let related = owner.referrers().flat_map(definitions);
        owner.related_by(attribute).chain(related).collect()
    } else if ["IfcMaterial", "IfcMaterialDefinition", "IfcProfileDef"]
        .iter()
        .any(|entity| owner.is_a(entity))
    {
        // IFC2X3 has no inverse for these.
        owner
            .referrers()
            .filter(|set| set.is_a("IfcMaterialProperties") || set.is_a("IfcProfileProperties"))
            .collect()
    } else {
        Vec::new()
    }
}

/// The objects and types that have a set as their own.
pub(crate) fn carriers(set: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    set.referrers().flat_map(|user| {
        let objects = user
            .is_a("IfcRelDefinesByProperties")
            .then(|| user.related("RelatedObjects"));
        objects
            .into_iter()
            .flatten()
            .chain(user.is_a("IfcTypeObject").then_some(user))
    })
}
