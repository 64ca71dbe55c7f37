//! Collects the instances to copy: it walks from the chosen ones along references and links, and stops at what the
//! target already has.

use express_runtime::{AnyId, Bound, Instance, ValueType};
use rustc_hash::{FxHashMap, FxHashSet};

use super::copy::{Fold, Plan};
use super::twins::Twins;
use crate::checked;
use crate::elements::instance_map::InstanceMap;
use crate::elements::kinds::{Class, Kind, Tie, class_of, is_spatial, memberships};
use crate::elements::placement::{Chains, Placement};
use crate::error::Result;
use crate::relations::one;

/// Why an instance is taken.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Extent {
    /// Something needs it, as a wall needs its storey.
    #[default]
    Needed,
    /// It was asked for, so its parts and contents come too.
    Whole,
}

pub(super) struct Selection<'s, 't, S> {
    pub twins: Twins<'s, 't, S>,
    /// Whether an element brings its storey and the assemblies that it is part of.
    pub brings_wholes: bool,
    /// Whether the source's project is copied, with its units and its place on the map.
    pub brings_project: bool,
    taken: InstanceMap<Extent>,
    /// The keys of `taken`.
    copies: Vec<Instance<'s>>,
    queue: Vec<Instance<'s>>,
    /// Links that are copied only if both ends are present.
    undecided: Vec<Instance<'s>>,
    /// Placements whose parent might not be copied.
    placements: Vec<Instance<'s>>,
    /// Instances with required inverses.
    needy: Vec<Instance<'s>>,
    hosts: FxHashMap<Instance<'s>, AnyId>,
    twin_members: FxHashSet<(Instance<'s>, Instance<'s>)>,
    chains: Chains<'s>,
    folds: Vec<Fold<'s>>,
}

impl<'s, 't, S> Selection<'s, 't, S> {
    pub fn new(twins: Twins<'s, 't, S>, brings_project: bool) -> Self {
        Self {
            twins,
            brings_wholes: brings_project,
            brings_project,
            taken: InstanceMap::default(),
            copies: Vec::new(),
            queue: Vec::new(),
            undecided: Vec::new(),
            placements: Vec::new(),
            needy: Vec::new(),
            hosts: FxHashMap::default(),
            twin_members: FxHashSet::default(),
            chains: Chains::default(),
            folds: Vec::new(),
        }
    }

    pub fn is_taken(&self, instance: Instance<'s>) -> bool {
        self.taken.contains(instance)
    }

    fn is_present(&mut self, instance: Instance<'s>) -> bool {
        self.is_taken(instance)
            || self.hosts.contains_key(&instance)
            || self.twins.of(instance).is_some()
    }

    pub fn take(&mut self, instance: Instance<'s>, extent: Extent) {
        if self
            .taken
            .get(instance)
            .is_some_and(|known| known >= extent)
            || self.hosts.contains_key(&instance)
        {
            return;
        }
        if let Some(host) = self.twins.host(instance) {
            self.hosts.insert(instance, host.id());
        } else if self.twins.of(instance).is_none() {
            self.take_alone(instance, extent);
            self.queue.push(instance);
        }
    }

    /// Takes an instance without following its references and links.
    pub fn take_alone(&mut self, instance: Instance<'s>, extent: Extent) {
        if self.taken.insert(instance, extent) {
            self.copies.push(instance);
        }
    }

    /// Takes an instance that was asked for; a link comes with all its ends.
    pub fn take_whole(&mut self, instance: Instance<'s>) {
        self.take(instance, Extent::Whole);
        let kind = Kind::of(instance);
        if kind.tie().is_some() {
            for end in kind.uses(instance).chain(kind.members_of(instance)) {
                self.take(end, Extent::Needed);
                self.adopt(instance, end);
            }
        }
    }

    /// Adds the twin of `member` to a link, unless it already has a link of that kind in the target.
    pub fn adopt(&mut self, link: Instance<'s>, member: Instance<'s>) {
        let twin = self
            .twins
            .of(member)
            .filter(|_| class_of(member) == Class::Object);
        if twin.is_some_and(|twin| self.twins.lacks(twin, link)) {
            self.twin_members.insert((link, member));
            self.take(link, Extent::Needed);
        }
    }

    pub fn consider(&mut self, link: Instance<'s>) {
        self.undecided.push(link);
    }

    /// Runs the walk to its fixed point. Decisions that depend on what else is taken are made last.
    pub fn complete(&mut self) -> Result<()> {
        loop {
            if let Some(instance) = self.queue.pop() {
                self.follow_references(instance)?;
                self.follow_links(instance);
            } else if !self.undecided.is_empty() {
                let mut seen = FxHashSet::default();
                let mut links = std::mem::take(&mut self.undecided);
                links.retain(|&link| seen.insert(link));
                links.into_iter().for_each(|link| self.decide(link));
            } else if let Some(instance) = self.needy.pop() {
                self.satisfy(instance);
            } else if let Some(placement) = self.placements.pop() {
                self.anchor(placement);
            } else {
                return Ok(());
            }
        }
    }

    fn follow_references(&mut self, instance: Instance<'s>) -> Result<()> {
        let kind = Kind::of(instance);
        let is_relative = kind.class == Class::Placement
            && one(instance, "PlacementRelTo").is_some()
            && Placement::of_local(instance).is_some();
        if is_relative {
            self.placements.push(instance);
            return Ok(());
        }
        let is_connection = kind.tie() == Some(Tie::Connection);
        for field in kind.reference_fields() {
            if kind.has_many_members && Some(field.info) == kind.members {
                continue;
            }
            for target in checked::intact(instance, field.info)?.references() {
                if !(is_connection && matches!(class_of(target), Class::Object | Class::Link(_))) {
                    self.take(target, Extent::Needed);
                }
            }
        }
        if !kind.needs.is_empty() || kind.class == Class::Owned {
            self.needy.push(instance);
        }
        Ok(())
    }

    fn follow_links(&mut self, instance: Instance<'s>) {
        match class_of(instance) {
            // Their referrers are most of the model, and none of those belongs to them.
            Class::History => return,
            Class::Context => {
                let operations = instance.related("HasCoordinateOperation");
                for operation in operations {
                    if self.brings_project {
                        self.take(operation, Extent::Needed);
                    }
                }
                return;
            }
            _ => {}
        }
        let is_whole = self.taken.get(instance) == Some(Extent::Whole);
        for link in instance.referrers() {
            let kind = Kind::of(link);
            match kind.tie() {
                None => {}
                Some(Tie::Connection) => self.consider(link),
                Some(tie) if kind.has_member(link, instance) => {
                    // An opening needs its wall, which may have its shape in its parts.
                    let host = kind.head_of(link).filter(|_| tie == Tie::Feature);
                    if let Some(host) = host.filter(|&host| !self.is_taken(host)) {
                        self.take(host, Extent::Whole);
                    }
                    match self.brings_head(instance, tie) {
                        true => self.take(link, Extent::Needed),
                        false => self.consider(link),
                    }
                }
                Some(Tie::Attachment) => {}
                Some(tie) if tie == Tie::Feature || (is_whole && tie != Tie::Filling) => {
                    for member in kind.members_of(link) {
                        self.take(member, Extent::Whole);
                    }
                    self.consider(link);
                }
                Some(_) => self.consider(link),
            }
        }
    }

    fn brings_head(&self, member: Instance<'s>, tie: Tie) -> bool {
        match tie {
            Tie::Attachment | Tie::Group => true,
            // A door that is in no storey has one through its wall.
            Tie::Filling => {
                self.brings_wholes
                    && memberships(member).all(|(_, tie)| !matches!(tie, Tie::Content | Tie::Part))
            }
            // A storey is valid only within a building, and so on up to the project.
            Tie::Part if is_spatial(member) => true,
            _ => self.brings_wholes,
        }
    }

    fn decide(&mut self, link: Instance<'s>) {
        let kind = Kind::of(link);
        if kind.tie() == Some(Tie::Connection) {
            return self.decide_connection(link, &kind);
        }
        let Some(head) = kind.head_of(link).filter(|&head| self.is_present(head)) else {
            return;
        };
        let is_new = self.is_taken(head);
        for member in kind.members_of(link) {
            if self.is_taken(member) {
                self.take(link, Extent::Needed);
            } else if is_new {
                self.adopt(link, member);
            }
        }
    }

    fn decide_connection(&mut self, link: Instance<'s>, kind: &Kind) {
        let mut has_new_end = false;
        for field in kind.reference_fields() {
            let ends = link
                .related_by(field.info)
                .filter(|&end| class_of(end) == Class::Object);
            let ends = Vec::from_iter(ends);
            has_new_end |= ends.iter().any(|&end| self.is_taken(end));
            // Each is looked up, since the copy refers to all that have a twin.
            let present = ends.iter().filter(|&&end| self.is_present(end)).count();
            if !ends.is_empty() && present == 0 {
                return;
            }
        }
        if has_new_end || self.twins.equal(link).is_none() {
            self.take(link, Extent::Needed);
        }
    }

    /// Takes as many referrers as each required inverse asks for.
    fn satisfy(&mut self, instance: Instance<'s>) {
        // A WHERE rule ties an axis to its grid.
        for inverse in ["PartOfU", "PartOfV", "PartOfW"] {
            instance
                .related(inverse)
                .for_each(|grid| self.take(grid, Extent::Needed));
        }
        for &inverse in &Kind::of(instance).needs {
            let least = match inverse.value_type() {
                ValueType::Aggregate(list) if let Bound::Fixed(least) = list.bounds().0 => {
                    least.max(1) as usize
                }
                _ => 1,
            };
            let present = instance
                .related_by(inverse)
                .filter(|&user| self.is_present(user));
            let missing = least - present.take(least).count();
            let absent = instance
                .related_by(inverse)
                .filter(|&user| !self.is_present(user));
            for user in Vec::from_iter(absent.take(missing)) {
                self.take(user, Extent::Needed);
                let kind = Kind::of(user);
                let is_member = kind.has_member(user, instance);
                let ends = kind
                    .uses(user)
                    .chain(kind.members_of(user).take(usize::from(!is_member)));
                ends.filter(|_| kind.tie().is_some())
                    .for_each(|end| self.take(end, Extent::Needed));
            }
        }
    }

    /// If the parent of a placement is not copied, composes the two so that the world position is kept.
    fn anchor(&mut self, placement: Instance<'s>) {
        let (Some(parent), Some(local)) = (
            one(placement, "PlacementRelTo"),
            Placement::of_local(placement),
        ) else {
            return;
        };
        let is_present = |other| self.taken.contains(other) || self.twins.of(other).is_some();
        let base = self.chains.resolve(parent, is_present);
        base.anchor
            .into_iter()
            .for_each(|anchor| self.take(anchor, Extent::Needed));
        let position = Some(base.position.then(&local)).filter(|&new| new != local);
        if position.is_none() {
            placement
                .related("RelativePlacement")
                .for_each(|axes| self.take(axes, Extent::Needed));
        }
        if base.anchor != Some(parent) {
            self.folds.push(Fold {
                placement,
                anchor: base.anchor,
                position,
            });
        }
        if !Kind::of(placement).needs.is_empty() {
            self.needy.push(placement);
        }
    }

    pub fn into_plan(self) -> Plan<'s> {
        let mut copies = self.copies;
        copies.sort_by_cached_key(|instance| instance.id().number());
        let has_used_id = |&&one: &&Instance<'s>| {
            Kind::of(one).is_rooted && self.twins.by_global_id(one).is_some()
        };
        let mut hosts = Vec::from_iter(self.hosts);
        hosts.sort_unstable_by_key(|(link, _)| link.id().number());
        let known = self.twins.known.iter();
        Plan {
            with_used_ids: copies.iter().filter(has_used_id).copied().collect(),
            copies,
            twins: known
                .filter_map(|(&instance, &twin)| Some((instance, twin?.id())))
                .collect(),
            twin_members: self.twin_members,
            hosts,
            folds: self.folds,
            renamed: self.twins.renamed,
            warnings: self.twins.warnings,
        }
    }
}
