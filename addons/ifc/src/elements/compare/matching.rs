//! Pairs the elements of two models by their keys.

use std::collections::VecDeque;

use express_runtime::{Instance, Model};
use rustc_hash::FxHashMap;

use super::change::{Comparison, ElementAction, ElementChange};
use super::side::{Side, key_of};
use crate::elements::kinds::{Kind, is_ifc};

/// Lists the elements that were added, removed or changed.
///
/// In IFC these are products, types, groups and the project, matched by their GlobalIds. Renumbering, other units, owner
/// histories, and new GlobalIds on sets and relationships are no change. In any other schema they are the instances with a
/// UNIQUE key, each with all that it refers to; what belongs to none of those is matched by its content.
///
/// ```
/// # let old = express_evaluator::open("../../schemas/models/columns_4.ifc")?;
/// use express_ifc::IfcModel;
///
/// let mut new = old.clone();
/// let column = new.instances_of("IfcColumn")?.next().ok_or("no column")?.id();
/// new.set_property(column, "Pset_ColumnCommon", "FireRating", "R90")?;
///
/// let comparison = express_ifc::compare(&old, &new);
/// let [change] = comparison.changes() else { panic!("only that column has changed") };
/// assert_eq!(change.differences()[0].what(), "Pset_ColumnCommon.FireRating");
/// assert_eq!(change.differences()[0].new_value(), Some("R90"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn compare<S, T>(old: &Model<S>, new: &Model<T>) -> Comparison {
    let mut result = Comparison::default();
    let [from, to] = [old.schema().name(), new.schema().name()];
    if from != to {
        let effect = "what these versions write differently shows as a change";
        result
            .warnings
            .push(format!("the models are of {from} and {to}, so {effect}"));
    }
    let mut sides = [Side::new(old), Side::new(new)];
    let keyed = [
        with_keys(old.instances(), &mut sides[0], "old", &mut result.warnings),
        with_keys(new.instances(), &mut sides[1], "new", &mut result.warnings),
    ];
    hash_shapes(&mut sides, &keyed);
    pair_up(keyed, Some(&mut sides), &mut result);
    if !is_ifc(old.schema()) || !is_ifc(new.schema()) {
        let rest = [
            without_keys(old, &mut sides[0]),
            without_keys(new, &mut sides[1]),
        ];
        pair_up(rest, None, &mut result);
    }
    result
        .changes
        .sort_by(|a, b| (a.action, &a.key).cmp(&(b.action, &b.key)));
    result
}

/// Instances, each with the digest by which it is matched.
type Subjects<'m> = Vec<(u64, Instance<'m>)>;

/// Hashing the geometry is most of the work, so the two models get a thread each.
fn hash_shapes<'m>([old, new]: &mut [Side<'m>; 2], [before, after]: &[Subjects<'m>; 2]) {
    if express_runtime::threads() == 1 {
        return;
    }
    let hash = |side: &mut Side<'m>, subjects: &Subjects<'m>| {
        side.hash_shapes(subjects.iter().map(|&(_, element)| element))
    };
    std::thread::scope(|scope| {
        // If no thread can be started, those shapes are hashed when they are compared.
        _ = std::thread::Builder::new().spawn_scoped(scope, || hash(old, before));
        hash(new, after);
    });
}

fn with_keys<'m>(
    instances: impl Iterator<Item = Instance<'m>>,
    side: &mut Side<'m>,
    which: &str,
    warnings: &mut Vec<String>,
) -> Subjects<'m> {
    let keyed = instances.filter(|&instance| Kind::of(instance).identity.is_some());
    let mut subjects = Vec::from_iter(keyed.map(|instance| (side.digests.of(instance), instance)));
    // The digest of a cycle depends on where it is entered, so the order must not depend on the numbers.
    subjects.sort_by_key(|&(digest, _)| digest);
    let mut repeats = subjects.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    if let Some(first) = repeats.next() {
        let count = repeats.count() + 1;
        let example = format!("{} in {}", key_of(first[1].1), first[1].1);
        let fault = format!("the {which} model repeats a key in {count} of its instances");
        warnings.push(format!(
            "{fault}, such as {example}; those are paired in the files' order"
        ));
    }
    subjects
}

/// The instances that belong to no keyed one: those without referrers, and one of each remaining cycle.
fn without_keys<'m, S>(model: &'m Model<S>, side: &mut Side<'m>) -> Subjects<'m> {
    let (keyed, others): (Vec<_>, Vec<_>) = model
        .instances()
        .partition(|&one| Kind::of(one).identity.is_some());
    for instance in keyed {
        let kind = Kind::of(instance);
        kind.reference_fields()
            .for_each(|field| _ = side.digests.of_field(instance, field));
    }
    let roots = others.iter().filter(|one| one.referrers().next().is_none());
    let mut subjects = Vec::new();
    for &instance in roots.chain(&others) {
        if !side.digests.has_seen(instance) {
            subjects.push((side.digests.of(instance), instance));
        }
    }
    subjects
}

/// Without `sides`, two instances with one digest are equal.
fn pair_up<'m>(
    [old, new]: [Subjects<'m>; 2],
    mut sides: Option<&mut [Side<'m>; 2]>,
    result: &mut Comparison,
) {
    let mut waiting: FxHashMap<u64, VecDeque<Instance>> = FxHashMap::default();
    for &(digest, instance) in &old {
        waiting.entry(digest).or_default().push_back(instance);
    }
    for (digest, after) in new {
        let Some(before) = waiting.get_mut(&digest).and_then(VecDeque::pop_front) else {
            result
                .changes
                .push(change(ElementAction::Added, after, [None, Some(after)]));
            continue;
        };
        let differences = sides
            .as_mut()
            .map(|[old, new]| old.differences(before, new, after));
        match differences.filter(|all| !all.is_empty()) {
            None => result.unchanged += 1,
            Some(differences) => result.changes.push(ElementChange {
                differences,
                ..change(ElementAction::Changed, after, [Some(before), Some(after)])
            }),
        }
    }
    for (digest, _) in old {
        for gone in waiting.remove(&digest).unwrap_or_default() {
            result
                .changes
                .push(change(ElementAction::Removed, gone, [Some(gone), None]));
        }
    }
}

fn change(
    action: ElementAction,
    instance: Instance<'_>,
    both: [Option<Instance<'_>>; 2],
) -> ElementChange {
    let entities = Vec::from_iter(instance.entities().map(|entity| entity.name()));
    ElementChange {
        action,
        key: key_of(instance),
        entity: entities.join("+"),
        name: instance.text("Name").map(str::to_owned),
        numbers: both.map(|one| one.map(|one| one.id().number())),
        differences: Vec::new(),
    }
}
