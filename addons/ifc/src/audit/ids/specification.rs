//! Checks one specification on one model.

use express_runtime::{Cancellation, Instance};

use super::evaluate::Evaluator;
use super::facet::{Cardinality, Facet, Specification};
use super::model_index::Class;
use super::satisfiable::objections;
use super::verdict::{noting, surprise};
use crate::audit::check::{Check, Status};
use crate::audit::options::until_cancelled;
use crate::wording::{all_of, some_of};

const NOTHING_SELECTED: &str = "nothing is selected, and a required specification needs one instance \
    (minOccurs=\"0\" makes it optional)";

pub(super) fn check<'m>(
    file: &str,
    specification: &Specification,
    evaluator: &mut Evaluator<'_, 'm>,
    cancellation: &Cancellation,
) -> Check<'m> {
    let mut check = Check::new("ids", &specification.id, &specification.name);
    check.description.clone_from(&specification.description);
    if !specification.faults.is_empty() {
        check.add_faults(file, &specification.faults);
        return check;
    }
    check.add_faults(file, &objections(specification, evaluator.index));

    evaluator.forget_facets();
    match select(specification, evaluator, cancellation) {
        Ok(selected) => {
            let selected = until_cancelled(selected, cancellation);
            record(&mut check, specification, evaluator, selected);
        }
        Err(cause) if specification.cardinality == Cardinality::Required => {
            check.notes.push(format!("{NOTHING_SELECTED}: {cause}"));
            check.status = Status::Fail;
        }
        Err(_) => {}
    }
    if !check.failed.is_empty() {
        check.status = Status::Fail;
        let clauses = specification.requirements.iter();
        let instructed = clauses.filter(|clause| !clause.instructions.is_empty());
        let notes =
            instructed.map(|clause| format!("on {}: {}", clause.facet, clause.instructions));
        check.notes.extend(notes);
        check.notes.extend(long_enumerations(specification));
    }
    check
        .notes
        .extend(unselected_subtypes(specification, evaluator));
    check
}

/// A failure's message has only the start of a long enumeration, so a note has all of it once.
fn long_enumerations(specification: &Specification) -> Vec<String> {
    let mut notes = Vec::new();
    for (number, clause) in (1..).zip(&specification.requirements) {
        for (word, constraint) in clause.facet.constraints() {
            if constraint.literals.are_many() {
                let texts = &constraint.literals.texts;
                let count = texts.len();
                let all = all_of(texts);
                notes.push(format!(
                    "the {count} {word} of requirement {number} are {all}"
                ));
            }
        }
    }
    notes
}

/// Holds each selected instance against the requirements.
fn record<'m>(
    check: &mut Check<'m>,
    specification: &Specification,
    evaluator: &mut Evaluator<'_, 'm>,
    selected: impl Iterator<Item = Instance<'m>>,
) {
    let requirements = &specification.requirements;
    let wanted: Vec<_> = requirements.iter().map(ToString::to_string).collect();
    let prohibition = (specification.cardinality == Cardinality::Prohibited).then(|| {
        let facets = specification
            .applicability
            .iter()
            .map(|clause| &clause.facet);
        format!("prohibits {}", some_of(facets))
    });
    for instance in selected {
        let mut faults = Vec::from_iter(prohibition.clone());
        for (clause, wanted) in requirements.iter().zip(&wanted) {
            if !evaluator.meets(clause, instance) {
                let found = evaluator.found(&clause.facet, instance);
                faults.push(format!("{wanted}; found {found}"));
            }
        }
        check.record(instance, (!faults.is_empty()).then(|| faults.join("\n")));
    }
}

/// Rules out whole classes, so that geometry, which is most of a model, is never looked at.
fn can_have(class: &Class, facet: &Facet) -> bool {
    let has = |names: &[&str]| {
        class
            .entity
            .attributes()
            .any(|attribute| names.contains(&attribute.name()))
    };
    let is_a = |names: &[&str]| {
        class
            .entity
            .all_supertypes()
            .chain([class.entity])
            .any(|entity| names.contains(&entity.name()))
    };
    match facet {
        Facet::Entity(entity) => class.names().any(|name| entity.name.admits_text(name)),
        Facet::Attribute { name, .. } => class
            .entity
            .attributes()
            .any(|attribute| name.admits_text(attribute.name())),
        Facet::Property(_) => is_a(&[
            "IfcObjectDefinition",
            "IfcMaterialDefinition",
            "IfcMaterial",
            "IfcProfileDef",
        ]),
        Facet::Classification { .. } => has(&[
            "HasAssociations",
            "HasExternalReferences",
            "HasExternalReference",
            "ClassifiedAs",
        ]),
        Facet::Material(_) => has(&["HasAssociations"]),
        Facet::PartOf(..) => is_a(&["IfcObjectDefinition"]),
    }
}

/// The instances in the order of their numbers, or why there are none.
fn select<'m>(
    specification: &Specification,
    evaluator: &mut Evaluator<'_, 'm>,
    cancellation: &Cancellation,
) -> Result<Vec<Instance<'m>>, String> {
    let index = evaluator.index;
    let first = &specification.applicability[0].facet;
    let classes = index.classes.iter().filter(|class| can_have(class, first));
    let mut selected: Vec<_> = until_cancelled(classes, cancellation)
        .flat_map(|class| index.instances(class))
        .copied()
        .collect();
    for clause in &specification.applicability {
        let facet = &clause.facet;
        let sample = selected.first().copied();
        selected
            .retain(|&instance| !cancellation.is_cancelled() && evaluator.meets(clause, instance));
        let lack = || format!("the model has nothing with {facet}");
        return Err(match (sample, facet) {
            _ if !selected.is_empty() => continue,
            (Some(sample), _) => {
                let found = evaluator.found(facet, sample);
                format!("no candidate has {facet}; on {sample}, for one, found {found}")
            }
            (None, Facet::Entity(entity)) if !entity.name.patterns.is_empty() => {
                let mut names = index.classes.iter().flat_map(Class::names);
                noting(
                    lack(),
                    names.find_map(|name| surprise(Some(&entity.name), [name])),
                )
            }
            (None, _) => lack(),
        });
    }
    selected.sort_by_cached_key(|instance| instance.id());
    Ok(selected)
}

fn unselected_subtypes(specification: &Specification, evaluator: &Evaluator) -> Option<String> {
    let index = evaluator.index;
    let name = &specification.selected_entity()?.name;
    let (named, others): (Vec<&Class>, Vec<_>) = index
        .classes
        .iter()
        .partition(|class| name.admits_text(&class.name));
    let below = others.into_iter().filter(|class| {
        named
            .iter()
            .any(|supertype| class.entity.is_a(supertype.entity))
    });
    let counts = some_of(
        below
            .map(|class| (index.instances(class).len(), &class.name))
            .filter(|&(count, _)| count > 0)
            .map(|(count, name)| format!("{count} {name}")),
    );
    (!counts.is_empty()).then(|| format!("IDS does not count subtypes, so it leaves out {counts}"))
}
