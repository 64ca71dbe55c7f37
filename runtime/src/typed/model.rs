//! The methods of a model that take and give generated types.

use std::path::Path;

use super::complex::Complex;
use super::entity::{Entity, GeneratedSchema};
use crate::error::Result;
use crate::id::Id;
use crate::model::{Dynamic, Model, ReadOptions, Source};

impl<S: GeneratedSchema> Model<S> {
    /// A model without instances, with a header that names the schema and the time.
    pub fn new() -> Self {
        Model::with_schema(S::get()).retyped()
    }

    /// Reads a file whole. Its instances need not be valid.
    ///
    /// # Errors
    /// If it cannot be loaded, is of another kind or schema, is cut short, or has a broken record,
    /// an unknown entity, a repeated number or a dangling reference. The error names the first place.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(Source::open(path)?, &ReadOptions::new())
    }

    /// Reads all of a file that can be read. [`Self::read_findings`] lists the rest, which saving keeps.
    ///
    /// # Errors
    /// If it cannot be loaded, or is of another kind or schema.
    pub fn open_tolerant(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(Source::open(path)?, &ReadOptions::new().tolerant(true))
    }

    /// As [`Self::open`], from memory.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::read(Source::from_bytes(bytes)?, &ReadOptions::new())
    }

    /// Reads the rest of a file.
    ///
    /// # Errors
    /// If it names another schema or cannot be read whole, unless `options` allow that.
    pub fn read(source: Source, options: &ReadOptions) -> Result<Self> {
        Model::read_as(source, S::get(), options).map(Model::retyped)
    }

    /// The instances of `T` and of its subtypes, in the order of the file.
    pub fn all<T: Entity<Schema = S>>(&self) -> impl ExactSizeIterator<Item = T::Ref<'_>> {
        self.population(T::ID).map(T::view)
    }

    /// The view of an id.
    ///
    /// # Errors
    /// If the id is stale or of another model.
    pub fn get<T: Entity<Schema = S>>(&self, id: Id<T>) -> Result<T::Ref<'_>> {
        self.instance(id).map(T::view)
    }

    /// The setters of an instance.
    ///
    /// # Errors
    /// If the id is stale or of another model.
    pub fn edit<T: Entity<Schema = S>>(&mut self, id: Id<T>) -> Result<T::Mut<'_>> {
        self.editor(id.into()).map(T::editor)
    }

    /// Adds an instance, with the next free number.
    ///
    /// # Errors
    /// If `T` is abstract, an id in it is stale or of another model, or a real is NaN or infinite.
    pub fn insert<T: Entity<Schema = S>>(&mut self, instance: T) -> Result<Id<T>> {
        self.insert_complex(Complex::new(instance))
    }

    /// Adds an instance of several entities at once.
    ///
    /// # Errors
    /// As [`Self::insert`]; and if the schema forbids the combination, or the parts disagree.
    pub fn insert_complex<T: Entity<Schema = S>>(&mut self, parts: Complex<T>) -> Result<Id<T>> {
        self.insert_values(&parts.entities, &parts.values)
            .map(Id::new)
    }

    /// Copies one instance of another model with all that it refers to. Each call copies afresh;
    /// [`Self::copy_all`] copies what several instances share only once.
    ///
    /// # Errors
    /// If the id is not of `from`, or the instance leads to a record that is missing or damaged.
    pub fn copy_from<T: Entity<Schema = S>>(&mut self, from: &Self, id: Id<T>) -> Result<Id<T>> {
        Ok(Id::new(self.copy_all([from.instance(id)?])?[0]))
    }
}

impl<S: GeneratedSchema> Default for Model<S> {
    fn default() -> Self {
        Self::new()
    }
}

/// Gives the model back if it is of another schema.
impl<S: GeneratedSchema> TryFrom<Model<Dynamic>> for Model<S> {
    type Error = Model<Dynamic>;

    fn try_from(model: Model<Dynamic>) -> Result<Self, Model<Dynamic>> {
        if std::ptr::eq(model.schema(), S::get()) {
            Ok(model.retyped())
        } else {
            Err(model)
        }
    }
}
