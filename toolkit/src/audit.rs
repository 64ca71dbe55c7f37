//! Audits IFC models against property set templates, model views and IDS.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use express_ifc::audit::{AuditOptions, Ids, Mvd, Status};
use express_ifc::templates::Templates;
use express_runtime::Schema;

use crate::error::{Error, Result};
use crate::model_file::ModelFile;
use crate::models::Models;
use crate::report::{Body, Check, Report, Subjects};
use crate::text::counted;
use crate::toolkit::Toolkit;
use crate::validate::ValidateOptions;

/// The requirements that [`Toolkit::audit`] checks. The report lists the checks in this order: schema, property set
/// templates, mvdXML, IDS.
#[derive(Debug, Default)]
pub struct Requirements {
    /// `None` stands for the official ones.
    template_paths: Vec<Option<PathBuf>>,
    /// By schema; they are read when a model first needs them.
    templates: Mutex<HashMap<&'static str, Arc<Templates>>>,
    views: Vec<Mvd>,
    specifications: Vec<Ids>,
    validation: Option<ValidateOptions>,
    lists_passed: bool,
}

impl Requirements {
    /// No requirements, except that the whole model can be read.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also validates the model. Each rule or kind of fault that has findings becomes a check of the kind `schema`.
    #[must_use]
    pub fn validation(self, options: ValidateOptions) -> Self {
        Self {
            validation: Some(options),
            ..self
        }
    }

    /// Checks property and quantity sets against the templates in a folder or file. If two define the same set, the
    /// later wins.
    #[must_use]
    pub fn templates(self, path: impl Into<PathBuf>) -> Self {
        self.with_templates(Some(path.into()))
    }

    /// Checks property and quantity sets against the official templates for the model's schema, which `expressc fetch`
    /// downloads.
    #[must_use]
    pub fn official_templates(self) -> Self {
        self.with_templates(None)
    }

    fn with_templates(mut self, path: Option<PathBuf>) -> Self {
        self.template_paths.push(path);
        self.templates = Mutex::default();
        self
    }

    /// Checks the concepts of an mvdXML file.
    #[must_use]
    pub fn mvd(mut self, view: Mvd) -> Self {
        self.views.push(view);
        self
    }

    /// Checks the specifications of an IDS file.
    #[must_use]
    pub fn ids(mut self, ids: Ids) -> Self {
        self.specifications.push(ids);
        self
    }

    /// Also lists the instances that [pass](Check::passed) each check.
    #[must_use]
    pub fn list_passed(self, lists_passed: bool) -> Self {
        Self {
            lists_passed,
            ..self
        }
    }

    fn templates_for(&self, schema: &'static Schema) -> Result<Option<Arc<Templates>>> {
        if self.template_paths.is_empty() {
            return Ok(None);
        }
        let mut known = self
            .templates
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if !known.contains_key(schema.name()) {
            let mut all = Templates::default();
            for path in &self.template_paths {
                all = all.with(match path {
                    Some(path) => Templates::open(path)?,
                    None => Templates::for_schema(schema.name())?,
                });
            }
            known.insert(schema.name(), Arc::new(all));
        }
        Ok(known.get(schema.name()).cloned())
    }
}

impl Toolkit {
    /// Checks an IFC model against requirements. A model that could not be read completely fails an extra check of the
    /// kind `schema`, since the unread part may break a requirement.
    ///
    /// # Errors
    /// If the model is not IFC, the templates are faulty or not found, or the job is cancelled.
    pub fn audit(&self, model: &ModelFile, requirements: &Requirements) -> Result<Report> {
        let report = self.check(model, requirements);
        report.map_err(|error| error.in_file(model.path()))
    }

    /// Opens and audits each model lazily, as `expressc audit` does. A model that cannot be audited gets a report with
    /// an [error](Report::error).
    pub fn audit_all<'a>(
        &'a self,
        models: &'a Models,
        requirements: &'a Requirements,
    ) -> impl Iterator<Item = Report> + 'a {
        let failed = |path: &Path, error: Error| {
            Report::new(path, Body::Audit { unread: None }).failed(error.in_file(path))
        };
        models.entries().map(move |(path, is_usable)| {
            let model = is_usable.and_then(|()| self.open_read_only(path));
            let report = model.and_then(|model| self.audit(&model, requirements));
            report.unwrap_or_else(|error| failed(path, error))
        })
    }

    fn check(&self, model: &ModelFile, requirements: &Requirements) -> Result<Report> {
        let schema = model.schema();
        if schema.entity("IfcRoot").is_none() {
            let message = format!(
                "an audit is for IFC, and this model is of {}",
                schema.name()
            );
            return Err(Error::could_not_run(message));
        }
        let templates = requirements.templates_for(schema)?;
        let options = AuditOptions::new()
            .threads(self.threads)
            .cancellation(self.cancellation.clone());
        let mut found = Vec::new();
        if let Some(templates) = &templates {
            found.extend(templates.check_with(model, &options)?);
        }
        for view in &requirements.views {
            found.extend(view.check_with(model, &options)?);
        }
        for ids in &requirements.specifications {
            found.extend(ids.check_with(model, &options)?);
        }
        let validated = requirements
            .validation
            .as_ref()
            .map(|options| self.validate(model, options))
            .transpose()?;
        let is_validated_whole = validated
            .as_ref()
            .is_some_and(|report| report.is_validated_whole);
        let (mut checks, warnings) = validated
            .map(|report| (report.checks, Some(report.warnings)))
            .unwrap_or_default();
        let mut subjects = Subjects::new(model);
        for check in found {
            checks.push(Check::new(
                &check,
                requirements.lists_passed,
                &mut subjects,
                &self.cancellation,
            )?);
        }
        let errors = model.read_errors();
        let unread = errors.first().map(|first| {
            format!(
                "the audit is incomplete: reading met {}, which `expressc validate` lists; \
                 the first is: {first}",
                counted(errors.len(), "error")
            )
        });
        // A whole validation has failed for the same errors.
        if let Some(note) = unread.clone().filter(|_| !is_validated_whole) {
            checks.push(Check::of_schema(
                "read",
                "All of the model can be read",
                Status::Fail,
                vec![note],
            ));
        }
        checks
            .iter_mut()
            .for_each(|check| check.list_passed(requirements.lists_passed));
        let mut report = Report::of_model(model, Body::Audit { unread });
        report.checks = checks;
        report.is_validated_whole = is_validated_whole;
        // A validation's begin with the model's own.
        if let Some(warnings) = warnings {
            report.warnings = warnings;
        }
        let of_templates = templates.iter().flat_map(|templates| templates.warnings());
        report
            .warnings
            .extend(of_templates.map(ToString::to_string));
        Ok(report)
    }
}
