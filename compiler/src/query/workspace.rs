//! The open files, their problems, and the index that the other questions share.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::answers::{Edit, Kind, Location, Problem};
use super::catalog::real;
use super::files::{Broken, Document, Files, Loaded};
use super::index::{Index, Texts};
use super::lines::{Lines, Position};
use crate::diagnostic::Locator;
use crate::source::Span;
use crate::{Config, Diagnostic, Error, Input, format, load};

/// The schema files on disk, overlaid with the unsaved text of those that an editor has open.
///
/// An interfaced (imported) schema is looked for beside the open files, in the include folders of the [`Config`], and
/// in the workspace's folders. A query may be about a file that is not open.
pub struct Workspace {
    config: Config,
    pub(super) files: Files,
    /// For the file that was last asked about, until anything changes.
    index: Option<(PathBuf, Index)>,
}

impl Workspace {
    /// An empty workspace. Errata in `config` are ignored.
    ///
    /// # Errors
    /// If `config` has an unknown code, or an include folder that cannot be read.
    pub fn new(config: Config) -> Result<Self, Error> {
        config.check(Vec::<Input>::new())?;
        let mut files = Files::default();
        files.include_dirs.clone_from(&config.include_dirs);
        files.lookup = config.lookup;
        Ok(Self {
            config,
            files,
            index: None,
        })
    }

    /// Sets the folders whose `.exp` files, at any depth, may be interfaced or may hold references.
    pub fn set_folders(&mut self, folders: impl IntoIterator<Item = impl Into<PathBuf>>) {
        self.files.folders = folders.into_iter().map(Into::into).collect();
        self.refresh();
    }

    /// Lets another thread cancel a query. While `flag` is true, a query stops after the current file or schema and
    /// returns an incomplete answer; a rename fails. Clear the flag after that query has returned.
    pub fn cancel_when(&mut self, flag: Arc<AtomicBool>) {
        self.files.cancelled = flag;
    }

    /// Drops what is cached of the files on disk. Call it when they may have changed.
    pub fn refresh(&mut self) {
        (self.files.is_catalog_current, self.index) = (false, None);
    }

    /// Opens a document: `text` is used in place of the file on disk, which need not exist.
    pub fn open(&mut self, path: impl AsRef<Path>, text: impl Into<String>) {
        let path = path.as_ref();
        self.files
            .open
            .insert(real(path), Document::new(path.to_owned(), text.into()));
        self.refresh();
    }

    /// Replaces a range in an open document. It does nothing if the file is not open.
    pub fn edit(&mut self, path: impl AsRef<Path>, range: Range<Position>, text: &str) {
        let Some(document) = self.files.open.get_mut(&real(path.as_ref())) else {
            return;
        };
        let mut whole = std::mem::take(&mut document.text);
        let lines = Lines::new(&whole);
        let [start, end] = [range.start, range.end].map(|position| lines.offset(&whole, position));
        whole.replace_range(start.min(end)..start.max(end), text);
        *document = Document::new(document.path.clone(), whole);
        self.index = None;
    }

    /// Closes a document, so that the file on disk is used again.
    pub fn close(&mut self, path: impl AsRef<Path>) {
        self.files.open.remove(&real(path.as_ref()));
        self.refresh();
    }

    /// The other open files whose diagnostics may change when this one is edited: those with `USE FROM` or
    /// `REFERENCE FROM`.
    pub fn affected_by(&self, path: impl AsRef<Path>) -> Vec<PathBuf> {
        let edited = real(path.as_ref());
        let others = self.files.open.iter().filter(|(path, document)| {
            **path != edited && !document.outline().interfaced.is_empty()
        });
        others.map(|(_, document)| document.path.clone()).collect()
    }

    /// What [`Config::check`] finds in this file, in the order of the text.
    pub fn problems(&mut self, path: impl AsRef<Path>) -> Vec<Problem> {
        let wanted = [path.as_ref().to_owned()];
        let (mut reports, texts) = self.files.with_loaded(
            &wanted,
            Broken::LeftOut,
            |Loaded {
                 library,
                 roots,
                 paths,
             }| {
                let checked = |root: &usize| {
                    load::inspect(library, *root, None, |program| program.take_reports())
                };
                let reports = roots
                    .iter()
                    .flat_map(checked)
                    .chain(library.reports.iter().cloned());
                (
                    reports.collect::<Vec<_>>(),
                    Texts::new(library.sources.clone(), paths.clone()),
                )
            },
        );
        reports.retain(|report| report.span.file == 0);
        reports.sort();
        reports.dedup_by(|a, b| (a.span, a.code, &a.message) == (b.span, b.code, &b.message));
        let mut locator = Locator::new(&texts.sources);
        let problems = reports
            .into_iter()
            .map(|report| report.confined(false))
            .filter_map(|report| {
                let severity = self.config.severity(&report)?;
                let labels = report.labels.iter();
                Some(Problem {
                    range: texts.location(report.span).range,
                    labels: labels
                        .map(|(span, text)| (texts.location(*span), text.clone()))
                        .collect(),
                    fix: report.fix.clone().map(|(span, text)| Edit {
                        location: texts.location(span),
                        text,
                    }),
                    diagnostic: Diagnostic::new(report, severity, &mut locator),
                })
            });
        problems.collect()
    }

    /// What [`format::text`] would change in an open file, as one edit; `None` if nothing.
    pub fn format(&self, path: impl AsRef<Path>) -> Option<Edit> {
        let Document {
            path, text: old, ..
        } = self.files.open.get(&real(path.as_ref()))?;
        let new = Some(format::text(old)).filter(|new| new != old)?;
        // Whole lines, so that neither a character nor a CRLF is cut.
        let same = |(a, b): (&str, &str)| (a == b).then_some(a.len());
        let lines = |text| str::split_inclusive(text, '\n');
        let start: usize = lines(old).zip(lines(&new)).map_while(same).sum();
        let tail: usize = lines(&old[start..])
            .rev()
            .zip(lines(&new[start..]).rev())
            .map_while(same)
            .sum();
        Some(Edit {
            location: Location {
                path: path.clone(),
                range: Lines::new(old).range(old, start..old.len() - tail),
            },
            text: new[start..new.len() - tail].to_owned(),
        })
    }

    /// Of the file and what it interfaces.
    pub(super) fn index(&mut self, path: &Path) -> &Index {
        self.index
            .take_if(|(indexed, index)| indexed != path || index.is_partial);
        let make = || {
            (
                path.to_owned(),
                Index::new(&mut self.files, &[path.to_owned()], None),
            )
        };
        &self.index.get_or_insert_with(make).1
    }

    /// The files that may mention the name at this place, this one first, as they are now.
    pub(super) fn reach(&mut self, path: &Path, position: Position) -> Vec<PathBuf> {
        self.refresh();
        let index = self.index(path);
        let meanings = index.name_at(position).map(|name| index.meanings(name));
        let entries = meanings
            .iter()
            .flatten()
            .map(|meaning| &index.entries[meaning]);
        let shared =
            entries.filter(|entry| !matches!(entry.kind, Kind::Variable | Kind::Parameter));
        let mut homes: Vec<_> = shared
            .map(|entry| entry.root)
            .map(|Span { file, .. }| index.texts.paths[file as usize].clone())
            .collect();
        homes.dedup();
        let dependents = homes.iter().flat_map(|home| self.files.dependents(home));
        [path.to_owned()].into_iter().chain(dependents).collect()
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace")
            .field("open", &self.files.open.keys())
            .finish_non_exhaustive()
    }
}
