//! Finds an element's materials.

use express_runtime::Instance;

use crate::relations::{across, reach, type_object};

/// What the element is associated with, else what its type is.
pub(crate) fn assigned(instance: Instance<'_>) -> Option<Instance<'_>> {
    let own = |object| across(object, "HasAssociations", "RelatingMaterial").next();
    own(instance).or_else(|| own(type_object(instance)?))
}

/// An assigned definition and all beneath it: sets, their layers, profiles or constituents, and materials.
pub(crate) fn definitions(assigned: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    const DOWNWARDS: [&str; 8] = [
        "ForLayerSet",
        "ForProfileSet",
        "ForProfileEndSet",
        "MaterialLayers",
        "MaterialProfiles",
        "MaterialConstituents",
        "Materials",
        "Material",
    ];
    reach(assigned, |at| {
        DOWNWARDS
            .into_iter()
            .flat_map(move |attribute| at.related(attribute))
    })
}

pub(crate) fn materials(instance: Instance<'_>) -> Vec<Instance<'_>> {
    let all = assigned(instance).into_iter().flat_map(definitions);
    all.filter(|definition| definition.is_a("IfcMaterial"))
        .collect()
}
