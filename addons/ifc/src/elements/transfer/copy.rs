//! Writes a selection into the target.

use std::collections::BTreeMap;

use express_runtime::{AnyId, Instance};
use rustc_hash::{FxHashMap, FxHashSet};

use super::twins::with_ids;
use crate::elements::conversion::Conversion;
use crate::elements::instance_map::InstanceMap;
use crate::elements::kinds::{Class, Kind, class_of};
use crate::elements::measures::{LENGTH, Measuring};
use crate::elements::placement::Placement;
use crate::elements::transaction::Transaction;
use crate::error::{Error, Result};
use crate::global_id::GlobalId;

/// A placement that is re-parented, because its parent is not copied.
pub(super) struct Fold<'s> {
    pub placement: Instance<'s>,
    pub anchor: Option<Instance<'s>>,
    /// The new relative position in the source's units; `None` if it is unchanged.
    pub position: Option<Placement>,
}

/// Everything to write. It borrows only the source, so the target can be edited.
pub(super) struct Plan<'s> {
    pub copies: Vec<Instance<'s>>,
    pub twins: FxHashMap<Instance<'s>, AnyId>,
    /// Pairs of a link and a member whose twin is added to it.
    pub twin_members: FxHashSet<(Instance<'s>, Instance<'s>)>,
    /// Links that are not copied, each with the target's link that takes its members.
    pub hosts: Vec<(Instance<'s>, AnyId)>,
    pub folds: Vec<Fold<'s>>,
    /// Sets and relationships whose GlobalIds the target uses for something else.
    pub with_used_ids: Vec<Instance<'s>>,
    pub renamed: Vec<(Instance<'s>, String)>,
    pub warnings: Vec<String>,
}

/// The id of the copy of each instance.
pub(super) struct Copies {
    positions: InstanceMap<u32>,
    ids: Vec<AnyId>,
}

impl Copies {
    fn new(originals: &[Instance<'_>], ids: Vec<AnyId>) -> Self {
        let mut positions = InstanceMap::default();
        for (position, &original) in (0..).zip(originals) {
            positions.insert(original, position);
        }
        Self { positions, ids }
    }

    pub fn of(&self, original: Instance<'_>) -> Option<AnyId> {
        Some(self.ids[self.positions.get(original)? as usize])
    }
}

impl<'s> Plan<'s> {
    fn twin_in(&self, holder: Instance<'s>, target: Instance<'s>) -> Option<AnyId> {
        let twin = *self.twins.get(&target)?;
        let kind = Kind::of(holder);
        let is_member = kind.has_many_members && kind.has_member(holder, target);
        (!is_member || self.twin_members.contains(&(holder, target))).then_some(twin)
    }

    pub fn write<S>(
        &self,
        edit: &mut Transaction<'_, S>,
        conversion: &Conversion,
    ) -> Result<Copies> {
        let ids = edit.add(|model| {
            model.copy_exactly(&self.copies, |holder, target| self.twin_in(holder, target))
        })?;
        let copies = Copies::new(&self.copies, ids);
        let id_of = |instance| {
            copies
                .of(instance)
                .or_else(|| self.twins.get(&instance).copied())
        };
        if !conversion.is_identity() {
            for (&original, &id) in self.copies.iter().zip(&copies.ids) {
                convert(edit, conversion, original, id, id_of)?;
            }
        }
        for fold in &self.folds {
            let id = copies
                .of(fold.placement)
                .expect("only copied placements are folded");
            edit.complete(id, "PlacementRelTo", fold.anchor.and_then(id_of))?;
            if let Some(mut position) = fold.position {
                for part in &mut position.origin {
                    *part = conversion.exactly(*part, LENGTH)?;
                }
                let axes = edit.axes(&position)?;
                edit.complete(id, "RelativePlacement", axes)?;
            }
        }
        for id in self
            .with_used_ids
            .iter()
            .filter_map(|&original| copies.of(original))
        {
            edit.complete(id, "GlobalId", GlobalId::random())?;
        }
        for (original, name) in &self.renamed {
            if let Some(id) = copies.of(*original) {
                edit.complete(id, "Name", name.as_str())?;
            }
        }
        self.join(edit, &copies)?;
        Ok(copies)
    }

    /// Adds the copies to the target's existing relationships, and new contexts to its project.
    fn join<S>(&self, edit: &mut Transaction<'_, S>, copies: &Copies) -> Result<()> {
        let mut lists: BTreeMap<(AnyId, &str), Vec<AnyId>> = BTreeMap::new();
        for &(link, host) in &self.hosts {
            let kind = Kind::of(link);
            let id_of = |member| copies.of(member).or_else(|| self.twin_in(link, member));
            let attribute = kind.members.map_or("", |members| members.name());
            let list = lists.entry((host, attribute)).or_default();
            list.extend(kind.members_of(link).filter_map(id_of));
        }
        let project = edit
            .instances_of("IfcProject")
            .ok()
            .and_then(|mut all| all.next());
        if let Some(project) = project.map(AnyId::from) {
            let is_main_context = |one: &&Instance| {
                class_of(**one) == Class::Context && one.attribute("ParentContext").is_none()
            };
            let contexts = self
                .copies
                .iter()
                .filter(is_main_context)
                .filter_map(|&context| copies.of(context));
            if self.twins.values().any(|&twin| twin == project) {
                let contexts = Vec::from_iter(contexts);
                // A global rule demands one precision of all main contexts.
                let first = edit
                    .instance(project)?
                    .related("RepresentationContexts")
                    .next();
                let precision = first.and_then(|first| first.get("Precision").ok());
                if let Some(precision) = precision.map(|precision| precision.as_f64()) {
                    for &context in &contexts {
                        if edit.instance(context)?.attribute("Precision").is_some() {
                            edit.complete(context, "Precision", precision)?;
                        }
                    }
                }
                lists.insert((project, "RepresentationContexts"), contexts);
            }
        }
        lists
            .into_iter()
            .try_for_each(|((id, attribute), more)| edit.extend(id, attribute, &more))
    }
}

fn convert<'s, S>(
    edit: &mut Transaction<'_, S>,
    conversion: &Conversion,
    original: Instance<'s>,
    copy: AnyId,
    mut id_of: impl FnMut(Instance<'s>) -> Option<AnyId>,
) -> Result<()> {
    let kind = Kind::of(original);
    for field in kind
        .fields
        .iter()
        .filter(|field| field.measuring != Measuring::Never)
    {
        let name = field.info.name();
        let refusal =
            |error| Error::new(format!("{original}: {name} cannot be converted: {error}"));
        let mut value = original.get_by(field.info).unwrap_or_default();
        if conversion
            .apply(&mut value, field.measuring.in_instance(original))
            .map_err(refusal)?
        {
            let missing = || refusal(Error::new("it refers to an instance that is not copied"));
            let value = with_ids(value, &mut id_of).ok_or_else(missing)?;
            edit.complete(copy, name, value).map_err(refusal)?;
        }
    }
    Ok(())
}
