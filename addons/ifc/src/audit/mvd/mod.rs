//! mvdXML, in which a model view says how IFC is used.
//!
//! A *template* is a tree of attributes to follow from an instance, some of which have names. Each way through the
//! tree is a *row* of values for those names. A *concept* applies a template to the instances of its *root*, with
//! rules such as `Set='Pset_ColumnCommon' AND Property='FireRating'`, each of which is true if one row satisfies it.

mod compare;
mod concept;
mod faults;
mod format;
mod grammar;
mod query;
mod read;
mod read_queries;
mod read_templates;
mod reader;
mod roots;
mod rows;
mod sample;
mod scope;
mod summary;
mod view;

use std::path::Path;

use express_runtime::Model;
use rustc_hash::FxHashSet;

use super::check::Check;
use super::options::AuditOptions;
use super::workers;
use crate::error::{Error, Result};
use crate::wording::{quoted, some_of};
use crate::xml;
use faults::TemplateFaults;
pub use view::Direction;

/// An mvdXML file of model view definitions (MVD).
#[derive(Clone, Debug)]
pub struct Mvd {
    file: view::File,
    choice: concept::Choice,
}

impl Mvd {
    /// Reads an mvdXML file of version 1.1, or of a draft of 1.1 or 1.2. A mistake in a concept, its root or its
    /// template is no error here: it gets a [warning](Self::warnings), and fails that concept's check.
    ///
    /// # Errors
    /// If the file cannot be read, or is not mvdXML.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_bytes(
            &path.as_ref().display().to_string(),
            xml::load(path.as_ref())?,
        )
    }

    /// Reads the content of a file. Messages call it `file_name`.
    ///
    /// # Errors
    /// If it is not mvdXML.
    pub fn from_bytes(file_name: &str, bytes: impl AsRef<[u8]>) -> Result<Self> {
        let mut warnings = Vec::new();
        let root = xml::parse(file_name, bytes.as_ref(), &mut warnings)?;
        Ok(Self {
            file: read::file(file_name, &root, warnings)?,
            choice: concept::Choice::default(),
        })
    }

    /// The mistakes in the file, and the constructs in it that are not checked, each with its line.
    pub fn warnings(&self) -> &[Error] {
        &self.file.warnings
    }

    /// Uses only the requirements of one ExchangeRequirement, given by name or uuid; by default the strictest of all
    /// applies. An official view is then checked too, and not only reported as [coverage](Self::coverage).
    ///
    /// # Errors
    /// If the file has no such exchange.
    pub fn exchange(mut self, name: &str) -> Result<Self> {
        let all = &self.file.exchanges;
        let is_named = |text: &str| text.eq_ignore_ascii_case(name);
        let Some((uuid, _)) = all
            .iter()
            .find(|(uuid, own)| is_named(uuid) || is_named(own))
        else {
            let known = some_of(all.iter().map(|(_, name)| quoted(name)));
            let known = if all.is_empty() { "none" } else { &known };
            let message = format!("there is no exchange {}; it has {known}", quoted(name));
            return Err(Error::at(&self.file.name, None, message));
        };
        self.choice.exchange = Some(uuid.clone());
        Ok(self)
    }

    /// Uses only the requirements for import, or only those for export.
    #[must_use]
    pub fn direction(mut self, direction: Direction) -> Self {
        self.choice.direction = Some(direction);
        self
    }

    /// Only reports how many instances use each concept and each row of its table; nothing passes or fails. This is the
    /// default for buildingSMART's views, which are documentation: their tables list alternatives.
    #[must_use]
    pub fn coverage(mut self) -> Self {
        self.choice.is_coverage = true;
        self
    }

    /// Checks a model, and returns one [`Check`] for each concept of each view. They are followed by one for each
    /// ConceptRoot that limits its number of instances, and a failed one for each XML element that may be a misspelt
    /// view, root or concept.
    pub fn check<'m, S>(&self, model: &'m Model<S>) -> Vec<Check<'m>> {
        self.run(model, &AuditOptions::new())
    }

    /// As [`Self::check`], with options for threads and cancellation.
    ///
    /// # Errors
    /// If it is [cancelled](Error::is_cancelled).
    pub fn check_with<'m, S>(
        &self,
        model: &'m Model<S>,
        options: &AuditOptions,
    ) -> Result<Vec<Check<'m>>> {
        let checks = self.run(model, options);
        options.cancellation.check()?;
        Ok(checks)
    }

    fn run<'m, S>(&self, model: &'m Model<S>, options: &AuditOptions) -> Vec<Check<'m>> {
        let file = &self.file;
        let context = rows::Context {
            file,
            schema: model.schema(),
            cancellation: &options.cancellation,
        };
        let counts_faults = file
            .roots
            .iter()
            .any(|root| !self.choice.is_documentation(root));
        let faults = counts_faults.then(|| TemplateFaults::new(file, model.schema()));
        let select = |_: &mut (), root| roots::select(context, root, model, faults.as_ref());
        let selections = workers::map(options, &file.roots, || (), select);
        if options.cancellation.is_cancelled() {
            return Vec::new();
        }
        let concepts = concept::Concepts {
            context,
            choice: &self.choice,
            selections: &selections,
            overrides: roots::Overrides::new(context),
            template_faults: faults.as_ref(),
        };
        let places = Vec::from_iter(0..file.concepts.len());
        let mut checks = workers::map(options, &places, || (), |(), &place| concepts.check(place));

        let with_concepts: FxHashSet<_> =
            file.concepts.iter().map(|concept| concept.root).collect();
        for (place, (root, selection)) in file.roots.iter().zip(&selections).enumerate() {
            let hides_faults = root.faults.iter().any(|fault| !fault.is_unknown_name)
                && !with_concepts.contains(&place);
            if root.occurrences.is_some() || (hides_faults && !self.choice.is_documentation(root)) {
                checks.push(roots::check(
                    file,
                    root,
                    selection,
                    self.choice.grades(root),
                ));
            }
        }
        for (title, fault) in &file.strays {
            let mut check = Check::new("mvd", "", title);
            check.add_faults(&file.name, std::slice::from_ref(fault));
            checks.push(check);
        }
        checks
    }
}
