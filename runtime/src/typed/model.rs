//! The methods of a model that take and give generated types.

use std::path::Path;

use super::complex::Complex;
use super::entity::{Entity, GeneratedSchema, binding, entity_id};
use crate::error::{Error, ErrorKind, Result};
use crate::id::Id;
use crate::model::{Dynamic, Model, ReadOptions, Source};
use crate::reflect::Schema;

impl<S: GeneratedSchema> Model<S> {
    /// Creates an empty model, whose header has the schema's name and the current time. For common views, the schema is
    /// the last of their versions.
    pub fn new() -> Self {
        Model::with_schema(S::get()).retyped()
    }

    /// Opens a file, and fails unless all of it can be read. Its instances need not be valid.
    ///
    /// # Errors
    /// If it cannot be loaded, is of another kind or schema, is cut short, or has a broken record,
    /// an unknown entity, a repeated number or a dangling reference. The error names the first place.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(Source::open(path)?, &ReadOptions::new())
    }

    /// Opens a file, even if parts of it cannot be read. [`Self::read_findings`] lists those parts, and saving keeps
    /// them.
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

    /// Reads the instances of a [`Source`], whose header has been parsed already.
    ///
    /// # Errors
    /// If it names another schema or cannot be read whole, unless `options` allow that.
    pub fn read(source: Source, options: &ReadOptions) -> Result<Self> {
        let schema = match S::module().filter(|module| module.is_common()) {
            Some(module) => source.version_among(module.versions(), options)?,
            None => S::get(),
        };
        Self::check_schema(schema)?;
        Model::read_as(source, schema, options).map(Model::retyped)
    }

    /// Converts a model that is loaded already, by the evaluator or by another generated module, to this module's type.
    /// Nothing is copied, ids stay valid, and the model keeps the rules and errata that it was read with.
    ///
    /// # Errors
    /// If the model's schema neither has the same declarations as this module's nor extends it. The message names the
    /// first difference. `try_from` returns the model instead of an error.
    pub fn from_model<Other>(model: Model<Other>) -> Result<Self> {
        Self::check_schema(model.schema()).map(|()| model.retyped())
    }

    fn check_schema(schema: &'static Schema) -> Result<()> {
        if binding::<S>(schema).is_some_and(|binding| binding.is_complete) {
            return Ok(());
        }
        let message = match S::module() {
            Some(module) => module
                .binding(schema)
                .err()
                .map_or_else(|| module.other_schema(schema), str::to_owned),
            None => format!(
                "the model was not read by this module for {}; if it is of that schema, generate the module again",
                S::get().name()
            ),
        };
        Err(Error::new(ErrorKind::SchemaMismatch, message))
    }

    /// The instances of `T` and of its subtypes, in the order of the file.
    pub fn all<T: Entity<Schema = S>>(&self) -> impl ExactSizeIterator<Item = T::Ref<'_>> {
        self.population(entity_id::<T>(self.schema())).map(T::view)
    }

    /// The view of the instance with this id.
    ///
    /// # Errors
    /// If the id is stale or of another model.
    pub fn get<T: Entity<Schema = S>>(&self, id: Id<T>) -> Result<T::Ref<'_>> {
        let instance = self.instance(id)?;
        // Only a deserialised id can name an instance of another entity.
        instance.downcast::<T>().ok_or_else(|| {
            let entity = std::any::type_name::<T>()
                .rsplit("::")
                .next()
                .unwrap_or_default();
            Error::new(ErrorKind::InvalidId, format!("{instance} is no {entity}"))
        })
    }

    /// An editor for the instance with this id, with a setter for each explicit attribute.
    ///
    /// # Errors
    /// If the id is stale or of another model.
    pub fn edit<T: Entity<Schema = S>>(&mut self, id: Id<T>) -> Result<T::Mut<'_>> {
        self.get(id)?;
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
        let (entities, values) = parts.resolve(self.schema())?;
        self.insert_values(&entities, &values).map(Id::new)
    }

    /// Deep copy: copies one instance of another model with all that it refers to. Each call makes new copies;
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

/// As [`Model::from_model`], but it gives the model back if it is of another schema. The reason is then in the
/// model's `Debug` form, where `unwrap` shows it.
impl<S: GeneratedSchema> TryFrom<Model<Dynamic>> for Model<S> {
    type Error = Model<Dynamic>;

    fn try_from(model: Model<Dynamic>) -> Result<Self, Model<Dynamic>> {
        match Self::check_schema(model.schema()) {
            Ok(()) => Ok(model.retyped()),
            Err(error) => Err(model.refused(&error)),
        }
    }
}
