//! [`Model`], and all that it can do without generated types.

use std::fmt;
use std::io::Write;
use std::marker::PhantomData;
use std::path::Path;
use std::sync::Arc;

use super::core::Core;
use super::edit::Editor;
use super::instance::Instance;
use super::open::{ReadOptions, Source};
use super::save::WriteOptions;
use crate::error::{Error, Result};
use crate::finding::Finding;
use crate::header::Header;
use crate::id::AnyId;
use crate::reflect::Schema;
use crate::schema::{AttributeId, EntityId};
use crate::value::Value;

/// The instances of a Part 21 file, with its header. It is `Send` and `Sync`.
///
/// Each generated module has an alias `Model` for its schema, with the typed methods. The schema of a `Model<Dynamic>`
/// is chosen at run time. A function that is generic over `Model<S>` takes both.
///
/// A model need not be valid; [`Self::validate`] checks it. An edit that fails changes nothing, and inverse attributes
/// are up to date after each edit.
///
/// ```
/// # use express_runtime::__private::example as garden;
/// let mut model = garden::Model::new();
/// let oak = model.create(&["Tree"], [("Species", "oak".into())])?;
/// let sapling = model.create(&["Tree"], [("Species", "oak".into()), ("Parent", oak.into())])?;
/// assert_eq!(model.remove(oak).unwrap_err().referrers(), [sapling]);
///
/// let mut file = Vec::new();
/// model.write_to(&mut file, &Default::default())?;
/// assert!(String::from_utf8_lossy(&file).contains("#2=TREE('oak',#1);"));
/// # Ok::<(), express_runtime::Error>(())
/// ```
pub struct Model<S = Dynamic> {
    /// Shared only while a validation lends it to host functions.
    core: Arc<Core>,
    /// Why `try_from` gave it back.
    refusal: Option<Box<str>>,
    schema: PhantomData<fn() -> S>,
}

/// Marks a `Model` whose schema is chosen at run time, and whose attributes are accessed by name.
#[derive(Debug)]
pub enum Dynamic {}

impl Model<Dynamic> {
    /// Creates an empty model of this schema.
    pub fn with_schema(schema: &'static Schema) -> Self {
        Self::from_core(Core::empty(schema))
    }

    /// Reads the instances of a [`Source`] under a schema that is chosen at run time, for example with
    /// [`Source::declares`].
    ///
    /// # Errors
    /// If the file names another schema or cannot be read whole, unless `options` allow that.
    pub fn read_as(source: Source, schema: &'static Schema, options: &ReadOptions) -> Result<Self> {
        source.read(schema, options).map(Self::from_core)
    }
}

impl<S> Model<S> {
    fn from_core(core: Core) -> Self {
        Self {
            core: Arc::new(core),
            refusal: None,
            schema: PhantomData,
        }
    }

    pub(super) fn core(&self) -> &Core {
        &self.core
    }

    fn core_mut(&mut self) -> &mut Core {
        Arc::get_mut(&mut self.core).expect("what was lent ended with the borrow of the model")
    }

    /// The same model without its types. It must be dropped while `self` is still borrowed.
    pub(super) fn lent(&self) -> Model<Dynamic> {
        Model {
            core: self.core.clone(),
            refusal: None,
            schema: PhantomData,
        }
    }

    pub(crate) fn retyped<T>(self) -> Model<T> {
        Model {
            core: self.core,
            refusal: None,
            schema: PhantomData,
        }
    }

    pub(crate) fn refused(self, reason: &Error) -> Self {
        Self {
            refusal: Some(reason.to_string().into()),
            ..self
        }
    }

    /// The same model without its generated types. Its ids stay valid.
    pub fn into_dynamic(self) -> Model<Dynamic> {
        self.retyped()
    }

    /// Its schema, for reflection.
    pub fn schema(&self) -> &'static Schema {
        self.core.schema
    }

    /// Its header.
    pub fn header(&self) -> &Header {
        &self.core.header
    }

    /// The header, for editing. Saving does not update it, not even the time stamp.
    pub fn header_mut(&mut self) -> &mut Header {
        &mut self.core_mut().header
    }

    /// The number of instances. Records that could not be read do not count.
    pub fn len(&self) -> usize {
        self.core.store.instance_count
    }

    /// Whether it has no instance.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// All instances, in the order of the file.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> {
        let records = (0..)
            .zip(&self.core.store.records)
            .filter(|(_, record)| record.is_instance());
        records.map(|(index, _)| Instance::new(&self.core, index))
    }

    /// The instances of the entity of this name and of its subtypes, in the order of the file.
    ///
    /// # Errors
    /// If the schema has no such entity.
    pub fn instances_of(
        &self,
        entity: &str,
    ) -> Result<impl ExactSizeIterator<Item = Instance<'_>> + use<'_, S>> {
        Ok(self.population(Some(self.schema().entity_id(entity)?)))
    }

    pub(crate) fn population(
        &self,
        entity: Option<EntityId>,
    ) -> impl ExactSizeIterator<Item = Instance<'_>> {
        entity
            .map_or_else(Vec::new, |entity| self.core.store.instances_of(entity))
            .into_iter()
            .map(|index| Instance::new(&self.core, index))
    }

    /// The instance of an id.
    ///
    /// # Errors
    /// If the id is stale or of another model.
    pub fn instance(&self, id: impl Into<AnyId>) -> Result<Instance<'_>> {
        Ok(Instance::new(&self.core, self.core.index(id.into())?))
    }

    /// The instance written as `#number` in the file.
    pub fn by_number(&self, number: u64) -> Option<Instance<'_>> {
        let index = self
            .core
            .store
            .find(number)
            .filter(|&index| self.core.store.record(index).is_instance())?;
        Some(Instance::new(&self.core, index))
    }

    /// Looks an instance up by a key that the schema declares UNIQUE, such as a GlobalId. If several have this value,
    /// returns the first. Repeated calls for a key build an index, which edits keep up to date.
    ///
    /// `key` is an attribute (`GlobalId`), perhaps of one entity (`IfcWall.GlobalId`); or the name of a
    /// rule (`IfcApplication.UR2`), which takes a [list](Value::List) if it has several attributes.
    ///
    /// # Errors
    /// If the schema has no such key.
    pub fn by_key(&self, key: &str, value: impl Into<Value>) -> Result<Option<Instance<'_>>> {
        self.core.by_key(key, &value.into())
    }

    /// The errors and warnings from reading the file, such as records that were not parsed. They are part of
    /// [`Self::validate`]'s report too.
    pub fn read_findings(&self) -> Vec<Finding> {
        self.core.read_findings()
    }

    /// Adds an instance of one entity, or a complex one of several. Attributes that are not given
    /// stay unset.
    ///
    /// # Errors
    /// If a name is unknown, a value has the wrong type, or the schema allows no such instance.
    pub fn create<'a>(
        &mut self,
        entities: &[&str],
        values: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<AnyId> {
        self.create_as(None, entities, values)
    }

    /// As [`Self::create`], as `#number`. To refer to an instance that comes later, [set](Self::set) the
    /// attribute once that exists.
    ///
    /// # Errors
    /// As [`Self::create`]; and if a record has the number, or the file refers to it.
    pub fn create_numbered<'a>(
        &mut self,
        number: u64,
        entities: &[&str],
        values: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<AnyId> {
        self.create_as(Some(number), entities, values)
    }

    fn create_as<'a>(
        &mut self,
        number: Option<u64>,
        entities: &[&str],
        values: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<AnyId> {
        let entities = entities
            .iter()
            .map(|name| self.schema().entity_id(name))
            .collect::<Result<Vec<_>>>()?;
        let shape = self.core.shape_to_insert(&entities)?;
        let values = values
            .into_iter()
            .map(|(name, value)| Ok((self.core.find_attribute(&shape, name)?, value)));
        let values = values.collect::<Result<Vec<_>>>()?;
        self.core_mut().insert(number, &shape, &values)
    }

    pub(crate) fn insert_values(
        &mut self,
        entities: &[EntityId],
        values: &[(AttributeId, Value)],
    ) -> Result<AnyId> {
        let shape = self.core.shape_to_insert(entities)?;
        self.core_mut().insert(None, &shape, values)
    }

    /// Sets an explicit attribute. Bounds, rules and unset values are left to validation.
    ///
    /// # Errors
    /// If an id is stale or of another model, the name is unknown, or the value has the wrong type
    /// or is NaN or infinite.
    pub fn set(
        &mut self,
        id: impl Into<AnyId>,
        attribute: &str,
        value: impl Into<Value>,
    ) -> Result<()> {
        let mut editor = self.editor(id.into())?;
        editor.set_value(editor.attribute_named(attribute)?, &value.into())
    }

    /// Appends an element to an aggregate attribute, in amortised constant time. An unset aggregate counts as empty.
    /// Bounds and duplicates in a SET are left to validation.
    ///
    /// # Errors
    /// As [`Self::set`]; and if the attribute holds no aggregate.
    pub fn push_to(
        &mut self,
        id: impl Into<AnyId>,
        attribute: &str,
        element: impl Into<Value>,
    ) -> Result<()> {
        let mut editor = self.editor(id.into())?;
        editor.push_element(editor.attribute_named(attribute)?, element.into())
    }

    /// Removes one reference to `target` from an aggregate attribute, and returns the position that it had, counted
    /// from 0. The search begins at both ends, so the time is linear in the distance from the nearer one.
    ///
    /// # Errors
    /// If an id is stale or of another model, the name is unknown, or the attribute holds no aggregate.
    pub fn remove_from(
        &mut self,
        id: impl Into<AnyId>,
        attribute: &str,
        target: impl Into<AnyId>,
    ) -> Result<Option<usize>> {
        let mut editor = self.editor(id.into())?;
        editor.remove_element(editor.attribute_named(attribute)?, target.into())
    }

    pub(crate) fn editor(&mut self, id: AnyId) -> Result<Editor<'_>> {
        Ok(Editor {
            index: self.core.index(id)?,
            core: self.core_mut(),
        })
    }

    /// Removes an instance that nothing else refers to.
    ///
    /// # Errors
    /// If the id is stale or of another model; or if the instance is still in use, and the error then lists its
    /// [referrers](crate::Error::referrers).
    pub fn remove(&mut self, id: impl Into<AnyId>) -> Result<()> {
        self.core_mut().remove(&[id.into()], false).map(drop)
    }

    /// Removes an instance and every reference to it. A reference in an aggregate is dropped, and any other becomes
    /// unset. So does an OPTIONAL aggregate that ends up empty although its bounds forbid that. Returns the referrers,
    /// which stay and may now be invalid.
    ///
    /// # Errors
    /// If the id is stale or of another model, or a record that could not be read refers to it.
    pub fn detach_and_remove(&mut self, id: impl Into<AnyId>) -> Result<Vec<AnyId>> {
        self.detach_and_remove_all([id])
    }

    /// As [`Self::detach_and_remove`] for each, but in one pass over each referrer, so that the time is
    /// linear. Gives the referrers that stay, in the order of the file.
    ///
    /// # Errors
    /// As [`Self::detach_and_remove`]; then none is removed.
    pub fn detach_and_remove_all(
        &mut self,
        ids: impl IntoIterator<Item = impl Into<AnyId>>,
    ) -> Result<Vec<AnyId>> {
        self.core_mut()
            .remove(&ids.into_iter().map(Into::into).collect::<Vec<_>>(), true)
    }

    /// Copies instances of another model with all that they refer to, and gives the ids of their
    /// copies. What they share is copied once for each call.
    ///
    /// # Errors
    /// If they are of another schema, or lead to a record that is missing or damaged.
    pub fn copy_all<'a>(
        &mut self,
        instances: impl IntoIterator<Item = Instance<'a>>,
    ) -> Result<Vec<AnyId>> {
        self.core_mut()
            .copy(&instances.into_iter().collect::<Vec<_>>())
    }

    /// Shallow copy: copies these instances of another model with their stored values, but not what they refer to.
    /// Returns the ids of the copies.
    ///
    /// For each reference to an instance that is not among them, `outside(referrer, target)` returns what the copy
    /// should refer to. With `None` the reference is dropped from its aggregate, or else becomes unset. The same
    /// happens to a dangling reference, and values that a too short record lacks are unset.
    ///
    /// # Errors
    /// If they are of another schema, a record has a surplus value that is set, or `outside` gives an id that is
    /// stale or of another model.
    pub fn copy_exactly<'a>(
        &mut self,
        instances: &[Instance<'a>],
        mut outside: impl FnMut(Instance<'a>, Instance<'a>) -> Option<AnyId>,
    ) -> Result<Vec<AnyId>> {
        self.core_mut().copy_exactly(instances, &mut outside)
    }

    /// Saves the model, and replaces any old file atomically. All that was not edited is written byte for byte as it
    /// was read. A name such as `a.ifczip` gives a zip archive, and `a.ifc.gz` gzip. A name with the extension of the
    /// opened file is compressed as that file was.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_with(path, &WriteOptions::new())
    }

    /// As [`Self::save`], with options such as normalised output.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save_with(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<()> {
        self.core.save(path.as_ref(), options)
    }

    /// Writes the Part 21 text, never an archive, to any writer.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn write_to(&self, mut writer: impl Write, options: &WriteOptions) -> Result<()> {
        self.core.write(&mut writer, options)
    }
}

/// The ids of the instances that it has now are valid in both; those of later ones only where they are made.
impl<S> Clone for Model<S> {
    fn clone(&self) -> Self {
        Self::from_core(Core::clone(&self.core))
    }
}

impl<S> fmt::Debug for Model<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Model");
        fields.field("schema", &self.schema().name());
        fields.field("instances", &self.len());
        if let Some(reason) = &self.refusal {
            fields.field("refused", reason);
        }
        fields.finish_non_exhaustive()
    }
}
