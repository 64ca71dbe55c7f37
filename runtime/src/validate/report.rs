//! The outcome of validation.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use crate::finding::{Code, Finding, Severity};
use crate::logical::Logical;

/// The findings of a validation, in file order. `Display` prints one on each line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Report {
    pub(crate) schema: &'static str,
    pub(crate) edition: Option<&'static str>,
    pub(crate) instances: usize,
    pub(crate) findings: Vec<Finding>,
    /// Patterns chose what is in it.
    pub(crate) is_partial: bool,
    pub(crate) verdicts: BTreeMap<Cow<'static, str>, Verdicts>,
}

/// How often a rule came out FALSE, UNKNOWN and TRUE.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Verdicts(pub(crate) [u64; 3]);

impl Verdicts {
    pub(super) fn count(&mut self, verdict: Logical, times: usize) {
        self.0[verdict as usize] += times as u64;
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.0 = std::array::from_fn(|verdict| self.0[verdict] + other.0[verdict]);
    }
}

impl Report {
    pub(crate) fn new(schema: &'static str, instances: usize, findings: Vec<Finding>) -> Self {
        Self {
            schema,
            edition: None,
            instances,
            findings,
            is_partial: false,
            verdicts: BTreeMap::new(),
        }
    }

    /// Whether there is no error, and every rule could be evaluated.
    pub fn is_valid(&self) -> bool {
        self.findings.iter().all(|finding| {
            finding.severity != Severity::Error
                && (finding.code != Code::NotEvaluated || finding.erratum.is_some())
        })
    }

    /// Errors and warnings.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The findings that are errors.
    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.findings
            .iter()
            .filter(|finding| finding.severity == Severity::Error)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings
            .iter()
            .try_for_each(|finding| writeln!(f, "{}[{}] {finding}", finding.severity, finding.code))
    }
}
