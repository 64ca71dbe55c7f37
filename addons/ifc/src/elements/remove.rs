//! Removes elements, and keeps the world position of whatever was placed relative to them.

use express_runtime::{AnyId, Instance};
use rustc_hash::FxHashSet;

use super::kinds::{Class, class_of};
use super::placement::{Chains, Placement};
use super::sweep::dependants;
use super::transaction::Transaction;
use crate::error::{Error, Result};
use crate::relations::one;

pub(super) fn remove<S>(edit: &mut Transaction<'_, S>, ids: &[AnyId]) -> Result<()> {
    let mut elements = Vec::new();
    for &id in ids {
        let element = edit.instance(id)?;
        if class_of(element) != Class::Object || element.is_a("IfcProject") {
            return Err(Error::new(format!(
                "{element} is no element, type or group; `remove` and `detach_and_remove` take any instance"
            )));
        }
        elements.push(element);
    }
    for (placement, anchor, position) in orphans(elements) {
        edit.replace(placement, "PlacementRelTo", anchor)?;
        if let Some(position) = position {
            let axes = edit.axes(&position)?;
            edit.replace(placement, "RelativePlacement", axes)?;
        }
    }
    edit.spares_definitions = false;
    ids.iter().for_each(|&id| edit.remove(id));
    Ok(())
}

/// The local placements whose parent is removed. Each comes with its new parent, and with its new relative position if
/// that changes.
fn orphans(mut elements: Vec<Instance<'_>>) -> Vec<(AnyId, Option<AnyId>, Option<Placement>)> {
    let mut doomed = FxHashSet::default();
    let mut placements = Vec::new();
    while let Some(element) = elements.pop() {
        if doomed.insert(element) {
            elements.extend(dependants(element));
            placements.extend(one(element, "ObjectPlacement"));
        }
    }
    let mut going = FxHashSet::default();
    placements.retain(|&placement| {
        let mut owners = placement.related("PlacesObject");
        owners.all(|owner| doomed.contains(&owner)) && going.insert(placement)
    });
    let mut chains = Chains::default();
    let mut orphans = Vec::new();
    for parent in placements {
        let base = chains.resolve(parent, |other| !going.contains(&other));
        let children = parent.related("ReferencedByPlacements");
        for child in children.filter(|child| !going.contains(child)) {
            if let Some(local) = Placement::of_local(child) {
                let position = Some(base.position.then(&local)).filter(|&new| new != local);
                orphans.push((child.id(), base.anchor.map(AnyId::from), position));
            }
        }
    }
    orphans
}
