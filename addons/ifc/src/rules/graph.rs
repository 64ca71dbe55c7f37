//! Searches along references, each in time linear in what it visits. They read references as written, whether or not
//! those fit their types.

use express_runtime::{AttributeInfo, AttributeKind, EntityInfo, Instance, Model, ValueType};
use rustc_hash::{FxHashMap, FxHashSet};

use super::by_number::InstanceSet;

/// Follows every explicit attribute and some inverses, and goes no further than the instances of one entity.
pub(super) struct Descent<'a, 'm> {
    model: &'m Model,
    inverses: &'a [&'a str],
    last: Option<EntityInfo>,
    followed: FxHashMap<EntityInfo, Followed>,
    /// Those that one of the inverses met so far is not empty for. They are few, and the others are spared the look-ups.
    referred: InstanceSet,
    met_inverses: FxHashSet<(EntityInfo, &'static str)>,
    pub visited: InstanceSet,
}

#[derive(Default)]
struct Followed {
    explicit: Vec<AttributeInfo>,
    inverse: Vec<AttributeInfo>,
}

impl<'a, 'm> Descent<'a, 'm> {
    pub fn new(model: &'m Model, inverses: &'a [&'a str], last: &str) -> Self {
        Self {
            model,
            inverses,
            last: model.schema().entity(last),
            followed: FxHashMap::default(),
            referred: InstanceSet::for_model(model),
            met_inverses: FxHashSet::default(),
            visited: InstanceSet::for_model(model),
        }
    }

    /// Shows `visit` each instance that no earlier call has reached.
    pub fn run(
        &mut self,
        starts: impl IntoIterator<Item = Instance<'m>>,
        mut visit: impl FnMut(Instance<'m>),
    ) {
        let mut pending = Vec::new();
        for start in starts {
            pending.extend(self.visited.insert(start).then_some(start));
            while let Some(instance) = pending.pop() {
                visit(instance);
                for entity in instance.entities() {
                    self.follow(instance, entity, &mut pending);
                }
            }
        }
    }

    fn follow(
        &mut self,
        instance: Instance<'m>,
        entity: EntityInfo,
        pending: &mut Vec<Instance<'m>>,
    ) {
        let Some(Followed { explicit, inverse }) = self.followed.get(&entity) else {
            let followed = self.meet(entity);
            self.followed.insert(entity, followed);
            return self.follow(instance, entity, pending);
        };
        let is_referred = !inverse.is_empty() && self.referred.contains(instance);
        let mut follow_all = |attributes: &[AttributeInfo]| {
            for &attribute in attributes {
                for next in instance.related_by(attribute) {
                    if self.visited.insert(next) {
                        pending.push(next);
                    }
                }
            }
        };
        follow_all(explicit);
        if is_referred {
            follow_all(inverse);
        }
    }

    fn meet(&mut self, entity: EntityInfo) -> Followed {
        let mut followed = Followed::default();
        if self.last.is_some_and(|last| entity.is_a(last)) {
            return followed;
        }
        for attribute in entity.attributes() {
            let is_named = |name: &&str| name.eq_ignore_ascii_case(attribute.name());
            if attribute.kind() == AttributeKind::Explicit && may_refer(attribute.value_type()) {
                followed.explicit.push(attribute);
            } else if let Some((referrer, role)) = attribute.inverse_of()
                && self.inverses.iter().any(is_named)
            {
                followed.inverse.push(attribute);
                if self.met_inverses.insert((referrer, role.name())) {
                    let referrers = self
                        .model
                        .instances_of(referrer.name())
                        .into_iter()
                        .flatten();
                    for target in referrers.flat_map(|referrer| referrer.related_by(role)) {
                        self.referred.insert(target);
                    }
                }
            }
        }
        followed
    }
}

/// False for numbers, texts and lists of them, which are most of a model's values.
fn may_refer(ty: ValueType) -> bool {
    match ty.resolved() {
        ValueType::Aggregate(aggregate) => match aggregate.element().resolved() {
            // A list of lists is looked into only as far as IFC's lists of points go.
            ValueType::Aggregate(inner) => !is_plain(inner.element()),
            element => !is_plain(element),
        },
        single => !is_plain(single),
    }
}

fn is_plain(ty: ValueType) -> bool {
    use ValueType::{Boolean, Integer, Logical, Number, Real, String};
    matches!(
        ty.resolved(),
        Boolean | Integer | Logical | Number | Real | String(_)
    )
}

/// The nearest instances of an entity that refer to any of `items`, directly or not.
pub(super) fn holders<'m>(items: Vec<Instance<'m>>, entity: &str) -> Vec<Instance<'m>> {
    let mut visited = InstanceSet::default();
    let mut pending = items;
    let mut found = Vec::new();
    while let Some(item) = pending.pop() {
        for holder in item.referrers().filter(|&holder| visited.insert(holder)) {
            if holder.is_a(entity) {
                found.push(holder);
            } else {
                pending.push(holder);
            }
        }
    }
    found
}

/// The instances at the end of a path of attributes such as `IsNestedBy.RelatedObjects`, in order.
pub(super) fn linked<'m>(starts: Vec<Instance<'m>>, path: &str) -> Vec<Instance<'m>> {
    path.split('.').fold(starts, |instances, attribute| {
        let mut next = Vec::new();
        for instance in instances {
            next.extend(instance.related(attribute));
        }
        next
    })
}

/// The instances that `starts` lead to by following a path of attributes once or more.
pub(super) fn reached<'m>(starts: Vec<Instance<'m>>, path: &str) -> Vec<Instance<'m>> {
    let mut visited = InstanceSet::default();
    let mut pending = starts;
    let mut found = Vec::new();
    while let Some(instance) = pending.pop() {
        let mut next = linked(vec![instance], path);
        next.retain(|&next| visited.insert(next));
        found.extend(&next);
        pending.extend(next);
    }
    found
}

/// Those of `instances` that a path of attributes, followed once or more among them, leads back to.
pub(super) fn on_cycles<'m>(instances: &[Instance<'m>], path: &str) -> Vec<Instance<'m>> {
    let places: FxHashMap<_, _> = instances.iter().map(|one| one.id()).zip(0..).collect();
    let successors: Vec<Vec<usize>> = (instances.iter())
        .map(|&instance| linked(vec![instance], path))
        .map(|next| {
            next.iter()
                .filter_map(|next| places.get(&next.id()).copied())
                .collect()
        })
        .collect();
    let is_cycle = |component: &Vec<usize>| {
        component.len() > 1 || successors[component[0]].contains(&component[0])
    };
    let cycles = strong_components(&successors).into_iter().filter(is_cycle);
    cycles.flatten().map(|place| instances[place]).collect()
}

/// Kosaraju's algorithm, without recursion.
fn strong_components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (from, targets) in successors.iter().enumerate() {
        targets.iter().for_each(|&to| predecessors[to].push(from));
    }
    let finished = postorders(successors, 0..successors.len()).concat();
    postorders(&predecessors, finished.into_iter().rev())
}

/// The nodes of each tree of a depth-first search, children first.
fn postorders(edges: &[Vec<usize>], roots: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
    let mut is_seen = vec![false; edges.len()];
    let mut enter = |node: usize| {
        (!std::mem::replace(&mut is_seen[node], true)).then(|| (node, edges[node].iter()))
    };
    let mut trees = Vec::new();
    for root in roots {
        let mut stack = Vec::from_iter(enter(root));
        let mut tree = Vec::new();
        while let Some((node, rest)) = stack.last_mut() {
            if let Some(child) = rest.find_map(|&next| enter(next)) {
                stack.push(child);
            } else {
                tree.push(*node);
                stack.pop();
            }
        }
        trees.extend((!tree.is_empty()).then_some(tree));
    }
    trees
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_node_between_two_cycles_is_on_neither() {
        let successors = [vec![1], vec![0, 2], vec![3], vec![4], vec![3]];
        let mut components = super::strong_components(&successors);
        components.iter_mut().for_each(|nodes| nodes.sort());
        assert_eq!(components, [vec![0, 1], vec![2], vec![3, 4]]);
    }
}
