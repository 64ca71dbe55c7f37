//! Removes the shapes and placements that no product uses any more, since IFC forbids those.

use express_runtime::{Instance, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::editor::{Editor, Original, get, number};
use super::edits::Effect;
use super::links::retain;
use super::version::Version;
use crate::relations::one;

pub(super) fn remove(editor: &mut Editor, new: Version, original: Original) {
    let before = |instance| original(number(instance));
    let mut unplaced = FxHashSet::default();
    for product in editor.all("IfcProduct") {
        let lacks_place = |product| get(product, "ObjectPlacement") == Value::Unset;
        if lacks_place(product)
            && one(product, "Representation").is_some_and(has_geometry)
            && before(product).is_some_and(|old| !lacks_place(old))
        {
            *editor.edit(product).value("Representation") = Value::Unset;
            let message = "lost its value, since a shape needs the placement that is lost";
            editor.note_on(Effect::Unset, product, "Representation", message);
            unplaced.insert(product);
        }
    }
    // What was unused before is the author's error, and stays.
    let was_used = |instance, is_user: fn(&Instance<'_>) -> bool| {
        before(instance).is_some_and(|old| old.referrers().any(|user| is_user(&user)))
    };
    for shape in editor.all("IfcProductDefinitionShape") {
        let is_product = |user: &Instance<'_>| user.is_a("IfcProduct");
        let mut products = shape.referrers().filter(is_product);
        if products.all(|product| unplaced.contains(&product)) && was_used(shape, is_product) {
            editor.drop(shape, "no product has it any more");
            for aspect in shape.referrers().filter(|user| !is_product(user)) {
                editor.drop(aspect, "its shape is dropped");
            }
        }
    }
    let mut layers = FxHashSet::default();
    let mut gone = FxHashSet::default();
    for model in editor.all("IfcShapeModel") {
        let is_owner = |user: &Instance<'_>| !user.is_a("IfcPresentationLayerAssignment");
        let mut owners = model.referrers().filter(is_owner);
        if owners.all(|owner| editor.is_removed(owner)) && was_used(model, is_owner) {
            editor.drop(model, "what it belonged to is dropped");
            layers.extend(model.referrers().filter(|user| !is_owner(user)));
            gone.insert(number(model));
        }
    }
    for layer in layers {
        if !retain(editor.edit(layer).value("AssignedItems"), |item| {
            !gone.contains(&item)
        }) {
            editor.drop(layer, "all its items are dropped");
        }
    }
    if new == Version::Ifc2x3 {
        remove_placements(editor);
    }
}

fn has_geometry(shape: Instance<'_>) -> bool {
    (shape.related("Representations")).any(|model| model.is_a("IfcShapeRepresentation"))
}

fn remove_placements(editor: &mut Editor) {
    let all = editor.all("IfcObjectPlacement").into_iter();
    let mut users: FxHashMap<_, _> = all.map(|one| (one, one.referrers().count())).collect();
    let mut pending: Vec<_> = users
        .keys()
        .copied()
        .filter(|one| users[one] == 0)
        .collect();
    while let Some(placement) = pending.pop() {
        editor.drop(placement, "it places nothing, which IFC2X3 does not allow");
        if let Some(parent) = one(placement, "PlacementRelTo")
            && let Some(count) = users.get_mut(&parent)
        {
            *count -= 1;
            pending.extend((*count == 0).then_some(parent));
        }
    }
}
