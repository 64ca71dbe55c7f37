//! Carries a model to another version of its schema.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use express_migrate::Map;

use crate::error::{Error, Result};
use crate::loss::{self, Loss};
use crate::model_file::{ModelFile, Origin};
use crate::report::{Body, Change, Migration, Report};
use crate::save::{self, SaveOptions, Saved};
use crate::schemas::schema_files;
use crate::text::counted;
use crate::toolkit::Toolkit;

/// The target schema and the maps for [`Toolkit::migrate`].
#[derive(Clone, Debug)]
pub struct MigrateOptions {
    target: OsString,
    maps: Vec<PathBuf>,
}

impl MigrateOptions {
    /// Migrates to this schema, given by path or name, with the bundled maps.
    pub fn to(schema: impl Into<OsString>) -> Self {
        Self {
            target: schema.into(),
            maps: Vec::new(),
        }
    }

    /// Adds a migration map from a file. It overrides the bundled map for the same step, if there is one.
    #[must_use]
    pub fn map(mut self, path: impl Into<PathBuf>) -> Self {
        self.maps.push(path.into());
        self
    }
}

/// The result of [`Toolkit::migrate`]: the model under its new schema, and the report of what changed.
#[derive(Debug)]
pub struct Migrated {
    toolkit: Toolkit,
    model: ModelFile,
    report: Report,
}

impl Toolkit {
    /// Migrates a model in memory and validates the result. A loss is no error here: it is a change in the report, and
    /// saving refuses it unless [that is allowed](SaveOptions::allow_loss).
    ///
    /// # Errors
    /// If the target or an intermediate schema is not found or has errors, or a map is faulty.
    pub fn migrate(&self, model: &ModelFile, options: &MigrateOptions) -> Result<Migrated> {
        if model.origin == Origin::ReadOnly {
            return Err(save::read_only(model));
        }
        let target = self.schema(&options.target)?;
        let maps = options
            .maps
            .iter()
            .map(Map::open)
            .collect::<Result<_, _>>()?;
        let migration = express_migrate::Migration::with_loader(
            model.schema(),
            target,
            maps,
            &self.schemas.loader,
        )?;
        let migrated = migration.read_options(self.read_options()).run(model);
        self.cancellation.check()?;
        let migrated = migrated?;

        let mut losses = model.losses.clone();
        losses.extend(loss::in_migration(model, &migrated.model));
        let mut changes = Vec::from_iter(migrated.changes.into_iter().map(Change::new));
        let of_steps = Vec::from_iter(changes.iter().filter_map(Change::as_loss));
        changes.extend(
            losses
                .iter()
                .map(|loss| Change::of_loss(loss, target.name())),
        );
        losses.extend(of_steps);
        let mut new = ModelFile {
            model: migrated.model,
            path: model.path.clone(),
            origin: Origin::Migrated,
            container: model.container.clone(),
            inputs: [
                &model.inputs[..],
                &options.maps,
                &schema_files(model.schema()),
                &template_files(),
            ]
            .concat(),
            losses,
        };

        let findings = new.validate_with(&self.validate_options())?;
        let errors = findings.errors().count();
        let had = match errors {
            0 => 0,
            _ => model
                .validate_with(&self.validate_options())?
                .errors()
                .count(),
        };
        if had == 0 {
            let broken = loss::of_validity(findings.errors());
            changes.extend(
                broken
                    .iter()
                    .map(|loss| Change::of_loss(loss, target.name())),
            );
            new.losses.extend(broken);
        }
        let body = Migration {
            to: target.name(),
            changes,
            errors,
            is_written: false,
        };
        let mut report = Report::of_model(model, Body::Migration(body));
        report.warnings.extend(reading_warning(model, &new));
        report.warnings.extend(migrated.warnings);
        if let Some(first) = findings.errors().next() {
            report.warnings.push(format!(
                "the new model has {}, where the old had {had}; the first is: {first}",
                counted(errors, "error")
            ));
        }
        Ok(Migrated {
            toolkit: self.clone(),
            model: new,
            report,
        })
    }
}

/// The official templates that are installed. A migration may have read them, so it must not replace them.
fn template_files() -> Vec<PathBuf> {
    let libraries = ["IFC2X3-psets", "IFC4-psets", "IFC4X3_ADD2-psets"].into_iter();
    libraries
        .filter_map(|name| express_schemas::official(name)?.locate())
        .collect()
}

fn reading_warning(old: &ModelFile, new: &ModelFile) -> Option<String> {
    let errors = Some(old.read_errors().len()).filter(|&count| count > 0)?;
    let is_kept = old.losses.is_empty() && !new.losses.iter().any(|loss| loss.is_unread);
    let fate = if is_kept {
        "what could not be read stays as it is written"
    } else {
        "the report lists what is lost by that"
    };
    Some(format!("reading met {}; {fate}", counted(errors, "error")))
}

impl Migrated {
    /// The model under the new schema.
    pub fn model(&self) -> &ModelFile {
        &self.model
    }

    /// Takes the model out, for editing. It remembers the migration's losses, so saving it still needs
    /// [`SaveOptions::allow_loss`].
    pub fn into_model(self) -> ModelFile {
        self.model
    }

    /// The report, with each value and instance that was filled in, changed or lost.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// As [`Toolkit::save`], and records in the report whether the file was written and what its format cannot hold.
    /// The report then equals that of `expressc migrate`.
    ///
    /// # Errors
    /// As [`Toolkit::save`]. The old model's file is never replaced.
    pub fn save(&mut self, path: impl AsRef<Path>, options: &SaveOptions) -> Result<Saved> {
        let path = path.as_ref();
        save::check_output(&self.model, path, options)?;
        let of_form: Vec<Loss> = match save::is_xml(path) {
            true => loss::in_writing_xml(&self.model),
            false => Vec::new(),
        };
        let saved = if options.allows_loss || (of_form.is_empty() && self.model.losses.is_empty()) {
            self.toolkit.save(&self.model, path, options)
        } else {
            let message =
                "nothing is written, since something would be lost; --allow-loss accepts that";
            Err(Error::faulty(message))
        };
        self.report.note_saving(&of_form, saved.as_ref().err());
        // What is lost has been accepted, and what could not be read has its warning in the report.
        saved.map(|saved| Saved {
            fault: None,
            ..saved
        })
    }
}
