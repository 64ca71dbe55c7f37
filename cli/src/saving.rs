//! Writes a model in the form that a file's name gives.

use std::path::Path;

use express_runtime::{Model, WriteOptions};
use express_xml::{Config, Layout};

use crate::output::{self, Outcome};

/// `None` for Part 21. The extension of a zip or gzip file does not count.
pub fn layout(model: &Model, out: &Path, config: Option<&Path>) -> anyhow::Result<Option<Layout>> {
    let name = out
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase();
    let name = ["gzip", "zip", "gz"]
        .iter()
        .find_map(|packing| name.strip_suffix(packing))
        .unwrap_or(&name)
        .trim_end_matches('.');
    let layout = match (config, name.ends_with(".ifcxml"), name.ends_with(".xml")) {
        (None, false, false) => return Ok(None),
        (Some(_), false, false) => anyhow::bail!(
            "--config is for XML, and {} does not end in .ifcxml or .xml",
            out.display()
        ),
        (Some(config), ..) => Layout::configured(model.schema(), &Config::open(config)?)?,
        (None, true, _) => Layout::official(model.schema())?,
        (None, false, true) => Layout::lossless(model.schema()),
    };
    output::print_warnings(layout.warnings(), usize::MAX);
    Ok(Some(layout))
}

/// With `is_strict`, nothing is written if the layout would give a warning.
pub fn save(
    model: &Model,
    out: &Path,
    layout: Option<&Layout>,
    options: &WriteOptions,
    is_strict: bool,
) -> anyhow::Result<Outcome> {
    let Some(layout) = layout else {
        return Ok(model.save_with(out, options).map(|()| Outcome::Clean)?);
    };
    let trial = if is_strict {
        layout.write_to(model, std::io::sink())
    } else {
        Ok(Vec::new())
    };
    let error = match trial {
        Ok(warnings) if warnings.is_empty() => match layout.save(model, out) {
            Ok(warnings) => {
                output::print_warnings(&warnings, usize::MAX);
                return Ok(Outcome::Clean);
            }
            Err(error) if error.is_io() => return Err(error.into()),
            Err(error) => error.into(),
        },
        Ok(warnings) => {
            output::print_warnings(&warnings, usize::MAX);
            anyhow::anyhow!(
                "{} is not written, since --strict allows no warning",
                out.display()
            )
        }
        Err(error) => error.into(),
    };
    output::print_error(&error);
    Ok(Outcome::FaultyInput)
}
