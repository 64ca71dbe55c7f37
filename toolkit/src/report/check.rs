//! One requirement with its faults, as owned data. All report formats but the findings' text and JSON print these.

use std::fmt;

use express_ifc::audit::{self, Row, Status};
use express_runtime::Cancellation;

use super::failure::Failure;
use super::subject::Subjects;
use crate::error::Result;

/// The result of checking one requirement on one model: an IDS specification, an mvdXML concept, a rule on property
/// sets, or a rule of the schema. `Display` prints its title, with how many instances pass.
#[derive(Clone, Debug)]
pub struct Check {
    pub(super) kind: String,
    pub(super) id: String,
    pub(super) root: Option<(String, String)>,
    pub(super) name: String,
    pub(super) title: String,
    pub(super) description: String,
    pub(super) status: Status,
    pub(super) applicable: usize,
    pub(super) passed: Option<Vec<u64>>,
    pub(super) failed: Vec<Failure>,
    pub(super) forbidden: Vec<Failure>,
    /// The concept is not asked for, so `failed` are no faults.
    excuses_failed: bool,
    pub(super) notes: Vec<String>,
    pub(super) rows: Vec<Row>,
    /// With a baseline, for a check that has no faults: whether that had it in the same state.
    pub(super) is_known: Option<bool>,
}

impl Check {
    pub(crate) fn new(
        check: &audit::Check,
        lists_passed: bool,
        subjects: &mut Subjects,
        cancellation: &Cancellation,
    ) -> Result<Self> {
        let mut copy = |failures: &[audit::Failure]| -> Result<Vec<Failure>> {
            let one = |failure: &audit::Failure| {
                cancellation.check()?;
                let at = failure.instance();
                Ok(Failure::new(
                    Some(at.id().number()),
                    at.line(),
                    failure.message(),
                    subjects,
                ))
            };
            failures.iter().map(one).collect()
        };
        let passed = check.passed().iter().map(|instance| instance.id().number());
        Ok(Self {
            kind: check.kind().to_owned(),
            id: check.id().to_owned(),
            root: check
                .root()
                .map(|(uuid, name)| (uuid.to_owned(), name.to_owned())),
            name: check.name().to_owned(),
            title: check.to_string(),
            description: check.description().to_owned(),
            status: check.status(),
            applicable: check.applicable(),
            passed: lists_passed.then(|| passed.collect()),
            failed: copy(check.failed())?,
            forbidden: copy(check.forbidden())?,
            excuses_failed: check.faults().count() == check.forbidden().len(),
            notes: check.notes().to_vec(),
            rows: check.rows().to_vec(),
            is_known: None,
        })
    }

    /// One of the kind `schema`, as yet without faults.
    pub(crate) fn of_schema(id: &str, name: &str, status: Status, notes: Vec<String>) -> Self {
        Self {
            kind: "schema".to_owned(),
            id: id.to_owned(),
            root: None,
            name: name.to_owned(),
            title: name.to_owned(),
            description: String::new(),
            status,
            applicable: 0,
            passed: None,
            failed: Vec::new(),
            forbidden: Vec::new(),
            excuses_failed: false,
            notes,
            rows: Vec::new(),
            is_known: None,
        }
    }

    /// In JSON, either all checks of an audit have `passed` or none.
    pub(crate) fn list_passed(&mut self, lists_passed: bool) {
        if lists_passed {
            self.passed.get_or_insert_default();
        }
    }

    /// Names the same requirement in every run and for every model.
    pub(super) fn identity(&self) -> String {
        let root = self.root.as_ref().map(|(uuid, _)| uuid.as_str());
        identity(&self.kind, &self.id, root, &self.name)
    }

    /// Its name, after that of a concept's root.
    pub(super) fn requirement(&self) -> String {
        match &self.root {
            Some((_, root)) if !root.is_empty() => format!("{root}: {}", self.name),
            _ => self.name.clone(),
        }
    }

    /// Its description and notes, and then a line for each of the first faults that no baseline has.
    pub(super) fn details(&self, most: usize) -> String {
        let mut lines = vec![self.description.clone()];
        lines.extend_from_slice(&self.notes);
        lines.retain(|line| !line.is_empty());
        let mut faults = self.faults().filter(|failure| !failure.is_known());
        for failure in faults.by_ref().take(most) {
            let line = failure.line().map(|line| format!("line {line}: "));
            lines.push(line.unwrap_or_default() + &failure.sentence());
        }
        if let more @ 1.. = faults.count() {
            lines.push(format!("… and {more} more"));
        }
        lines.join("\n")
    }

    /// Whether it fails or warns.
    pub(super) fn objects(&self) -> bool {
        self.status > Status::Pass
    }

    pub(super) fn faults_mut(&mut self) -> impl Iterator<Item = &mut Failure> {
        let failed = if self.excuses_failed {
            &mut [][..]
        } else {
            &mut self.failed
        };
        failed.iter_mut().chain(&mut self.forbidden)
    }

    /// Whether a [baseline](crate::Baseline) has all its faults, so that it does not affect the outcome.
    pub fn is_known(&self) -> bool {
        let mut faults = self.faults().peekable();
        match faults.peek() {
            Some(_) => faults.all(Failure::is_known),
            None => self.is_known == Some(true),
        }
    }

    /// The source of the requirement: `psets`, `mvd` or `ids`; or `schema`, for validation and for a model that could
    /// not be read completely.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// A concept's uuid; a specification's identifier, or else its position from 1; the name of a rule on property
    /// sets; or for validation an id such as `where:IfcColumn.CorrectTypeAssigned`.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its verdict, such as pass or fail.
    pub fn status(&self) -> Status {
        self.status
    }

    /// How many instances it applies to.
    pub fn applicable(&self) -> usize {
        self.applicable
    }

    /// The numbers of the instances that pass, if they were [asked for](crate::Requirements::list_passed).
    pub fn passed(&self) -> Option<&[u64]> {
        self.passed.as_deref()
    }

    /// The faults to fix: instances that lack what is required, and those that have what is excluded.
    pub fn faults(&self) -> impl Iterator<Item = &Failure> {
        let failed = if self.excuses_failed {
            &[][..]
        } else {
            &self.failed
        };
        failed.iter().chain(&self.forbidden)
    }

    /// Remarks on the check as a whole, such as why it selected nothing.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.title)
    }
}

/// A specification's id may be only its place, which changes when another is put before it.
pub(super) fn identity(kind: &str, id: &str, root: Option<&str>, name: &str) -> String {
    match (kind, root) {
        ("ids", _) => format!("ids/{name}"),
        (_, Some(root)) => format!("{kind}/{root}/{id}"),
        (_, None) => format!("{kind}/{id}"),
    }
}
