//! IDS 1.0, in which a client states what a model must have.
//!
//! A *specification* selects instances by *facets* (entity, attribute, property, classification, material and
//! partOf), and requires further facets of each.

mod constraint;
mod evaluate;
mod explain;
mod facet;
mod format;
mod literals;
mod model_index;
mod names;
mod nearest;
mod part_of;
mod pattern;
mod property;
mod read;
mod restriction;
mod satisfiable;
mod specification;
mod temporal;
mod verdict;

use std::path::Path;

use express_runtime::Model;

use super::check::Check;
use super::options::AuditOptions;
use super::workers;
use crate::error::{Error, Result};
use crate::xml;
use evaluate::Evaluator;
use model_index::ModelIndex;

/// An Information Delivery Specification (IDS): a client's requirements on a model.
#[derive(Clone, Debug)]
pub struct Ids {
    file: String,
    specifications: Vec<facet::Specification>,
    warnings: Vec<Error>,
}

impl Ids {
    /// Reads an `.ids` file of version 1.0 or 0.9. A mistake in one specification is no error here: it fails
    /// that specification's check.
    ///
    /// # Errors
    /// If the file cannot be read, is not well-formed XML, or is not an IDS. The message has the line.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::from_bytes(&path.display().to_string(), xml::load(path)?)
    }

    /// Reads the content of a file. Messages call it `file_name`.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn from_bytes(file_name: &str, bytes: impl AsRef<[u8]>) -> Result<Self> {
        let mut warnings = Vec::new();
        let root = xml::parse(file_name, bytes.as_ref(), &mut warnings)?;
        let specifications = read::specifications(file_name, &root, &mut warnings)?;
        Ok(Self {
            file: file_name.to_owned(),
            specifications,
            warnings,
        })
    }

    /// The mistakes that affect no specification, such as an unknown element in `<info>`.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// Checks a model, and returns one [`Check`] for each specification. A faulty specification fails, with the line
    /// and the cause in its [notes](Check::notes).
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
        let population = |entity: &str| model.instances_of(entity).into_iter().flatten().collect();
        let index = ModelIndex::new(model.schema(), crate::Units::of(model), &population);
        workers::map(
            options,
            &self.specifications,
            || Evaluator::new(&index),
            |evaluator, one| {
                specification::check(&self.file, one, evaluator, &options.cancellation)
            },
        )
    }
}
