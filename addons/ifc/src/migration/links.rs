//! Relationships that are split or added.

use express_runtime::{Instance, Value};

use super::editor::{Datum, Editor, Record, get, number, references};
use crate::relations::one;

/// IFC4 nests ports in their element. IFC2X3 has a relationship for each port.
pub(super) fn connect_ports(editor: &mut Editor) {
    for link in editor.all("IfcRelNests") {
        let whole = one(link, "RelatingObject");
        let Some(element) = whole.filter(|whole| whole.is_a("IfcDistributionElement")) else {
            continue;
        };
        let parts = link.get("RelatedObjects").unwrap_or_default();
        let parts = parts.as_list().unwrap_or_default();
        let ports =
            (parts.iter().filter_map(Value::as_reference)).filter(|one| one.is_a("IfcPort"));
        let ports: Vec<_> = ports.collect();
        if ports.is_empty() {
            continue;
        }
        let is_connected = |port: Instance<'_>| {
            (port.referrers()).any(|user| user.is_a("IfcRelConnectsPortToElement"))
        };
        let mut blank = Record::of(link).with("RelatedObjects", Value::Unset);
        blank.entity = "IfcRelConnectsPortToElement";
        let unconnected = ports.iter().filter(|&&port| !is_connected(port));
        let mut connections = unconnected.map(|&port| {
            (blank.clone())
                .with("RelatingPort", Value::Reference(number(port)))
                .with("RelatedElement", Value::Reference(number(element)))
        });
        if ports.len() < parts.len() {
            let numbers: rustc_hash::FxHashSet<_> = ports.iter().copied().map(number).collect();
            retain(editor.edit(link).value("RelatedObjects"), |part| {
                !numbers.contains(&part)
            });
        } else if let Some(first) = connections.next() {
            editor.replace(link, first);
        } else if link.referrers().next().is_none() {
            editor.fold(link, "said only what the connections of its ports say");
            continue;
        }
        for connection in connections {
            editor.add_rooted(link, connection);
        }
        editor.converted(link, "became an IfcRelConnectsPortToElement for each port");
    }
}

/// IFC4 may relate several sets at once.
pub(super) fn split_definition_sets(editor: &mut Editor) {
    const DEFINITION: &str = "RelatingPropertyDefinition";
    for link in editor.all("IfcRelDefinesByProperties") {
        let sets = get(link, DEFINITION);
        if let Some([first, others @ ..]) = sets.untyped().as_list() {
            *editor.edit(link).value(DEFINITION) = first.clone();
            for set in others {
                let copy = editor.edit(link).clone().with(DEFINITION, set.clone());
                editor.add_rooted(link, copy);
            }
            editor.converted(link, "became a relationship for each of its sets");
        }
    }
}

/// Gives the set of this number to objects and types. `origin` is the set that it stems from.
pub(super) fn attach(editor: &mut Editor, origin: Instance<'_>, set: u64, owners: &[Instance<'_>]) {
    let mut objects = Vec::new();
    for &owner in owners {
        if !owner.is_a("IfcTypeObject") {
            objects.push(number(owner));
            continue;
        }
        match editor.edit(owner).value("HasPropertySets") {
            Value::List(sets) => sets.push(Value::Reference(set)),
            none => *none = references([set]),
        }
    }
    if !objects.is_empty() {
        let link = Record::new("IfcRelDefinesByProperties")
            .with("RelatedObjects", references(objects))
            .with("RelatingPropertyDefinition", Value::Reference(set));
        editor.add_rooted(origin, link);
    }
}

/// The objects and types that have a set as their own, each once.
pub(super) fn owners(set: Instance<'_>) -> Vec<Instance<'_>> {
    let mut seen = rustc_hash::FxHashSet::default();
    (crate::properties::carriers(set).filter(|&owner| seen.insert(owner))).collect()
}

/// Keeps the references of a list whose numbers pass the test, and all else in it. Says whether anything is left.
pub(super) fn retain(list: &mut Datum, keeps: impl Fn(u64) -> bool) -> bool {
    let Value::List(elements) = list else {
        return true;
    };
    elements.retain(|element| element.as_reference().is_none_or(&keeps));
    !elements.is_empty()
}
