//! Finds the instances without a key that two overlapping models both have, so that a merge does not repeat them.

use std::collections::VecDeque;

use express_runtime::{Instance, Model};
use rustc_hash::{FxHashMap, FxHashSet};

use super::twins::Twins;
use crate::elements::kinds::{Class, Kind, Tie, class_of, is_ifc};

/// Whether nothing uses an instance. Exporters leave such geometry behind, in every revision.
fn is_orphan(instance: Instance<'_>) -> bool {
    let is_attached = |link: Instance<'_>| {
        let kind = Kind::of(link);
        kind.tie() == Some(Tie::Attachment) && kind.has_member(link, instance)
    };
    matches!(class_of(instance), Class::Other | Class::Placement)
        && instance.referrers().all(is_attached)
}

fn uses(instance: Instance<'_>) -> Vec<Instance<'_>> {
    Kind::of(instance).uses(instance).collect()
}

impl<'s, 't, S> Twins<'s, 't, S> {
    /// Matches the instances without a key, given the `shared` ones that have a twin by their key. Returns the new matches.
    pub fn match_duplicates<T>(
        &mut self,
        source: &'s Model<T>,
        shared: &[Instance<'s>],
    ) -> Vec<Instance<'s>> {
        let mut claimed = FxHashSet::from_iter(shared.iter().filter_map(|&one| self.of(one)));
        if is_ifc(source.schema()) {
            let is_element =
                |one: &Instance| class_of(*one) == Class::Object && !one.is_a("IfcProject");
            if !shared.iter().any(is_element) {
                return Vec::new();
            }
            let own = source.instances().filter(|&one| is_orphan(one));
            let others = self.target.instances().filter(|&one| is_orphan(one));
            return self.match_equals(own, others, &mut claimed);
        }
        // What describes a shared part, such as its category or its shape, refers to it and has no key of its own.
        let mut all = shared.to_vec();
        let mut next = 0;
        while let Some(&instance) = all.get(next) {
            if let Some(twin) = self.of(instance) {
                all.extend(self.match_equals(uses(instance), uses(twin), &mut claimed));
                all.extend(self.match_equals(instance.referrers(), twin.referrers(), &mut claimed));
            }
            next += 1;
        }
        all.split_off(shared.len())
    }

    /// Pairs instances of equal content, in order. Each of the target is `claimed` by at most one of the source.
    fn match_equals(
        &mut self,
        own: impl IntoIterator<Item = Instance<'s>>,
        others: impl IntoIterator<Item = Instance<'t>>,
        claimed: &mut FxHashSet<Instance<'t>>,
    ) -> Vec<Instance<'s>> {
        let mut candidates: FxHashMap<u64, VecDeque<Instance<'t>>> = FxHashMap::default();
        for other in others.into_iter().filter(|other| !claimed.contains(other)) {
            let digest = self.target_digests.of(other);
            candidates.entry(digest).or_default().push_back(other);
        }
        let mut matched = Vec::new();
        for instance in own {
            if candidates.is_empty() || self.of(instance).is_some() {
                continue;
            }
            let Some(equals) = candidates.get_mut(&self.source_digests.of(instance)) else {
                continue;
            };
            if let Some(twin) =
                std::iter::from_fn(|| equals.pop_front()).find(|&twin| claimed.insert(twin))
            {
                // The digest of an instance with a key covers only that key.
                if Kind::of(instance).identity.is_some() {
                    self.warn_if_different(instance, twin);
                }
                self.known.insert(instance, Some(twin));
                self.has_duplicates = true;
                matched.push(instance);
            }
        }
        matched
    }
}
