//! Each format is a function of the reports.

mod bcf;
pub(super) mod csv;
mod html;
mod json;
mod junit;
mod sarif;
mod text;
mod xml;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use express_runtime::files;
pub use text::TextOptions;

use super::reports::Reports;
use crate::error::{Error, Result};
use crate::output::refuse_inputs;
use crate::schemas::schema_files;

/// A file format for [`Reports`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    /// `.html`: one self-contained page, with a filter.
    Html,
    /// `.json`: a line for each model. It serves as a [baseline](crate::Baseline).
    Json,
    /// `.bcf`: BCF 2.1, with a topic for each failed check and its elements selected.
    Bcf,
    /// `.sarif`: SARIF 2.1.0, with a result for each fault.
    Sarif,
    /// `.xml`: JUnit, with a test case for each check.
    Junit,
    /// `.csv`: a row for each fault.
    Csv,
}

impl ReportFormat {
    /// The format for a path's extension.
    ///
    /// # Errors
    /// If the extension is not that of a report format.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        Ok(match extension.to_str().unwrap_or_default() {
            "html" | "htm" => Self::Html,
            "json" => Self::Json,
            "bcf" => Self::Bcf,
            "sarif" => Self::Sarif,
            "xml" => Self::Junit,
            "csv" => Self::Csv,
            _ => {
                let message =
                    "a report's name ends in .html, .bcf, .sarif, .csv, .json, or .xml for JUnit";
                return Err(Error::could_not_run(message).in_file(path));
            }
        })
    }
}

impl Reports {
    /// Writes all reports in one format, and flushes `out`.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write(&self, format: ReportFormat, out: impl Write) -> io::Result<()> {
        let out = &mut BufWriter::with_capacity(1 << 16, out);
        match format {
            ReportFormat::Html => html::write(self, out)?,
            ReportFormat::Json => self
                .reports
                .iter()
                .try_for_each(|report| report.write_json(&mut *out))?,
            ReportFormat::Bcf => bcf::write(self, out)?,
            ReportFormat::Sarif => sarif::write(self, out)?,
            ReportFormat::Junit => junit::write(self, out)?,
            ReportFormat::Csv => csv::write(self, out)?,
        }
        out.flush()
    }

    /// Checks an output path before the work starts. `models` are the files that are still to be checked.
    ///
    /// # Errors
    /// If the extension is not that of a report format, or the path is that of a model, a schema or a requirement file.
    pub fn check_name<'a>(
        &self,
        path: impl AsRef<Path>,
        models: impl IntoIterator<Item = &'a Path>,
    ) -> Result<()> {
        let mut inputs = Vec::from_iter(models.into_iter().map(PathBuf::from));
        inputs.extend_from_slice(&self.requirement_files);
        for report in &self.reports {
            inputs.push(report.file().into());
            inputs.extend(
                report
                    .schema()
                    .filter(|_| path.as_ref().exists())
                    .into_iter()
                    .flat_map(schema_files),
            );
        }
        refuse_inputs(path.as_ref(), &inputs)?;
        ReportFormat::from_path(path).map(drop)
    }

    /// Writes a file atomically, in the format of its extension.
    ///
    /// # Errors
    /// As [`Self::check_name`], or if the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.check_name(&path, [])?;
        let format = ReportFormat::from_path(&path)?;
        Ok(files::save(path, |out| Ok(self.write(format, out)?))?)
    }
}
