//! IFC2X3 gives each placement, shape and set one user, and each group one relationship. IFC4 lets them be shared.

use express_runtime::{Instance, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::editor::{Datum, Editor, Record, get, number};
use super::edits::Effect;
use crate::relations::one;

const MESSAGE: &str = "refers to a copy, since IFC2X3 does not let the original be shared";

pub(super) fn unshare(editor: &mut Editor) {
    copy_placements(editor);
    copy_shapes(editor);
    copy_sets(editor);
    join_group_links(editor);
}

fn repoint(editor: &mut Editor, user: Instance<'_>, attribute: &'static str, value: Datum) {
    *editor.edit(user).value(attribute) = value;
    editor.note_on(Effect::Converted, user, attribute, MESSAGE);
}

/// The list in an attribute, with the instances for which `copy` gives a number replaced. `None` if there are none.
fn with_copies<'m>(
    user: Instance<'m>,
    attribute: &str,
    copy: impl FnMut(Instance<'m>) -> Option<(u64, u64)>,
) -> Option<Datum> {
    let copies: FxHashMap<_, _> = user.related(attribute).filter_map(copy).collect();
    let list = (!copies.is_empty()).then(|| get(user, attribute))?;
    let element = |old: &Datum| match old.as_reference().and_then(|one| copies.get(&one)) {
        Some(&copy) => Value::Reference(copy),
        None => old.clone(),
    };
    Some(Value::List(list.as_list()?.iter().map(element).collect()))
}

fn copy_placements(editor: &mut Editor) {
    let mut used = FxHashSet::default();
    let products = editor.all("IfcProduct");
    for &product in &products {
        if let Some(placement) = one(product, "ObjectPlacement")
            && !used.insert(placement)
        {
            let copy = editor.add(placement, &Record::of(placement));
            repoint(editor, product, "ObjectPlacement", Value::Reference(copy));
        }
    }
    // One that only others are relative to needs a product, and an annotation without a shape says least.
    for placement in editor.all("IfcObjectPlacement") {
        if let Some(&neighbour) = products.first()
            && !used.contains(&placement)
        {
            let holder = Record::new("IfcAnnotation")
                .with("Name", "Placement")
                .with("ObjectPlacement", Value::Reference(number(placement)));
            let holder = editor.rooted(neighbour, number(placement), holder);
            editor.add(placement, &holder);
        }
    }
}

fn copy_shapes(editor: &mut Editor) {
    let mut used = FxHashSet::default();
    let mut layers = FxHashMap::default();
    for product in editor.all("IfcProduct") {
        let Some(shape) = one(product, "Representation") else {
            continue;
        };
        let is_first = used.insert(shape);
        let Some(models) = with_copies(shape, "Representations", |model| {
            let copy = (!used.insert(model)).then(|| editor.add(model, &Record::of(model)))?;
            let find = || Vec::from_iter(model.related("LayerAssignments"));
            for &layer in layers.entry(model).or_insert_with(find).iter() {
                if let Value::List(items) = editor.edit(layer).value("AssignedItems") {
                    items.push(Value::Reference(copy));
                }
            }
            Some((number(model), copy))
        }) else {
            continue;
        };
        if is_first {
            repoint(editor, shape, "Representations", models);
        } else {
            let copy = editor.add(shape, &Record::of(shape).with("Representations", models));
            repoint(editor, product, "Representation", Value::Reference(copy));
        }
    }
}

fn copy_sets(editor: &mut Editor) {
    let mut used = FxHashSet::default();
    for owner in editor.all("IfcTypeObject") {
        let sets = with_copies(owner, "HasPropertySets", |set| {
            (!used.insert(set)).then(|| (number(set), editor.add_rooted(set, Record::of(set))))
        });
        if let Some(sets) = sets {
            repoint(editor, owner, "HasPropertySets", sets);
        }
    }
    used.clear();
    for link in editor.all("IfcRelDefinesByProperties") {
        if let Some(set) = one(link, "RelatingPropertyDefinition")
            && !used.insert(set)
        {
            let copy = Value::Reference(editor.add_rooted(set, Record::of(set)));
            repoint(editor, link, "RelatingPropertyDefinition", copy);
        }
    }
}

fn join_group_links(editor: &mut Editor) {
    for group in editor.all("IfcGroup") {
        let is_its = |link: &Instance<'_>| one(*link, "RelatingGroup") == Some(group);
        let links: Vec<_> = group.referrers().filter(is_its).collect();
        let is_bare = |link: &Instance<'_>| {
            let mut texts = ["Name", "Description"].into_iter();
            texts.all(|one| link.text(one).is_none() || link.text(one) == links[0].text(one))
                && link.referrers().next().is_none()
        };
        if links.len() < 2 || !links[1..].iter().all(is_bare) {
            continue;
        }
        let mut seen = FxHashSet::default();
        let mut members = Vec::new();
        for &link in &links {
            let own = get(link, "RelatedObjects");
            let own = own.as_list().unwrap_or_default().iter().cloned();
            members.extend(own.filter(|one| one.as_reference().is_none_or(|one| seen.insert(one))));
        }
        *editor.edit(links[0]).value("RelatedObjects") = Value::List(members);
        for &link in &links[1..] {
            editor.fold(link, "is merged with the first relationship of its group");
        }
    }
}
