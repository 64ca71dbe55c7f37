//! The result of checking one requirement.

use std::fmt;

use express_runtime::Instance;

use super::fault::Fault;

/// Of the mistakes in one requirement.
const MOST_NOTED: usize = 10;

/// The verdict of a check. A worse one compares as greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The check requires nothing, and only counts instances.
    Info,
    /// The model meets the requirement.
    Pass,
    /// A recommendation is not followed, or the requirement names what only other versions of IFC may have.
    Warning,
    /// A requirement is not met, could not be decided, or has a mistake.
    Fail,
}

impl From<Status> for express_page::Status {
    fn from(status: Status) -> Self {
        match status {
            Status::Info => Self::Info,
            Status::Pass => Self::Pass,
            Status::Warning => Self::Warning,
            Status::Fail => Self::Fail,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Info => "info",
            Self::Pass => "pass",
            Self::Warning => "warning",
            Self::Fail => "fail",
        })
    }
}

/// The result of checking one requirement on one model: an IDS specification, an mvdXML concept, or a rule on standard
/// property sets.
#[derive(Clone, Debug)]
pub struct Check<'m> {
    pub(super) kind: &'static str,
    pub(super) id: String,
    pub(super) root: Option<(String, String)>,
    pub(super) name: String,
    pub(super) description: String,
    pub(super) status: Status,
    pub(super) applicable: usize,
    pub(super) passed: Vec<Instance<'m>>,
    pub(super) failed: Vec<Failure<'m>>,
    pub(super) forbidden: Vec<Failure<'m>>,
    /// The concept is not required, so `failed` are no faults.
    pub(super) excuses_failed: bool,
    /// The requirement itself has a mistake.
    is_faulty: bool,
    pub(super) notes: Vec<String>,
    pub(super) rows: Vec<Row>,
}

/// An instance that fails a check, with what was required and what was found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure<'m> {
    pub(super) instance: Instance<'m>,
    pub(super) message: String,
}

/// One row of an mvdXML concept's table of rules, with the number of instances that satisfy it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The row's `Parameters`, as the mvdXML file writes them.
    pub parameters: String,
    /// The number of instances that satisfy it.
    pub instances: usize,
}

impl<'m> Check<'m> {
    pub(super) fn new(kind: &'static str, id: &str, name: &str) -> Self {
        Self {
            kind,
            id: id.to_owned(),
            root: None,
            name: name.to_owned(),
            description: String::new(),
            status: Status::Pass,
            applicable: 0,
            passed: Vec::new(),
            failed: Vec::new(),
            forbidden: Vec::new(),
            excuses_failed: false,
            is_faulty: false,
            notes: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// Counts an instance, with all that is wrong with it.
    pub(super) fn record(
        &mut self,
        instance: Instance<'m>,
        faults: impl IntoIterator<Item = String>,
    ) {
        let before = self.failed.len();
        self.failed.extend(
            faults
                .into_iter()
                .map(|message| Failure { instance, message }),
        );
        self.passed
            .extend((self.failed.len() == before).then_some(instance));
        self.applicable += 1;
    }

    /// Notes the mistakes in the requirement itself, and lowers the status for them.
    pub(super) fn add_faults(&mut self, file: &str, faults: &[Fault]) {
        let mut faults: Vec<_> = faults.iter().collect();
        faults.sort_by_key(|&fault| (!fault.is_certain, fault));
        faults.dedup();
        let Some(worst) = faults.first() else { return };
        self.is_faulty = worst.is_certain;
        let status = if worst.is_certain {
            Status::Fail
        } else {
            Status::Warning
        };
        self.status = self.status.max(status);
        let notes = faults.iter().map(|fault| fault.to_error(file).to_string());
        self.notes.extend(notes.take(MOST_NOTED));
        if faults.len() > MOST_NOTED {
            self.notes
                .push(format!("it has more than these {MOST_NOTED} mistakes"));
        }
    }

    /// The source of the requirement: `psets`, `mvd` or `ids`.
    pub fn kind(&self) -> &str {
        self.kind
    }

    /// A concept's uuid; a specification's identifier, or else its position from 1; or the name of a rule on property
    /// sets.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// For an mvdXML concept, the uuid and the name of its ConceptRoot.
    pub fn root(&self) -> Option<(&str, &str)> {
        self.root
            .as_ref()
            .map(|(uuid, name)| (uuid.as_str(), name.as_str()))
    }

    /// Its title.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The requirement's description, and any instructions.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Its verdict.
    pub fn status(&self) -> Status {
        self.status
    }

    /// How many instances it applies to.
    pub fn applicable(&self) -> usize {
        self.applicable
    }

    /// The instances that meet the requirement, in the order of the file.
    pub fn passed(&self) -> &[Instance<'m>] {
        &self.passed
    }

    /// The instances that do not meet it. A property set may be listed once for each of its faults.
    pub fn failed(&self) -> &[Failure<'m>] {
        &self.failed
    }

    /// The instances that have a concept which is excluded or not recommended.
    pub fn forbidden(&self) -> &[Failure<'m>] {
        &self.forbidden
    }

    /// The instances to fix: the [forbidden](Self::forbidden) ones, and the [failed](Self::failed) ones unless the
    /// concept is not required.
    pub fn faults(&self) -> impl Iterator<Item = &Failure<'m>> {
        self.failed
            .iter()
            .filter(|_| !self.excuses_failed)
            .chain(&self.forbidden)
    }

    /// Remarks on the check as a whole, such as a mistake in the requirement with its line, or why nothing was selected.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// For a [coverage](super::Mvd::coverage) report, the rows of the concept's table of rules.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }
}

/// Its title, and how many instances pass.
impl fmt::Display for Check<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root()
            .filter(|(_, root)| !root.is_empty())
            .map_or(Ok(()), |(_, root)| write!(f, "{root}: "))?;
        match (self.applicable, self.passed.len()) {
            _ if self.is_faulty => write!(f, "{} (the requirement has a mistake)", self.name),
            (0, _) => write!(f, "{} (applies to nothing)", self.name),
            (all, some) if self.excuses_failed => {
                write!(f, "{} ({some} of {all} have it)", self.name)
            }
            (all, some) => write!(f, "{} ({some} of {all} pass)", self.name),
        }
    }
}

impl<'m> Failure<'m> {
    /// The element or set. [`Instance::line`] and `text("GlobalId")` locate it.
    pub fn instance(&self) -> Instance<'m> {
        self.instance
    }

    /// What was required and what was found.
    pub fn message(&self) -> &str {
        &self.message
    }
}
