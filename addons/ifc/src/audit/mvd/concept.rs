//! One concept on one model: whom it is about, and what its requirements make of the answers.

use express_runtime::{Instance, Logical};
use rustc_hash::FxHashSet;

use super::query::{Inquiry, wording};
use super::view::{Concept, Direction, File, Grade, Root, Rules};
use crate::audit::check::{Check, Failure, Row, Status};

/// Which requirements grade the concepts.
#[derive(Clone, Debug, Default)]
pub(super) struct Choice {
    pub exchange: Option<String>,
    pub direction: Option<Direction>,
    pub is_coverage: bool,
}

/// The instances to which a root applies.
#[derive(Default)]
pub(super) struct Selection<'m> {
    instances: Vec<Instance<'m>>,
    members: FxHashSet<Instance<'m>>,
    note: Option<String>,
    is_in_doubt: bool,
}

pub(super) fn select<'m>(
    file: &File,
    root: &Root,
    population: Result<Vec<Instance<'m>>, String>,
) -> Selection<'m> {
    let population = match population {
        Ok(population) => population,
        Err(cause) => {
            return Selection {
                note: Some(cause),
                ..Selection::default()
            };
        }
    };
    let (instances, doubt) = match &root.applicability {
        None => (population, None),
        Some(query) => {
            let mut inquiry = Inquiry::new(file, query, &population);
            (
                population
                    .iter()
                    .copied()
                    .filter(|&instance| inquiry.truth(instance).is_true())
                    .collect(),
                inquiry.doubt,
            )
        }
    };
    Selection {
        members: instances.iter().copied().collect(),
        instances,
        is_in_doubt: doubt.is_some(),
        note: doubt.map(|cause| format!("its root may apply to more instances, since {cause}")),
    }
}

/// A concept replaces its base; or if it names none, those with its template on the roots of supertypes.
fn replaces(file: &File, other: &Concept, concept: &Concept, instance: Instance<'_>) -> bool {
    let [own_root, other_root] = [concept, other].map(|one| &file.roots[one.root]);
    let entity = |root: &Root| instance.schema().entity(&root.entity);
    match other.base {
        Some(base) => std::ptr::eq(&file.concepts[base], concept),
        None => {
            other.query.template == concept.query.template
                && own_root.view == other_root.view
                && entity(other_root)
                    .zip(entity(own_root))
                    .is_some_and(|(lower, upper)| lower != upper && lower.is_a(upper))
        }
    }
}

pub(super) fn check<'m>(
    file: &File,
    concept: &Concept,
    roots: &[Selection<'m>],
    choice: &Choice,
) -> Check<'m> {
    let (root, selection) = (&file.roots[concept.root], &roots[concept.root]);
    let mut check = Check::new("mvd", &concept.uuid, &concept.name);
    check.root = Some((root.uuid.clone(), root.name.clone()));
    check.notes.extend(selection.note.clone());
    let overriding: Vec<_> = file
        .concepts
        .iter()
        .filter(|other| other.overrides)
        .collect();
    let is_replaced = |instance: &Instance<'m>| {
        overriding.iter().any(|other| {
            roots[other.root].members.contains(instance)
                && replaces(file, other, concept, *instance)
        })
    };
    let instances: Vec<_> = selection
        .instances
        .iter()
        .copied()
        .filter(|instance| !is_replaced(instance))
        .collect();
    let mut inquiry = Inquiry::new(file, &concept.query, &instances);
    if choice.is_coverage || (root.is_official && choice.exchange.is_none()) {
        cover(&mut check, concept, &mut inquiry, &instances);
        return check;
    }

    let is_chosen = |requirement: &&super::view::Requirement| {
        choice
            .exchange
            .as_ref()
            .is_none_or(|uuid| *uuid == requirement.exchange || requirement.exchange.is_empty())
            && choice
                .direction
                .zip(requirement.direction)
                .is_none_or(|(chosen, own)| chosen == own)
    };
    let has = |grade| {
        concept
            .requirements
            .iter()
            .filter(is_chosen)
            .any(|requirement| requirement.grade == grade)
    };
    let gravity = |error, warning| {
        [(error, Status::Fail), (warning, Status::Warning)]
            .into_iter()
            .find(|&(grade, _)| has(grade))
            .map(|(_, status)| status)
    };
    let (if_false, if_true) = (
        gravity(Grade::Mandatory, Grade::Recommended),
        gravity(Grade::Excluded, Grade::NotRecommended),
    );
    if if_false.and(if_true).is_some() {
        check.notes.push(
            "some exchanges ask for this concept and others rule it out; choose one".to_owned(),
        );
    }

    // A concept adds to its bases. One whose own root applies is reported there.
    let adds_to = |one: &&Concept| {
        one.base
            .filter(|_| !one.overrides)
            .map(|base| &file.concepts[base])
    };
    let bases = std::iter::successors(adds_to(&concept), adds_to).take(file.concepts.len().min(32));
    let mut bases: Vec<_> = bases
        .map(|base| {
            (
                &roots[base.root],
                Inquiry::new(file, &base.query, &instances),
            )
        })
        .collect();
    let mut undecided = 0;
    for &instance in &instances {
        let inherited = bases
            .iter_mut()
            .filter(|(root, _)| !root.members.contains(&instance))
            .map(|(_, base)| base);
        let worst = [&mut inquiry]
            .into_iter()
            .chain(inherited)
            .map(|one| (one.truth(instance), one))
            .min_by_key(|(truth, _)| *truth);
        match worst {
            Some((Logical::False, one)) => check.record(instance, [one.explain(instance)]),
            Some((Logical::True, _)) => check.record(instance, []),
            _ => undecided += 1,
        }
    }
    check.applicable += undecided;
    let doubt = [&inquiry]
        .into_iter()
        .chain(bases.iter().map(|(_, base)| base))
        .find_map(|one| one.doubt.as_ref())
        .filter(|_| undecided > 0);
    check.notes.extend(doubt.map(|cause| {
        format!("it is neither true nor false for {undecided} of them, since {cause}")
    }));

    let message = format!(
        "rules out {}; found that",
        concept
            .query
            .rules
            .as_ref()
            .map_or("this concept".to_owned(), wording)
    );
    check.forbidden = check
        .passed
        .iter()
        .filter(|_| if_true.is_some())
        .map(|&instance| Failure {
            instance,
            message: message.clone(),
        })
        .collect();
    check.excuses_failed = if_false.is_none();
    let grades = [
        if_false.filter(|_| !check.failed.is_empty()),
        if_true.filter(|_| !check.passed.is_empty()),
        (undecided > 0 || selection.is_in_doubt).then_some(Status::Warning),
        if_false.or(if_true).map(|_| Status::Pass),
    ];
    check.status = grades.into_iter().flatten().max().unwrap_or(Status::Info);
    check
}

fn cover<'a, 'm>(
    check: &mut Check<'m>,
    concept: &'a Concept,
    inquiry: &mut Inquiry<'a, 'm>,
    instances: &[Instance<'m>],
) {
    let rows: Vec<_> = concept
        .query
        .rules
        .iter()
        .flat_map(Rules::leaves)
        .filter(|rule| !rule.text.is_empty())
        .collect();
    check.rows = rows
        .iter()
        .map(|rule| Row {
            parameters: rule.text.clone(),
            instances: 0,
        })
        .collect();
    for &instance in instances {
        let mut is_used = inquiry.is_used(instance).is_true();
        for (rule, row) in rows.iter().zip(&mut check.rows) {
            let holds = inquiry.rule(rule, instance).is_true();
            (row.instances, is_used) = (row.instances + usize::from(holds), is_used || holds);
        }
        check.record(
            instance,
            (!is_used).then(|| "does not use this concept".to_owned()),
        );
    }
    check.notes.extend(
        inquiry
            .doubt
            .iter()
            .map(|cause| format!("the counts may be too low, since {cause}")),
    );
    (check.status, check.excuses_failed) = (Status::Info, true);
}
