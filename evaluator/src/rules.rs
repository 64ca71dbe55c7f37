//! Rule files: a user's own rules for the models of a schema.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use express_compiler::{Config, Diagnostic, Input};
use express_runtime::{Model, Report, Schema, ValidateOptions};

use crate::error::{Cause, Error, Result};
use crate::supplement::{self, Compiled};
use crate::versions;

/// A rule file that has been compiled against a schema, loaded or generated. The schema is not changed, and the rules
/// are freed when the last clone is dropped.
///
/// A rule file is an EXPRESS schema that interfaces the models' schema, and declares global rules.
///
/// ```
/// # let model = express_evaluator::open("../schemas/models/columns_4x2.ifc")?;
/// use express_evaluator::{Input, Rules};
///
/// let text = r#"SCHEMA house; REFERENCE FROM COLUMNS_4X2;
///     RULE columns FOR (IfcColumn); WHERE
///       named : SIZEOF(QUERY(c <* IfcColumn | NOT (c.Name LIKE 'P#'))) = 0;
///     END_RULE;
///     (*"house.columns.wr:named" A column's name is P and a digit. *)
///     END_SCHEMA;"#;
/// let rules = Rules::new(model.schema(), Input::text("house.exp", text))?;
///
/// let report = rules.validate(&model)?;
/// let finding = &report.findings()[0];
/// assert_eq!(finding.rule(), Some("columns.named"));
/// assert_eq!(finding.explanation(), Some("A column's name is P and a digit."));
/// assert_eq!(finding.instance_numbers().len(), model.instances_of("IfcColumn")?.len());
/// # Ok::<(), express_evaluator::Error>(())
/// ```
#[derive(Clone)]
pub struct Rules(Arc<Compiled>);

impl Rules {
    /// Compiles the rule file at a path, or in an [`Input::text`]. [`Loader::rules`](crate::Loader::rules) has
    /// include folders too.
    ///
    /// # Errors
    /// If it cannot be read; or with [diagnostics](Error::diagnostics), if it has any error or is for another schema.
    pub fn new(schema: &Schema, input: impl Into<Input>) -> Result<Self> {
        Self::compile(&Config::new(), schema, &input.into())
    }

    pub(crate) fn compile(config: &Config, schema: &Schema, input: &Input) -> Result<Self> {
        let faulty = |error| Error::new(Cause::Rules(error));
        let config = &versions::neutral(config);
        let mut compiled = supplement::compile(config, schema, Some(input), &[]).map_err(faulty)?;
        versions::refuse_misspelt_names(config, input, &mut compiled.warnings)?;
        Ok(Self(Arc::new(compiled)))
    }

    /// Validates a model against its schema and these rules.
    ///
    /// # Errors
    /// If the model has another schema than the one that they were compiled against.
    pub fn validate<S>(&self, model: &Model<S>) -> Result<Report> {
        Ok(model.validate_with(&self.added_to(ValidateOptions::new()))?)
    }

    /// The options, such that [`Model::validate_with`] runs these rules too.
    #[must_use]
    pub fn added_to(&self, options: ValidateOptions) -> ValidateOptions {
        options.supplement(self.0.code.clone())
    }

    /// Those for this version of the schema, as `Rule.Label`.
    pub fn clauses(&self) -> impl Iterator<Item = &str> {
        self.0.code.clauses()
    }

    /// What compiling had to say, such as of a name in a string that matches nothing.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// The rule file, unless it was text, and the files that it interfaces besides the schema.
    pub fn files(&self) -> &[PathBuf] {
        &self.0.files
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rules")
            .field(&Vec::from_iter(self.clauses()))
            .finish()
    }
}
