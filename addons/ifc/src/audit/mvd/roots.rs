//! The instances to which each root applies, and those for which a concept is overridden.

use express_runtime::{EntityInfo, Instance, Model};
use rustc_hash::{FxHashMap, FxHashSet};

use super::faults::TemplateFaults;
use super::query::Inquiry;
use super::rows::Context;
use super::view::{File, Root};
use crate::audit::check::{Check, Status};
use crate::audit::fault::{Fault, Versions};
use crate::audit::options::until_cancelled;

#[derive(Default)]
pub(super) struct Selection<'m> {
    pub instances: Vec<Instance<'m>>,
    pub members: FxHashSet<Instance<'m>>,
    /// Why it may apply to more instances.
    pub doubt: Option<String>,
    pub faults: Vec<Fault>,
}

/// Without `faults`, those of templates are not looked for.
pub(super) fn select<'m, S>(
    context: Context,
    root: &Root,
    model: &'m Model<S>,
    faults: Option<&TemplateFaults>,
) -> Selection<'m> {
    let mut selection = Selection {
        faults: root.faults.clone(),
        ..Selection::default()
    };
    match model.instances_of(&root.entity) {
        Ok(population) => selection.instances.extend(population),
        // A missing attribute is among the root's faults already.
        Err(_) if root.entity.is_empty() && !root.faults.is_empty() => {}
        Err(_) => {
            let schema = model.schema();
            let versions = Versions {
                schema,
                declared: &root.versions,
            };
            let known = schema.entities().map(EntityInfo::name);
            selection
                .faults
                .push(versions.unknown(root.line, "entity", &root.entity, known));
        }
    }
    if let Some(query) = &root.applicability {
        let population = std::mem::take(&mut selection.instances);
        let mut inquiry = Inquiry::new(context, query, &population);
        let candidates = until_cancelled(population.iter().copied(), context.cancellation);
        selection.instances = candidates
            .filter(|&one| inquiry.truth(one).is_true())
            .collect();
        let doubt = |cause| format!("its root may apply to more instances, since {cause}");
        selection.doubt = inquiry.doubt.map(doubt);
        let in_template = faults.map(|faults| faults.of_query(query, &root.versions));
        selection.faults.extend(in_template.into_iter().flatten());
    }
    selection.members = selection.instances.iter().copied().collect();
    selection
}

/// The check of a root itself: of how many instances it has, or of mistakes that no concept would report.
pub(super) fn check<'m>(
    file: &File,
    root: &Root,
    selection: &Selection<'m>,
    is_graded: bool,
) -> Check<'m> {
    let name = root
        .occurrences
        .map_or("no concept".to_owned(), |limits| limits.to_string());
    let mut check = Check::new("mvd", &root.uuid, &name);
    check.root = Some((root.uuid.clone(), root.name.clone()));
    let count = selection.instances.len();
    let fault = format!("requires {name}; found {count}");
    let is_too_many = root.occurrences.is_some_and(|limits| count > limits.most);
    for &instance in &selection.instances {
        check.record(instance, is_too_many.then(|| fault.clone()));
    }
    let is_too_few = root.occurrences.is_some_and(|limits| count < limits.least);
    check.notes.extend(is_too_few.then_some(fault));
    check.notes.extend(selection.doubt.clone());
    if is_too_few || is_too_many || selection.doubt.is_some() {
        check.status = Status::Fail;
    }
    if !is_graded {
        check.status = Status::Info;
        check.excuses_failed = true;
    }
    check.add_faults(&file.name, &selection.faults);
    check
}

/// The roots of the concepts that have `override`.
#[derive(Default)]
pub(super) struct Overrides {
    /// By the place of the concept that they name as their base.
    by_base: FxHashMap<usize, FxHashSet<usize>>,
    /// Of those without a base: by their view and template, and then by their entity.
    by_template: FxHashMap<(usize, Option<usize>), FxHashMap<EntityInfo, FxHashSet<usize>>>,
}

impl Overrides {
    pub fn new(context: Context) -> Self {
        let mut overrides = Self::default();
        for concept in context
            .file
            .concepts
            .iter()
            .filter(|concept| concept.overrides)
        {
            let root = &context.file.roots[concept.root];
            let roots = match (concept.base, context.schema.entity(&root.entity)) {
                (Some(base), _) => overrides.by_base.entry(base).or_default(),
                (None, Some(entity)) => {
                    let key = (root.view, concept.query.template);
                    overrides
                        .by_template
                        .entry(key)
                        .or_default()
                        .entry(entity)
                        .or_default()
                }
                (None, None) => continue,
            };
            roots.insert(concept.root);
        }
        overrides
    }

    /// The roots on whose instances a concept is replaced. A concept replaces its base; or if it names none, those
    /// with its template on the roots of supertypes.
    pub fn of(&self, context: Context, place: usize) -> Vec<usize> {
        let concept = &context.file.concepts[place];
        let root = &context.file.roots[concept.root];
        let own = context.schema.entity(&root.entity);
        let is_subtype = |other: EntityInfo| own.is_some_and(|own| other != own && other.is_a(own));
        let alike = self.by_template.get(&(root.view, concept.query.template));
        let lower = alike
            .into_iter()
            .flatten()
            .filter(|(entity, _)| is_subtype(**entity));
        let all = lower
            .map(|(_, roots)| roots)
            .chain(self.by_base.get(&place));
        all.flatten().copied().collect()
    }
}
