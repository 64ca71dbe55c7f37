//! One check of an audit, copied out of its model.

use std::fmt;

use express_ifc::audit::{self, Row, Status};
use express_runtime::Cancellation;
use serde::Serialize;

use crate::error::Result;

/// One rule on sets, one concept or one specification, on one model. It displays as its title, with how many
/// instances pass.
#[derive(Clone, Debug)]
pub struct Check {
    pub(super) kind: String,
    pub(super) id: String,
    pub(super) root: Option<(String, String)>,
    pub(super) name: String,
    title: String,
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
}

/// An instance, with what was required of it and what was found.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Failure {
    instance: u64,
    entity: &'static str,
    global_id: Option<String>,
    line: Option<u64>,
    message: String,
    #[serde(skip)]
    name: Option<String>,
}

impl Check {
    pub(crate) fn new(
        check: &audit::Check,
        lists_passed: bool,
        cancellation: &Cancellation,
    ) -> Result<Self> {
        let copy = |failures: &[audit::Failure]| -> Result<Vec<Failure>> {
            let one = |failure| Ok(cancellation.check().map(|()| Failure::new(failure))?);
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
        })
    }

    /// The check that a model fails if it could not be read whole.
    pub(crate) fn unread(note: &str, lists_passed: bool) -> Self {
        let name = "All of the model can be read";
        Self {
            kind: "schema".to_owned(),
            id: "read".to_owned(),
            root: None,
            name: name.to_owned(),
            title: name.to_owned(),
            description: String::new(),
            status: Status::Fail,
            applicable: 0,
            passed: lists_passed.then(Vec::new),
            failed: Vec::new(),
            forbidden: Vec::new(),
            excuses_failed: false,
            notes: vec![note.to_owned()],
            rows: Vec::new(),
        }
    }

    /// `psets`, `mvd` or `ids`; `schema` for a model that could not be read whole.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// A concept's uuid; a specification's identifier, or its place from 1; or the name of a rule on sets.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How it came out.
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

    /// What there is to mend: the instances that lack what is required, and those that have what is excluded.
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

impl Failure {
    fn new(failure: &audit::Failure) -> Self {
        let at = failure.instance();
        Self {
            instance: at.id().number(),
            entity: at.entity().name(),
            global_id: at.text("GlobalId").map(str::to_owned),
            line: at.line(),
            message: failure.message().to_owned(),
            name: at.text("Name").map(str::to_owned),
        }
    }

    /// The instance's number.
    pub fn instance(&self) -> u64 {
        self.instance
    }

    /// Its entity.
    pub fn entity(&self) -> &str {
        self.entity
    }

    /// Its GlobalId.
    pub fn global_id(&self) -> Option<&str> {
        self.global_id.as_deref()
    }

    /// Its Name.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its line in the file, from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// What was required and what was found.
    pub fn message(&self) -> &str {
        &self.message
    }
}
