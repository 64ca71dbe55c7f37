//! The model of a schema that extends the schema of another crate.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::path::Path;

use super::entity::GeneratedSchema;
use crate::error::Result;
use crate::model::{Dynamic, Model, ReadOptions, Source};

/// A model of the schema `S`, which was generated as an extension of `Base` with `Config::extern_schema`. The generated
/// module has the alias `Model` for it.
///
/// It dereferences to the base's [`Model`], whose methods take the entities of both schemas. It opens files of
/// either schema.
pub struct ExtendedModel<S, Base> {
    model: Model<Base>,
    schema: PhantomData<fn() -> S>,
}

/// A generated module's `Model`. An extension finds the schema of its entities here, through any number of bases.
pub trait TypedModel {
    /// `Entity::Schema` of the module's entities.
    type Schema: GeneratedSchema;
}

impl<S: GeneratedSchema> TypedModel for Model<S> {
    type Schema = S;
}

impl<S, Base: GeneratedSchema> TypedModel for ExtendedModel<S, Base> {
    type Schema = Base;
}

impl<S: GeneratedSchema, Base> ExtendedModel<S, Base> {
    fn wrap(model: Model<S>) -> Self {
        Self {
            model: model.retyped(),
            schema: PhantomData,
        }
    }

    /// As [`Model::new`].
    pub fn new() -> Self {
        Self::wrap(Model::new())
    }

    /// As [`Model::open`].
    ///
    /// # Errors
    /// As [`Model::open`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Model::open(path).map(Self::wrap)
    }

    /// As [`Model::open_tolerant`].
    ///
    /// # Errors
    /// As [`Model::open_tolerant`].
    pub fn open_tolerant(path: impl AsRef<Path>) -> Result<Self> {
        Model::open_tolerant(path).map(Self::wrap)
    }

    /// As [`Model::from_bytes`].
    ///
    /// # Errors
    /// As [`Model::open`].
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Model::from_bytes(bytes).map(Self::wrap)
    }

    /// As [`Model::read`].
    ///
    /// # Errors
    /// As [`Model::read`].
    pub fn read(source: Source, options: &ReadOptions) -> Result<Self> {
        Model::read(source, options).map(Self::wrap)
    }

    /// As [`Model::from_model`].
    ///
    /// # Errors
    /// If the model was not read under the extended schema.
    pub fn from_model<Other>(model: Model<Other>) -> Result<Self> {
        Model::from_model(model).map(Self::wrap)
    }

    /// Converts to the base schema's `Model` type. The model keeps the extended schema and all its instances.
    pub fn into_base(self) -> Model<Base> {
        self.model
    }

    /// As [`Model::into_dynamic`].
    pub fn into_dynamic(self) -> Model<Dynamic> {
        self.model.into_dynamic()
    }
}

impl<S, Base> Deref for ExtendedModel<S, Base> {
    type Target = Model<Base>;

    fn deref(&self) -> &Model<Base> {
        &self.model
    }
}

impl<S, Base> DerefMut for ExtendedModel<S, Base> {
    fn deref_mut(&mut self) -> &mut Model<Base> {
        &mut self.model
    }
}

impl<S: GeneratedSchema, Base> Default for ExtendedModel<S, Base> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S, Base> Clone for ExtendedModel<S, Base> {
    fn clone(&self) -> Self {
        Self {
            model: self.model.clone(),
            schema: PhantomData,
        }
    }
}

impl<S, Base> fmt::Debug for ExtendedModel<S, Base> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.model.fmt(f)
    }
}

/// Gives the model back if it is of another schema.
impl<S: GeneratedSchema, Base> TryFrom<Model<Dynamic>> for ExtendedModel<S, Base> {
    type Error = Model<Dynamic>;

    fn try_from(model: Model<Dynamic>) -> Result<Self, Model<Dynamic>> {
        Model::try_from(model).map(Self::wrap)
    }
}
