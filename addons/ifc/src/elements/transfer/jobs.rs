//! Appending chosen elements, and merging a whole model.

use express_runtime::{AnyId, Instance, Model, Severity};

use super::copy::Plan;
use super::selection::{Extent, Selection};
use super::twins::Twins;
use crate::elements::conversion::{Conversion, has_money};
use crate::elements::instance_map::InstanceSet;
use crate::elements::kinds::{Class, Kind, Tie, class_of};
use crate::elements::measures::{LENGTH, MONEY};
use crate::elements::placement::Placement;
use crate::elements::transaction::transact;
use crate::error::{Error, Result};
use crate::relations::one;
use crate::units::Units;

/// The result of [`append`](crate::IfcElements::append) or [`merge`](crate::IfcElements::merge).
#[derive(Clone, Debug)]
pub struct Appended {
    ids: Vec<AnyId>,
    warnings: Vec<String>,
}

impl Appended {
    /// The ids in the target of the requested elements, in the order given. After a merge, those of all products,
    /// types, groups and other objects of the source.
    pub fn ids(&self) -> &[AnyId] {
        &self.ids
    }

    /// Conflicts between the models, where the target's version was kept, and assumptions about missing units.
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

/// Warnings about coordinate systems that differ, which a conversion of units does not correct.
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
    let mut shared = Vec::from_iter(
        source
            .instances()
            .filter(|&one| selection.twins.of(one).is_some()),
    );
    shared.extend(selection.twins.match_duplicates(source, &shared));
    let overlap = Overlap::new(&shared);
    let mut objects = Vec::new();
    for instance in source.instances() {
        let kind = Kind::of(instance);
        let is_object = kind.class == Class::Object;
        objects.extend(is_object.then_some(instance));
        if overlap.covered.contains(instance) && !is_object {
            continue;
        }
        // Fast path for most geometry: all its neighbours are taken by this loop too.
        if kind.class == Class::Other && kind.needs.is_empty() && !overlap.border.contains(instance)
        {
            selection.take_alone(instance, Extent::Whole);
        } else {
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

/// The part of the source that the target has already.
#[derive(Default)]
struct Overlap {
    /// The shared instances and all that belongs to them. They are copied only if something else needs them.
    covered: InstanceSet,
    /// The instances that refer to a covered one, or are members of a covered link.
    border: InstanceSet,
}

impl Overlap {
    fn new(shared: &[Instance<'_>]) -> Self {
        let mut overlap = Self::default();
        let mut queue = shared.to_vec();
        queue.retain(|&instance| overlap.covered.insert(instance, ()));
        while let Some(instance) = queue.pop() {
            let kind = Kind::of(instance);
            let is_its_link = |&link: &Instance<'_>| {
                let of_link = Kind::of(link);
                of_link.tie().is_some()
                    && (kind.class == Class::Object || of_link.has_member(link, instance))
            };
            let links = instance.referrers().filter(is_its_link);
            for next in kind.uses(instance).chain(links) {
                if class_of(next) != Class::Object && overlap.covered.insert(next, ()) {
                    queue.push(next);
                }
            }
            for neighbour in instance.referrers().chain(kind.members_of(instance)) {
                overlap.border.insert(neighbour, ());
            }
        }
        overlap
    }
}

/// The assumptions that a conversion makes where a project names no unit.
fn unit_warnings(from: &Units<'_>, to: &Units<'_>, copies: &[Instance<'_>]) -> Vec<String> {
    let mut warnings = Vec::new();
    let unit = to.symbol(LENGTH, None).filter(|unit| unit != "m");
    if let Some(unit) = unit.filter(|_| from.for_measure(LENGTH).is_none() && !copies.is_empty()) {
        warnings.push(format!(
            "it names no unit of length, so its lengths are taken as metres and converted to {unit}"
        ));
    }
    if let Some(currency) = from.symbol(MONEY, None)
        && to.currency.is_none()
        && copies.iter().any(|&instance| has_money(instance))
    {
        warnings.push(format!(
            "its amounts are in {currency}, and the other project names no currency"
        ));
    }
    warnings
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
    let assumptions = unit_warnings(&from, &to, &plan.copies);
    let copies = transact(target, |edit| plan.write(edit, &conversion))?;
    let host = |link: Instance| plan.hosts.iter().find(|(other, _)| *other == link);
    let id_of = |&one: &Instance<'s>| {
        let reused = || plan.twins.get(&one).or_else(|| Some(&host(one)?.1));
        copies.of(one).or_else(|| reused().copied())
    };
    Ok(Appended {
        ids: wanted.iter().filter_map(id_of).collect(),
        warnings: [plan.warnings, assumptions].concat(),
    })
}
