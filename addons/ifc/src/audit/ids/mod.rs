//! IDS 1.0, in which a client states what a model must have.
//!
//! A *specification* selects instances by *facets* (entity, attribute, property, classification, material and
//! partOf), and requires further facets of each.

mod constraint;
mod evaluate;
mod explain;
mod facet;
mod model_index;
mod pattern;
mod read;
mod satisfiable;
mod specification;

use std::path::Path;

use express_runtime::Model;

use super::check::Check;
use super::workers;
use crate::error::Result;
use crate::xml;
use evaluate::Evaluator;
use model_index::ModelIndex;

/// An Information Delivery Specification.
#[derive(Clone, Debug)]
pub struct Ids {
    file: String,
    specifications: Vec<facet::Specification>,
}

impl Ids {
    /// Reads an `.ids` file.
    ///
    /// # Errors
    /// If it cannot be read, is faulty or is older than IDS 1.0. The message has the line.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_bytes(
            &path.as_ref().display().to_string(),
            xml::load(path.as_ref())?,
        )
    }

    /// Reads the content of a file. Messages call it `file_name`.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn from_bytes(file_name: &str, bytes: impl AsRef<[u8]>) -> Result<Self> {
        let specifications =
            read::specifications(file_name, &xml::parse(file_name, bytes.as_ref())?)?;
        Ok(Self {
            file: file_name.to_owned(),
            specifications,
        })
    }

    /// A check for each specification. One that nothing could satisfy fails, with its line and cause as a note.
    pub fn check<'m, S>(&self, model: &'m Model<S>) -> Vec<Check<'m>> {
        let population = |entity: &str| model.instances_of(entity).into_iter().flatten().collect();
        let index = ModelIndex::new(model.schema(), crate::Units::of(model), &population);
        workers::map(
            &self.specifications,
            || Evaluator::new(&index),
            |evaluator, one| specification::check(&self.file, one, evaluator),
        )
    }
}
