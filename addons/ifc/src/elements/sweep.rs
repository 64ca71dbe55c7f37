//! Garbage collection for a removal: finds the parts of the removed instances, the links that lose an end, and
//! everything that only they used.

use std::iter::Peekable;

use express_runtime::{AttributeInfo, Instance};
use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::{Class, Kind, Tie, class_of, headed};
use crate::error::{Error, Result};

/// A program creates these once and assigns them later, so an edit keeps them when they become unused.
const DEFINITIONS: [&str; 6] = [
    "IfcTypeObject",
    "IfcMaterial",
    "IfcMaterialDefinition",
    "IfcMaterialLayerSet",
    "IfcMaterialList",
    "IfcProfileDef",
];

#[derive(Default)]
pub(super) struct Sweep<'m> {
    spares_definitions: bool,
    doomed: FxHashSet<Instance<'m>>,
    queue: Vec<Instance<'m>>,
    /// The users of each instance that is still in use, from the first that is not doomed. Each is passed once, so both one
    /// small edit and the removal of all users take linear time.
    users: FxHashMap<Instance<'m>, Peekable<Box<dyn Iterator<Item = Instance<'m>> + 'm>>>,
    /// The references that remain in an attribute of a referrer.
    remaining: FxHashMap<(Instance<'m>, AttributeInfo), FxHashSet<Instance<'m>>>,
    /// Instances that stay, but have lost a user.
    weakened: Vec<Instance<'m>>,
    /// Pairs of an instance that stays and a doomed one that it requires.
    conflicts: Vec<(Instance<'m>, Instance<'m>)>,
}

/// The parts, openings and ports of an object, one level down.
pub(super) fn dependants(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let links = headed(object).filter(|(_, tie)| matches!(tie, Tie::Part | Tie::Feature));
    links.flat_map(|(link, _)| Kind::of(link).members_of(link))
}

impl<'m> Sweep<'m> {
    pub fn new(spares_definitions: bool) -> Self {
        Self {
            spares_definitions,
            ..Self::default()
        }
    }

    pub fn doom(&mut self, instance: Instance<'m>) {
        if self.doomed.insert(instance) {
            self.queue.push(instance);
        }
    }

    pub fn doom_if_unused(&mut self, instance: Instance<'m>) {
        if self.is_collectable(instance) && !self.is_used(instance) {
            self.doom(instance);
        } else {
            self.weakened.push(instance);
        }
    }

    /// Returns the instances to remove, sorted by number.
    pub fn finish(mut self) -> Result<Vec<Instance<'m>>> {
        let mut checked = FxHashSet::default();
        while !self.queue.is_empty() {
            while let Some(instance) = self.queue.pop() {
                self.follow(instance);
            }
            checked.clear();
            for instance in std::mem::take(&mut self.weakened) {
                if !self.doomed.contains(&instance) && checked.insert(instance) {
                    self.check_needs(instance);
                }
            }
        }
        let mut conflicts = self.conflicts.iter();
        if let Some((stays, goes)) = conflicts.find(|(stays, _)| !self.doomed.contains(stays)) {
            return Err(Error::new(format!(
                "{stays} is still in use, and is not valid without {goes}"
            )));
        }
        let mut all = Vec::from_iter(self.doomed);
        all.sort_unstable_by_key(|instance| instance.id().number());
        Ok(all)
    }

    fn follow(&mut self, gone: Instance<'m>) {
        let kind = Kind::of(gone);
        if kind.class == Class::Object {
            dependants(gone).for_each(|part| self.doom(part));
        }
        for referrer in gone.referrers() {
            if !self.doomed.contains(&referrer) {
                self.take_from(referrer, gone);
            }
        }
        let mut used = Vec::from_iter(kind.uses(gone));
        let members = kind.members_of(gone);
        if kind.tie() == Some(Tie::Attachment) {
            // IFC2X3's annotations are styled items that hold their own geometry.
            members.for_each(|member| {
                if !self.doomed.contains(&member) && !kind.has_many_members {
                    self.doom_if_unused(member);
                }
            });
        } else {
            used.extend(members);
        }
        for target in used {
            if !self.doomed.contains(&target) && class_of(target) != Class::Context {
                self.doom_if_unused(target);
            }
        }
    }

    /// An attached style or property set does not count as a user.
    fn is_used(&mut self, instance: Instance<'m>) -> bool {
        let mut users = self.users.remove(&instance).unwrap_or_else(|| {
            let users = instance.referrers().filter(move |&referrer| {
                let kind = Kind::of(referrer);
                kind.tie() != Some(Tie::Attachment) || !kind.has_member(referrer, instance)
            });
            (Box::new(users) as Box<dyn Iterator<Item = _>>).peekable()
        });
        while users.next_if(|user| self.doomed.contains(user)).is_some() {}
        let is_used = users.peek().is_some();
        if is_used {
            self.users.insert(instance, users);
        }
        is_used
    }

    fn is_collectable(&self, instance: Instance<'m>) -> bool {
        let is_kept = match class_of(instance) {
            Class::Object => !instance.is_a("IfcTypeObject"),
            class => class == Class::Context,
        };
        let is_spared =
            self.spares_definitions && DEFINITIONS.iter().any(|entity| instance.is_a(entity));
        !is_kept && !is_spared
    }

    /// Handles a reference to a doomed instance: it is dropped, dooms the referrer too, or is a conflict.
    fn take_from(&mut self, referrer: Instance<'m>, gone: Instance<'m>) {
        let kind = Kind::of(referrer);
        for field in kind.reference_fields() {
            let all = || referrer.related_by(field.info).collect();
            let remaining = self
                .remaining
                .entry((referrer, field.info))
                .or_insert_with(all);
            if !remaining.remove(&gone) || !remaining.is_empty() {
                continue;
            }
            // IFC2X3 lets a space boundary lack its element, but only a virtual one.
            let is_end = Some(field.info) == kind.members || field.info.name().starts_with("Relat");
            match kind.tie() {
                Some(_) if is_end || !field.info.is_optional() => self.doom(referrer),
                _ if field.info.is_optional() => {}
                _ => self.conflicts.push((referrer, gone)),
            }
        }
    }

    /// An object whose required inverse becomes empty is removed too, such as an empty group in IFC2X3.
    fn check_needs(&mut self, instance: Instance<'m>) {
        let kind = Kind::of(instance);
        // A WHERE rule ties an axis to its grid.
        let grids = ["PartOfU", "PartOfV", "PartOfW"].map(|name| instance.attribute(name));
        for &inverse in kind.needs.iter().chain(grids.iter().flatten()) {
            let referrers = || instance.related_by(inverse);
            if let Some(first) = referrers().next()
                && referrers().all(|referrer| self.doomed.contains(&referrer))
            {
                match kind.class {
                    Class::Object => self.doom(instance),
                    _ => self.conflicts.push((instance, first)),
                }
            }
        }
    }
}
