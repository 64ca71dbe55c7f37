//! What to check.

use std::fmt;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Result};
use crate::image::Supplement;
use crate::job::{Cancellation, Job};
use crate::model::Functions;
use crate::schema::Dictionary;

/// Chooses what [`Model::validate_with`](crate::Model::validate_with) reports.
///
/// A pattern is a rule (`IfcColumn.CorrectTypeAssigned`), a [`Code`](crate::Code) (`inverse`), a
/// type or global rule with all its clauses, or an entity (`IfcColumn`) with all that is found on its
/// instances and those of its subtypes. It may be in any letter case, and `*` in a name is any text.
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
    pub(crate) job: Job,
    pub(super) only: Vec<String>,
    pub(super) ignored: Vec<String>,
    pub(super) supplements: Vec<Arc<Supplement>>,
    pub(crate) functions: Functions,
    progress: Option<Arc<dyn Fn(usize, usize) + Send + Sync>>,
}

impl ValidateOptions {
    /// Checks everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Turns these warnings into errors: `encoding`, `notation`, `header`, and those that
    /// an [erratum](crate::Finding::erratum) explains.
    #[must_use]
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// Reports only the findings that match one of the `only` patterns, and errors from reading the file.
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

    /// Supplies host functions to the rules that came from rule files. Further calls add more.
    #[must_use]
    pub fn functions(mut self, functions: Functions) -> Self {
        self.functions.extend(functions);
        self
    }

    /// For the evaluator's `Rules`.
    #[doc(hidden)]
    #[must_use]
    pub fn supplement(mut self, supplement: Arc<Supplement>) -> Self {
        self.supplements.push(supplement);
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

    /// Sets the number of threads for this call. 0, the default, leaves it to [`set_threads`](crate::set_threads).
    #[must_use]
    pub fn threads(mut self, count: usize) -> Self {
        self.job.threads = count;
        self
    }

    /// Lets another thread stop the call, which then fails with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    #[must_use]
    pub fn cancellation(mut self, cancellation: Cancellation) -> Self {
        self.job.cancellation = Some(cancellation);
        self
    }

    pub(crate) fn refuse_foreign_rules(&self, own: &Dictionary) -> Result<()> {
        let mut schemas = self.supplements.iter().map(|added| added.dictionary);
        let Some(other) = schemas.find(|&other| !std::ptr::eq(other, own)) else {
            return Ok(());
        };
        let message = format!(
            "the rules were compiled against {}, and this model has another schema, {}; compile them against its `schema()`",
            other.name, own.name
        );
        Err(Error::new(ErrorKind::SchemaMismatch, message))
    }

    pub(super) fn report_progress(&self, done: usize, total: usize) {
        self.progress
            .iter()
            .for_each(|progress| progress(done, total));
    }

    pub(super) fn leaves_out_anything(&self) -> bool {
        !(self.only.is_empty() && self.ignored.is_empty())
    }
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
