//! A validation's findings, grouped into checks.

use std::collections::BTreeMap;
use std::ops::Range;

use express_ifc::audit::Status;
use express_runtime::__private::command::FileOutcome;
use express_runtime::{Cancellation, Code, Finding, Severity};

use super::check::Check;
use super::failure::Failure;
use super::subject::Subjects;
use crate::error::Result;

#[derive(Clone)]
pub(crate) struct Validation {
    pub outcome: FileOutcome,
    /// For each finding, its check and its failures there. A global rule has one for each instance that breaks it.
    places: Vec<(usize, Range<usize>)>,
    pub has_elements: bool,
}

/// `where:IfcColumn.CorrectTypeAssigned`, `required:Name` or `syntax`.
pub(super) fn check_id(code: &str, rule_or_attribute: Option<&str>) -> String {
    rule_or_attribute.map_or(code.to_owned(), |subject| format!("{code}:{subject}"))
}

impl Validation {
    /// A check for each rule or kind of fault. `subjects` is `None` for a file that is not a model.
    pub fn new(
        outcome: FileOutcome,
        mut subjects: Option<&mut Subjects>,
        cancellation: &Cancellation,
    ) -> Result<(Self, Vec<Check>)> {
        let findings = outcome.report().map_or(&[][..], |report| report.findings());
        let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (place, finding) in findings.iter().enumerate() {
            let subject = finding.rule().or(finding.attribute());
            let key = (
                finding.severity(),
                finding.code().as_str(),
                subject,
                finding.erratum(),
            );
            groups.entry(key).or_default().push(place);
        }
        let mut checks = Vec::new();
        if outcome.report().is_some_and(|report| report.is_valid()) {
            checks.push(Check::of_schema(
                "valid",
                "The model is valid",
                Status::Pass,
                Vec::new(),
            ));
        }
        let mut places = vec![(0, 0..0); findings.len()];
        for members in groups.into_values() {
            let mut check = check(&findings[members[0]], &outcome);
            for place in members {
                cancellation.check()?;
                let start = check.failed.len();
                check
                    .failed
                    .extend(failures(&findings[place], subjects.as_deref_mut()));
                places[place] = (checks.len(), start..check.failed.len());
            }
            check.title = format!("{} ({})", check.name, check.failed.len());
            check.applicable = check.failed.len();
            checks.push(check);
        }
        let validation = Self {
            outcome,
            places,
            has_elements: subjects.is_some_and(|subjects| subjects.has_elements()),
        };
        Ok((validation, checks))
    }

    /// Those of the finding at this place, among the checks that [`Self::new`] gave.
    pub fn failures<'c>(&self, finding: usize, checks: &'c [Check]) -> &'c [Failure] {
        let (check, failures) = &self.places[finding];
        &checks[*check].failed[failures.clone()]
    }
}

fn check(first: &Finding, outcome: &FileOutcome) -> Check {
    let is_unchecked = first.code() == Code::NotEvaluated && first.erratum().is_none();
    let status = match first.severity() == Severity::Error || is_unchecked {
        true => Status::Fail,
        false => Status::Warning,
    };
    let id = check_id(first.code().as_str(), first.rule().or(first.attribute()));
    let notes = [
        outcome.explanation(first).map(str::to_owned),
        first.agreement().map(|code| format!("Agreement {code}")),
        first.rule_text().map(str::to_owned),
        first
            .erratum()
            .map(|reason| format!("A defect of the schema: {reason}")),
    ];
    let notes = notes.into_iter().flatten().collect();
    Check::of_schema(&id, &id.replacen(':', ": ", 1), status, notes)
}

fn failures(finding: &Finding, subjects: Option<&mut Subjects>) -> Vec<Failure> {
    let message = finding.message();
    let Some(subjects) = subjects else {
        return vec![Failure::unplaced(finding.line(), message)];
    };
    if finding.instance_numbers().len() == 0 {
        let mut failure =
            Failure::new(finding.instance_number(), finding.line(), message, subjects);
        failure.key = finding.key().map(str::to_owned);
        failure.entities = finding.entity().map(str::to_owned);
        return vec![failure];
    }
    let culprits = finding.instance_numbers().zip(finding.instance_lines());
    culprits
        .map(|(number, line)| Failure::new(Some(number), line, message, subjects))
        .collect()
}
