//! The public API of the element operations.

use express_runtime::{AnyId, Model};

use super::author::LengthUnit;
use super::placement::Placement;
use super::transaction::transact;
use super::transfer::Appended;
use super::{remove, transfer};
use crate::error::Result;

mod sealed {
    pub trait Sealed {}

    impl<S> Sealed for express_runtime::Model<S> {}
}

/// Creates, copies and removes whole elements. An operation that fails changes nothing.
///
/// The methods work on generated models, common views and models of the evaluator, from IFC2X3 to IFC4X3. Lengths are in
/// the project's unit. Existing relationships are reused, and a loop of calls takes linear time.
///
/// ```
/// use express_ifc::runtime::Model;
/// use express_ifc::{IfcElements, IfcInstance, LengthUnit};
///
/// let mut model = Model::with_schema(express_evaluator::schema_named("COLUMNS_4")?);
/// let project = model.create_project("Hall", LengthUnit::Millimetre)?;
/// let storey = model.create_in(project, "IfcBuildingStorey", "Ground floor")?;
/// let column = model.create_in(storey, "IfcColumn", "C1")?;
/// model.place(column, [6000.0, 0.0, 0.0])?;
/// let concrete = model.ensure_material("C30/37")?;
/// model.assign_material([column], concrete)?;
///
/// let mut other = Model::with_schema(model.schema());
/// other.create_project("Annex", LengthUnit::Metre)?;
/// let copy = other.append(&model, [column])?.ids()[0]; // at x = 6
/// assert_eq!(other.instance(copy)?.materials()[0].try_text("Name")?, Some("C30/37"));
///
/// model.remove_elements([column])?;
/// assert!(model.validate().findings().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait IfcElements: sealed::Sealed {
    /// Creates the project of a new model, with its units and its geometric representation context. In IFC2X3 it also
    /// creates an owner history.
    ///
    /// # Errors
    /// If the model already has a project, or its schema is not IFC.
    fn create_project(&mut self, name: &str, unit: LengthUnit) -> Result<AnyId>;

    /// Creates a type, a group or any other object, with a new GlobalId. A required enumeration is set to NOTDEFINED.
    ///
    /// # Errors
    /// If the entity is unknown, is abstract or has no GlobalId.
    fn create_object(&mut self, entity: &str, name: &str) -> Result<AnyId>;

    /// Creates an object as [`Self::create_object`] does, places it at the origin of `parent`, and relates the two: an
    /// element is contained in a storey or a space, an opening voids its element, a door fills its opening, and
    /// anything else is aggregated.
    ///
    /// # Errors
    /// As [`Self::create_object`]; or if the object cannot be related to `parent`.
    fn create_in(&mut self, parent: impl Into<AnyId>, entity: &str, name: &str) -> Result<AnyId>;

    /// Places a product relative to its storey or assembly, or in world coordinates if it has neither. Products that
    /// are placed relative to it move with it. For a storey, it also sets the Elevation.
    ///
    /// # Errors
    /// If the instance is not a product, or an axis of the placement is zero or parallel to the other.
    fn place(&mut self, product: impl Into<AnyId>, placement: impl Into<Placement>) -> Result<()>;

    /// Creates a parameterized profile, such as `("IfcCircleProfileDef", &[("Radius", 200.0)])`, centred on its origin.
    ///
    /// # Errors
    /// If a name is unknown, a required dimension is missing, or a positive length is zero or negative.
    fn create_profile(&mut self, entity: &str, dimensions: &[(&str, f64)]) -> Result<AnyId>;

    /// Creates an IfcArbitraryClosedProfileDef from the corners of a polygon.
    ///
    /// # Errors
    /// If there are fewer than three corners.
    fn create_outline(&mut self, corners: &[[f64; 2]]) -> Result<AnyId>;

    /// Sets a product's Body representation to `profile`, extruded along the product's z axis. For a column, beam,
    /// member, pile or flow segment, it also sets the Axis representation to that line.
    ///
    /// # Errors
    /// If the instance is not a product, the depth is not positive, or the model has no project.
    fn extrude(
        &mut self,
        product: impl Into<AnyId>,
        profile: impl Into<AnyId>,
        depth: f64,
    ) -> Result<()>;

    /// Sets a product's Axis representation to a straight line, in the product's own coordinates. A wall's axis is 2D
    /// if both z coordinates are 0.
    ///
    /// # Errors
    /// If the instance is not a product, the points are equal, or the model has no project.
    fn set_axis(&mut self, product: impl Into<AnyId>, start: [f64; 3], end: [f64; 3])
    -> Result<()>;

    /// Returns the material with exactly this name, and creates it if the model has none.
    ///
    /// # Errors
    /// If the schema is not IFC.
    fn ensure_material(&mut self, name: &str) -> Result<AnyId>;

    /// Creates an IfcMaterialProfileSet with one profile of one material, for a column, beam or member type.
    ///
    /// # Errors
    /// If the schema is IFC2X3, which has no such entity, or an argument has the wrong type.
    fn create_profile_set(
        &mut self,
        material: impl Into<AnyId>,
        profile: impl Into<AnyId>,
    ) -> Result<AnyId>;

    /// Moves elements into a storey or a space, and out of any other container or assembly. Their position in world
    /// coordinates does not change.
    ///
    /// # Errors
    /// If an element is itself part of the spatial structure, or `structure` is not.
    fn contain(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<AnyId>>,
        structure: impl Into<AnyId>,
    ) -> Result<()>;

    /// Makes objects parts of `whole`, and removes them from any other assembly or container. Their position in world
    /// coordinates does not change.
    ///
    /// # Errors
    /// If an object would become a part of itself, or a spatial element a part of a physical one.
    fn aggregate(
        &mut self,
        parts: impl IntoIterator<Item = impl Into<AnyId>>,
        whole: impl Into<AnyId>,
    ) -> Result<()>;

    /// Assigns a type to objects, replacing any previous one. If the type has a material profile set, an object without
    /// a material of its own gets a usage of that set. Where the schema has a standard case of the entity, only the
    /// standard case does.
    ///
    /// # Errors
    /// If the schema's rules do not allow this type for one of the objects.
    fn assign_type(
        &mut self,
        objects: impl IntoIterator<Item = impl Into<AnyId>>,
        type_object: impl Into<AnyId>,
    ) -> Result<()>;

    /// Assigns a material, a material set or a set usage to elements or types, replacing any previous one.
    ///
    /// # Errors
    /// If an object cannot have a material, as an opening cannot, or `material` has the wrong type.
    fn assign_material(
        &mut self,
        objects: impl IntoIterator<Item = impl Into<AnyId>>,
        material: impl Into<AnyId>,
    ) -> Result<()>;

    /// Removes elements with their parts, openings and relationships, and everything that only they used, including
    /// types and materials. The contents of a removed storey and the doors of a removed wall stay, at the same position
    /// in world coordinates.
    ///
    /// # Errors
    /// If an instance is the project or is not an object, or a remaining instance would be invalid without it.
    fn remove_elements(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<AnyId>>,
    ) -> Result<()>;

    /// Copies elements from another model, with their types, materials, property sets, openings, styles, layers and
    /// parts. Measures are converted to this model's units, and positions in world coordinates are kept. Contexts,
    /// types and materials that this model already has are reused. A copy is contained in a storey only if this model
    /// has a storey with the same GlobalId.
    ///
    /// # Errors
    /// If the schema versions differ, a measure cannot be converted, or an element refers to a missing record.
    fn append<T>(
        &mut self,
        source: &Model<T>,
        elements: impl IntoIterator<Item = impl Into<AnyId>>,
    ) -> Result<Appended>;

    /// Copies all of another model as [`Self::append`] does, and attaches its spatial structure to this model's
    /// project. Instances with the same GlobalId, or in other schemas the same UNIQUE key, are kept once.
    ///
    /// # Errors
    /// As [`Self::append`]; or if `source` was not read completely.
    fn merge<T>(&mut self, source: &Model<T>) -> Result<Appended>;

    /// Returns a new model with these elements, all that [`Self::append`] would copy with them, their spatial structure
    /// and the project. In other schemas than IFC it follows references and required inverses. `from_model` gives the
    /// result its generated types.
    ///
    /// # Errors
    /// If an element refers to a missing record.
    fn extract(&self, elements: impl IntoIterator<Item = impl Into<AnyId>>) -> Result<Model>;
}

fn ids(all: impl IntoIterator<Item = impl Into<AnyId>>) -> Vec<AnyId> {
    all.into_iter().map(Into::into).collect()
}

impl<S> IfcElements for Model<S> {
    fn create_project(&mut self, name: &str, unit: LengthUnit) -> Result<AnyId> {
        transact(self, |edit| edit.create_project(name, unit))
    }

    fn create_object(&mut self, entity: &str, name: &str) -> Result<AnyId> {
        transact(self, |edit| edit.create_object(entity, name))
    }

    fn create_in(&mut self, parent: impl Into<AnyId>, entity: &str, name: &str) -> Result<AnyId> {
        transact(self, |edit| edit.create_in(parent.into(), entity, name))
    }

    fn place(&mut self, product: impl Into<AnyId>, placement: impl Into<Placement>) -> Result<()> {
        transact(self, |edit| edit.place(product.into(), &placement.into()))
    }

    fn create_profile(&mut self, entity: &str, dimensions: &[(&str, f64)]) -> Result<AnyId> {
        transact(self, |edit| edit.create_profile(entity, dimensions))
    }

    fn create_outline(&mut self, corners: &[[f64; 2]]) -> Result<AnyId> {
        transact(self, |edit| edit.create_outline(corners))
    }

    fn extrude(
        &mut self,
        product: impl Into<AnyId>,
        profile: impl Into<AnyId>,
        depth: f64,
    ) -> Result<()> {
        transact(self, |edit| {
            edit.extrude(product.into(), profile.into(), depth)
        })
    }

    fn set_axis(
        &mut self,
        product: impl Into<AnyId>,
        start: [f64; 3],
        end: [f64; 3],
    ) -> Result<()> {
        transact(self, |edit| edit.set_axis(product.into(), start, end))
    }

    fn ensure_material(&mut self, name: &str) -> Result<AnyId> {
        transact(self, |edit| edit.material(name))
    }

    fn create_profile_set(
        &mut self,
        material: impl Into<AnyId>,
        profile: impl Into<AnyId>,
    ) -> Result<AnyId> {
        transact(self, |edit| {
            edit.create_profile_set(material.into(), profile.into())
        })
    }

    fn contain(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<AnyId>>,
        structure: impl Into<AnyId>,
    ) -> Result<()> {
        transact(self, |edit| edit.contain(&ids(elements), structure.into()))
    }

    fn aggregate(
        &mut self,
        parts: impl IntoIterator<Item = impl Into<AnyId>>,
        whole: impl Into<AnyId>,
    ) -> Result<()> {
        transact(self, |edit| edit.aggregate(&ids(parts), whole.into()))
    }

    fn assign_type(
        &mut self,
        objects: impl IntoIterator<Item = impl Into<AnyId>>,
        type_object: impl Into<AnyId>,
    ) -> Result<()> {
        transact(self, |edit| {
            edit.assign_type(&ids(objects), type_object.into())
        })
    }

    fn assign_material(
        &mut self,
        objects: impl IntoIterator<Item = impl Into<AnyId>>,
        material: impl Into<AnyId>,
    ) -> Result<()> {
        transact(self, |edit| {
            edit.assign_material(&ids(objects), material.into())
        })
    }

    fn remove_elements(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<AnyId>>,
    ) -> Result<()> {
        transact(self, |edit| remove::remove(edit, &ids(elements)))
    }

    fn append<T>(
        &mut self,
        source: &Model<T>,
        elements: impl IntoIterator<Item = impl Into<AnyId>>,
    ) -> Result<Appended> {
        transfer::append(self, source, &ids(elements))
    }

    fn merge<T>(&mut self, source: &Model<T>) -> Result<Appended> {
        transfer::merge(self, source)
    }

    fn extract(&self, elements: impl IntoIterator<Item = impl Into<AnyId>>) -> Result<Model> {
        let mut part = Model::with_schema(self.schema());
        *part.header_mut() = self.header().clone();
        transfer::append(&mut part, self, &ids(elements))?;
        Ok(part)
    }
}
