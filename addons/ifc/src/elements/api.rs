//! The public face of the element operations.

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
/// Lengths are in the project's unit. A relationship is shared by all its elements and is written anew by each call, so
/// give many elements to one call.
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
    /// Creates the project of a new model, with its units and its context for geometry. IFC2X3 also gets an owner history.
    ///
    /// # Errors
    /// If the model has a project, or is not of IFC.
    fn create_project(&mut self, name: &str, unit: LengthUnit) -> Result<AnyId>;

    /// Creates a type, a group or any other object, with a new GlobalId. A required enumeration is NOTDEFINED.
    ///
    /// # Errors
    /// If the entity is unknown, is abstract or has no GlobalId.
    fn create_object(&mut self, entity: &str, name: &str) -> Result<AnyId>;

    /// As [`Self::create_object`], at the origin of `parent` and related to it: an element is contained in a storey or a
    /// space, an opening voids its element, a door fills its opening, and all else is aggregated.
    ///
    /// # Errors
    /// As [`Self::create_object`]; or if `parent` cannot have it.
    fn create_in(&mut self, parent: impl Into<AnyId>, entity: &str, name: &str) -> Result<AnyId>;

    /// Places a product in the coordinates of its storey or its whole; in those of the world, if it has none. What is placed
    /// relative to it moves too. A storey also gets its Elevation.
    ///
    /// # Errors
    /// If it is no product, or the placement has no proper axes.
    fn place(&mut self, product: impl Into<AnyId>, placement: impl Into<Placement>) -> Result<()>;

    /// Creates a parameterized profile, such as `("IfcCircleProfileDef", &[("Radius", 200.0)])`, centred on its origin.
    ///
    /// # Errors
    /// If a name is unknown, with a suggestion; or a dimension is missing, or is not positive though it must be.
    fn create_profile(&mut self, entity: &str, dimensions: &[(&str, f64)]) -> Result<AnyId>;

    /// Creates the profile within a polygon.
    ///
    /// # Errors
    /// If it has fewer than three corners.
    fn create_outline(&mut self, corners: &[[f64; 2]]) -> Result<AnyId>;

    /// Gives a product the body that a profile sweeps along its z axis, in the place of any that it has. A column, beam,
    /// member, pile or pipe also gets that line as its axis.
    ///
    /// # Errors
    /// If it is no product, the depth is not positive, or the model has no project.
    fn extrude(
        &mut self,
        product: impl Into<AnyId>,
        profile: impl Into<AnyId>,
        depth: f64,
    ) -> Result<()>;

    /// Gives a product a straight axis in its own coordinates, in the place of any that it has. A wall's is in 2D if both
    /// z are 0.
    ///
    /// # Errors
    /// If it is no product, the points are equal, or the model has no project.
    fn set_axis(&mut self, product: impl Into<AnyId>, start: [f64; 3], end: [f64; 3])
    -> Result<()>;

    /// The material of exactly this name; a new one, if the model has none.
    ///
    /// # Errors
    /// If the model is not of IFC.
    fn ensure_material(&mut self, name: &str) -> Result<AnyId>;

    /// Creates the material profile set of a column, beam or member type, with one profile of one material.
    ///
    /// # Errors
    /// In IFC2X3, which has none; or if an argument is of another entity.
    fn create_profile_set(
        &mut self,
        material: impl Into<AnyId>,
        profile: impl Into<AnyId>,
    ) -> Result<AnyId>;

    /// Puts elements into a storey or a space, and takes them out of any other container or assembly. They stay where they
    /// are in the world.
    ///
    /// # Errors
    /// If one is a spatial element itself, or `structure` is none.
    fn contain(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<AnyId>>,
        structure: impl Into<AnyId>,
    ) -> Result<()>;

    /// Makes objects parts of a whole, and takes them out of any other whole or container. They stay where they are in the
    /// world.
    ///
    /// # Errors
    /// If one would be a part of itself, or a spatial element a part of an element.
    fn aggregate(
        &mut self,
        parts: impl IntoIterator<Item = impl Into<AnyId>>,
        whole: impl Into<AnyId>,
    ) -> Result<()>;

    /// Gives objects a type, in the place of any that they have. If the type has a material profile set, those without a
    /// material get its usage; in a version with standard cases, only those do.
    ///
    /// # Errors
    /// If the schema's rules say that it is no type for one of them.
    fn assign_type(
        &mut self,
        objects: impl IntoIterator<Item = impl Into<AnyId>>,
        type_object: impl Into<AnyId>,
    ) -> Result<()>;

    /// Gives elements or types a material, a set or a usage, in the place of any that they have.
    ///
    /// # Errors
    /// If one is an opening, or `material` is none of those.
    fn assign_material(
        &mut self,
        objects: impl IntoIterator<Item = impl Into<AnyId>>,
        material: impl Into<AnyId>,
    ) -> Result<()>;

    /// Removes elements with their parts and openings, their relationships, and all that only they used, including types and
    /// materials. What they contained or what filled them stays where it is in the world.
    ///
    /// # Errors
    /// If one is the project or no object, or something that stays cannot do without it.
    fn remove_elements(
        &mut self,
        elements: impl IntoIterator<Item = impl Into<AnyId>>,
    ) -> Result<()>;

    /// Copies elements of another model with their types, materials, sets, openings, styles, layers and parts, in this
    /// model's units and at the same place in the world. What this model has already is reused. They are in a storey if this
    /// model has theirs.
    ///
    /// # Errors
    /// If the versions differ, a measure cannot be converted, or an element needs a record that is missing.
    fn append<T>(
        &mut self,
        source: &Model<T>,
        elements: impl IntoIterator<Item = impl Into<AnyId>>,
    ) -> Result<Appended>;

    /// As [`Self::append`] for all of another model, with its spatial structure under this model's project. On a schema other
    /// than IFC, instances with the same UNIQUE key are kept once.
    ///
    /// # Errors
    /// As [`Self::append`]; or if `source` was not read whole.
    fn merge<T>(&mut self, source: &Model<T>) -> Result<Appended>;

    /// A new model of these elements, as by [`Self::append`], and of their storeys and their project. On a schema other than
    /// IFC, it has all that they refer to and that their required inverses need.
    ///
    /// # Errors
    /// If an element needs a record that is missing.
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
