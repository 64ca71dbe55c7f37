//! Writes a model in the format of a file's extension, and reports every loss.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use express_runtime::WriteOptions;
use express_xml::Layout;

use crate::error::{Error, Outcome, Result};
use crate::loss::{self, Loss};
use crate::model_file::{ModelFile, Origin};
use crate::output::{self, Format};
use crate::schemas::schema_files;
use crate::text::counted;
use crate::toolkit::Toolkit;

/// In an error's details.
const LOSSES_SHOWN: usize = 20;

/// Options for [`Toolkit::save`]: the output's form, and which losses are accepted.
#[derive(Clone, Debug, Default)]
pub struct SaveOptions {
    pub(crate) allows_loss: bool,
    is_strict: bool,
    is_normalised: bool,
    xml_config: Option<PathBuf>,
}

impl SaveOptions {
    /// Preserves the Part 21 text, and refuses any loss.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes the file even if it lacks data that the original file has. The original is then never overwritten.
    #[must_use]
    pub fn allow_loss(self, allows_loss: bool) -> Self {
        Self {
            allows_loss,
            ..self
        }
    }

    /// Writes nothing if reading had an error, or saving would give a warning.
    #[must_use]
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// Writes Part 21 with one record per line, in standard spelling and without comments.
    #[must_use]
    pub fn normalised(self, is_normalised: bool) -> Self {
        Self {
            is_normalised,
            ..self
        }
    }

    /// Writes XML in the layout that this ISO 10303-28 configuration file defines.
    #[must_use]
    pub fn xml_config(self, path: impl Into<PathBuf>) -> Self {
        Self {
            xml_config: Some(path.into()),
            ..self
        }
    }
}

/// The warnings and losses from writing a file.
#[derive(Clone, Debug, Default)]
pub struct Saved {
    pub(crate) warnings: Vec<String>,
    pub(crate) losses: Vec<String>,
    pub(crate) fault: Option<String>,
}

impl Saved {
    /// Warnings about values that other programs will not see, and about members of the input archive that were not
    /// copied.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The data that the file lacks. Empty unless [loss was allowed](SaveOptions::allow_loss).
    pub fn losses(&self) -> &[String] {
        &self.losses
    }

    /// The reason, if the file is not a faithful copy: reading had errors, or data was lost.
    pub fn fault(&self) -> Option<&str> {
        self.fault.as_deref()
    }

    /// The exit status of `expressc convert`: [`Outcome::FaultyInput`] if there is a [fault](Self::fault).
    pub fn outcome(&self) -> Outcome {
        match self.fault {
            Some(_) => Outcome::FaultyInput,
            None => Outcome::Clean,
        }
    }
}

impl Toolkit {
    /// Writes a model atomically, in the format of the path's extension:
    ///
    /// | `path` ends in | Form |
    /// |---|---|
    /// | `.xml` | the lossless layout of XML |
    /// | `.ifcxml` | the official layout of the model's version of IFC |
    /// | `.ifc`, `.stp`, or any extension that is not another format's | Part 21 |
    /// | one of those with `zip` or `.gz` added | the same, compressed. An archive keeps its other members and its comment |
    ///
    /// # Errors
    /// If anything would be lost, unless `options` allow that. If `path` has the extension of another format, or cannot
    /// be written. If `path` is an input file: only the model's own file may be replaced, and only if all of it was
    /// read.
    pub fn save(
        &self,
        model: &ModelFile,
        path: impl AsRef<Path>,
        options: &SaveOptions,
    ) -> Result<Saved> {
        let path = path.as_ref();
        let is_in_place = check_output(model, path, options)?;
        let layout = layout(model, path, options)?;
        let mut losses = model.losses.clone();
        losses.extend(layout.iter().flat_map(|_| loss::in_writing_xml(model)));
        if is_in_place {
            let unread = [&losses[..], &loss::unread(model)].concat();
            let reason =
                "it is the only copy of what could not be read; give the output another name";
            refuse_any(&unread, path, reason)?;
        }
        let errors = model.read_errors().len();
        let mut fault = (errors > 0).then(|| {
            let errors = counted(errors, "error");
            format!("reading met {errors}, which `expressc validate` lists")
        });
        if let Some(fault) = fault.as_ref().filter(|_| options.is_strict) {
            return Err(Error::faulty(format!(
                "{fault}; {} is not written",
                path.display()
            )));
        }
        if options.is_strict || !options.allows_loss {
            refuse_any(&losses, path, "something would be lost")?;
        }
        let warnings = self.write(model, path, is_in_place, layout.as_ref(), options)?;
        let written = format!("{} is written", path.display());
        fault = match (fault, losses.len()) {
            (fault, 0) => fault.map(|fault| format!("{fault}; {written} all the same")),
            (Some(fault), _) => Some(format!("{fault}; {written} without what could not be read")),
            (None, count) => Some(format!(
                "{written}, but lacks {} of the model's file",
                counted(count, "part")
            )),
        };
        Ok(Saved {
            warnings,
            losses: losses.iter().map(ToString::to_string).collect(),
            fault,
        })
    }

    /// Gives the warnings.
    fn write(
        &self,
        model: &ModelFile,
        path: &Path,
        is_in_place: bool,
        layout: Option<&Layout>,
        options: &SaveOptions,
    ) -> Result<Vec<String>> {
        let mut container = model.container.clone();
        if is_in_place {
            // An archive stays one, whatever it is called.
            container.came_from(path);
        }
        let mut warnings = Vec::new();
        if let Some(rest) = container.left_behind(path) {
            let name = path.display();
            warnings.push(format!("{name} is no zip archive, so it is without {rest}"));
        }
        let is_rewritten = options.is_normalised || model.origin == Origin::Migrated;
        if layout.is_none() && is_rewritten && loss::is_signed(model) {
            warnings.push("the SIGNATURE section is copied, but signs the old text".to_owned());
        }
        let mut refusal = None;
        let write = |out: &mut dyn Write| {
            match layout.map(|layout| layout.write_to(&**model, &mut *out)) {
                None => {
                    model.write_to(out, &WriteOptions::new().normalised(options.is_normalised))?
                }
                Some(Ok(more)) => warnings.extend(more.iter().map(ToString::to_string)),
                Some(Err(error)) => refusal = Some(Error::from(error)),
            }
            if refusal.is_none() && options.is_strict && !warnings.is_empty() {
                let message = format!(
                    "{} is not written, since --strict allows no warning",
                    path.display()
                );
                refusal = Some(Error::faulty(message).with_details(warnings.join("\n")));
            }
            // Any error makes the runtime discard what was written.
            match refusal {
                Some(_) => Err(io::Error::other("refused").into()),
                None => Ok(()),
            }
        };
        let schema = layout.is_none().then(|| model.schema().name());
        let result = self.as_job(|| container.save(path, schema, write));
        refusal.map_or(result, Err)?;
        let of_layout = layout.iter().flat_map(|layout| layout.warnings());
        Ok(of_layout.cloned().chain(warnings).collect())
    }
}

/// Gives whether `path` is the model's own file.
pub(crate) fn check_output(model: &ModelFile, path: &Path, options: &SaveOptions) -> Result<bool> {
    if model.origin == Origin::ReadOnly {
        return Err(read_only(model));
    }
    let is_in_place = output::is_same_file(&model.path, path);
    if is_in_place && model.origin == Origin::Migrated {
        return Err(Error::could_not_run(
            "the output would replace the model; give it another name",
        ));
    }
    output::refuse_inputs(path, &model.inputs)?;
    output::refuse_inputs(path, &schema_files(model.schema()))?;
    output::refuse_inputs(path, options.xml_config.as_slice())?;
    Format::Model.check_name(path)?;
    Ok(is_in_place)
}

pub(crate) fn read_only(model: &ModelFile) -> Error {
    Error::could_not_run("it was opened read-only; use `Toolkit::open`").in_file(&model.path)
}

pub(crate) fn is_xml(path: &Path) -> bool {
    ["xml", "ifcxml"].contains(&&*output::extension(path))
}

/// `None` for Part 21.
fn layout(model: &ModelFile, path: &Path, options: &SaveOptions) -> Result<Option<Layout>> {
    let schema = model.schema();
    let layout = match (&options.xml_config, &*output::extension(path)) {
        (Some(config), "xml" | "ifcxml") => {
            Layout::configured(schema, &express_xml::Config::open(config)?)
        }
        (Some(_), _) => {
            let name = path.display();
            let message =
                format!("--config is for XML, and {name} does not end in .ifcxml or .xml");
            return Err(Error::could_not_run(message));
        }
        (None, "ifcxml") => Layout::official(schema),
        (None, "xml") => Ok(Layout::lossless(schema)),
        (None, _) => return Ok(None),
    };
    layout.map(Some).map_err(Error::could_not_run)
}

fn refuse_any(losses: &[Loss], path: &Path, reason: &str) -> Result<()> {
    if losses.is_empty() {
        return Ok(());
    }
    let mut lines = Vec::from_iter(losses.iter().take(LOSSES_SHOWN).map(ToString::to_string));
    if let more @ 1.. = losses.len() - lines.len() {
        lines.push(format!("… and {more} more"));
    }
    let message = format!("{} is not written, since {reason}", path.display());
    Err(Error::faulty(message).with_details(lines.join("\n")))
}
