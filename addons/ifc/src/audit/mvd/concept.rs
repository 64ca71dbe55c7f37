//! Checks one concept on one model: finds the instances for which it is true, and derives the status from its
//! requirements.

use express_runtime::{Instance, Logical};

use super::faults::TemplateFaults;
use super::query::{Inquiry, wording};
use super::roots::{Overrides, Selection};
use super::rows::Context;
use super::view::{Concept, Direction, Grade, Requirement, Root, Rules};
use crate::audit::check::{Check, Failure, Row, Status};
use crate::audit::fault::Fault;
use crate::audit::options::until_cancelled;
use crate::wording::quoted;

/// Concepts that are each other's bases would go on for ever.
const MOST_BASES: usize = 32;

/// Which requirements grade the concepts.
#[derive(Clone, Debug, Default)]
pub(super) struct Choice {
    pub exchange: Option<String>,
    pub direction: Option<Direction>,
    pub is_coverage: bool,
}

impl Choice {
    /// An official view is documentation, unless one of its exchanges is chosen. Its mistakes fail nothing then.
    pub fn is_documentation(&self, root: &Root) -> bool {
        root.is_official && self.exchange.is_none()
    }

    pub fn grades(&self, root: &Root) -> bool {
        !self.is_coverage && !self.is_documentation(root)
    }

    fn includes(&self, requirement: &Requirement) -> bool {
        let is_its_exchange =
            |uuid: &String| *uuid == requirement.exchange || requirement.exchange.is_empty();
        let directions = self.direction.zip(requirement.direction);
        self.exchange.as_ref().is_none_or(is_its_exchange)
            && directions.is_none_or(|(chosen, own)| chosen == own)
    }

    /// The status that the strictest chosen requirement of these two grades gives.
    fn severity(&self, concept: &Concept, error: Grade, warning: Grade) -> Option<Status> {
        let chosen = concept.requirements.iter().filter(|one| self.includes(one));
        let statuses = chosen.filter_map(|one| match one.grade {
            grade if grade == error => Some(Status::Fail),
            grade if grade == warning => Some(Status::Warning),
            _ => None,
        });
        statuses.max()
    }
}

/// What all concepts need of one model.
pub(super) struct Concepts<'a, 'm> {
    pub context: Context<'a>,
    pub choice: &'a Choice,
    pub selections: &'a [Selection<'m>],
    pub overrides: Overrides,
    /// `None` if all views are documentation.
    pub template_faults: Option<&'a TemplateFaults<'a>>,
}

impl<'a, 'm> Concepts<'a, 'm> {
    pub fn check(&self, place: usize) -> Check<'m> {
        let file = self.context.file;
        let concept = &file.concepts[place];
        let root = &file.roots[concept.root];
        let selection = &self.selections[concept.root];
        let mut check = Check::new("mvd", &concept.uuid, &concept.name);
        check.root = Some((root.uuid.clone(), root.name.clone()));
        check.notes.extend(selection.doubt.clone());

        let mut instances = selection.instances.clone();
        for other in self.overrides.of(self.context, place) {
            instances.retain(|instance| !self.selections[other].members.contains(instance));
        }
        if self.choice.grades(root) {
            self.grade(&mut check, concept, &instances);
        } else {
            self.cover(&mut check, concept, &instances);
        }
        if self.choice.is_documentation(root) {
            let causes = selection.faults.iter().map(|fault| fault.message.clone());
            check.notes.extend(causes);
        } else {
            let mut faults = self.faults(concept);
            // An unknown name fails a concept only where it could have turned a verdict.
            if root.is_official || concept.requirements.is_empty() || instances.is_empty() {
                faults
                    .iter_mut()
                    .for_each(|fault| fault.is_certain &= !fault.is_unknown_name);
            }
            faults.extend(selection.faults.iter().cloned());
            check.add_faults(&file.name, &faults);
        }
        check
    }

    /// The concepts that it adds to.
    fn bases(&self, concept: &'a Concept) -> impl Iterator<Item = &'a Concept> {
        let all = &self.context.file.concepts;
        let adds_to = move |one: &&'a Concept| Some(&all[one.base.filter(|_| !one.overrides)?]);
        std::iter::successors(adds_to(&concept), adds_to).take(MOST_BASES)
    }

    fn faults(&self, concept: &'a Concept) -> Vec<Fault> {
        let file = self.context.file;
        let mut faults = Vec::new();
        for one in self.bases(concept).chain([concept]) {
            faults.extend(one.faults.iter().cloned());
            let versions = &file.roots[one.root].versions;
            let in_template = self
                .template_faults
                .map(|all| all.of_query(&one.query, versions));
            faults.extend(in_template.into_iter().flatten());
        }
        // Without a choice of exchange, every requirement counts, so a wrong uuid does no harm.
        for requirement in concept
            .requirements
            .iter()
            .filter(|_| self.choice.exchange.is_some())
        {
            let uuid = &requirement.exchange;
            if !uuid.is_empty() && file.exchanges.iter().all(|(other, _)| other != uuid) {
                let message = format!("the file has no exchange {}", quoted(uuid));
                faults.push(Fault::new(requirement.line, message));
            }
        }
        faults
    }

    fn grade(&self, check: &mut Check<'m>, concept: &'a Concept, instances: &[Instance<'m>]) {
        let if_false = self
            .choice
            .severity(concept, Grade::Mandatory, Grade::Recommended);
        let if_true = self
            .choice
            .severity(concept, Grade::Excluded, Grade::NotRecommended);
        if if_false.and(if_true).is_some() {
            let note = "some exchanges ask for this concept and others rule it out; choose one";
            check.notes.push(note.to_owned());
        }
        let is_complete = self.decide(check, concept, instances);
        if if_true.is_some() {
            let rules = concept.query.rules.as_ref();
            let message = format!(
                "rules out {}; found that",
                rules.map_or("this concept".to_owned(), wording)
            );
            let forbid = |&instance| Failure {
                instance,
                message: message.clone(),
            };
            check.forbidden = check.passed.iter().map(forbid).collect();
        }
        check.excuses_failed = if_false.is_none();
        let is_in_doubt = !is_complete || self.selections[concept.root].doubt.is_some();
        let statuses = [
            if_false.filter(|_| !check.failed.is_empty()),
            if_true.filter(|_| !check.passed.is_empty()),
            // What could not be decided counts as the worse answer.
            if_false
                .max(if_true)
                .or(Some(Status::Warning))
                .filter(|_| is_in_doubt),
            if_false.or(if_true).map(|_| Status::Pass),
        ];
        check.status = statuses.into_iter().flatten().max().unwrap_or(Status::Info);
    }

    /// Records the truth for each instance. `false` if it is unknown for some.
    fn decide(
        &self,
        check: &mut Check<'m>,
        concept: &'a Concept,
        instances: &[Instance<'m>],
    ) -> bool {
        let inquire = |one: &'a Concept| Inquiry::new(self.context, &one.query, instances);
        let mut own = inquire(concept);
        let with_root = |base: &'a Concept| (&self.selections[base.root], inquire(base));
        let mut bases: Vec<_> = self.bases(concept).map(with_root).collect();
        let mut undecided = 0;
        for &instance in until_cancelled(instances, self.context.cancellation) {
            // A base whose own root applies is reported there.
            let inherited = bases
                .iter_mut()
                .filter(|(root, _)| !root.members.contains(&instance));
            let worst = [&mut own]
                .into_iter()
                .chain(inherited.map(|(_, base)| base))
                .map(|one| (one.truth(instance), one))
                .min_by_key(|(truth, _)| *truth);
            match worst {
                Some((Logical::False, one)) => check.record(instance, [one.explain(instance)]),
                Some((Logical::True, _)) => check.record(instance, []),
                _ => undecided += 1,
            }
        }
        check.applicable += undecided;
        let mut all = [&own].into_iter().chain(bases.iter().map(|(_, base)| base));
        if let Some(cause) = all
            .find_map(|one| one.doubt.as_ref())
            .filter(|_| undecided > 0)
        {
            let note =
                format!("it is neither true nor false for {undecided} of them, since {cause}");
            check.notes.push(note);
        }
        undecided == 0
    }

    /// Counts the instances that use the concept, and each row of its table.
    fn cover(&self, check: &mut Check<'m>, concept: &'a Concept, instances: &[Instance<'m>]) {
        let mut inquiry = Inquiry::new(self.context, &concept.query, instances);
        let rules = concept.query.rules.iter().flat_map(Rules::leaves);
        let rules: Vec<_> = rules.filter(|rule| !rule.text.is_empty()).collect();
        let rows = rules.iter().map(|rule| Row {
            parameters: rule.text.clone(),
            instances: 0,
        });
        check.rows = rows.collect();
        for &instance in until_cancelled(instances, self.context.cancellation) {
            let mut is_used = inquiry.is_used(instance).is_true();
            for (rule, row) in rules.iter().zip(&mut check.rows) {
                let holds = inquiry.rule(rule, instance).is_true();
                row.instances += usize::from(holds);
                is_used |= holds;
            }
            check.record(
                instance,
                (!is_used).then(|| "does not use this concept".to_owned()),
            );
        }
        let doubt = inquiry
            .doubt
            .map(|cause| format!("the counts may be too low, since {cause}"));
        check.notes.extend(doubt);
        check.status = Status::Info;
        check.excuses_failed = true;
    }
}
