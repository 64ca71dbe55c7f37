//! Rule files: a user's own rules for the models of a schema.

use std::fmt;
use std::sync::Arc;

use express_compiler::{Config, Diagnostic, Input};
use express_runtime::__private::Supplement;
use express_runtime::{Model, Report, Schema, ValidateOptions};

use crate::error::{Cause, Error, Result};
use crate::{supplement, versions};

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
pub struct Rules {
    code: Arc<Supplement>,
    warnings: Arc<[Diagnostic]>,
}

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
        Self::compile_and(config, schema, input, |_| {})
    }

    /// Passes the image to `keep` if it can be cached: it has no warnings, and depends only on the schema and this file.
    fn compile_and(
        config: &Config,
        schema: &Schema,
        input: &Input,
        keep: impl FnOnce(String),
    ) -> Result<Self> {
        let faulty = |error| Error::new(Cause::Rules(error));
        let config = &versions::neutral(config);
        let mut compiled = supplement::compile(config, schema, Some(input), &[]).map_err(faulty)?;
        let needs_no_other_version = compiled.warnings.is_empty() || versions::is_pack(input);
        versions::refuse_misspelt_names(config, input, &mut compiled.warnings)?;
        let code = supplement::link(schema, &compiled.image);
        if needs_no_other_version && compiled.warnings.is_empty() && !compiled.interfaces_files {
            keep(compiled.image);
        }
        Ok(Self {
            code,
            warnings: compiled.warnings.into(),
        })
    }

    #[cfg(feature = "cache")]
    pub(crate) fn through_cache(
        folder: &std::path::Path,
        config: &Config,
        schema: &Schema,
        input: &Input,
    ) -> Result<Self> {
        use crate::cache::{Entry, Slot};

        let keyed = crate::loaded::Loaded::of(schema).zip(input.current_text());
        let keyed = keyed.and_then(|(loaded, text)| {
            let key = (
                format!("{config:?}"),
                schema.name(),
                &loaded.origin.texts,
                &text,
            );
            Some((Slot::new(folder, key)?, text))
        });
        let Some((slot, text)) = keyed else {
            return Self::compile(config, schema, input);
        };
        if let Some(code) = slot
            .load()
            .and_then(|entry| schema.supplement(&entry.image).ok())
        {
            return Ok(Self {
                code: Arc::new(code),
                warnings: Arc::default(),
            });
        }
        // The file may change meanwhile, so it is the key's text that is compiled.
        Self::compile_and(config, schema, &input.with_text(text), |image| {
            // It is the size of the schema that makes compiling slow.
            let is_slow = schema.image().is_some_and(crate::cache::is_slow_to_compile);
            if is_slow {
                slot.store(&Entry {
                    notices: Vec::new(),
                    image,
                });
            }
        })
    }

    /// Validates a model against its schema and these rules.
    ///
    /// # Errors
    /// If the model has another schema than the one that they were compiled against.
    pub fn validate<S>(&self, model: &Model<S>) -> Result<Report> {
        Ok(model.validate_with(&self.added_to(ValidateOptions::new()))?)
    }

    /// Adds these rules to the options, so that [`Model::validate_with`] runs them too.
    #[must_use]
    pub fn added_to(&self, options: ValidateOptions) -> ValidateOptions {
        options.supplement(self.code.clone())
    }

    /// The names of the clauses that apply to this version of the schema, as `Rule.Label`.
    pub fn clauses(&self) -> impl Iterator<Item = &str> {
        self.code.clauses()
    }

    /// The compiler's warnings, such as for a type name in a string that matches no entity.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rules")
            .field(&Vec::from_iter(self.clauses()))
            .finish()
    }
}
