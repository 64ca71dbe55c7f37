//! The reports of one run, to be written as one file.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::data::Report;

/// The reports of one run on one or more models, with a title and the requirement files. [`write`](Self::write) and
/// [`save`](Self::save) write them in any [format](crate::ReportFormat).
#[derive(Clone, Debug)]
pub struct Reports {
    pub(super) title: String,
    /// In RFC 3339.
    pub(super) date: String,
    pub(super) requirement_files: Vec<PathBuf>,
    pub(super) reports: Vec<Report>,
}

/// The last second of the year 9999, after which RFC 3339 has no form.
const LAST_SECOND: u64 = 253_402_300_799;

impl Reports {
    /// An empty collection. Its date is the current time, or that of `SOURCE_DATE_EPOCH`.
    pub fn new(title: impl Into<String>) -> Self {
        let seconds = std::env::var("SOURCE_DATE_EPOCH")
            .ok()
            .and_then(|text| text.trim().parse().ok());
        let fixed = seconds.map(|seconds: u64| {
            SystemTime::UNIX_EPOCH + Duration::from_secs(seconds.min(LAST_SECOND))
        });
        Self {
            title: title.into(),
            date: humantime::format_rfc3339_seconds(fixed.unwrap_or_else(SystemTime::now))
                .to_string(),
            requirement_files: Vec::new(),
            reports: Vec::new(),
        }
    }

    /// Records a file that the models were checked against. The HTML page lists it, and saving refuses to overwrite it.
    #[must_use]
    pub fn requirement_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.requirement_files.push(path.into());
        self
    }

    /// Adds the report on one model.
    pub fn push(&mut self, report: Report) {
        self.reports.push(report);
    }

    /// Each model's path without the folders that all have in common.
    pub(super) fn short_names(&self) -> Vec<String> {
        let paths = Vec::from_iter(self.reports.iter().map(|report| Path::new(report.file())));
        let folder = paths.first().and_then(|first| {
            let mut folders = first.ancestors().skip(1);
            folders.find(|folder| {
                paths
                    .iter()
                    .all(|path| path.starts_with(folder) && path != folder)
            })
        });
        let short = |path: &Path| {
            folder
                .and_then(|folder| path.strip_prefix(folder).ok())
                .unwrap_or(path)
                .display()
                .to_string()
        };
        paths.into_iter().map(short).collect()
    }
}
