//! One specification on one model.

use express_runtime::Instance;

use super::evaluate::{Evaluator, Verdict};
use super::facet::{Cardinality, Facet, Specification};
use super::model_index::Class;
use super::satisfiable::{Cause, objection};
use crate::audit::check::{Check, Status};
use crate::wording::{some_of, suggestion};

pub(super) fn check<'m>(
    file: &str,
    specification: &Specification,
    evaluator: &mut Evaluator<'_, 'm>,
) -> Check<'m> {
    let mut check = Check::new("ids", &specification.id, &specification.name);
    check.description.clone_from(&specification.description);
    let objection = objection(specification, evaluator.index);
    check.notes.extend(objection.iter().map(
        |(line, Cause::Always(cause) | Cause::InThisVersion(cause))| {
            format!("{file}:{line}: nothing can satisfy this specification: {cause}")
        },
    ));

    let (selected, emptied_by) = select(specification, evaluator);
    let wanted: Vec<_> = specification
        .requirements
        .iter()
        .map(ToString::to_string)
        .collect();
    let prohibition = format!(
        "prohibits {}",
        some_of(
            specification
                .applicability
                .iter()
                .map(|clause| &clause.facet)
        )
    );
    for &instance in &selected {
        let mut faults = Vec::from_iter(
            (specification.cardinality == Cardinality::Prohibited).then(|| prohibition.clone()),
        );
        for (clause, wanted) in specification.requirements.iter().zip(&wanted) {
            let is_met = match (
                clause.cardinality,
                evaluator.verdict(&clause.facet, instance),
            ) {
                (Cardinality::Required, verdict) => verdict == Verdict::Matches,
                (Cardinality::Optional, verdict) => verdict != Verdict::Differs,
                (Cardinality::Prohibited, verdict) => verdict != Verdict::Matches,
            };
            faults.extend((!is_met).then(|| {
                format!(
                    "{wanted}; found {}",
                    evaluator.found(&clause.facet, instance)
                )
            }));
        }
        check.record(instance, (!faults.is_empty()).then(|| faults.join("\n")));
    }
    if !check.failed.is_empty() {
        let instructions = specification
            .requirements
            .iter()
            .filter(|clause| !clause.instructions.is_empty());
        check.notes.extend(
            instructions.map(|clause| format!("on {}: {}", clause.facet, clause.instructions)),
        );
    }

    let lacks_any = selected.is_empty() && specification.cardinality == Cardinality::Required;
    check.notes.extend(lacks_any.then(|| format!("nothing is selected, and a required specification needs one instance (minOccurs=\"0\" makes it optional): {emptied_by}")));
    check
        .notes
        .extend(unselected_subtypes(specification, evaluator));
    check.status = match objection {
        _ if lacks_any || !check.failed.is_empty() => Status::Fail,
        None => Status::Pass,
        Some((_, Cause::InThisVersion(_))) if selected.is_empty() => Status::Warning,
        Some(_) => Status::Fail,
    };
    check
}

/// Spares most of a model's instances, which are geometry, any look.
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

/// The instances by their numbers; and if there are none, the facet that leaves none.
fn select<'m>(
    specification: &Specification,
    evaluator: &mut Evaluator<'_, 'm>,
) -> (Vec<Instance<'m>>, String) {
    let (index, first) = (evaluator.index, &specification.applicability[0].facet);
    let classes = index.classes.iter().filter(|class| can_have(class, first));
    let mut selected: Vec<_> = classes
        .flat_map(|class| index.instances(class))
        .copied()
        .collect();
    for facet in specification
        .applicability
        .iter()
        .map(|clause| &clause.facet)
    {
        let sample = selected.first().copied();
        selected.retain(|&instance| evaluator.verdict(facet, instance) == Verdict::Matches);
        let cause = match (sample, facet) {
            _ if !selected.is_empty() => continue,
            (Some(sample), _) => format!(
                "no candidate has {facet}; on {sample}, for one, found {}",
                evaluator.found(facet, sample)
            ),
            (None, Facet::Entity(entity))
                if !index.names().any(|name| entity.name.admits_text(name)) =>
            {
                let near = entity
                    .name
                    .literals
                    .first()
                    .map(|literal| suggestion(&literal.text, index.names()));
                let surprise = index
                    .names()
                    .find_map(|name| entity.name.surprise(super::constraint::Scalar::Text(name)))
                    .map(|words| format!("; {words}"));
                format!(
                    "{} has no entity {}{}",
                    index.schema.name(),
                    entity.name,
                    near.or(surprise).unwrap_or_default()
                )
            }
            (None, _) => format!("the model has nothing with {facet}"),
        };
        return (selected, cause);
    }
    selected.sort_by_cached_key(|instance| instance.id());
    (selected, String::new())
}

fn unselected_subtypes(specification: &Specification, evaluator: &Evaluator) -> Option<String> {
    let (index, name) = (evaluator.index, &specification.selected_entity()?.name);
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
