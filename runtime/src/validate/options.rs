//! What to check.

use std::fmt;
use std::sync::Arc;

use crate::finding::{Code, Finding};
use crate::schema::Tables;
use crate::text::matches_glob;

/// Chooses what [`Model::validate_with`](crate::Model::validate_with) reports.
///
/// A pattern is a rule (`IfcColumn.CorrectTypeAssigned`), all that one declaration has
/// (`IfcColumn`) or a [`Code`] (`inverse`), in any letter case and with `*` for any text.
///
/// ```
/// use express_runtime::ValidateOptions;
///
/// let options = ValidateOptions::new().only("IfcColumn*").ignore("*.CorrectPredefinedType");
/// ```
#[derive(Clone, Default)]
pub struct ValidateOptions {
    pub(crate) is_strict: bool,
    pub(crate) counts_verdicts: bool,
    only: Vec<String>,
    ignored: Vec<String>,
    progress: Option<Arc<dyn Fn(usize, usize) + Send + Sync>>,
}

impl ValidateOptions {
    /// Checks everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes errors of the `encoding`, `notation` and `header` warnings.
    #[must_use]
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// Reports only what matches this or another such pattern, and what could not be read.
    #[must_use]
    pub fn only(mut self, pattern: impl Into<String>) -> Self {
        self.only.push(pattern.into());
        self
    }

    /// Reports nothing that matches.
    #[must_use]
    pub fn ignore(mut self, pattern: impl Into<String>) -> Self {
        self.ignored.push(pattern.into());
        self
    }

    /// Calls `progress(done, total)` from the working threads as validation goes on.
    #[must_use]
    pub fn on_progress(self, progress: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self {
            progress: Some(Arc::new(progress)),
            ..self
        }
    }

    pub(super) fn report_progress(&self, done: usize, total: usize) {
        self.progress
            .iter()
            .for_each(|progress| progress(done, total));
    }

    pub(super) fn wants_rule(&self, code: Code, rule: &str) -> bool {
        self.wants(code, Some(rule))
    }

    pub(super) fn wants_finding(&self, finding: &Finding) -> bool {
        match finding.code {
            // These make every other answer incomplete, so `only` leaves them in.
            Code::NotEvaluated
            | Code::Syntax
            | Code::DuplicateId
            | Code::UnknownEntity
            | Code::Dangling => !any_matches(&self.ignored, finding.code, finding.rule),
            code => self.wants(code, finding.rule),
        }
    }

    fn wants(&self, code: Code, rule: Option<&str>) -> bool {
        (self.only.is_empty() || any_matches(&self.only, code, rule))
            && !any_matches(&self.ignored, code, rule)
    }

    /// The first pattern that names nothing in a schema.
    pub(crate) fn idle_pattern(&self, tables: &Tables) -> Option<&str> {
        let names = || {
            Code::ALL
                .iter()
                .map(|code| code.as_str())
                .chain(tables.rule_names())
        };
        let mut patterns = self.only.iter().chain(&self.ignored);
        patterns
            .find(|pattern| !names().any(|name| matches_name(pattern, name)))
            .map(String::as_str)
    }
}

fn any_matches(patterns: &[String], code: Code, rule: Option<&str>) -> bool {
    patterns.iter().any(|pattern| {
        pattern.eq_ignore_ascii_case(code.as_str())
            || rule.is_some_and(|rule| matches_name(pattern, rule))
    })
}

fn matches_name(pattern: &str, name: &str) -> bool {
    matches_glob(pattern, name)
        || name
            .split_once('.')
            .is_some_and(|(declarer, _)| matches_glob(pattern, declarer))
}

impl fmt::Debug for ValidateOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("ValidateOptions");
        fields
            .field("strict", &self.is_strict)
            .field("only", &self.only)
            .field("ignore", &self.ignored)
            .finish_non_exhaustive()
    }
}
