//! An element's classification references.

use express_runtime::Instance;

use crate::relations::{across, chain, one, type_object};

/// One entry of a classification system, or a whole system, that an instance is associated with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Classification<'m> {
    /// From the associated instance up to its system.
    path: Vec<Instance<'m>>,
}

impl<'m> Classification<'m> {
    /// The associated instance, usually an `IfcClassificationReference`.
    pub fn instance(&self) -> Instance<'m> {
        self.path[0]
    }

    /// The name of the system, such as `Uniclass`.
    pub fn system(&self) -> Option<&'m str> {
        self.path
            .last()
            .filter(|top| top.is_a("IfcClassification"))?
            .text("Name")
    }

    /// The entry's code, and then those of its parent entries.
    pub fn codes(&self) -> impl Iterator<Item = &'m str> {
        let entries = self
            .path
            .iter()
            .flat_map(|&entry| [entry].into_iter().chain(entry.related("NotationFacets")));
        entries.filter_map(|entry| {
            ["Identification", "ItemReference", "NotationValue"]
                .into_iter()
                .find_map(|attribute| entry.text(attribute))
        })
    }
}

fn own(instance: Instance<'_>) -> Vec<Classification<'_>> {
    let of_objects = across(instance, "HasAssociations", "RelatingClassification");
    let of_resources = ["HasExternalReferences", "HasExternalReference"]
        .into_iter()
        .flat_map(|inverse| across(instance, inverse, "RelatingReference"));
    let of_old_materials = across(instance, "ClassifiedAs", "MaterialClassifications");
    let all = of_objects
        .chain(of_resources.filter(|reference| reference.is_a("IfcClassificationReference")))
        .chain(of_old_materials);
    all.map(|start| Classification {
        path: chain(start, |entry| one(entry, "ReferencedSource")).collect(),
    })
    .collect()
}

/// Its own, and its type's in the systems that it does not use itself.
pub(crate) fn classifications(instance: Instance<'_>) -> Vec<Classification<'_>> {
    let mut all = own(instance);
    let systems: rustc_hash::FxHashSet<_> = all.iter().map(Classification::system).collect();
    all.extend(
        type_object(instance)
            .into_iter()
            .flat_map(own)
            .filter(|inherited| !systems.contains(&inherited.system())),
    );
    all
}
