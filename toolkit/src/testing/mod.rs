//! Tests a rule file or a schema on labelled models, as `expressc test` does.
//!
//! ```text
//! #11=IFCCOLUMN('0000000000000000000011',$,'post',$,$,$,$,$,$);
//! /* expect: #11 columns.named */
//! ```
//!
//! A model's *labels* list all the findings that it should give. A clause is *tried* once the models have made it both
//! TRUE and FALSE.

mod comparison;
mod labels;
mod report;

use std::collections::BTreeMap;
use std::path::Path;

use express_evaluator::Input;
use express_runtime::{Functions, Schema};

use crate::error::{Error, Result};
use crate::models::Models;
use crate::report::Body;
use crate::toolkit::Toolkit;
use crate::validate::ValidateOptions;
use comparison::Scope;
pub use report::TestReport;
use report::{TestedModel, Tries};

/// Options for [`Toolkit::test`].
#[derive(Clone, Debug, Default)]
pub struct TestOptions {
    validation: ValidateOptions,
    ignores_schema: bool,
}

impl TestOptions {
    /// The default: every error needs an `expect` label in the model, and so does every warning of the rule file.
    pub fn new() -> Self {
        Self::default()
    }

    /// When testing a rule file, ignores violations of the schema itself, so that test models can be small. Errors from
    /// reading still need a label.
    #[must_use]
    pub fn ignore_schema(self, ignores_schema: bool) -> Self {
        Self {
            ignores_schema,
            ..self
        }
    }

    /// Supplies host functions, besides those of the bundled packs.
    #[must_use]
    pub fn functions(self, functions: Functions) -> Self {
        Self {
            validation: self.validation.functions(functions),
            ..self
        }
    }
}

impl Toolkit {
    /// Tests a rule file or a schema: validates the models, and compares the findings with the labels in them, such as
    /// `/* expect: #11 columns.named */`. A schema under test is used for every model, whatever its FILE_SCHEMA says.
    ///
    /// # Errors
    /// If `rules` cannot be read, is a schema with errors, or is a schema although `options` ignore the schema; or if
    /// the job is cancelled. A model that cannot be validated is a failed test, and no error here.
    pub fn test(
        &self,
        rules: impl Into<Input>,
        models: &Models,
        options: &TestOptions,
    ) -> Result<TestReport> {
        let rules = rules.into();
        let validation = options.validation.clone().verdicts(true);
        let mut test = match rules.rule_file_head().map_err(Error::could_not_run)? {
            Some(head) => Test {
                toolkit: self.clone(),
                validation: validation.rules(rules),
                tries: head
                    .clauses
                    .into_iter()
                    .map(|name| (name, Tries::default()))
                    .collect(),
                scope: if options.ignores_schema {
                    Scope::RuleFileAlone
                } else {
                    Scope::All
                },
            },
            None if options.ignores_schema => {
                return Err(Error::could_not_run(
                    "this is a schema, so ignoring the schema would test nothing",
                ));
            }
            None => Test {
                tries: untried_clauses(self.schemas.load(rules.clone())?),
                toolkit: self.clone().under(rules),
                validation,
                scope: Scope::All,
            },
        };
        let mut report = TestReport::default();
        for (path, is_usable) in models.entries() {
            let tested = is_usable.and_then(|()| test.run(path, &mut report.warnings));
            self.cancellation.check()?;
            report.models.push(
                tested.unwrap_or_else(|error| TestedModel::failed(path, error.in_file(path))),
            );
        }
        report.tries = test.tries;
        Ok(report)
    }
}

struct Test {
    toolkit: Toolkit,
    validation: ValidateOptions,
    /// By the names of the clauses that are under test.
    tries: BTreeMap<String, Tries>,
    scope: Scope,
}

impl Test {
    fn run(&mut self, path: &Path, warnings: &mut Vec<String>) -> Result<TestedModel> {
        let model = self.toolkit.open(path)?;
        let rules = (self.validation.rule_files).compiled(&self.toolkit.schemas, model.schema())?;
        // A file that it interfaces may have rules too.
        for name in rules.iter().flat_map(|rules| rules.clauses()) {
            self.tries.entry(name.to_owned()).or_default();
        }
        let report = self.toolkit.validate(&model, &self.validation)?;
        for warning in report.warnings() {
            if !warnings.contains(warning) {
                warnings.push(warning.clone());
            }
        }
        if let Body::Validation(validation) = &report.body {
            for (name, [no, _, yes]) in validation.outcome.verdicts() {
                if let Some(tries) = self.tries.get_mut(name) {
                    tries.was_true |= yes > 0;
                    tries.was_false |= no > 0;
                }
            }
        }
        let labels = labels::read(model.source().unwrap_or_default());
        let labels =
            labels.map_err(|(line, reason)| Error::faulty(format!("line {line}: {reason}")))?;
        let is_own = |rule: &str| self.tries.contains_key(rule);
        Ok(TestedModel {
            file: path.display().to_string(),
            differences: comparison::differences(&labels, report.findings(), self.scope, is_own),
            error: None,
        })
    }
}

/// The WHERE rules of entities and types, and the clauses of global rules.
fn untried_clauses(schema: &Schema) -> BTreeMap<String, Tries> {
    let (tables, _) = schema.tables();
    let rules = (tables.entities.iter().flat_map(|def| def.rules))
        .chain(tables.types.iter().flat_map(|def| def.rules))
        .chain(tables.global_rules.iter().flat_map(|def| def.clauses));
    rules
        .map(|rule| (rule.name.to_owned(), Tries::default()))
        .collect()
}
