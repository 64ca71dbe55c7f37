//! The methods that validate a model.

use super::host::ModelHost;
use super::untyped::Model;
use crate::error::Result;
use crate::validate::{self, Report, ValidateOptions};

impl<S> Model<S> {
    /// Checks every instance against its declaration, and runs every rule.
    pub fn validate(&self) -> Report {
        let options = ValidateOptions::new();
        options.job.run(|| self.report(&options))
    }

    /// As [`Self::validate`], with a choice of what is reported.
    ///
    /// # Errors
    /// If a pattern names nothing in the schema, added rules were compiled against another schema, or the call is
    /// cancelled.
    pub fn validate_with(&self, options: &ValidateOptions) -> Result<Report> {
        let dictionary = self.core().store.dictionary;
        options.refuse_foreign_rules(dictionary)?;
        validate::refuse_idle_patterns(options, dictionary)?;
        options.job.finish(|| Ok(self.report(options)))
    }

    fn report(&self, options: &ValidateOptions) -> Report {
        validate::validate(
            &self.core().store,
            self.schema().program(),
            &ModelHost::new(self.lent(), &options.functions),
            self.read_findings(),
            options,
        )
    }
}
