//! How sets hang on objects, types, materials and profiles.

use express_runtime::Instance;

use crate::relations::across;

/// The attribute in which each kind of set has its members.
const MEMBERS: [&str; 4] = [
    "HasProperties",
    "Quantities",
    "Properties",
    "ExtendedProperties",
];

/// `None` for a predefined set, whose attributes are its properties.
pub(super) fn members_attribute(set: Instance<'_>) -> Option<&'static str> {
    MEMBERS
        .into_iter()
        .find(|attribute| set.attribute(attribute).is_some())
}

/// Without those of its type.
pub(crate) fn own_sets(owner: Instance<'_>) -> Vec<Instance<'_>> {
    if owner.attribute("IsDefinedBy").is_some() {
        across(owner, "IsDefinedBy", "RelatingPropertyDefinition").collect()
    } else if owner.is_a("IfcTypeObject") {
        // Some exporters relate a type to its sets as they do an occurrence.
        let related = owner
            .referrers()
            .flat_map(|link| link.related("RelatingPropertyDefinition"));
        owner.related("HasPropertySets").chain(related).collect()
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
