//! Validates models against their schemas.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use express_evaluator::{Input, Rules};
use express_prose::Prose;
use express_runtime::__private::command::{self, FileOutcome};
use express_runtime::{Cancellation, Code, Functions, Model, Schema};

use crate::error::{Error, Result};
use crate::model_file::ModelFile;
use crate::models::Models;
use crate::report::{Body, Report, Subjects, Validation};
use crate::rules::{self, RuleFiles};
use crate::toolkit::Toolkit;

/// Options for [`Toolkit::validate`]. Patterns are written as for the [runtime's
/// options](express_runtime::ValidateOptions).
#[derive(Clone, Default)]
pub struct ValidateOptions {
    is_strict: bool,
    counts_verdicts: bool,
    only: Vec<String>,
    ignored: Vec<String>,
    prose: Arc<Prose>,
    pub(crate) rule_files: RuleFiles,
    functions: Vec<Functions>,
    progress: Option<Arc<dyn Fn(usize, usize) + Send + Sync>>,
}

impl ValidateOptions {
    /// Checks everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Turns these warnings into errors: `encoding`, `notation`, `header`, and those that an erratum explains.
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

    /// Leaves out the findings that match. The pattern must name something in the schema of at least one model.
    #[must_use]
    pub fn ignore(mut self, pattern: impl Into<String>) -> Self {
        self.ignored.push(pattern.into());
        self
    }

    /// Also counts how often each rule was TRUE, FALSE and UNKNOWN.
    #[must_use]
    pub fn verdicts(self, counts_verdicts: bool) -> Self {
        Self {
            counts_verdicts,
            ..self
        }
    }

    /// Also runs the rules of a rule file; [`rules_input`](crate::rules_input) finds a pack by its name. It is compiled
    /// once for each schema among the models. A model fails with an error if the file is faulty or for another schema.
    #[must_use]
    pub fn rules(self, input: impl Into<Input>) -> Self {
        Self {
            rule_files: self.rule_files.with(input.into()),
            ..self
        }
    }

    /// Supplies host functions to the rule files, besides those of the bundled packs.
    #[must_use]
    pub fn functions(mut self, functions: Functions) -> Self {
        self.functions.push(functions);
        self
    }

    /// Explains each violated rule by its text in this folder of Markdown.
    ///
    /// # Errors
    /// If the folder cannot be read.
    pub fn prose(self, folder: impl AsRef<Path>) -> Result<Self> {
        let prose = Arc::new(express_prose::read(folder).map_err(Error::could_not_run)?);
        Ok(Self { prose, ..self })
    }

    /// Calls `progress(done, total)` from the worker threads. The count restarts with each model.
    #[must_use]
    pub fn on_progress(self, progress: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self {
            progress: Some(Arc::new(progress)),
            ..self
        }
    }

    /// A global rule is often described as a whole, and not clause by clause.
    fn explanation(&self, code: Code, rule: &str) -> Option<String> {
        let declarer = rule.split('.').next().filter(|_| code == Code::Global);
        let whole = || self.prose.describe(declarer?);
        self.prose
            .explain(rule)
            .or_else(whole)
            .map(ToString::to_string)
    }
}

impl fmt::Debug for ValidateOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValidateOptions")
            .field("only", &self.only)
            .field("ignore", &self.ignored)
            .finish_non_exhaustive()
    }
}

impl Toolkit {
    /// Checks a model against the declarations and rules of its schema.
    ///
    /// # Errors
    /// If a pattern names nothing in the schema, a rule file is faulty or for another schema, or the job is cancelled.
    pub fn validate(&self, model: &ModelFile, options: &ValidateOptions) -> Result<Report> {
        let rules = options.rule_files.compiled(&self.schemas, model.schema());
        let rules = rules.map_err(|error| error.in_file(model.path()))?;
        let mut chosen = with_rules(self.validate_options(), &rules).strict(options.is_strict);
        let functions = [express_ifc::rule_functions()]
            .into_iter()
            .chain(options.functions.clone());
        chosen = functions.fold(chosen, express_runtime::ValidateOptions::functions);
        chosen = command::count_verdicts(chosen, options.counts_verdicts);
        chosen = options
            .only
            .iter()
            .fold(chosen, express_runtime::ValidateOptions::only);
        chosen = options
            .ignored
            .iter()
            .fold(chosen, express_runtime::ValidateOptions::ignore);
        if let Some(progress) = options.progress.clone() {
            chosen = chosen.on_progress(move |done, total| progress(done, total));
        }
        let findings = model.validate_with(&chosen);
        let findings = findings.map_err(|error| Error::from(error).in_file(model.path()))?;
        let mut outcome = FileOutcome::new(model.path(), Ok(findings));
        outcome.explain(|code, rule| options.explanation(code, rule));
        let subjects = Some(&mut Subjects::new(model));
        let (validation, checks) = Validation::new(outcome, subjects, &self.cancellation)?;
        let mut report = Report::of_model(model, Body::Validation(validation));
        report.checks = checks;
        report.warnings.extend(rules::warnings(&rules));
        report.is_validated_whole = options.only.is_empty() && options.ignored.is_empty();
        Ok(report)
    }

    /// Opens and validates each model lazily, as `expressc validate` does. A file that is not a model gets a `syntax`
    /// finding, and a model that cannot be validated gets a report with an [error](Report::error).
    pub fn validate_all<'a>(
        &'a self,
        models: &'a Models,
        options: &'a ValidateOptions,
    ) -> impl Iterator<Item = Report> + 'a {
        let mut is_known: HashMap<String, bool> = HashMap::new();
        models.entries().map(move |(path, is_usable)| {
            let report = is_usable
                .and_then(|()| self.open_read_only(path))
                .and_then(|model| {
                    let files = &options.rule_files;
                    let mut options = options.clone();
                    // A pattern that no model's schema has stays, to be refused as misspelt.
                    options.ignored.retain(|pattern| {
                        let look = || self.any_schema_has(models, path, files, pattern);
                        self.names_something(model.schema(), files, pattern)
                            || !*is_known.entry(pattern.clone()).or_insert_with(look)
                    });
                    self.validate(&model, &options)
                });
            report.unwrap_or_else(|error| of_error(path, error))
        })
    }

    fn any_schema_has(
        &self,
        models: &Models,
        except: &Path,
        files: &RuleFiles,
        pattern: &str,
    ) -> bool {
        // A pipe or standard input can be read only once.
        let others = models
            .paths()
            .filter(|path| *path != except && path.is_file());
        let mut schemas = others.filter_map(|path| self.schema_of(path).ok());
        schemas.any(|schema| self.names_something(schema, files, pattern))
    }

    fn names_something(&self, schema: &'static Schema, files: &RuleFiles, pattern: &str) -> bool {
        // With `only`, no rule runs; the patterns are checked all the same.
        let options = express_runtime::ValidateOptions::new()
            .only("syntax")
            .ignore(pattern);
        let rules = files.compiled(&self.schemas, schema).unwrap_or_default();
        Model::with_schema(schema)
            .validate_with(&with_rules(options, &rules).threads(1))
            .is_ok()
    }
}

fn with_rules(
    options: express_runtime::ValidateOptions,
    rules: &[Rules],
) -> express_runtime::ValidateOptions {
    rules
        .iter()
        .fold(options, |options, rules| rules.added_to(options))
}

fn of_error(path: &Path, error: Error) -> Report {
    let outcome = match error.as_finding() {
        Some((line, message)) => FileOutcome::malformed(path, line, message.to_owned()),
        None => FileOutcome::failed(path, error.message()),
    };
    let (validation, checks) =
        Validation::new(outcome, None, &Cancellation::new()).expect("nothing cancels it");
    let mut report = Report::new(path, Body::Validation(validation));
    report.checks = checks;
    match error.as_finding() {
        Some(_) => report,
        None => report.failed(error.in_file(path)),
    }
}
