//! IFC4 forbids two property sets of one name on an object, and two quantities of one name in a set.

use std::collections::BTreeMap;

use express_runtime::{Instance, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::editor::{Editor, Record, get, number, references};
use super::edits::Effect;
use super::links::{attach, owners, retain};
use super::version::{Version, is_standard};
use crate::layout::name;
use crate::properties::own_sets;

pub(super) fn resolve(editor: &mut Editor, [old, new]: [Version; 2]) {
    let mut merger = Merger {
        old,
        owner_counts: FxHashMap::default(),
        renamed: BTreeMap::new(),
        detached: BTreeMap::new(),
        duplicates: Vec::new(),
        adopted: FxHashSet::default(),
    };
    for (sets, owners) in groups(editor).into_values() {
        merger.merge(editor, &sets, &owners);
    }
    for ((_, name), (set, owners)) in std::mem::take(&mut merger.renamed) {
        merger.change(editor, set, Record::of(set).with("Name", name), &owners);
    }
    merger.finish(editor);
    if new != Version::Ifc2x3 {
        split_quantity_sets(editor);
    }
}

type Instances<'m> = Vec<Instance<'m>>;

/// Each combination of sets of one name, with the objects and types that have just that.
fn groups<'m>(editor: &Editor<'m>) -> BTreeMap<Vec<u64>, (Instances<'m>, Instances<'m>)> {
    let mut groups = BTreeMap::<_, (_, Vec<_>)>::new();
    let mut known = FxHashMap::default();
    for owner in editor.all("IfcObjectDefinition") {
        let mut sets = own_sets(owner);
        sets.retain(|set| set.entity().name() == "IfcPropertySet" && name(*set).is_some());
        sets.sort_by_key(|&set| (name(set), number(set)));
        sets.dedup();
        for same in sets.chunk_by(|&a, &b| name(a) == name(b)) {
            let mut is_plain = |&set| *known.entry(set).or_insert_with(|| is_plain(set));
            if same.len() > 1 && same.iter().all(&mut is_plain) {
                let group = groups.entry(same.iter().copied().map(number).collect());
                (group.or_insert_with(|| (same.to_vec(), Vec::new())).1).push(owner);
            }
        }
    }
    groups
}

/// Whether it has no broken member, and each of its relationships is for it alone.
fn is_plain(set: Instance<'_>) -> bool {
    let members = get(set, "HasProperties");
    let is_for_several =
        |link: Instance<'_>| link.related("RelatingPropertyDefinition").count() > 1;
    members.as_list().map(<[_]>::len) == Some(set.related("HasProperties").count())
        && !set.referrers().any(is_for_several)
}

struct Merger<'m> {
    old: Version,
    owner_counts: FxHashMap<Instance<'m>, usize>,
    /// By its number and new name, each set with the owners that need that name. It is copied once at most for them.
    renamed: BTreeMap<(u64, String), (Instance<'m>, Instances<'m>)>,
    /// By its number, each set with the owners that no longer have it.
    detached: BTreeMap<u64, (Instance<'m>, FxHashSet<u64>)>,
    /// Properties that give way to an equal one.
    duplicates: Instances<'m>,
    /// Properties that a merged set or a copy refers to.
    adopted: FxHashSet<Instance<'m>>,
}

impl<'m> Merger<'m> {
    /// The first set takes the properties of the others. One that contradicts it, or itself, gets another name instead.
    fn merge(&mut self, editor: &mut Editor, sets: &[Instance<'m>], owners: &[Instance<'m>]) {
        let title = name(sets[0]).unwrap_or_default();
        let mut members: Vec<_> = sets[0].related("HasProperties").collect();
        let own_count = members.len();
        let mut by_name: FxHashMap<_, _> = members.iter().map(|&one| (name(one), one)).collect();
        for (place, &set) in sets.iter().enumerate().skip(1) {
            let mut names = FxHashSet::default();
            let differs = |member: Instance<'m>| {
                !names.insert(name(member))
                    || (by_name.get(&name(member)))
                        .is_some_and(|&own| Record::of(own) != Record::of(member))
            };
            let description = set.text("Description").filter(|text| !text.is_empty());
            if set.related("HasProperties").any(differs)
                || description.is_some() && description != sets[0].text("Description")
            {
                let mut other = format!("{title} ({})", place + 1);
                if is_standard(title) {
                    other = self.old.former(&other);
                }
                let message = format!("is renamed {other}, since it differs from its namesake");
                editor.note(Effect::Converted, title, &message, set);
                self.adopted.extend(set.related("HasProperties"));
                let entry = self.renamed.entry((number(set), other));
                let (_, all) = entry.or_insert_with(|| (set, Vec::new()));
                all.extend(owners);
                continue;
            }
            for member in set.related("HasProperties") {
                match by_name.get(&name(member)) {
                    Some(_) => self.duplicates.push(member),
                    None => {
                        by_name.insert(name(member), member);
                        members.push(member);
                    }
                }
            }
            let message = "is merged with another set of this name on its object";
            editor.note(Effect::Converted, title, message, set);
            self.detach(set, owners);
        }
        self.adopted.extend(&members);
        if members.len() > own_count {
            let members = references(members.into_iter().map(number));
            let merged = Record::of(sets[0]).with("HasProperties", members);
            self.change(editor, sets[0], merged, owners);
        }
    }

    /// Changes a set for some owners. If it has others, these get a copy.
    fn change(
        &mut self,
        editor: &mut Editor,
        set: Instance<'m>,
        new: Record,
        some: &[Instance<'m>],
    ) {
        let count = (self.owner_counts.entry(set)).or_insert_with(|| owners(set).len());
        if *count == some.len() {
            editor.replace(set, new);
        } else {
            let copy = editor.add_rooted(set, new);
            attach(editor, set, copy, some);
            self.detach(set, some);
        }
    }

    fn detach(&mut self, set: Instance<'m>, owners: &[Instance<'m>]) {
        let entry = self.detached.entry(number(set));
        let (_, gone) = entry.or_insert_with(|| (set, FxHashSet::default()));
        gone.extend(owners.iter().copied().map(number));
    }

    /// Takes the owners out of the relationships, and removes what is then unused.
    fn finish(self, editor: &mut Editor) {
        const MESSAGE: &str = "is folded into a merged set";
        let mut of_types = FxHashMap::<_, FxHashSet<_>>::default();
        for &(set, ref gone) in self.detached.values() {
            let mut is_used = false;
            for user in set.referrers() {
                if gone.contains(&number(user)) {
                    of_types.entry(user).or_default().insert(number(set));
                } else if !user.is_a("IfcRelDefinesByProperties")
                    || !(user.related("RelatedObjects")).any(|one| gone.contains(&number(one)))
                    || retain(editor.edit(user).value("RelatedObjects"), |one| {
                        !gone.contains(&one)
                    })
                {
                    is_used = true;
                } else {
                    editor.fold(user, MESSAGE);
                }
            }
            if !is_used {
                editor.fold(set, MESSAGE);
            }
        }
        for (owner, sets) in of_types {
            let own = editor.edit(owner).value("HasPropertySets");
            if !retain(own, |set| !sets.contains(&set)) {
                *own = Value::Unset;
            }
        }
        let mut seen = self.adopted;
        for property in self.duplicates.into_iter().filter(|&one| seen.insert(one)) {
            if property.referrers().all(|user| editor.is_removed(user)) {
                editor.fold(property, MESSAGE);
            }
        }
    }
}

/// The second quantity of a name goes into a second set. Quantity sets may share a name, so nothing is renamed.
fn split_quantity_sets(editor: &mut Editor) {
    for set in editor.all("IfcElementQuantity") {
        let mut counts = FxHashMap::<_, usize>::default();
        let mut layers = Vec::<Vec<u64>>::new();
        let mut seen = FxHashSet::default();
        for quantity in set.related("Quantities").filter(|&one| seen.insert(one)) {
            let count = counts.entry(name(quantity)).or_default();
            layers.resize(layers.len().max(*count + 1), Vec::new());
            layers[*count].push(number(quantity));
            *count += 1;
        }
        if layers.len() < 2 {
            continue;
        }
        let moved: FxHashSet<_> = layers[1..].iter().flatten().collect();
        retain(editor.edit(set).value("Quantities"), |one| {
            !moved.contains(&one)
        });
        let owners = owners(set);
        let blank = Record::of(set).with("Quantities", Value::Unset);
        for layer in layers.drain(1..) {
            let further = blank.clone().with("Quantities", references(layer));
            let further = editor.add_rooted(set, further);
            attach(editor, set, further, &owners);
        }
        editor.converted(
            set,
            "is split, so that no set has two quantities of one name",
        );
    }
}
