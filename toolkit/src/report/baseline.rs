//! An earlier report, whose faults no longer fail a run.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use express_text::decode;
use serde::Deserialize;

use super::check::{self, Check};
use super::data::{BaselineCounts, Body, Report};
use super::failure::Failure;
use super::identity::{demands, place, without_numbers};
use super::validation::check_id;
use crate::elements::MOST_ELEMENTS;
use crate::error::{Error, Result};

/// The known faults from earlier JSON reports of `validate` or `audit`, so that only new faults fail a run.
///
/// Two faults match if they break the same requirement, and have the same GlobalId or the same
/// [elements](crate::Failure::elements). Instance numbers and lines are ignored.
#[derive(Clone, Debug)]
pub struct Baseline {
    models: Vec<(String, Faults)>,
}

#[derive(Clone, Debug, Default)]
struct Faults {
    /// How often each check, place and demand occurs.
    counts: HashMap<[String; 3], usize>,
    /// For a global rule, whose finding lists the elements of all its instances together.
    elements: HashMap<String, HashSet<String>>,
}

/// For a fault of which the report says no more than its check.
const ANYWHERE: &str = "*";

/// A line of a report. What later releases add is ignored, and what earlier ones lack is optional.
#[derive(Deserialize)]
struct Line {
    file: String,
    findings: Option<Vec<Recorded>>,
    checks: Option<Vec<RecordedCheck>>,
}

#[derive(Deserialize)]
struct RecordedCheck {
    kind: String,
    id: String,
    root: Option<String>,
    name: String,
    status: String,
    failed: Vec<Recorded>,
    #[serde(default)]
    forbidden: Vec<Recorded>,
    #[serde(default)]
    notes: Vec<String>,
}

/// A finding or a failure.
#[derive(Deserialize)]
struct Recorded {
    message: String,
    code: Option<String>,
    rule: Option<String>,
    attribute: Option<String>,
    entity: Option<String>,
    #[serde(alias = "global_id")]
    key: Option<String>,
    #[serde(default)]
    instances: Vec<u64>,
    elements: Option<Vec<RecordedElement>>,
}

#[derive(Deserialize)]
struct RecordedElement {
    global_id: Option<String>,
    name: Option<String>,
}

impl Baseline {
    /// Reads what `--format json` or `--report FILE.json` wrote, in this release or an earlier one.
    ///
    /// # Errors
    /// If the file cannot be read, or is not such a report. The message has the line.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let damaged = |cause: &dyn std::fmt::Display| {
            Error::could_not_run(format!(
                "the baseline is no JSON report of `validate` or `audit`: {cause}"
            ))
            .in_file(path)
        };
        let bytes = std::fs::read(path).map_err(|error| Error::from(error).in_file(path))?;
        // PowerShell's `>` writes UTF-16.
        let text = decode(bytes).map_err(|error| damaged(&error))?;
        let mut models = Vec::new();
        for line in serde_json::Deserializer::from_str(&text).into_iter::<Line>() {
            let line = line.map_err(|error| damaged(&error))?;
            if line.findings.is_none() && line.checks.is_none() {
                return Err(damaged(&format!(
                    "{} has neither `findings` nor `checks`",
                    line.file
                )));
            }
            models.push((line.file.replace('\\', "/"), Faults::new(&line)));
        }
        match models.is_empty() {
            true => Err(damaged(&"it is empty")),
            false => Ok(Self { models }),
        }
    }

    /// Marks the faults of `report` that the baseline has for the same model as known, so that they do not affect its
    /// [outcome](Report::outcome). The model is matched by the end of its path; a baseline of one model matches any.
    pub fn apply(&self, report: &mut Report) {
        if report.error().is_some() || matches!(report.body, Body::Migration(_)) {
            return;
        }
        let mut faults = self.faults_of(report.file()).cloned().unwrap_or_default();
        let mut counts = BaselineCounts::default();
        for check in report.checks.iter_mut().filter(|check| check.objects()) {
            faults.mark(check, &mut counts);
        }
        // What is not checked this time has not been fixed.
        let checked: HashSet<String> = report.checks.iter().map(Check::identity).collect();
        let is_checked = |check: &String| {
            checked.contains(check) || (report.is_validated_whole && check.starts_with("schema/"))
        };
        let left = faults
            .counts
            .iter()
            .filter(|([check, ..], _)| is_checked(check));
        counts.fixed = left.map(|(_, count)| count).sum();
        report.baseline = Some(counts);
    }

    fn faults_of(&self, file: &str) -> Option<&Faults> {
        let file = file.replace('\\', "/");
        let shared_end = |other: &str| {
            let pairs = file.rsplit('/').zip(other.rsplit('/'));
            pairs.take_while(|(a, b)| a == b).count()
        };
        let (nearest, faults) = self
            .models
            .iter()
            .max_by_key(|(other, _)| (shared_end(other), *other == file))?;
        (shared_end(nearest) > 0 || self.models.len() == 1).then_some(faults)
    }
}

impl Faults {
    fn new(line: &Line) -> Self {
        let mut faults = Self::default();
        for finding in line.findings.iter().flatten() {
            let subject = finding.rule.as_deref().or(finding.attribute.as_deref());
            let id = check_id(finding.code.as_deref().unwrap_or_default(), subject);
            faults.add(&check::identity("schema", &id, None, ""), finding);
        }
        let objects = |check: &&RecordedCheck| ["fail", "warning"].contains(&&*check.status);
        for check in line.checks.iter().flatten().filter(objects) {
            let identity =
                check::identity(&check.kind, &check.id, check.root.as_deref(), &check.name);
            // An excluded concept's `failed` are the instances that rightly lack it.
            let recorded = if check.forbidden.is_empty() {
                &check.failed
            } else {
                &check.forbidden
            };
            recorded
                .iter()
                .for_each(|failure| faults.add(&identity, failure));
            if recorded.is_empty() {
                *faults
                    .counts
                    .entry(whole(identity, &check.notes))
                    .or_default() += 1;
            }
        }
        faults
    }

    fn add(&mut self, check: &str, recorded: &Recorded) {
        let elements = recorded.elements.iter().flatten();
        let keys =
            elements.filter_map(|element| element.global_id.as_deref().or(element.name.as_deref()));
        let entity = recorded.entity.as_deref();
        let place = match (&recorded.key, &recorded.elements) {
            _ if !recorded.instances.is_empty() => {
                if recorded
                    .elements
                    .as_ref()
                    .is_some_and(|all| all.len() < MOST_ELEMENTS)
                {
                    self.elements
                        .insert(check.to_owned(), keys.map(str::to_owned).collect());
                }
                ANYWHERE.to_owned()
            }
            (None, None) => place(None, entity, [ANYWHERE].into_iter()),
            (key, _) => place(key.as_deref(), entity, keys),
        };
        for demand in demands(check, &recorded.message) {
            let count = self.counts.entry([check.to_owned(), place.clone(), demand]);
            *count.or_default() += recorded.instances.len().max(1);
        }
    }

    fn mark(&mut self, check: &mut Check, counts: &mut BaselineCounts) {
        let identity = check.identity();
        let mut count = |is_known: bool| {
            *if is_known {
                &mut counts.known
            } else {
                &mut counts.new
            } += 1;
            Some(is_known)
        };
        if check.faults().next().is_none() {
            check.is_known = count(self.take(&whole(identity, &check.notes)));
            return;
        }
        for failure in check.faults_mut() {
            let demands = demands(&identity, failure.message()).into_iter();
            // Each is taken, so that none is counted as fixed.
            let new = demands.filter(|demand| !self.take_any(&identity, failure, demand));
            failure.is_known = count(new.count() == 0);
        }
    }

    /// Tries the most exact place first.
    fn take_any(&mut self, check: &str, failure: &Failure, demand: &str) -> bool {
        let is_listed =
            |listed: &HashSet<String>| failure.element_keys().all(|key| listed.contains(key));
        let may_be_anywhere = self.elements.get(check).is_none_or(is_listed);
        let places = [
            Some(failure.place()),
            Some(place(None, failure.entity(), [ANYWHERE].into_iter())),
            may_be_anywhere.then(|| ANYWHERE.to_owned()),
        ];
        let mut places = places.into_iter().flatten();
        places.any(|place| self.take(&[check.to_owned(), place, demand.to_owned()]))
    }

    fn take(&mut self, fault: &[String; 3]) -> bool {
        let count = self.counts.get_mut(fault).filter(|count| **count > 0);
        count.map(|count| *count -= 1).is_some()
    }
}

/// A check that fails with no instance, such as a required specification that selects nothing.
fn whole(check: String, notes: &[String]) -> [String; 3] {
    [check, String::new(), without_numbers(&notes.join("\n"))]
}
