//! The jobs `extract` and `merge`.

use std::path::Path;

use express_ifc::IfcElements;
use express_runtime::{AnyId, Severity};

use crate::error::{Error, Outcome, Result};
use crate::loss;
use crate::model_file::{ModelFile, Origin};
use crate::save::read_only;
use crate::text::counted;
use crate::toolkit::Toolkit;

/// The result of [`Toolkit::extract`] or [`Toolkit::merge`]. Saving it never overwrites one of its input files.
#[derive(Debug)]
pub struct Assembled {
    model: ModelFile,
    warnings: Vec<String>,
    outcome: Outcome,
}

impl Assembled {
    /// The new model.
    pub fn model(&self) -> &ModelFile {
        &self.model
    }

    /// The new model, for editing.
    pub fn into_model(self) -> ModelFile {
        self.model
    }

    /// Conflicts between the input models, and validation errors in an extract.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// [`Outcome::FaultyInput`] if an input was not read completely, so that the result may lack something.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }
}

fn about(path: &Path, words: &str) -> String {
    match path.as_os_str().is_empty() {
        true => words.to_owned(),
        false => format!("{}: {words}", path.display()),
    }
}

/// A warning if the model was not read completely.
pub(crate) fn unread_warning(model: &ModelFile) -> Option<String> {
    let errors = model.read_errors();
    let words = format!("the model is not read whole: {}", errors.first()?);
    Some(about(&model.path, &words))
}

impl Toolkit {
    /// Copies these instances into a new model, with everything that they refer to and that their required inverses
    /// need. In IFC it also copies their types, materials, property sets, openings, parts, styles and storeys, and the
    /// project.
    ///
    /// # Errors
    /// If an id is not of this model, or an instance refers to a missing record.
    pub fn extract(
        &self,
        model: &ModelFile,
        ids: impl IntoIterator<Item = impl Into<AnyId>>,
    ) -> Result<Assembled> {
        let part = model.extract(ids);
        let part = part.map_err(|error| Error::faulty(error).in_file(&model.path))?;
        let mut warnings = model.warnings();
        let unread = unread_warning(model);
        let outcome = unread
            .as_ref()
            .map_or(Outcome::Clean, |_| Outcome::FaultyInput);
        warnings.extend(unread);
        let report = part.validate_with(&self.validate_options())?;
        let mut errors = report
            .findings()
            .iter()
            .filter(|finding| finding.severity() == Severity::Error);
        if let Some(first) = errors.next() {
            let count = counted(errors.count() + 1, "error");
            warnings.push(format!(
                "the extract has {count}, which `expressc validate` lists; the first: {}",
                first.message()
            ));
        }
        let mut part = ModelFile::from(part);
        part.inputs
            .extend(model.inputs.iter().chain([&model.path]).cloned());
        Ok(Assembled {
            model: part,
            warnings,
            outcome,
        })
    }

    /// Adds the other models to the first, whose records keep their numbers and text. Instances with the same UNIQUE
    /// key are kept once. In IFC the result has the first model's project and units.
    ///
    /// # Errors
    /// If the schemas differ, a measure cannot be converted, one of the other models was not read completely, or the
    /// first was opened read-only.
    pub fn merge<'a>(
        &self,
        mut first: ModelFile,
        others: impl IntoIterator<Item = &'a ModelFile>,
    ) -> Result<Assembled> {
        if first.origin == Origin::ReadOnly {
            return Err(read_only(&first));
        }
        let mut warnings = first.warnings();
        let unread = unread_warning(&first);
        let outcome = unread
            .as_ref()
            .map_or(Outcome::Clean, |_| Outcome::FaultyInput);
        warnings.extend(unread);
        first.inputs.push(first.path.clone());
        for other in others {
            self.cancellation.check()?;
            let merged = self.as_job(|| Ok(first.model.merge(&other.model)))?;
            let merged = merged.map_err(|error| Error::faulty(error).in_file(&other.path))?;
            warnings.extend(
                merged
                    .warnings()
                    .iter()
                    .map(|warning| about(&other.path, warning)),
            );
            if other.origin != Origin::ReadOnly {
                let left_out = |part| about(&other.path, &format!("{part}, and is left out"));
                warnings.extend(loss::unread(other).iter().map(left_out));
            }
            first.losses.extend(other.losses.iter().cloned());
            first
                .inputs
                .extend(other.inputs.iter().chain([&other.path]).cloned());
        }
        Ok(Assembled {
            model: first,
            warnings,
            outcome,
        })
    }
}
