//! Appending chosen elements, and merging a whole model.

use express_runtime::{AnyId, Instance, Model, Severity};
use rustc_hash::FxHashSet;

use super::copy::Plan;
use super::selection::{Extent, Selection};
use super::twins::Twins;
use crate::elements::conversion::Conversion;
use crate::elements::kinds::{Class, Kind, Tie, class_of};
use crate::elements::placement::Placement;
use crate::elements::transaction::transact;
use crate::error::{Error, Result};
use crate::relations::one;
use crate::units::Units;

/// What came into a model from another.
#[derive(Clone, Debug)]
pub struct Appended {
    ids: Vec<AnyId>,
    warnings: Vec<String>,
}

impl Appended {
    /// The elements that were asked for, as the model has them now and in their order. After a merge, all that have a
    /// GlobalId and are no set or relationship.
    pub fn ids(&self) -> &[AnyId] {
        &self.ids
    }

    /// What both models have but say differently, and of which the target's is kept.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

fn first<'m, S>(model: &'m Model<S>, entity: &str) -> Option<Instance<'m>> {
    model.instances_of(entity).ok()?.next()
}

fn start<'s, 't, S, T>(target: &'t Model<S>, source: &'s Model<T>) -> Result<Selection<'s, 't, S>> {
    let [to, from] = [target.schema().name(), source.schema().name()];
    if from != to {
        return Err(Error::new(format!(
            "it is of {from}, but the other model is of {to}; migrate it first, with `expressc migrate --to {to}`"
        )));
    }
    let has_project = first(target, "IfcProject")
        .or(first(target, "IfcContext"))
        .is_some();
    let mut twins = Twins::new(source, target);
    if has_project {
        first(source, "IfcProject").map(|project| twins.of(project));
        let differences = differences_of_frame(&twins, target, source);
        twins.warnings.extend(differences);
    }
    Ok(Selection::new(twins, !has_project))
}

/// What two projects say differently, and no conversion makes up for.
fn differences_of_frame<S, T>(
    twins: &Twins<'_, '_, S>,
    target: &Model<S>,
    source: &Model<T>,
) -> Vec<String> {
    fn origin<S>(model: &Model<S>) -> Option<Placement> {
        let mut contexts = first(model, "IfcProject")?.related("RepresentationContexts");
        let context = contexts.find(|context| context.text("ContextType") == Some("Model"))?;
        Placement::of_axes(one(context, "WorldCoordinateSystem")?)
    }
    fn on_map<S>(model: &Model<S>) -> Option<Vec<String>> {
        let operation = first(model, "IfcCoordinateOperation")?;
        let names = [
            "Eastings",
            "Northings",
            "OrthogonalHeight",
            "XAxisAbscissa",
            "XAxisOrdinate",
        ];
        let values = names.map(|name| operation.get(name).unwrap_or_default().to_string());
        let system = one(operation, "TargetCRS").and_then(|system| system.text("Name"));
        Some(
            values
                .into_iter()
                .chain(system.map(str::to_owned))
                .collect(),
        )
    }
    let mut warnings = Vec::new();
    if let Some((old, new)) = origin(source).zip(origin(target))
        && !twins
            .source_side
            .in_metres(old)
            .is_near(&twins.target_side.in_metres(new))
    {
        warnings.push(
            "its WorldCoordinateSystem differs, and its coordinates are not shifted for that"
                .to_owned(),
        );
    }
    if on_map(source).is_some_and(|own| Some(own) != on_map(target)) {
        warnings.push(
            "its map conversion differs and is left out; its coordinates are not shifted for that"
                .to_owned(),
        );
    }
    let currency = Units::of(source).symbol("IfcMonetaryMeasure", None);
    if let Some(currency) = currency.filter(|_| Units::of(target).currency.is_none()) {
        warnings.push(format!(
            "its amounts are in {currency}, and the other project names no currency"
        ));
    }
    warnings
}

pub(in crate::elements) fn append<S, T>(
    target: &mut Model<S>,
    source: &Model<T>,
    ids: &[AnyId],
) -> Result<Appended> {
    let elements = ids.iter().map(|&id| source.instance(id));
    let elements = elements.collect::<express_runtime::Result<Vec<_>>>()?;
    let mut selection = start(target, source)?;
    elements
        .iter()
        .for_each(|&element| selection.take_whole(element));
    selection.complete()?;
    let projects = Vec::from_iter(source.instances_of("IfcProject").into_iter().flatten());
    if selection.brings_project && !projects.iter().any(|&project| selection.is_taken(project)) {
        let context = projects
            .first()
            .copied()
            .or_else(|| first(source, "IfcContext"));
        context
            .into_iter()
            .for_each(|context| selection.take(context, Extent::Needed));
        selection.complete()?;
    }
    let keeps_units = selection.brings_project;
    let plan = selection.into_plan();
    finish(target, source, plan, keeps_units, &elements)
}

pub(in crate::elements) fn merge<S, T>(
    target: &mut Model<S>,
    source: &Model<T>,
) -> Result<Appended> {
    let mut selection = start(target, source)?;
    let findings = source.read_findings();
    if let Some(error) = findings
        .iter()
        .find(|finding| finding.severity() == Severity::Error)
    {
        return Err(Error::new(format!(
            "it is not read whole, so a merge would lose a part of it: {error}"
        )));
    }
    selection.brings_wholes = true;
    let shared = Vec::from_iter(
        source
            .instances()
            .filter(|&one| selection.twins.of(one).is_some()),
    );
    let covered = covered_by(&shared);
    let mut objects = Vec::new();
    for instance in source.instances() {
        let is_object = class_of(instance) == Class::Object;
        objects.extend(is_object.then_some(instance));
        if is_object || !covered.contains(&instance) {
            selection.take(instance, Extent::Whole);
        }
    }
    for &object in shared.iter().filter(|&&one| class_of(one) == Class::Object) {
        for link in object.referrers() {
            let kind = Kind::of(link);
            match kind.tie() {
                Some(Tie::Connection) => selection.consider(link),
                Some(_) if kind.has_member(link, object) => selection.adopt(link, object),
                _ => {}
            }
        }
    }
    selection.complete()?;
    let keeps_units = selection.brings_project;
    let plan = selection.into_plan();
    finish(target, source, plan, keeps_units, &objects)
}

/// All that belongs to the instances that both models have. It is copied only if something else needs it.
fn covered_by<'s>(shared: &[Instance<'s>]) -> FxHashSet<Instance<'s>> {
    let mut covered = FxHashSet::from_iter(shared.iter().copied());
    let mut queue = shared.to_vec();
    while let Some(instance) = queue.pop() {
        let kind = Kind::of(instance);
        let is_its_link = |&link: &Instance<'s>| {
            let of_link = Kind::of(link);
            of_link.tie().is_some()
                && (kind.class == Class::Object || of_link.has_member(link, instance))
        };
        for next in kind
            .uses(instance)
            .chain(instance.referrers().filter(is_its_link))
        {
            if class_of(next) != Class::Object && covered.insert(next) {
                queue.push(next);
            }
        }
    }
    covered
}

fn finish<'s, S, T>(
    target: &mut Model<S>,
    source: &'s Model<T>,
    plan: Plan<'s>,
    keeps_units: bool,
    wanted: &[Instance<'s>],
) -> Result<Appended> {
    let from = Units::of(source);
    let to = if keeps_units {
        from.clone()
    } else {
        Units::of(target)
    };
    let conversion = Conversion::new(source.schema(), &from, Some(&to));
    let copies = transact(target, |edit| plan.write(edit, &conversion))?;
    let host = |link: &Instance| {
        plan.hosts
            .iter()
            .find(|(other, _)| other == link)
            .map(|(_, host)| host)
    };
    let id_of = |one| {
        copies
            .get(one)
            .or(plan.twins.get(one))
            .or_else(|| host(one))
    };
    Ok(Appended {
        ids: wanted.iter().filter_map(id_of).copied().collect(),
        warnings: plan.warnings,
    })
}
